package stats

import (
	"maps"
	"time"

	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
)

// tally is the running account of one group.
type tally struct {
	Access, Immediate, Queued, Network, MouthToEar, LostStart, LostEnd Histogram
	Gateway, LateEntry, Switch                                         Histogram

	outcomes                                    map[event.Outcome]int
	frames, lostFrames, doubleTalks, splitCalls int
	lostBy                                      map[string]int // frames, by cause

	down             map[*event.Member]bool // buttons; true once another has been down with it
	presses, overlap int
	busy, busySince  time.Duration
}

func newTally() *tally {
	return &tally{outcomes: map[event.Outcome]int{}, down: map[*event.Member]bool{}, lostBy: map[string]int{}}
}

func (t *tally) count(e event.Event) {
	switch e := e.(type) {
	case *event.Pressed:
		t.press(e)
	case *event.Released:
		delete(t.down, e.Member)
		if len(t.down) == 0 {
			t.busy += e.At - t.busySince
		}
	case *event.Access:
		t.access(e)
	case *event.Received:
		t.receive(e.Reception)
	case *event.Switched:
		t.Switch.Add(e.Gap)
	case *event.LateEntry:
		t.LateEntry.Add(e.Delay)
	case *event.DoubleTalk:
		t.doubleTalks++
	case *event.SplitCall:
		t.splitCalls++
	}
}

func (t *tally) access(e *event.Access) {
	t.outcomes[e.Outcome]++
	switch e.Outcome {
	case event.Immediate:
		t.Immediate.Add(e.Delay)
	case event.AfterWait:
		t.Queued.Add(e.Delay)
	}
	if e.Outcome.Granted() {
		t.Access.Add(e.Delay)
	}
}

func (t *tally) receive(r *event.Reception) {
	if r.Heard {
		t.Network.Add(r.Network)
	}
	if r.Gateway > 0 {
		t.Gateway.Add(r.MouthToEar())
	} else if r.Heard {
		t.MouthToEar.Add(r.MouthToEar())
	}
	t.LostStart.Add(r.LostStart)
	t.LostEnd.Add(r.LostEnd)
	t.frames += r.Frames
	t.lostFrames += r.LostFrames
	if r.LostFrames > 0 {
		t.lostBy[r.Cause.String()] += r.LostFrames
	}
}

func (t *tally) press(e *event.Pressed) {
	t.presses++
	t.down[e.Member] = false
	if len(t.down) == 1 {
		t.busySince = e.At
		return
	}
	for m, counted := range t.down {
		if !counted {
			t.down[m] = true
			t.overlap++
		}
	}
}

// outcomeOrder lists the outcomes as reports show them.
var outcomeOrder = []struct {
	outcome event.Outcome
	word    string
}{
	{event.Immediate, "immediate"}, {event.AfterWait, "queued"}, {event.Denied, "denied"}, {event.Failed, "failed"}, {event.Abandoned, "abandoned"},
}

func (t *tally) sum(name, link string, now time.Duration) *Group {
	busy := t.busy
	if len(t.down) > 0 {
		busy += now - t.busySince
	}
	g := &Group{
		Name: name, Link: link, Outcomes: map[string]int{}, Shares: map[string]float64{},
		Access: t.Access.Spread(), Immediate: t.Immediate.Spread(), Queued: t.Queued.Spread(), Network: t.Network.Spread(),
		MouthToEar: t.MouthToEar.Spread(), LostStart: t.LostStart.Spread(), LostEnd: t.LostEnd.Spread(),
		Gateway: t.Gateway.Spread(), LateEntry: t.LateEntry.Spread(), Switch: t.Switch.Spread(),
		Frames: t.frames, LostFrames: t.lostFrames, LostBy: maps.Clone(t.lostBy), DoubleTalks: t.doubleTalks, SplitCalls: t.splitCalls,
		BusyShare: ratio(busy, now), OverlapShare: ratio(t.overlap, t.presses),
	}
	for _, n := range t.outcomes {
		g.Presses += n
	}
	for _, o := range outcomeOrder {
		letter := o.outcome.String()
		g.Outcomes[letter], g.Shares[letter] = t.outcomes[o.outcome], ratio(t.outcomes[o.outcome], g.Presses)
	}
	g.Verdicts = t.judge(link)
	return g
}

// judge compares a group with the targets. Waiting for another talker is not the network's doing, so
// access time is judged on immediate grants.
func (t *tally) judge(link string) (verdicts []Verdict) {
	const ms, tia = time.Millisecond, "TIA-4973.201"
	for _, target := range []struct {
		measure, source string
		delays          *Histogram
		limit           time.Duration
		share           float64
	}{
		{"access time", tia, &t.Immediate, 500 * ms, 0.99},
		{"access time", tia + " (should)", &t.Immediate, 300 * ms, 0.99},
		{"access time", "3GPP TS 22.179", &t.Immediate, 300 * ms, 0.99},
		{"mouth-to-ear", tia, &t.MouthToEar, 300 * ms, 0.99},
		{"mouth-to-ear", tia + " (should)", &t.MouthToEar, 150 * ms, 0.99},
		{"gateway delay", tia, &t.Gateway, 750 * ms, 0.99},
		{"late entry", tia, &t.LateEntry, 150 * ms, 0.99},
		{"lost start", tia, &t.LostStart, 0, 1},
		{"lost end", tia, &t.LostEnd, 0, 1},
	} {
		if target.delays.n == 0 || target.source[0] == '3' && link == string(field.ProSe) {
			continue
		}
		share := target.delays.Share(max(target.limit, 1))
		verdicts = append(verdicts, Verdict{
			Measure: target.measure, Source: target.source, Limit: Millis(target.limit), Needed: target.share, Share: share, Met: share >= target.share,
		})
	}
	return verdicts
}
