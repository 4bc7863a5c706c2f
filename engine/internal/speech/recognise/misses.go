package recognise

import (
	"slices"
	"strings"
	"unicode"

	"ptt-tui/engine/internal/speech/judge"
	"ptt-tui/engine/internal/vocab/message"
)

// Words may have been a phrase if they resemble it so much as a whole, and so much in the words that differ.
const (
	alike       = 0.7
	alikeInPart = 0.5
)

// nearMisses gives, for each item that a text lacks, the text with that item in the place of the words that sound
// most like it, if any do: "ice mover" may have been "iced mocha".
func nearMisses(text string, want message.Expected) []string {
	finding := judge.Message(message.Heard{Text: text}, want)
	words := strings.Fields(strings.ReplaceAll(text, "-", " "))
	vocabulary := judge.NewVocabulary(want)
	var texts []string
	for _, item := range want.Items {
		if slices.Contains(finding.Found, item.Name) {
			continue
		}
		for _, phrase := range item.Phrases {
			if instead := finding.Instead[item.Name]; instead != "" && !misheard(spoken(instead), spoken(phrase), vocabulary) {
				continue
			}
			start, end := likest(words, phrase)
			if misheard(spoken(strings.Join(words[start:end], " ")), spoken(phrase), vocabulary) {
				texts = append(texts, strings.Join(slices.Concat(words[:start], []string{phrase}, words[end:]), " "))
			}
		}
	}
	return texts
}

// likest finds the run of words that sounds most like a phrase.
func likest(words []string, phrase string) (start, end int) {
	wanted, like := soundsOf(spoken(phrase)), 0.0
	for i := range words {
		run := ""
		for j := i; j < len(words) && len(run) < len(wanted); j++ {
			run += soundsOf(spoken(words[j]))
			if r := resemblance(run, wanted); r > like {
				start, end, like = i, j+1, r
			}
		}
	}
	return start, end
}

// misheard reports whether words may be a phrase that the model got wrong. They are not if they hold another word
// that was listened for, as "Engine 3" does for "Engine 2": the model has had that choice. Only teens and tens it
// cannot be trusted to tell apart.
func misheard(said, phrase []string, vocabulary judge.Vocabulary) bool {
	added, lacked := without(said, phrase), without(phrase, said)
	asTen := func(word string) string { return strings.Replace(word, "teen", "ty", 1) }
	if len(added) == 1 && len(lacked) == 1 && asTen(added[0]) == asTen(lacked[0]) {
		return true
	}
	if resemblance(soundsOf(said), soundsOf(phrase)) < alike || slices.ContainsFunc(added, vocabulary.Values) {
		return false
	}
	return len(lacked) == 0 || resemblance(soundsOf(added), soundsOf(lacked)) >= alikeInPart
}

func without(words, others []string) []string {
	return slices.DeleteFunc(slices.Clone(words), func(word string) bool { return slices.Contains(others, word) })
}

// spoken gives a text's words in lower case, with its numbers written out.
func spoken(text string) []string {
	var words []string
	for word := range strings.FieldsFuncSeq(strings.ToLower(text), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '\'' }) {
		words = append(words, judge.InWords(word)...)
	}
	return words
}

func soundsOf(words []string) string {
	var all strings.Builder
	for _, word := range words {
		all.WriteString(sounds(word))
	}
	return all.String()
}
