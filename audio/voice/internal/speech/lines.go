// Package speech is what the voice bank and its builder share: the list of lines, and the synthesisers.
package speech

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// Voices are flite's names for the bank's voices.
var Voices = []string{"rms", "slt", "awb", "kal16"}

// Line is a sentence in a voice.
type Line struct{ Voice, Text string }

// Key names the line in the bank, whatever its capitals and punctuation.
func (l Line) Key() string { return l.Voice + "/" + strings.Join(Words(l.Text), "-") }

// Words splits text into lower-case words and numbers.
func Words(text string) []string { return word.FindAllString(strings.ToLower(text), -1) }

var (
	word     = regexp.MustCompile(`[\pL\pM]+|\pN+`)
	sentence = regexp.MustCompile(`(?s).+?(?:[.?!]+(?:\s+|$)|$)`)
)

// Sentences splits text after each full stop, question mark or exclamation mark.
func Sentences(text string) []string {
	var sentences []string
	for _, s := range sentence.FindAllString(text, -1) {
		if strings.ContainsFunc(s, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsNumber(r) }) {
			sentences = append(sentences, strings.TrimSpace(s))
		}
	}
	return sentences
}

// Topics reads lines.txt: by section, rows of sentences.
func Topics(text string) map[string][][]string {
	topics, section := map[string][][]string{}, ""
	for _, row := range rows(text) {
		if row[0] == '[' {
			section = strings.Trim(row, "[]")
		} else {
			topics[section] = append(topics[section], Sentences(row))
		}
	}
	return topics
}

// BankLines lists everything in the bank: lines.txt in every voice, and the rows of cast.txt, "voice: text".
func BankLines(lines, cast string) []Line {
	var all []Line
	seen := map[string]bool{}
	add := func(voice, text string) {
		for _, s := range Sentences(text) {
			if line := (Line{voice, s}); !seen[line.Key()] {
				seen[line.Key()] = true
				all = append(all, line)
			}
		}
	}
	for _, row := range rows(lines) {
		for _, voice := range Voices {
			if row[0] != '[' {
				add(voice, row)
			}
		}
	}
	for _, row := range rows(cast) {
		voice, text, _ := strings.Cut(row, ": ")
		for _, s := range Sentences(text) {
			// "Engine 2, Command." can be put together from what is there already.
			if slices.ContainsFunc(strings.Split(s, ","), func(clause string) bool { return !seen[Line{voice, clause}.Key()] }) {
				add(voice, s)
			}
		}
	}
	return all
}

func rows(text string) (kept []string) {
	for row := range strings.Lines(text) {
		if row = strings.TrimSpace(row); row != "" && row[0] != '#' {
			kept = append(kept, row)
		}
	}
	return kept
}
