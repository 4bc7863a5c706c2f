// Package validation measures the engine against published figures, by running the real machines over the
// real links. It writes the tables and plots of docs/validation.md, and its tests hold them to their tolerances.
package validation

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"time"

	"golang.org/x/sync/errgroup"

	"ptt-tui/engine/internal/access"
	"ptt-tui/engine/internal/core"
	"ptt-tui/engine/internal/scenario"
	"ptt-tui/engine/internal/stats"
)

// pair is the paper's set-up: two radios. A member who leaves forgets the call at once, so as to probe for it.
const pair = `
timers: {TFG5: 100ms, TFG2: 60s, T203: 60s}
groups: [{name: G, link: prose, members: [Holder, {name: Presser, priority: 7}]}]`

func mustParse(text string, overrides ...string) *scenario.Scenario {
	sc, err := scenario.Parse(scenario.Source{Name: "validation", Data: []byte(text)}, overrides...)
	if err != nil {
		panic(err)
	}
	return sc
}

// sidelink is one setting of the link and its timers.
type sidelink struct {
	period     int    // ms
	halfDuplex string // empty for the default
	more       []string
}

func (l sidelink) scenario() *scenario.Scenario {
	overrides := append([]string{fmt.Sprintf("network.sidelink.period=%dms", l.period)}, l.more...)
	if l.halfDuplex != "" {
		overrides = append(overrides, "network.sidelink.half_duplex="+l.halfDuplex)
	}
	return mustParse(pair, overrides...)
}

func (l sidelink) closedForms() []access.Case { return access.Solve(l.scenario(), 1).Cases }

// tally is the outcome of many trials of one case.
type tally struct {
	right, wrong int
	sum          time.Duration // of the right decisions' access times
	// Of the holder's first answer to each press: how many there were, and how many never arrived.
	answers, missed int
}

func (t tally) mean() float64       { return stats.Millis(t.sum) / float64(t.right) }
func (t tally) wrongShare() float64 { return float64(t.wrong) / float64(t.right+t.wrong) }

// watcher follows the measured press of one trial.
type watcher struct {
	presser           *core.Member
	done, wrong       bool
	access            time.Duration
	answer            *core.Event
	answered, arrived bool
}

func (w *watcher) Handle(e *core.Event) {
	switch {
	case w.presser == nil:
	case e.Kind == core.SplitCall:
		w.wrong = true
	case e.Kind == core.Sent && e.Member == w.presser:
		w.answered = w.answered && e.Message.Name() != "Floor Taken"
	case e.Kind == core.Sent && w.answer == nil:
		w.answer = new(*e)
	case e.Kind == core.Got && w.answer != nil && e.Message == w.answer.Message:
		w.arrived = true
	case e.Kind == core.Access && e.Member == w.presser:
		w.done, w.access, w.wrong = true, e.Delay, w.wrong || !e.Outcome.Granted()
	}
}

// measure runs trials of one of the paper's cases, each with the press at a random moment.
func (l sidelink) measure(letter byte, trials int) (t tally) {
	sc, phases := l.scenario(), rand.New(rand.NewPCG(uint64(l.period), uint64(letter)))
	for range trials {
		s, w := core.New(sc, phases.Uint64()), &watcher{answered: true}
		s.Subscribe(w)
		if !prepare(s, letter) {
			continue
		}
		s.AdvanceTo(s.Now() + time.Duration(phases.Int64N(int64(sc.Network.Sidelink.Period))))
		w.presser = s.Member("Presser")
		if verb := map[byte]scenario.Verb{'F': scenario.Broadcast, 'G': scenario.PrivateCall}[letter]; verb != "" {
			s.Apply(scenario.Action{Do: verb, Who: "Presser", To: []string{"Holder"}})
		}
		s.Apply(scenario.Action{Do: scenario.Press, Who: "Presser"})
		for !w.done {
			s.AdvanceTo(s.Now() + 100*time.Millisecond)
		}
		s.AdvanceTo(s.Now() + 2*sc.Network.Sidelink.Period)
		// Where someone should have answered, taking the floor unanswered is the wrong decision.
		if w.wrong || !w.answered && (letter == 'B' || letter == 'D' || letter == 'H') {
			t.wrong++
		} else {
			t.right, t.sum = t.right+1, t.sum+w.access
		}
		if w.answer != nil {
			if t.answers++; !w.arrived {
				t.missed++
			}
		}
	}
	return t
}

// prepare brings a session to the situation of a case, and reports whether the link let it get there.
// As in the paper, nobody's voice is on the air.
func prepare(s *core.Session, letter byte) bool {
	holder, presser := s.Member("Holder"), s.Member("Presser")
	holder.Mute, presser.Mute = true, true
	s.Start(nil)
	do := func(verb scenario.Verb, who *core.Member) {
		s.Apply(scenario.Action{Do: verb, Who: who.Name, To: []string{presser.Name}})
		s.AdvanceTo(s.Now() + 3*time.Second)
	}
	switch letter {
	case 'A', 'F', 'G':
		return true
	case 'B', 'D':
		do(scenario.Press, holder)
	case 'C', 'E':
		do(scenario.Join, holder)
	case 'H':
		do(scenario.PrivateCall, holder)
	}
	ready := holder.Selected().Place(holder).InCall && holder.Selected().Place(presser).InCall
	if letter == 'B' || letter == 'C' {
		do(scenario.Leave, presser)
	}
	return ready
}

// each fills a slice on every core.
func each[T any](n int, fill func(i int) T) []T {
	values := make([]T, n)
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range n {
		group.Go(func() error {
			values[i] = fill(i)
			return nil
		})
	}
	_ = group.Wait() // none fails
	return values
}
