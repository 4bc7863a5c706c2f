package mcptt

import (
	"cmp"

	"ptt-tui/mcptt/internal/wire"
)

// Server is the controlling function of one on-network call: its SIP session (TS 24.379 10.1.1.4) and
// its floor control. Its policy is to answer the caller as soon as one member has, and to end the call
// on T4, when the last member leaves, or when a broadcast or either side of a private call is done.
type Server struct {
	node
	session machine
	floor   *floorServer
	legs    []*leg
	bySSRC  map[uint32]*leg

	callType CallType
	caller   *leg
	offer    *wire.SIP // the INVITE that started the call
	forward  []uint32
}

// leg is the server's side of one user.
type leg struct {
	user    User
	agent   *sipAgent
	towards *towards

	dialog        *dialog
	former        *dialog   // the one before, whose BYE may still come
	inviting      *wire.SIP // our INVITE, until it is answered
	waiting       *wire.SIP // the user's INVITE, until we answer
	joined        bool
	knownType     CallType // the call type as this user last heard it
	openReinvites int      // our re-INVITEs that are not yet answered
	changed       uint32   // CSeq of the user's last re-INVITE
	queueing      bool
	declared      CallType
	alerting      bool
	away          bool
}

// NewServer makes the server for config's call.
func NewServer(config *Config, host Host) *Server {
	s := &Server{node: node{host: host, config: config}, bySSRC: map[uint32]*leg{}}
	s.session = machine{host: host, name: "McpttServerCallMachineGroupPrearranged", state: s1StartStop}
	s.floor = newFloorServer(s)
	for _, user := range config.Users {
		l := &leg{user: user}
		l.agent = newSIPAgent(&s.node, user.SSRC, config.URI, user.URI, config.Address, func(m *wire.SIP) { s.requested(l, m) })
		l.towards = newTowards(s, l)
		s.legs, s.bySSRC[user.SSRC] = append(s.legs, l), l
	}
	return s
}

// Receive handles a message from a user.
func (s *Server) Receive(from uint32, message Message) {
	l := s.bySSRC[from]
	if l == nil {
		return
	}
	switch m := message.(type) {
	case *wire.SIP:
		l.agent.receive(m)
	case *wire.Floor:
		l.towards.receive(m)
	}
}

// ReceiveVoice handles an RTP packet and lists the users to forward it to. The list lasts until the next call.
func (s *Server) ReceiveVoice(from uint32) []uint32 {
	talker := s.bySSRC[from]
	if talker == nil || !talker.joined || s.offer.Media.Floor && !talker.towards.voice() {
		return nil
	}
	s.forward = s.forward[:0]
	for _, l := range s.legs {
		if l.joined && l != talker {
			s.forward = append(s.forward, l.user.SSRC)
		}
	}
	return s.forward
}

// Type is the call's type.
func (s *Server) Type() CallType { return s.callType }

// Joined reports whether a user is in the call.
func (s *Server) Joined(ssrc uint32) bool { return s.bySSRC[ssrc].joined }

// SetAway says whether a user has left the network or the group, and so is not to be invited.
func (s *Server) SetAway(ssrc uint32, away bool) {
	l := s.bySSRC[ssrc]
	l.away = away
	if away && l.dialog != nil {
		s.drop(l)
		s.review(wire.StatusUnavailable)
	}
}

// Running reports whether the call is up, or being set up.
func (s *Server) Running() bool { return s.session.state != s1StartStop }

// Invite brings a user into the call, if it is running. It is for one whose radio has no call, as after a
// gap in coverage: whatever session the server still holds for the user is forgotten.
func (s *Server) Invite(ssrc uint32) {
	l := s.bySSRC[ssrc]
	switch {
	case !s.Running() || l.away:
	case l.inviting != nil:
		l.agent.retransmitNow(l.inviting)
	case l == s.caller && (l.waiting != nil || s.config.Kind == BroadcastCall):
		s.drop(l)
		s.review(wire.StatusUnavailable)
	default:
		s.drop(l)
		s.invite(l)
	}
}

// SetPriority changes the highest floor priority that a user may ask for, also in mid-spurt.
func (s *Server) SetPriority(ssrc uint32, priority uint8) {
	s.bySSRC[ssrc].user.Priority = priority
	s.floor.rerank(func(c claim) bool { return c.ssrc == ssrc })
}

// Reconsider asks Urgency again about the call, and the Gate about the requests that it kept waiting.
func (s *Server) Reconsider() {
	s.retype(s.callType)
	s.spreadType()
	if g := s.floor; g.talker == nil && len(g.queue) > 0 {
		g.serve(true)
	}
}

// Revoke takes the floor from whoever has it.
func (s *Server) Revoke(cause Cause) {
	g := s.floor
	if g.state == gTaken {
		g.revoke(cause)
	}
	if g.dual.talker != nil {
		g.dual.talker.towards.revoke(cause)
		g.dual.end()
	}
}

// Tick fires the timers that are due.
func (s *Server) Tick() { s.tick() }

func (s *Server) requested(l *leg, m *wire.SIP) {
	switch {
	case m.Method == wire.MESSAGE && m.Info != nil:
		l.agent.respond(m, wire.StatusOK, nil)
		s.spreadAlert(l, m.Info)
	case m.Method == wire.INVITE && (m.Media == nil || m.Info == nil):
		l.agent.respond(m, wire.StatusUnavailable, nil)
	case m.Method == wire.INVITE && m.ToTag == "":
		s.invited(l, m)
	case m.Method == wire.BYE && l.former.has(m):
		l.agent.respond(m, wire.StatusOK, nil)
	case !l.dialog.has(m):
		l.agent.respond(m, wire.StatusNoSuchCall, nil)
	case m.Method == wire.INVITE:
		s.reinvited(l, m)
	default:
		l.agent.respond(m, wire.StatusOK, nil)
		if m.Method == wire.BYE || m.Method == wire.CANCEL && l.waiting != nil {
			s.drop(l)
			s.review(wire.StatusUnavailable)
		}
	}
}

func (s *Server) invited(l *leg, m *wire.SIP) {
	// Whatever the user had before, it has left that behind.
	inProgress := l.joined || l.waiting != nil
	s.drop(l)
	if inProgress {
		s.applyPolicy(wire.StatusUnavailable)
	}
	l.dialog, l.waiting, l.queueing = dialogOf(m), m, m.Media.Queueing
	l.signal(typeIn(m.Info))
	l.agent.respond(m, wire.StatusTrying, nil)
	if s.Running() {
		s.retype(max(s.callType, l.knownType))
		s.join(l)
		return
	}
	s.caller, s.offer = l, m
	s.session.enter(sipInitiating)
	s.retype(l.knownType)
	for _, other := range s.legs {
		if other != l && !other.away {
			s.invite(other)
		}
	}
	s.review(wire.StatusUnavailable)
}

func (s *Server) invite(l *leg) {
	d := l.agent.newDialog()
	m := l.agent.newRequest(d, wire.INVITE)
	m.Media, m.Manual = s.media(l), s.offer.Manual || s.config.AskUser
	m.Info = s.config.callInfo(s.callType, s.caller.user.URI, s.offer.Info.Target)
	l.dialog, l.inviting, l.knownType = d, m, s.callType
	l.agent.request(m, func(response *wire.SIP) { s.answered(l, d, response) })
}

func (s *Server) answered(l *leg, d *dialog, response *wire.SIP) {
	d.confirm(response)
	switch status := response.Status; {
	case d != l.dialog:
		if status == wire.StatusOK { // the answer crossed our CANCEL
			l.agent.request(l.agent.newRequest(d, wire.BYE), nil)
		}
	case status == wire.StatusRinging && s.caller.waiting != nil:
		s.caller.agent.respond(s.caller.waiting, wire.StatusRinging, nil)
	case status < wire.StatusOK:
	case status == wire.StatusOK:
		l.inviting, l.queueing = nil, response.Media != nil && response.Media.Queueing
		s.join(l)
	default:
		s.drop(l)
		s.review(status)
	}
}

// join adds a member. The first one completes the set-up.
func (s *Server) join(l *leg) {
	s.admit(l, false)
	if s.session.state == sipInitiating {
		s.establish()
	} else if s.offer.Media.Floor {
		l.towards.start()
		l.towards.tellFloor()
	}
	s.spreadType()
}

func (s *Server) admit(l *leg, implicit bool) {
	l.joined = true
	if l.waiting != nil {
		l.agent.respond(l.waiting, wire.StatusOK, s.answer(l, implicit))
		l.waiting = nil
	}
}

func (s *Server) establish() {
	s.session.enter(s3InCall)
	s.admit(s.caller, s.offer.Media.Implicit)
	if s.offer.Media.Floor {
		s.floor.start(s.caller, s.offer.Media)
	}
	s.spreadType()
}

// review applies the policy after someone has gone; refusal is what a caller who still waits is told.
func (s *Server) review(refusal int) {
	s.floor.revokeIfAlone()
	s.applyPolicy(refusal)
}

func (s *Server) applyPolicy(refusal int) {
	joined, inviting := 0, 0
	for _, l := range s.legs {
		if l.joined {
			joined++
		} else if l.inviting != nil {
			inviting++
		}
	}
	callerGone := s.caller.waiting == nil && !s.caller.joined
	switch kind := s.config.Kind; {
	case s.session.state == sipInitiating && callerGone:
		s.end()
	case s.session.state == sipInitiating && inviting == 0 && kind == PrivateCall:
		s.caller.agent.respond(s.caller.waiting, refusal, nil)
		s.caller.waiting = nil
		s.end()
	case s.session.state == sipInitiating && inviting == 0:
		s.establish()
	case s.session.state != s3InCall:
	case joined == 0, kind == PrivateCall && joined+inviting < 2, kind == BroadcastCall && callerGone:
		s.end()
	}
}

// drop forgets a user's dialog, and tells floor control that the user has gone.
func (s *Server) drop(l *leg) {
	if l.waiting != nil {
		l.agent.respond(l.waiting, wire.StatusTerminated, nil)
	}
	l.agent.abandon(l.dialog)
	l.forget()
	if l.towards.state != startStop {
		l.towards.stop()
		s.floor.release(l)
	}
}

func (l *leg) forget() {
	if l.dialog != nil {
		l.former = l.dialog
	}
	l.dialog, l.inviting, l.waiting = nil, nil, nil
	l.joined, l.declared, l.changed = false, Normal, 0
}

func (s *Server) end() {
	s.session.enter(sipReleasing)
	s.floor.stop()
	for _, l := range s.legs {
		if l.inviting != nil {
			l.agent.cancel(l.inviting)
		} else if l.joined {
			l.agent.abandon(l.dialog)
			l.agent.request(l.agent.newRequest(l.dialog, wire.BYE), nil)
		}
		l.towards.stop()
		l.forget()
	}
	s.callType = Normal
	s.session.enter(s1StartStop)
}

func (s *Server) media(l *leg) *wire.Media { return s.answer(l, false) }

// answer describes the server's media for a user, with or without accepting an implicit request for the floor.
func (s *Server) answer(l *leg, implicit bool) *wire.Media {
	m := &wire.Media{Implicit: implicit, Address: s.config.Address, Port: cmp.Or(s.config.ServerPort, VoicePort), Codec: s.config.Codec}
	if s.offer.Media.Floor {
		m.Floor, m.Queueing, m.Priority = true, s.config.Queueing, s.ceiling(l)
	}
	return l.agent.version(m)
}
