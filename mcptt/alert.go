package mcptt

import "ptt-tui/mcptt/internal/wire"

const (
	e1Calm      state = "E1: Not in emergency state"
	e2Emergency state = "E2: Emergency State"
)

// alertMachine is the off-network emergency alert (TS 24.379 12.2).
type alertMachine struct {
	machine
	c    *Client
	tfe1 map[uint32]*timer // running for each user whose alert stands
	tfe2 *timer
	echo *repeater
}

func newAlertMachine(c *Client) *alertMachine {
	a := &alertMachine{machine: c.machine("McpttEmergAlertMachineBasic", e1Calm), c: c, tfe1: map[uint32]*timer{}}
	a.tfe2, a.echo = c.timer("TFE2", a.tell), c.echo(a.tell)
	return a
}

func (a *alertMachine) alert(raise bool) {
	if raise {
		a.enter(e2Emergency)
	} else {
		stop(a.tfe2)
		a.enter(e1Calm)
	}
	a.echo.begin()
}

// tell sends the user's present state.
func (a *alertMachine) tell() {
	if a.state == e1Calm {
		a.send(wire.AlertCancel, a.c.user.URI)
		return
	}
	a.c.send(&wire.Call{Kind: wire.Alert, Group: a.c.config.URI, Originator: a.c.user.URI})
	a.tfe2.start()
}

// receive reports whether the message was about an alert.
func (a *alertMachine) receive(message Message) bool {
	m, ok := message.(*wire.Call)
	if !ok || m.Kind < wire.Alert {
		return false
	}
	user := a.c.config.ssrcOf(m.Originator)
	standing := a.standing(user)
	switch {
	case m.Kind == wire.Alert:
		if !standing.running {
			a.send(wire.AlertAck, m.Originator)
			a.host.Notify(Notice{Kind: AlertRaised, Peer: user})
		}
		standing.start()
	case m.Kind == wire.AlertCancel && standing.running:
		stop(standing)
		a.send(wire.AlertCancelAck, m.Originator)
		a.host.Notify(Notice{Kind: AlertCancelled, Peer: user})
	case m.Kind == wire.AlertAck && user == a.c.user.SSRC:
		a.host.Notify(Notice{Kind: AlertHeard, Peer: a.c.config.ssrcOf(m.Sender)})
	}
	return true
}

func (a *alertMachine) standing(user uint32) *timer {
	if a.tfe1[user] == nil {
		a.tfe1[user] = a.c.timer("TFE1", func() { a.host.Notify(Notice{Kind: AlertCancelled, Peer: user, Cause: TimeLimit}) })
	}
	return a.tfe1[user]
}

func (a *alertMachine) send(kind wire.CallKind, originator string) {
	a.c.send(&wire.Call{Kind: kind, Group: a.c.config.URI, Originator: originator, Sender: a.c.user.URI})
}
