// Package validation measures the engine against published figures, by running the real machines over the
// real links. It writes the tables and plots of docs/validation.md, and its tests hold them to their tolerances.
package validation

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"time"

	"golang.org/x/sync/errgroup"

	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/models/access"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/world"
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
	period int // ms
	more   []string
	// audible puts the talkers' voices on the air. In the paper nobody's is.
	audible bool
}

func (l sidelink) scenario() *scenario.Scenario {
	return mustParse(pair, append([]string{fmt.Sprintf("network.sidelink.period=%dms", l.period)}, l.more...)...)
}

// closedForms works the paper's cases out without simulating.
func (l sidelink) closedForms() []access.Case {
	sc := l.scenario()
	return access.Solve(sc, len(sc.Members)-1).Cases
}

// measure runs trials of one of the paper's cases, each with the press at a random moment.
func (l sidelink) measure(letter byte, trials int, seed uint64) (t tally) {
	sc := l.scenario()
	period := sc.Network.Sidelink.Period
	phases := rand.New(rand.NewPCG(seed, uint64(l.period)<<8|uint64(letter)))
	for range trials {
		s := world.New(sc.Scenario, phases.Uint64())
		for _, m := range s.Members() {
			m.Mute = !l.audible
		}
		if !prepare(s, letter) {
			continue
		}
		s.AdvanceTo(s.Now() + time.Duration(phases.Int64N(int64(period))))
		w := &watcher{presser: s.Member("Presser"), period: period, heard: map[int64]senders{}}
		s.Subscribe(w)
		switch letter {
		case 'F':
			s.Apply(action.By("Presser", &action.Broadcast{}))
		case 'G':
			s.Apply(action.By("Presser", &action.PrivateCall{Member: "Holder"}))
		}
		s.Apply(action.By("Presser", &action.Press{}))
		for !w.done {
			s.AdvanceTo(s.Now() + 100*time.Millisecond)
		}
		// An answer that comes too late is not a lost one.
		s.AdvanceTo(s.Now() + 3*period)
		t.add(w, letter == 'B' || letter == 'D' || letter == 'H')
	}
	return t
}

// prepare brings a session to the situation of a case, and reports whether the link let it get there.
func prepare(s *world.World, letter byte) bool {
	holder, presser := s.Member("Holder"), s.Member("Presser")
	s.Start()
	do := func(a action.Action, who *event.Member) {
		s.Apply(action.By(who.Name, a))
		s.AdvanceTo(s.Now() + 3*time.Second)
	}
	switch letter {
	case 'A', 'F', 'G':
		return true
	case 'B', 'D':
		do(&action.Press{}, holder)
	case 'C', 'E':
		do(&action.Join{}, holder)
	case 'H':
		do(&action.PrivateCall{Member: presser.Name}, holder)
	}
	ready := holder.Selected().Place(holder).InCall && holder.Selected().Place(presser).InCall
	if letter == 'B' || letter == 'C' {
		do(&action.Leave{}, presser)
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
