package narrate_test

import (
	"testing"
	"time"

	"ptt-tui/engine/internal/observe/narrate"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/mcptt"
)

const ms = time.Millisecond

// cast is a listener, who has selected Fire, and those around them.
type cast struct {
	you, other, third                       *event.Member
	fire, police, private, broadcast, patch *event.Call
}

func newCast(t *testing.T) cast {
	w := testbed.World(t, "groups: [{name: Fire, members: [A, {name: B, location: Roof}]}, {name: Police, members: [A, B, C]}]")
	c := cast{you: w.Member("A"), other: w.Member("B"), third: w.Member("C"), fire: w.Groups()[0], police: w.Groups()[1]}
	c.private = &event.Call{CallState: c.fire, Name: "A and B", Kind: mcptt.PrivateCall, Members: c.fire.Members}
	c.broadcast = &event.Call{Name: "Fire", Kind: mcptt.BroadcastCall, Group: c.fire.Group}
	c.patch = &event.Call{Name: "Patch 1", Style: event.Patch}
	return c
}

func TestThingsAreNamedAsTheListenerWould(t *testing.T) {
	c := newCast(t)
	announcement := &event.Call{Name: "Announcement", Kind: mcptt.BroadcastCall, Style: event.Announcement}
	for _, pair := range [][2]string{
		{narrate.Millis(76500 * time.Microsecond), "77 ms"},
		{narrate.Millis(9999 * ms), "9999 ms"},
		{narrate.Millis(10 * time.Second), "10.0 s"},
		{narrate.Name(nil, c.you), "the server"},
		{narrate.Name(c.you, c.you), "you"},
		{narrate.Name(c.other, c.you), "B"},
		{narrate.Shout(mcptt.ImminentPeril), "IMMINENT PERIL"},
		{narrate.Link(field.ProSe), "ProSe"},
		{narrate.Link(field.NoCoverage), "no coverage"},
		{narrate.Link(field.Relay), "relay"},
		{narrate.Call(c.fire, c.you), "Fire"},
		{narrate.Call(c.broadcast, c.you), "Fire broadcast"},
		{narrate.Call(announcement, c.you), "Announcement"},
		{narrate.Call(c.private, c.you), "private call with B"},
		{narrate.Call(c.private, c.other), "private call with A"},
		{narrate.Call(c.private, c.third), "A and B"},
		{narrate.Talker(&event.Spurt{Talker: c.other, Call: c.fire}, c.you), "B"},
		{narrate.Talker(&event.Spurt{Talker: c.other, Call: c.broadcast}, c.you), "B (Fire broadcast)"},
		{narrate.Talker(&event.Spurt{Talker: c.other, Call: c.fire, Stray: true}, c.you), "B (Fire, lost the floor)"},
		{narrate.Outcome(event.AfterWait), "granted from queue"},
		{narrate.Outcome(event.Failed), "failed"},
		{narrate.Outcome(event.Abandoned), "let go first"},
		{narrate.Parts(&event.Reception{Link: 64600 * time.Microsecond}), "frame 20 + link 65"},
		{
			narrate.Parts(&event.Reception{Codec: ms, Link: 2 * ms, Buffer: 3 * ms, Gateway: 4 * ms, Extra: 5 * ms}),
			"frame 20 + codec 1 + link 2 + buffer 3 + gateway 4 + extra 5",
		},
	} {
		testbed.Equal(t, "the words", pair[0], pair[1])
	}
}
