package judge

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/runes"
	"golang.org/x/text/transform"
	"golang.org/x/text/unicode/norm"
)

// word is a word, a number or a letter of a text.
type word struct {
	text     string // in plain form
	written  string
	stems    []string
	position int  // among the text's words as spaces part them
	pause    bool // punctuation or the start of the text comes before it
	class    class
	symbols  string // the digits or letters that it may stand for
}

var (
	pieces       = regexp.MustCompile(`\d{1,3}(?:,\d{3})+\b|\d+(?i:st|nd|rd|th)\b|\d+|\pL+(?:'\pL+)?|\S`)
	betweenDigit = regexp.MustCompile(`(\d)[./:](\d)`)
	signs        = map[string]string{"%": "percent", "&": "and", "#": "number", "°": "degree", "÷": "over", "·": "point"}
	contractions = map[string]string{"m": "am", "re": "are", "s": "is", "ve": "have", "ll": "will", "d": "would"}
	shortenings  = setOf("blvd st ave rd apt oz ft")
)

// split reads a text as words.
func split(text string) []word {
	var words []word
	pause := true
	for position, field := range strings.Fields(unaccented(text)) {
		field = betweenDigit.ReplaceAllStringFunc(field, markNumber)
		plate := strings.ContainsFunc(field, unicode.IsDigit)
		previous := ""
		for _, piece := range pieces.FindAllString(field, -1) {
			parts := expand(piece)
			for _, part := range parts {
				w := newWord(part, plate)
				w.position, w.pause = position, pause
				words, pause = append(words, w), false
			}
			abbreviation := piece == "." && shortenings[previous]
			if len(parts) == 0 && !abbreviation && (strings.ContainsAny(piece, ".,;:!?…—()") || field == "-") {
				pause = true
			}
			previous = strings.ToLower(piece)
		}
	}
	return joinNumbers(joinPairs(words))
}

func unaccented(text string) string {
	plain, _, err := transform.String(transform.Chain(norm.NFD, runes.Remove(runes.In(unicode.Mn))), text)
	if err != nil {
		return text
	}
	return strings.ReplaceAll(plain, "’", "'")
}

// markNumber keeps the sign between two digits from being taken for a pause.
var markNumber = strings.NewReplacer(".", "·", "/", "÷", ":", "-").Replace

// expand gives the words that a piece of text stands for. Punctuation stands for none.
func expand(piece string) []string {
	if name, ok := signs[piece]; ok {
		return []string{name}
	}
	if !strings.ContainsFunc(piece, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }) {
		return nil
	}
	head, tail, _ := strings.Cut(strings.ToLower(piece), "'")
	switch {
	case head == "cannot", head == "can" && tail == "t":
		return []string{"can", "not"}
	case head == "won" && tail == "t":
		return []string{"will", "not"}
	case tail == "t":
		return []string{strings.TrimSuffix(head, "n"), "not"}
	case contractions[tail] != "":
		return []string{piece[:strings.Index(piece, "'")], contractions[tail]}
	}
	return []string{strings.NewReplacer("'", "", ",", "").Replace(piece)}
}

// newWord classes a word. In a plate, such as 7abc123, letters are spelled whatever their case.
func newWord(written string, plate bool) word {
	w := word{text: strings.ToLower(written), written: written}
	if plain, ok := plainForms[w.text]; ok {
		w.text = plain
	}
	w.stems, w.class = stems(w.text), classes[w.text]
	capitals := written == strings.ToUpper(written)
	digits, kind := number(w.text)
	switch {
	case kind != unclassed:
		w.class, w.symbols = kind, digits
	case soundalikes[w.text] != "":
		w.symbols = soundalikes[w.text]
	case letters[w.text] != "":
		w.symbols = letters[w.text]
		if w.class == unclassed {
			w.class = letter
		}
	case plate && len(written) <= 4 && !w.among(measures) && !w.among(units) && (capitals || len(written) <= 3):
		w.class, w.symbols = letter, strings.ToLower(written)
	case capitals:
		w.symbols = strings.ToLower(written)
	}
	return w
}

// stems gives a word with all that it may be an inflection of.
func stems(text string) []string {
	found := []string{text}
	for _, rule := range [][2]string{{"s", ""}, {"es", ""}, {"ies", "y"}, {"ied", "y"}, {"ed", ""}, {"ed", "e"}, {"ing", ""}, {"ing", "e"}, {"ed", "y"}} {
		root, cut := strings.CutSuffix(text, rule[0])
		if !cut || len(root+rule[1]) < 3 {
			continue
		}
		found = append(found, root+rule[1])
		if last := len(root) - 1; last > 2 && root[last] == root[last-1] {
			found = append(found, root[:last])
		}
	}
	return found
}

func joinPairs(words []word) []word {
	var joined []word
	for _, w := range words {
		last := len(joined) - 1
		if last < 0 || w.pause || joinings[[2]string{joined[last].text, w.text}] == "" {
			joined = append(joined, w)
			continue
		}
		first := joined[last]
		joined[last] = newWord(joinings[[2]string{first.text, w.text}], false)
		joined[last].position, joined[last].pause = first.position, first.pause
	}
	return joined
}

func (w word) among(s set) bool {
	return slices.ContainsFunc(w.stems, func(stem string) bool { return s[stem] })
}

// like reports whether two words are the same but for inflection.
func (w word) like(other word) bool {
	if w.numeric() || other.numeric() {
		return w.class == other.class && w.symbols == other.symbols
	}
	return slices.ContainsFunc(w.stems, func(stem string) bool { return slices.Contains(other.stems, stem) })
}

func (w word) numeric() bool { return w.class == cardinal || w.class == ordinal }

// spelled reports whether a word is surely part of a number or of a spelling.
func (w word) spelled() bool { return w.class == cardinal || w.class == letter }

// meaningful reports whether a word could be a value or name one.
func (w word) meaningful() bool {
	return w.text != "" && !slight[w.text] && !grammar[w.text] && !fillers[w.text] && !negators[w.text] && w.text != correction
}

// text is the words of a message.
type text []word

// at gives a word, or beyond either end an empty one after a pause.
func (t text) at(i int) word {
	if i < 0 || i >= len(t) {
		return word{pause: true}
	}
	return t[i]
}

// before gives the word that leads into word i with no pause, or an empty one.
func (t text) before(i int) word {
	if t.at(i).pause {
		return word{}
	}
	return t.at(i - 1)
}

// runsOn gives word i if no pause comes before it, or an empty one.
func (t text) runsOn(i int) word {
	if t.at(i).pause {
		return word{}
	}
	return t[i]
}

// span is the words from start up to end.
type span struct{ start, end int }

func (s span) overlaps(other span) bool { return s.start < other.end && other.start < s.end }

// within reports whether s is a part of other, and not the whole.
func (s span) within(other span) bool {
	return s != other && other.start <= s.start && s.end <= other.end
}

func one(i int) span { return span{i, i + 1} }

func (t text) quote(s span) string {
	var written []string
	for _, w := range t[s.start:s.end] {
		written = append(written, w.written)
	}
	return strings.Join(written, " ")
}
