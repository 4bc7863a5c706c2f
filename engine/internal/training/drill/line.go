package drill

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"ptt-tui/engine/internal/speech/judge"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/setup"
)

// madeUp is a line that no file foresaw. How long it takes to say depends on the machine's synthesiser, so that
// comes back as an input.
type madeUp struct {
	words *setup.Words
	ready func(*setup.Words)
}

// voice asks for a line's sound, and calls ready once there is one.
func (d *Director) voice(by *event.Member, text string, ready func(*setup.Words)) {
	words := &setup.Words{Text: text, Voice: by.Voice}
	d.linesMade++
	d.unvoiced[d.linesMade] = madeUp{words, ready}
	if d.OnLine != nil {
		d.OnLine(d.linesMade, words)
	}
}

func (d *Director) voiced(number int, length time.Duration) {
	if line, known := d.unvoiced[number]; known {
		delete(d.unvoiced, number)
		line.words.Length = max(0, length)
		d.world.After(0, func() { line.ready(line.words) })
	}
}

// echo plays a step whose words repeat the operator's last message.
func (d *Director) echo(step setup.Step, done func()) {
	gist := "your last"
	if p := d.Part(d.operator); p != nil {
		gist = cmp.Or(p.gist, gist)
	}
	ready := func(words *setup.Words) {
		step.Words = words
		d.play(step, done)
	}
	d.voice(d.world.Member(step.Who), strings.ReplaceAll(step.Words.Text, setup.HeardMark, gist), ready)
}

// address fills in who is spoken to, and who speaks.
func address(line, operator, me string) string {
	line = strings.NewReplacer(setup.OperatorMark, operator, setup.MeMark, me).Replace(line)
	return strings.Join(strings.Fields(line), " ")
}

const (
	// longestGist, in words, keeps a read-back from holding the channel.
	longestGist = 24
	// longestCallSign is in words as they are heard: Engine twenty one.
	longestCallSign = 4
	punctuation     = ".,;:!?"
)

var linkingWords = []string{"to", "from", "this", "is", "and", "calling"}

// gistOf is a message without the call signs at its start, or the "over" at its end.
func gistOf(text string, callSigns []string) string {
	words := strings.Fields(strings.NewReplacer("{", " ", "}", " ").Replace(text))
	plain := func(word string) string { return strings.ToLower(strings.Trim(word, punctuation)) }
	for {
		at := 0
		for at < len(words) && slices.Contains(linkingWords, plain(words[at])) {
			at++
		}
		length := openingCallSign(words[at:], callSigns)
		if length == 0 {
			break
		}
		words = words[at+length:]
	}
	if last := len(words) - 1; last >= 0 && plain(words[last]) == "over" {
		words = words[:last]
	}
	return strings.Trim(strings.Join(words[:min(len(words), longestGist)], " "), punctuation)
}

// openingCallSign says how many of the first words are a call sign, or gives 0.
func openingCallSign(words, callSigns []string) int {
	for length := 1; length <= min(len(words), longestCallSign); length++ {
		opening := strings.Join(words[:length], " ")
		if slices.ContainsFunc(callSigns, func(name string) bool { return judge.Index(opening, name) == 0 }) {
			return length
		}
	}
	return 0
}

// listOf joins names as a sentence does.
func listOf(names []string) string {
	last := len(names) - 1
	if last < 1 {
		return strings.Join(names, "")
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}
