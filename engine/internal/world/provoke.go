package world

import (
	"errors"
	"time"

	"ptt-tui/mcptt"
)

// provokedHold is how long a crew member holds the button when asked to contend or pre-empt.
const provokedHold = 4 * time.Second

// provoke makes one of the crew press: the lowest in rank to contend, the highest to pre-empt. One who
// does not outrank the member declares an emergency for the purpose.
func (b *buttons) provoke(against *participant, preEmpt bool) error {
	var rival *participant
	for _, p := range against.call.participants {
		if p == against || p.member.Human || p.member.press != nil || p.user.ReceiveOnly || p.left || p.barred() != "" {
			continue
		}
		if rival == nil || preEmpt && p.ownRank().outranks(rival.ownRank()) || !preEmpt && rival.ownRank().outranks(p.ownRank()) {
			rival = p
		}
	}
	if rival == nil {
		return errors.New("nobody in the crew is free to press")
	}
	pr := &press{participant: rival, scripted: true}
	if preEmpt && !rival.ownRank().outranks(against.ownRank()) && rival.client.Type() == mcptt.Normal && rival.call.Kind != mcptt.BroadcastCall {
		b.world.emergencies.add(rival.group(), mcptt.Emergency, false)
		pr.done = func() { _ = b.world.emergencies.downgrade(pr.participant) } // unless someone has cleared it already
	}
	b.hold(pr, provokedHold)
	return nil
}
