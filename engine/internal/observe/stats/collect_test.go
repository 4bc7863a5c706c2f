package stats_test

import (
	"fmt"
	"testing"
	"time"

	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/mcptt"
)

// session is ten seconds of made-up events, in which A is a person.
type session struct {
	testbed.Stream
	collector *stats.Collector
	a, b, c   *event.Member
	groups    []*event.Call
	call      *event.Call // the one in which things happen
}

func newSession(t *testing.T) *session {
	w := testbed.World(t, "groups: [{name: Net, members: [A, B, C]}, {name: Direct, link: prose, members: [A, B]}]")
	w.Scenario.Warnings = []string{"of the file"}
	s := &session{a: w.Member("A"), b: w.Member("B"), c: w.Member("C"), groups: w.Groups(), call: w.Groups()[0]}
	s.collector = stats.NewCollector(s, w.Scenario)
	s.a.Human = true
	s.Emit(&event.Began{Seed: 9, Humans: []*event.Member{s.a}})
	return s
}

func (s *session) head(second int, who *event.Member) event.Head {
	return event.Head{At: time.Duration(second) * time.Second, Member: who, Call: s.call}
}

func (s *session) press(second int, who *event.Member) {
	s.Emit(&event.Pressed{Head: s.head(second, who)})
}

func (s *session) release(second int, who *event.Member) {
	s.Emit(&event.Released{Head: s.head(second, who)})
}

func (s *session) access(who *event.Member, outcome event.Outcome, delay time.Duration) {
	s.Emit(&event.Access{Head: s.head(0, who), Outcome: outcome, Delay: delay})
}

func (s *session) receive(talker *event.Member, r event.Reception) {
	s.Emit(&event.Received{Head: event.Head{Member: s.c, Peer: talker, Call: s.call}, Reception: &r})
}

func (s *session) end(person *event.Member) *stats.Summary {
	s.Emit(&event.Ended{Head: event.Head{At: 10 * time.Second}, Groups: s.groups})
	return s.collector.Summary(person)
}

// brief is the count, least and most of a spread.
func brief(s *stats.Spread) string {
	if s == nil {
		return "none"
	}
	return fmt.Sprintf("%d: %g to %g", s.Count, s.Min, s.Max)
}

func TestASessionOfNoPressesHasOnlyItsParticulars(t *testing.T) {
	s := newSession(t)
	for _, a := range []action.Action{&action.Note{Topic: action.Warning, Text: "of the room"}, &action.Note{Topic: action.Trainee, Text: "x"}, &action.Press{}} {
		s.Emit(&event.Input{Command: action.Command{Action: a}})
	}
	got := s.end(nil)
	g := got.Groups[1]
	testbed.Equal(t, "the group", fmt.Sprintln(g.Name, g.Link, g.Presses, g.Outcomes, g.BusyShare, g.Verdicts), "Direct prose 0 map[A:0 D:0 F:0 I:0 Q:0] 0 []\n")
	got.Groups = nil
	testbed.Equal(t, "the summary", *got, stats.Summary{
		Version: 1, Scenario: "test", Seed: 9, Seconds: 10, Codec: "pcm", Warnings: []string{"of the file", "of the room"},
	})
}

func TestOutcomesAndDelaysAreCounted(t *testing.T) {
	s := newSession(t)
	for i, outcome := range []event.Outcome{'I', 'I', 'I', 'Q', 'D', 'D', 'F', 'A'} {
		s.access(s.b, outcome, time.Duration(i+1)*ms)
	}
	head := s.head(0, s.b)
	s.Emit(&event.DoubleTalk{Head: head}, &event.DoubleTalk{Head: head}, &event.SplitCall{Head: head},
		&event.Switched{Head: head, Gap: 700 * ms}, &event.LateEntry{Head: head, Delay: 90 * ms})
	g := s.end(nil).Groups[0]
	testbed.Equal(t, "the outcomes", g.Outcomes, map[string]int{"I": 3, "Q": 1, "D": 2, "F": 1, "A": 1})
	testbed.Equal(t, "their shares", g.Shares, map[string]float64{"I": 0.375, "Q": 0.125, "D": 0.25, "F": 0.125, "A": 0.125})
	testbed.Equal(t, "the counts", []int{g.Presses, g.DoubleTalks, g.SplitCalls}, []int{8, 2, 1})
	testbed.Equal(t, "the delays", []string{brief(g.Immediate), brief(g.Queued), brief(g.Access), brief(g.Switch), brief(g.LateEntry)},
		[]string{"3: 1 to 3", "1: 4 to 4", "4: 1 to 4", "1: 700 to 700", "1: 90 to 90"})
}

func TestReceptionsAreCounted(t *testing.T) {
	s := newSession(t)
	s.receive(s.b, event.Reception{Heard: true, Network: 70 * ms, Link: 60 * ms, Frames: 100})
	s.receive(s.b, event.Reception{Heard: true, Network: 80 * ms, Gateway: 400 * ms, Frames: 50, LostFrames: 2, LostEnd: 40 * ms, Cause: event.LostOnLink})
	s.receive(s.b, event.Reception{Frames: 3, LostFrames: 3, LostStart: 60 * ms, Cause: event.LostOnLink})
	s.receive(s.b, event.Reception{Frames: 1, LostFrames: 1, LostStart: 20 * ms, Cause: event.LostNoCoverage})
	g := s.end(nil).Groups[0]
	testbed.Equal(t, "the frames", []int{g.Frames, g.LostFrames}, []int{154, 6})
	testbed.Equal(t, "the causes", g.LostBy, map[string]int{"lost on the link": 5, "no coverage": 1})
	testbed.Equal(t, "the delays", []string{brief(g.Network), brief(g.MouthToEar), brief(g.Gateway), brief(g.LostStart), brief(g.LostEnd)},
		[]string{"2: 70 to 80", "1: 80 to 80", "1: 420 to 420", "4: 0 to 60", "4: 0 to 40"})
}

func TestTheChannelIsBusyWhileAnyButtonIsDown(t *testing.T) {
	s := newSession(t)
	s.press(1, s.a) // alone
	s.release(2, s.a)
	s.press(3, s.a) // three that overlap
	s.press(4, s.b)
	s.release(4, s.a)
	s.press(5, s.c)
	s.release(5, s.b)
	s.release(6, s.c)
	g := s.end(nil).Groups[0]
	testbed.Equal(t, "the busy and overlapping shares", []float64{g.BusyShare, g.OverlapShare}, []float64{0.4, 0.75})
	s.press(8, s.b) // held to the end
	g = s.end(nil).Groups[0]
	testbed.Equal(t, "those with a button still down", []float64{g.BusyShare, g.OverlapShare}, []float64{0.6, 0.6})
}

func TestEachGroupAndPersonHasAnAccount(t *testing.T) {
	s := newSession(t)
	for i, call := range []*event.Call{s.groups[0], s.groups[1], {Kind: mcptt.PrivateCall}} {
		s.call = call
		s.press(0, s.a)
		s.access(s.a, event.Immediate, time.Duration(i+1)*ms)
		s.access(s.b, event.Immediate, time.Duration(i+1)*10*ms)
		s.receive(s.a, event.Reception{Frames: 1})
		s.receive(s.b, event.Reception{Frames: 10})
	}
	summary := s.end(s.a)
	var got []string
	for _, g := range append(summary.Groups, summary.Other, summary.Operator) {
		got = append(got, fmt.Sprintf("%s (%s) %s, %d frames", g.Name, g.Link, brief(g.Immediate), g.Frames))
	}
	testbed.Equal(t, "the accounts", got, []string{
		"Net (on-network) 2: 1 to 10, 11 frames", "Direct (prose) 2: 2 to 20, 11 frames",
		"Private and dispatch calls () 2: 3 to 30, 11 frames", "A () 3: 1 to 3, 3 frames",
	})
}

func TestEachTargetIsJudged(t *testing.T) {
	s := newSession(t)
	for _, call := range s.groups {
		s.call = call
		for range 98 {
			s.access(s.b, event.Immediate, 299*ms)
		}
		s.access(s.b, event.Immediate, 300*ms)
		s.access(s.b, event.Immediate, 500*ms)
		s.access(s.b, event.AfterWait, time.Minute)
	}
	s.call = s.groups[0]
	for _, r := range []event.Reception{{Link: 129 * ms}, {Link: 130 * ms}, {Link: 280 * ms, LostEnd: ms}, {Gateway: 729 * ms}} {
		r.Heard = true
		s.receive(s.b, r)
	}
	s.Emit(&event.LateEntry{Head: s.head(0, s.b), Delay: 150 * ms})
	var got []string
	for _, g := range s.end(nil).Groups {
		for _, v := range g.Verdicts {
			got = append(got, fmt.Sprintf("%s: %s, %s: %g %t", g.Name, v.Goal(), v.Source, v.Share, v.Met))
		}
	}
	testbed.Equal(t, "the verdicts", got, []string{
		"Net: access time under 500 ms for 99%, TIA-4973.201: 0.99 true",
		"Net: access time under 300 ms for 99%, TIA-4973.201 (should): 0.98 false",
		"Net: access time under 300 ms for 99%, 3GPP TS 22.179: 0.98 false",
		"Net: mouth-to-ear under 300 ms for 99%, TIA-4973.201: 0.666667 false",
		"Net: mouth-to-ear under 150 ms for 99%, TIA-4973.201 (should): 0.333333 false",
		"Net: gateway delay under 750 ms for 99%, TIA-4973.201: 1 true",
		"Net: late entry under 150 ms for 99%, TIA-4973.201: 0 false",
		"Net: no lost start, TIA-4973.201: 1 true",
		"Net: no lost end, TIA-4973.201: 0.75 false",
		"Direct: access time under 500 ms for 99%, TIA-4973.201: 0.99 true",
		"Direct: access time under 300 ms for 99%, TIA-4973.201 (should): 0.98 false",
	})
}

func TestSeveralPeopleGetASeatEach(t *testing.T) {
	live := &stats.Summary{Score: new(80), Passed: new(true), Operator: &stats.Group{Name: "A"}, Live: &stats.Live{Person: "First"}}
	simulated := &stats.Summary{Operator: &stats.Group{Name: "B"}, Drill: &stats.Drill{Trainee: "Second"}}
	nameless := &stats.Summary{Operator: &stats.Group{Name: "C"}}
	want := *live
	want.Seats = []stats.Seat{
		{Member: "A", Name: "First", Score: live.Score, Passed: live.Passed, Operator: live.Operator, Live: live.Live},
		{Member: "B", Name: "Second", Operator: simulated.Operator, Drill: simulated.Drill},
		{Member: "C", Operator: nameless.Operator},
	}
	testbed.Equal(t, "three people", *stats.Together([]*stats.Summary{live, simulated, nameless}), want)
	testbed.Equal(t, "the seats of one person", stats.Together([]*stats.Summary{live}).Seats, nil)
}
