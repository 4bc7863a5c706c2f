package room

import (
	"strings"
	"testing"
	"time"

	"ptt-tui/engine/internal/files/prefs"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/run/sound"
	"ptt-tui/engine/internal/training/review"
	"ptt-tui/engine/internal/world"
)

func TestAPanicEndsTheSessionWithAnErrorAndItsRecord(t *testing.T) {
	s, err := scenario.Parse(scenario.Source{Data: []byte(
		"groups: [{name: Fireground, members: [Command, Engine 2]}]\nscript: [{at: 0s, who: Command, hold: 1s}]\n")})
	if err != nil {
		t.Fatal(err)
	}
	r, err := Open(Options{
		Scenario: s.Scenario, Dir: t.TempDir(), People: []Person{{Member: "Engine 2", Sound: sound.Open(prefs.Settings{Backend: sound.NoBackend})}},
		Task: func(c *world.World) Prompter {
			c.Play(s.Script[0], func() {})
			c.After(50*time.Millisecond, func() { panic("tripped") })
			return fixedPrompt("")
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	session := r.Seats()[0]
	for range session.Changed() {
	}
	if _, err := session.Stop(); err == nil || !strings.Contains(err.Error(), "internal error: tripped") {
		t.Errorf("it ended with: %v", err)
	}
	record, err := review.Open(session.Dir())
	if err != nil || len(record.Moments) != 1 || record.Moments[0].Who != "Command" {
		t.Errorf("the press before the panic was not kept: %+v, %v", record, err)
	}
}
