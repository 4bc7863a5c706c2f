package stats

import (
	"cmp"
	"slices"

	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/setup"
)

// Collector is the sink that gathers a Summary.
type Collector struct {
	event.NoSignalling
	scenario *setup.Scenario
	seed     setup.Seed
	groups   []*tally // by group, and last the calls of no group
	people   map[*event.Member]*tally
	notes    []string
	ended    event.Ended
}

// NewCollector subscribes a collector.
func NewCollector(source event.Source, sc *setup.Scenario) *Collector {
	c := &Collector{scenario: sc, people: map[*event.Member]*tally{}}
	for range len(sc.Groups) + 1 {
		c.groups = append(c.groups, newTally())
	}
	source.Subscribe(c)
	return c
}

// Handle implements event.Sink.
func (c *Collector) Handle(e event.Event) {
	switch e := e.(type) {
	case *event.Began:
		c.seed = e.Seed
		for _, m := range e.Humans {
			c.people[m] = newTally()
		}
	case *event.Ended:
		c.ended = *e
	case *event.Input:
		if note, is := e.Action.(*action.Note); is && note.Topic == action.Warning {
			c.notes = append(c.notes, note.Text)
		}
	case *event.Received:
		c.count(e, e.Peer)
	case *event.Pressed, *event.Released, *event.Access, *event.DoubleTalk, *event.SplitCall, *event.Switched, *event.LateEntry:
		c.count(e, e.Header().Member)
	}
}

// count adds an event to its group's account, and to its talker's if that is a person.
func (c *Collector) count(e event.Event, talker *event.Member) {
	index := len(c.groups) - 1
	if g := e.Header().Call.Group; g != nil {
		index = g.Number - 1
	}
	c.groups[index].count(e)
	if talker.Human {
		c.people[talker].count(e)
	}
}

// Summary sums up a session that has finished, with one person's own presses unless that is nil.
func (c *Collector) Summary(person *event.Member) *Summary {
	sc, end := c.scenario, c.ended.At
	summary := &Summary{
		Version: SummaryVersion, Scenario: sc.Name, Seed: uint64(c.seed), Seconds: end.Seconds(), Codec: sc.Codec.Name,
		Warnings: slices.Concat(sc.Warnings, c.notes),
	}
	for i, g := range c.ended.Groups {
		summary.Groups = append(summary.Groups, c.groups[i].sum(g.Name, g.Links(), end))
	}
	if private := c.groups[len(sc.Groups)]; private.presses > 0 {
		summary.Other = private.sum("Private and dispatch calls", "", end)
	}
	if person != nil {
		summary.Operator = c.people[person].sum(person.Name, "", end)
	}
	return summary
}

// Together gives the summary of a whole session from those of its people.
func Together(each []*Summary) *Summary {
	if len(each) == 1 {
		return each[0]
	}
	all := *each[0]
	all.Messages = nil
	for _, s := range each {
		all.Messages = append(all.Messages, s.Messages...)
		seat := Seat{Member: s.Operator.Name, Score: s.Score, Passed: s.Passed, Drill: s.Drill, Operator: s.Operator, Live: s.Live}
		if s.Live != nil {
			seat.Name = s.Live.Person
		} else if s.Drill != nil {
			seat.Name = s.Drill.Trainee
		}
		all.Seats = append(all.Seats, seat)
	}
	slices.SortStableFunc(all.Messages, func(a, b Message) int { return cmp.Compare(a.Seconds, b.Seconds) })
	return &all
}
