package mcptt

import "ptt-tui/mcptt/internal/wire"

// This file is the server's part in emergencies: the call's type, each user's own state, and alerts.

// signal notes the call type that a user asks for, which is taken as the user's own state too.
func (l *leg) signal(t CallType) {
	l.knownType = t
	if !l.alerting || t < l.declared { // an alerting user's calls are emergencies for the alert's sake
		l.declared = t
	}
}

// urgency is a user's own emergency state.
func (s *Server) urgency(l *leg) CallType {
	switch {
	case s.config.Urgency != nil:
		return s.config.Urgency(l.user.SSRC)
	case l.alerting:
		return Emergency
	}
	return l.declared
}

// ceiling is the highest floor priority that the user may ask for.
func (s *Server) ceiling(l *leg) uint8 {
	if s.urgency(l) == Emergency {
		return max(l.user.Priority, emergencyPriority)
	}
	return l.user.Priority
}

// retype gives the call the type that users have signalled, unless the host overrules it, and gives floor
// control everyone's present state.
func (s *Server) retype(signalled CallType) {
	if !s.Running() {
		return
	}
	s.callType = signalled
	if s.config.Urgency != nil {
		s.callType = s.config.Urgency(0)
	}
	s.floor.rerank(func(c claim) bool { return c.urgency != s.urgency(s.bySSRC[c.ssrc]) })
}

func (s *Server) reinvited(l *leg, m *wire.SIP) {
	fresh, crossed := m.CSeq > l.changed, l.openReinvites > 0
	lastTold := l.knownType
	if fresh {
		l.changed = m.CSeq
		l.signal(typeIn(m.Info))
		s.retype(s.typeAfter(l))
	}
	l.agent.respond(m, wire.StatusOK, s.media(l))
	// The user will take our re-INVITE, which crossed theirs, for the last word.
	if fresh && crossed && l.joined && lastTold != s.callType {
		s.tellType(l)
	}
	s.spreadType()
}

// typeAfter is the call's type once a user's re-INVITE is taken at its word.
func (s *Server) typeAfter(l *leg) CallType {
	if l.knownType != Normal {
		return max(s.callType, l.knownType)
	}
	for _, other := range s.legs {
		other.declared = Normal
	}
	return Normal
}

// spreadType re-INVITEs every member who has not heard the call's present type.
func (s *Server) spreadType() {
	for _, l := range s.legs {
		if l.joined && l.knownType != s.callType {
			s.tellType(l)
		}
	}
}

func (s *Server) tellType(l *leg) {
	d := l.dialog
	m := l.agent.newRequest(d, wire.INVITE)
	m.Media, m.Info = s.media(l), s.config.changeInfo(l.knownType, s.callType, s.caller.user.URI, s.offer.Info.Target)
	l.knownType = s.callType
	l.openReinvites++
	l.agent.request(m, func(response *wire.SIP) {
		if response.Status < wire.StatusOK {
			return
		}
		l.openReinvites--
		if d == l.dialog && response.Status == wire.StatusTimeout { // RFC 3261 12.2.1.2
			s.drop(l)
			s.review(wire.StatusUnavailable)
		}
	})
}

func (s *Server) spreadAlert(from *leg, info *wire.Info) {
	from.alerting = info.Alert.True()
	for _, l := range s.legs {
		if l != from && !l.away {
			m := l.agent.newRequest(l.agent.newDialog(), wire.MESSAGE)
			m.Info = info
			l.agent.request(m, nil)
		}
	}
	s.retype(s.callType)
	s.spreadType()
}
