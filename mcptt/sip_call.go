package mcptt

import "ptt-tui/mcptt/internal/wire"

const (
	sipInitiating state = "S2: initiating"
	sipReleasing  state = "S4: releasing"
)

// sipCall is the client's on-network call control (TS 24.379 10.1.1 and 11.1).
type sipCall struct {
	machine
	c     *Client
	floor *onFloor
	agent *sipAgent

	dialog   *dialog
	invite   *wire.SIP // ours while initiating, or the server's while ringing
	incoming bool
	changed  uint32 // CSeq of the server's last re-INVITE: a retransmission can arrive out of order
	ring     *timer
	alerts   map[uint32]bool
}

func newSIPCall(c *Client, floor *onFloor) *sipCall {
	s := &sipCall{machine: c.machine("McpttOnNetworkCallMachineClient", s1StartStop), c: c, floor: floor, alerts: map[uint32]bool{}}
	s.agent = newSIPAgent(&c.node, 0, c.user.URI, c.config.URI, c.user.Address, s.requested)
	s.ring = c.timer("TFP2", func() { s.refuse(wire.StatusUnavailable, NoAnswer) })
	return s
}

func (s *sipCall) status() callStatus {
	switch {
	case s.state == s3InCall:
		return inCall
	case s.state == sipInitiating && s.incoming:
		return ringing
	case s.state == sipInitiating:
		return settingUp
	}
	return noCall
}

func (s *sipCall) call() {
	c, d := s.c, s.agent.newDialog()
	s.dialog, s.incoming, s.changed = d, false, 0
	invite := s.agent.newRequest(d, wire.INVITE)
	invite.Media, invite.Manual = s.offer(c.asking && !c.user.ReceiveOnly), c.options.ManualAnswer
	invite.Info = c.config.callInfo(c.callType, c.user.URI, s.target())
	s.invite = invite
	s.enter(sipInitiating)
	s.agent.request(invite, func(response *wire.SIP) { s.answered(d, response) })
}

// target is the group, or the other user of a private call.
func (s *sipCall) target() string {
	if config := s.c.config; config.Kind == PrivateCall {
		for _, u := range config.Users {
			if u.SSRC != s.c.user.SSRC {
				return u.URI
			}
		}
	}
	return s.c.config.URI
}

func (s *sipCall) media() *wire.Media { return s.offer(false) }

// offer describes the user's media, with or without an implicit request for the floor.
func (s *sipCall) offer(implicit bool) *wire.Media {
	c := s.c
	m := &wire.Media{Address: c.user.Address, Port: VoicePort, Codec: c.config.Codec}
	if !c.options.NoFloorControl {
		m.Floor, m.Queueing, m.Priority = true, true, c.rank().priority
		m.Implicit, m.Granted = implicit, implicit
	}
	return s.agent.version(m)
}

func (s *sipCall) answered(d *dialog, response *wire.SIP) {
	c := s.c
	switch status := response.Status; {
	case d != s.dialog:
		if status == wire.StatusOK { // the answer crossed our CANCEL
			d.confirm(response)
			s.agent.request(s.agent.newRequest(d, wire.BYE), nil)
		}
	case status == wire.StatusRinging:
		s.host.Notify(Notice{Kind: RingingBack})
	case status < wire.StatusOK:
	case status == wire.StatusOK && response.Media != nil:
		d.confirm(response)
		asked, wanted := typeIn(s.invite.Info), c.callType
		s.establish(*response.Media, response.Media.Implicit || c.config.Kind != BroadcastCall)
		if wanted != asked {
			s.reinvite(asked, wanted)
		}
	case status == wire.StatusDeclined:
		s.end(rejected)
	case status == wire.StatusBusy:
		s.end(calleeBusy)
	default:
		s.end(NoAnswer)
	}
}

func (s *sipCall) establish(answer wire.Media, originator bool) {
	s.enter(s3InCall)
	s.c.options.NoFloorControl = !answer.Floor
	s.c.callUp(originator)
	if answer.Floor {
		s.floor.start(answer)
	}
}

func (s *sipCall) leave() {
	switch s.status() {
	case ringing:
		s.answer(false)
	case settingUp:
		s.agent.cancel(s.invite)
		s.end(leftCall)
	case inCall:
		d := s.dialog
		s.dialog = nil
		s.enter(sipReleasing)
		s.c.callDown(leftCall)
		s.agent.abandon(d)
		s.agent.request(s.agent.newRequest(d, wire.BYE), func(*wire.SIP) {
			if s.state == sipReleasing {
				s.enter(s1StartStop)
			}
		})
	}
}

func (s *sipCall) answer(accept bool) {
	switch {
	case s.status() != ringing:
	case accept:
		stop(s.ring)
		s.agent.respond(s.invite, wire.StatusOK, s.media())
		s.establish(wire.Media{Floor: s.invite.Media.Floor}, false)
	default:
		s.refuse(wire.StatusDeclined, rejected)
	}
}

func (s *sipCall) refuse(status int, cause Cause) {
	s.agent.respond(s.invite, status, nil)
	s.end(cause)
}

func (s *sipCall) end(cause Cause) {
	stop(s.ring)
	s.dialog = nil
	s.enter(s1StartStop)
	s.c.callDown(cause)
}

func (s *sipCall) changeType(t CallType) {
	if t != Normal {
		s.answer(true)
	}
	from := s.c.callType
	s.c.setType(t)
	switch {
	case s.state == s3InCall: // even if the type stays, the server must hear of a change in the user's own state
		s.reinvite(from, t)
	case s.status() == noCall && t != Normal:
		s.call()
	}
}

func (s *sipCall) reinvite(from, to CallType) {
	d := s.dialog
	m := s.agent.newRequest(d, wire.INVITE)
	m.Media, m.Info = s.media(), s.c.config.changeInfo(from, to, s.c.user.URI, s.target())
	s.agent.request(m, func(response *wire.SIP) {
		gone := response.Status == wire.StatusNoSuchCall || response.Status == wire.StatusTimeout
		if gone && d == s.dialog { // RFC 3261 12.2.1.2
			s.end(callEnded)
		}
	})
}

func (s *sipCall) alert(raise bool) {
	m := s.agent.newRequest(s.agent.newDialog(), wire.MESSAGE)
	m.Info = &wire.Info{Target: s.c.config.URI, Caller: s.c.user.URI, Alert: &wire.Flag{Value: raise}}
	s.agent.request(m, func(response *wire.SIP) {
		if raise && response.Status == wire.StatusOK {
			s.host.Notify(Notice{Kind: AlertHeard})
		}
	})
}

func (s *sipCall) receive(message Message) {
	if m, ok := message.(*wire.SIP); ok {
		s.agent.receive(m)
	}
}

// requested handles a new request from the server.
func (s *sipCall) requested(m *wire.SIP) {
	ours := s.dialog.has(m)
	switch {
	case m.Method == wire.MESSAGE && m.Info != nil:
		s.agent.respond(m, wire.StatusOK, nil)
		s.alerted(s.c.config.ssrcOf(m.Info.Caller), m.Info.Alert.True())
	case m.Method == wire.INVITE && (m.Media == nil || m.Info == nil):
		s.agent.respond(m, wire.StatusUnavailable, nil)
	case m.Method == wire.INVITE && m.ToTag == "":
		s.invited(m)
	case !ours:
		s.agent.respond(m, wire.StatusNoSuchCall, nil)
	case m.Method == wire.INVITE:
		s.agent.respond(m, wire.StatusOK, s.media())
		if m.CSeq > s.changed {
			s.changed = m.CSeq
			s.c.setType(typeIn(m.Info))
		}
	case m.Method == wire.BYE:
		s.agent.respond(m, wire.StatusOK, nil)
		s.agent.abandon(s.dialog)
		s.end(callEnded)
	default:
		s.agent.respond(m, wire.StatusOK, nil)
		if m.Method == wire.CANCEL && s.status() == ringing {
			s.refuse(wire.StatusTerminated, callEnded)
		}
	}
}

func (s *sipCall) invited(m *wire.SIP) {
	c := s.c
	switch s.status() {
	case settingUp: // our own INVITE is on its way, and will join us to this call
		s.agent.respond(m, wire.StatusBusy, nil)
		return
	case ringing: // the CANCEL of the last call has not reached us
		s.refuse(wire.StatusTerminated, callEnded)
	case inCall: // nor has its BYE
		s.agent.abandon(s.dialog)
		s.end(callEnded)
	}
	s.dialog, s.invite, s.incoming, s.changed = dialogOf(m), m, true, 0
	c.options = CallOptions{ManualAnswer: m.Manual, NoFloorControl: !m.Media.Floor}
	c.setType(typeIn(m.Info))
	s.enter(sipInitiating)
	if !m.Manual {
		s.answer(true)
		return
	}
	s.agent.respond(m, wire.StatusRinging, nil)
	s.ring.start()
	s.host.Notify(Notice{Kind: Ringing, Peer: c.config.ssrcOf(m.Info.Caller)})
}

func (s *sipCall) alerted(user uint32, raised bool) {
	switch {
	case raised == s.alerts[user]:
	case raised:
		s.host.Notify(Notice{Kind: AlertRaised, Peer: user})
	default:
		s.host.Notify(Notice{Kind: AlertCancelled, Peer: user})
	}
	s.alerts[user] = raised
}
