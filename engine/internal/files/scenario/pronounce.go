package scenario

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/vocab/setup"
)

// abbreviations are those that a synthesiser would spell out, or take for another word.
var abbreviations = map[string]string{
	"Apt": "apartment", "Ave": "avenue", "Bldg": "building", "Blvd": "boulevard", "BLVD": "boulevard", "blvd": "boulevard",
	"Capt": "captain", "Cir": "circle", "Cpl": "corporal", "Cres": "crescent", "Ct": "court", "Dept": "department",
	"Expy": "expressway", "Fwy": "freeway", "Hwy": "highway", "Ln": "lane", "Lt": "lieutenant", "Ofc": "officer",
	"Pkwy": "parkway", "Pl": "place", "Rd": "road", "Rm": "room", "Rte": "route", "Sgt": "sergeant", "Sq": "square",
	"Ste": "suite", "Ter": "terrace", "Trl": "trail", "approx": "approximately",
}

// afterAName are read one way after a name, as in Oak St, and another way before one, as in St Anne.
var afterAName = map[string][2]string{"St": {"street", "saint"}, "Dr": {"drive", "doctor"}}

var spokenWord = regexp.MustCompile(`[\pL\pM\pN]+`)

func (r *reader) readPronunciations(v form.Value) {
	for _, written := range v.Keys() {
		p := setup.Pronunciation{Written: form.Tidy(written), Spoken: v.Key(written).Text("", maxLine)}
		if !hasWords(p.Written) || !hasWords(p.Spoken) {
			v.Key(written).Fail("pronounce needs a word and how to say it, as in {Worcester: Wooster}")
		}
		r.Pronounce = append(r.Pronounce, p)
	}
	slices.SortStableFunc(r.Pronounce, func(a, b setup.Pronunciation) int { return len(b.Written) - len(a.Written) })
}

// pronounced spells a line as it is to be spoken. The file's own pronunciations come first, and the longest of them.
func pronounced(text string, own []setup.Pronunciation) string {
	var spoken strings.Builder
	done, previous := 0, ""
	for _, at := range spokenWord.FindAllStringIndex(text, -1) {
		if at[0] < done {
			continue
		}
		gap, word, rest := text[done:at[0]], text[at[0]:at[1]], text[at[0]:]
		said, length := word, len(word)
		if i := slices.IndexFunc(own, func(p setup.Pronunciation) bool { return opensWith(rest, p.Written) }); i >= 0 {
			said, length = own[i].Spoken, len(own[i].Written)
		} else if whole, known := abbreviations[word]; known {
			said = whole
		} else if ways, known := afterAName[word]; known && gap == " " && isName(previous) {
			said = ways[0]
		} else if known {
			said = ways[1]
		}
		spoken.WriteString(gap + said)
		done, previous = at[0]+length, word
	}
	return spoken.String() + text[done:]
}

func opensWith(text, words string) bool {
	if len(text) < len(words) || !strings.EqualFold(text[:len(words)], words) {
		return false
	}
	next, _ := utf8.DecodeRuneInString(text[len(words):])
	return !unicode.IsLetter(next) && !unicode.IsNumber(next)
}

func isName(word string) bool {
	first, _ := utf8.DecodeRuneInString(word)
	return unicode.IsUpper(first) || unicode.IsNumber(first)
}
