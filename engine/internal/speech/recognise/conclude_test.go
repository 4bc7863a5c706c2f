package recognise

import (
	"testing"

	"ptt-tui/engine/internal/speech/judge"
	"ptt-tui/engine/internal/vocab/message"
)

func expect(phrases ...string) message.Expected {
	var want message.Expected
	for _, phrase := range phrases {
		want.Items = append(want.Items, message.Item{Name: phrase, Phrases: []string{phrase}})
	}
	return want
}

// sure is a piece that the model read in one way, and with ease.
func sure(text string) piece {
	only := reading{text: " " + text, tokens: 10, logProb: -1}
	return piece{plain: only, readings: []reading{only}}
}

func TestDoubtGivesUnsure(t *testing.T) {
	const quiet, babble = -60, -20
	with := func(p piece, change func(*piece)) piece {
		change(&p)
		return p
	}
	runnerUp := func(behind float64) func(*piece) {
		return func(p *piece) { p.readings = append(p.readings, reading{text: " South gate.", score: -behind}) }
	}
	regret := func(nats float64) func(*piece) {
		return func(p *piece) { p.readings[0].regrets = []float64{0, nats} }
	}
	laboured := func(p *piece) { p.plain.logProb = -4 }
	for _, c := range []struct {
		name    string
		piece   piece
		noise   float64
		phrase  string
		verdict message.Verdict
	}{
		{"a clear reading", sure("North gate."), quiet, "north gate", message.Right},
		{"a close second", with(sure("North gate."), runnerUp(1)), quiet, "north gate", message.Unsure},
		{"a distant second", with(sure("North gate."), runnerUp(3)), quiet, "north gate", message.Right},
		{"a word helped a little", with(sure("Fire contained."), regret(3)), quiet, "contained", message.Right},
		{"a word forced", with(sure("Fire contained."), regret(9)), quiet, "contained", message.Unsure},
		{"a sound-alike", sure("Heavy smock showing."), quiet, "heavy smoke", message.Unsure},
		{"a teen for a ten", sure("We are 30 minutes out."), quiet, "13 minutes", message.Unsure},
		{"another number", sure("We are 15 minutes out."), quiet, "13 minutes", message.Wrong},
		{"another value", sure("South gate."), quiet, "north gate", message.Wrong},
		{"the opposite", sure("Defensive attack."), quiet, "offensive", message.Wrong},
		{"a denial", sure("No heavy smoke."), quiet, "heavy smoke", message.Wrong},
		{"other words in quiet", with(sure("One large pizza."), laboured), quiet, "north gate", message.Wrong},
		{"other words in babble", with(sure("One large pizza."), laboured), babble, "north gate", message.Unsure},
		{"a loop", with(sure("No, no."), func(p *piece) { p.looped = true }), quiet, "north gate", message.Unsure},
		{"no speech", piece{}, babble, "north gate", message.Wrong},
	} {
		want := expect(c.phrase)
		heard := conclude([]piece{c.piece}, want, c.noise)
		if got := judge.Message(heard, want).Verdict; got != c.verdict {
			t.Errorf("%s: %q is %s, not %s", c.name, heard.Spell(), got, c.verdict)
		}
	}
}
