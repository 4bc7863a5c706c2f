package stats

import (
	"maps"
	"time"

	"ptt-tui/engine/internal/core"
	"ptt-tui/engine/internal/files/scenario"
)

// Collector is the sink that gathers a Summary.
type Collector struct {
	session *core.Session
	groups  []*Tally // by group, and last the calls of no group
	own     Tally    // of the person at the controls
	human   *core.Member
	notes   []string
}

// Tally is the running account of one group.
type Tally struct {
	Access, Immediate, Queued, Network, MouthToEar, LostStart, LostEnd Histogram
	Gateway, LateEntry, Switch                                         Histogram

	outcomes                                    map[core.Outcome]int
	frames, lostFrames, doubleTalks, splitCalls int
	lostBy                                      map[string]int // frames, by cause

	down             map[*core.Member]bool // buttons; true once another has been down with it
	presses, overlap int
	busy, busySince  time.Duration
}

// NewCollector subscribes to a session.
func NewCollector(s *core.Session) *Collector {
	c := &Collector{session: s}
	for range len(s.Scenario.Groups) + 1 {
		c.groups = append(c.groups, new(Tally))
	}
	s.Subscribe(c)
	return c
}

// Handle implements core.Sink.
func (c *Collector) Handle(e *core.Event) {
	switch e.Kind {
	case core.Began:
		c.human = e.Member
	case core.Input:
		if a := e.Action; a.Do == scenario.Note && len(a.To) == 2 && a.To[0] == "warning" {
			c.notes = append(c.notes, a.To[1])
		}
	case core.Pressed, core.Released, core.Access, core.Received, core.DoubleTalk, core.SplitCall, core.Switched, core.LateEntry:
		index := len(c.groups) - 1
		if e.Call.Group != nil {
			index = e.Call.Group.Number - 1
		}
		c.groups[index].count(e)
		if talker := e.Member; e.Kind == core.Received && e.Peer.Human || e.Kind != core.Received && talker.Human {
			c.own.count(e)
		}
	}
}

func (t *Tally) count(e *core.Event) {
	if t.outcomes == nil {
		t.outcomes, t.down, t.lostBy = map[core.Outcome]int{}, map[*core.Member]bool{}, map[string]int{}
	}
	switch e.Kind {
	case core.Pressed:
		t.press(e)
	case core.Released:
		if delete(t.down, e.Member); len(t.down) == 0 {
			t.busy += e.At - t.busySince
		}
	case core.Access:
		t.outcomes[e.Outcome]++
		switch e.Outcome {
		case core.Immediate:
			t.Immediate.Add(e.Delay)
		case core.AfterWait:
			t.Queued.Add(e.Delay)
		}
		if e.Outcome.Granted() {
			t.Access.Add(e.Delay)
		}
	case core.Received:
		r := e.Reception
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
		t.frames, t.lostFrames = t.frames+r.Frames, t.lostFrames+r.LostFrames
		if r.LostFrames > 0 {
			t.lostBy[r.Cause.String()] += r.LostFrames
		}
	case core.Switched:
		t.Switch.Add(e.Delay)
	case core.LateEntry:
		t.LateEntry.Add(e.Delay)
	case core.DoubleTalk:
		t.doubleTalks++
	case core.SplitCall:
		t.splitCalls++
	}
}

func (t *Tally) press(e *core.Event) {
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

// Summary sums the session up as it stands.
func (c *Collector) Summary() *Summary {
	s, sc := c.session, c.session.Scenario
	summary := &Summary{
		Version: SummaryVersion, Scenario: sc.Name, Seed: s.Seed(), Seconds: s.Now().Seconds(), Codec: sc.Codec.Name,
		Warnings: append(append([]string(nil), sc.Warnings...), c.notes...),
	}
	for i, g := range sc.Groups {
		summary.Groups = append(summary.Groups, c.groups[i].sum(g.Name, s.Calls[i].Links(), s.Now()))
	}
	if private := c.groups[len(sc.Groups)]; private.presses > 0 {
		summary.Other = private.sum("Private and dispatch calls", "", s.Now())
	}
	if c.human != nil {
		summary.Operator = c.own.sum(c.human.Name, "", s.Now())
	}
	return summary
}

// outcomeOrder lists the outcomes as reports show them.
var outcomeOrder = []struct {
	outcome core.Outcome
	word    string
}{
	{core.Immediate, "immediate"}, {core.AfterWait, "queued"}, {core.Denied, "denied"}, {core.Failed, "failed"}, {core.Abandoned, "abandoned"},
}

func (t *Tally) sum(name, link string, now time.Duration) *Group {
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
		letter := string(rune(o.outcome))
		g.Outcomes[letter], g.Shares[letter] = t.outcomes[o.outcome], ratio(t.outcomes[o.outcome], g.Presses)
	}
	g.Verdicts = t.judge(link)
	return g
}

// judge compares a group with the targets. Waiting for another talker is not the network's doing, so
// access time is judged on immediate grants.
func (t *Tally) judge(link string) (verdicts []Verdict) {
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
		if target.delays.n == 0 || target.source[0] == '3' && link == string(scenario.ProSe) {
			continue
		}
		share := target.delays.Share(max(target.limit, 1))
		verdicts = append(verdicts, Verdict{
			Measure: target.measure, Source: target.source, Limit: Millis(target.limit), Needed: target.share, Share: share, Met: share >= target.share,
		})
	}
	return verdicts
}
