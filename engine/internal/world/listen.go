package world

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/topic"
	"ptt-tui/mcptt"
	"ptt-tui/radio"
)

// How a dispatcher listens in.

func (d *dispatch) listenTo(by, target *member) {
	d.listensTo[by] = target
	d.world.tell(by, target, topic.Listening, "You now hear the private calls of %s", target.Name)
}

// ambientTime is how long a radio's microphone is opened for.
const ambientTime = 15 * time.Second

// listenAround opens another radio's microphone, with nothing to show for it there.
func (d *dispatch) listenAround(by, target *member) error {
	w := d.world
	switch {
	case target.Human:
		return errors.New("a real person's microphone is never opened unseen")
	case target.press != nil:
		return fmt.Errorf("%s is using the radio", target.Name)
	}
	c := newCall(event.Call{Name: "Ambient listening to " + target.Name, Kind: mcptt.PrivateCall, Style: event.Ambient})
	d.makeCall(c, guestList{{member: by}, {member: target}})
	c.participants[0].client.Call(mcptt.CallOptions{NoFloorControl: true})
	w.After(time.Second+2*w.Scenario.Network.CoreRoundTrip, func() {
		end := func() {
			c.participants[0].client.Leave()
			d.retire(c)
		}
		if !c.participants[1].inCall || target.press != nil {
			w.tell(by, target, topic.Ambient, "%s did not open its microphone", target.Name)
			end()
			return
		}
		w.buttons.hold(&press{participant: c.participants[1], scripted: true, done: func() { w.After(time.Second, end) }}, ambientTime)
	})
	return nil
}

// tapsFor lists those outside a call who are to get a spurt: every dispatcher for a stray one, and for a
// private call whoever listens to either party. Off-network nothing passes the server to be copied.
func (d *dispatch) tapsFor(stray bool, talker *participant) (taps []*participant) {
	c := talker.call
	if !stray && (c.Kind != mcptt.PrivateCall || !talker.link.Networked()) {
		return nil
	}
	for _, m := range d.world.members {
		target := d.listensTo[m]
		if m == talker.member || stray && m.Role < field.Dispatcher || !stray && (target == nil || !c.has(target) || c.has(m)) {
			continue
		}
		at := slices.IndexFunc(c.covert, func(p *participant) bool { return p.member == m })
		if at < 0 {
			at, c.covert = len(c.covert), append(c.covert, &participant{world: d.world, call: c, member: m, index: len(c.participants) + len(c.covert)})
		}
		own := cmp.Or(m.cellRoute(), m.home)
		c.covert[at].link, c.covert[at].via = own.link, own.via
		taps = append(taps, c.covert[at])
	}
	return taps
}

// tap finds a radio among those outside the call who are sent a spurt.
func (t *spurt) tap(at radio.ID) *participant {
	for _, p := range t.taps {
		if p.member.radio == at {
			return p
		}
	}
	return nil
}

// listener is the participant behind one of a spurt's receptions.
func (c *call) listener(i int) *participant {
	if i < len(c.participants) {
		return c.participants[i]
	}
	return c.covert[i-len(c.participants)]
}
