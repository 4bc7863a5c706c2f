package world

import "time"

// registry is what the server knows of each radio. A regular sweep makes up for the messages that were lost.
type registry struct{ world *World }

// registration is the registry's entry for a member.
type registration struct {
	registered bool // the server knows the radio to be on the network
	// The member's emergency state last changed at changedAt, and the server knows it as of reportedAt.
	changedAt, reportedAt time.Duration
}

// sweepEvery is how often radios and the server compare notes, as a real system's do when they refresh a registration.
const sweepEvery = time.Second

// Run is the sweep.
func (r *registry) Run() {
	w := r.world
	w.emergencies.sweep()
	w.alerts.sweep()
	for _, m := range w.members {
		w.routes.checkRelay(m)
		r.checkIn(m)
		w.post.deliverMail(m)
		w.calls.tend(m)
		for _, p := range m.participants {
			p.checkSession()
			p.attend()
		}
	}
	for _, c := range w.calls.list {
		c.revive()
	}
	w.At(w.now+sweepEvery, r)
}

// checkIn has a radio tell the server that it is back, or of a change that no signalling has carried yet.
func (r *registry) checkIn(m *member) {
	w := r.world
	if m.registered && m.changedAt <= m.reportedAt || m.cellRoute() == nil {
		return
	}
	sent, visit := w.now, m.gapUntil
	w.post.sendOnce(m, nil, func() {
		if r.report(m, sent) {
			r.reconsider()
		}
		if m.registered || visit != m.gapUntil || m.cellRoute() == nil {
			return
		}
		m.registered = true
		w.post.deliverMail(m)
		w.alerts.sweep()
		w.emergencies.sweep()
		for _, p := range m.participants {
			p.attend()
		}
	})
}

// report gives the server a member's emergency state as it was when a packet left, and says whether that is news.
func (r *registry) report(m *member, sent time.Duration) bool {
	if m.changedAt <= m.reportedAt || sent <= m.reportedAt {
		return false
	}
	m.reportedAt = sent
	r.world.emergencies.report(m, sent)
	r.world.alerts.report(m, sent)
	return true
}

// reconsider has every call's server look at the emergencies again.
func (r *registry) reconsider() {
	for _, c := range r.world.calls.list {
		if c.server.Running() {
			c.server.Reconsider()
		}
	}
}
