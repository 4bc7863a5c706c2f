package judge

import (
	"fmt"
	"slices"
	"time"

	"ptt-tui/engine/internal/vocab/message"
)

// The bounds of a comfortable pace, in words a minute, and the fewest words that it can be told from.
const (
	slowest   = 70
	fastest   = 230
	paceWords = 6
)

// Coach gives advice on how a message was put, the most useful first, or none. Speech is how long the voice lasted.
func Coach(heard message.Heard, want message.Expected, speech time.Duration) []string {
	said, model := text(split(heard.Text)), text(split(want.Model))
	if len(said) == 0 {
		return nil
	}
	advice := []string{coachPace(said, speech), coachFillers(said), coachLength(said, model)}
	if !heard.Unclear {
		advice = slices.Insert(advice, 0, coachCallSigns(heard.Text, want))
	}
	return slices.DeleteFunc(advice, func(sentence string) bool { return sentence == "" })
}

func coachCallSigns(said string, want message.Expected) string {
	if want.From == "" || Mentions(said, "Mayday") && (want.Model == "" || Mentions(want.Model, "Mayday")) {
		return ""
	}
	from, to := Index(said, want.From), Index(said, want.To)
	needsFrom, needsTo, ordered := true, want.To != "", true
	if want.Model != "" {
		modelFrom, modelTo := Index(want.Model, want.From), Index(want.Model, want.To)
		needsFrom, needsTo, ordered = modelFrom >= 0, modelTo >= 0, modelTo < modelFrom
	}
	both := needsFrom && needsTo && ordered
	switch {
	case both && (from < 0 && to < 0 || from >= 0 && from < to):
		return fmt.Sprintf("Say whom you are calling first, then who you are: \"%s, %s.\"", want.To, want.From)
	case needsFrom && from < 0:
		return fmt.Sprintf("Say who you are: \"%s.\"", want.From)
	case both && to < 0:
		return fmt.Sprintf("Start with whom you are calling: \"%s, %s.\"", want.To, want.From)
	}
	return ""
}

// spoken counts the words as they are said, so that a plate is as many words as it has symbols.
func (t text) spoken() int {
	count := 0
	for _, w := range t {
		if w.spelled() && w.symbols == w.text {
			count += len(w.symbols)
		} else {
			count++
		}
	}
	return count
}

func coachPace(said text, speech time.Duration) string {
	if len(said) < paceWords || speech <= 0 {
		return ""
	}
	switch {
	case float64(len(said))/speech.Minutes() > fastest:
		return "Slow down, so that someone could write your message down."
	case float64(said.spoken())/speech.Minutes() < slowest:
		return "Plan your message before you press, so that you do not hold the channel while you think."
	}
	return ""
}

func coachFillers(said text) string {
	for i, w := range said {
		var filler string
		switch {
		case fillers[w.text], w.text == "basically", w.text == "like" && w.pause && said.at(i+1).pause:
			filler = w.text
		case w.text == "you" && w.pause && said.runsOn(i+1).text == "know" && said.at(i+2).pause:
			filler = "you know"
		default:
			continue
		}
		return fmt.Sprintf("Leave out fillers such as %q. Think first, then press.", filler)
	}
	return ""
}

func coachLength(said, model text) string {
	const slack = 6 // words
	if len(model) == 0 || said.spoken() <= model.spoken()*3/2+slack {
		return ""
	}
	return fmt.Sprintf("Keep it short: you used %d words, and %d will do.", said.spoken(), model.spoken())
}
