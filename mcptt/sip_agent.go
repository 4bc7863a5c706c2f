package mcptt

import (
	"cmp"
	"slices"
	"strconv"
	"time"

	"ptt-tui/mcptt/internal/wire"
)

const (
	// rememberedRequests is how many of a peer's requests are kept, to answer their retransmissions.
	rememberedRequests = 16
	// giveUpAfter is RFC 3261's timers B, F and H, in units of T1.
	giveUpAfter = 64
)

// sipAgent is the SIP transaction layer towards one peer (RFC 3261 clause 17). A relay loses packets, so
// requests are repeated until answered, and final answers to an INVITE until acknowledged.
type sipAgent struct {
	node          *node
	peer          uint32
	local, remote string
	address       string
	contact       string
	handle        func(request *wire.SIP)

	dialogs  int
	media    wire.Media // our last session description
	sent     []*transmission
	answered []answered
	retry    *timer
	longest  time.Duration
}

// transmission is a message that is repeated until its answer comes.
type transmission struct {
	message             *wire.SIP
	done                func(response *wire.SIP) // requests only
	interval, next, end time.Duration
	proceeding          bool // an INVITE has had a provisional answer
}

type answered struct{ request, response *wire.SIP }

// dialog is one side's view of a SIP session.
type dialog struct {
	id                  string
	localTag, remoteTag string
	target              string // the peer's Contact, once known
	sequence            uint32
}

// confirm takes the peer's side of the dialog from its answer to our INVITE.
func (d *dialog) confirm(response *wire.SIP) {
	d.remoteTag = response.ToTag
	if response.Contact != "" {
		d.target = response.Contact
	}
}

func newSIPAgent(n *node, peer uint32, local, remote, address string, handle func(*wire.SIP)) *sipAgent {
	a := &sipAgent{node: n, peer: peer, local: local, remote: remote, address: address, contact: wire.ContactAt(address), handle: handle}
	a.retry, a.longest = n.timer("SIP_T1", a.repeat), n.config.Timers.duration("SIP_T2")
	return a
}

func (a *sipAgent) newDialog() *dialog {
	a.dialogs++
	unique := strconv.FormatUint(uint64(a.node.host.Random()*(1<<40)), 36)
	return &dialog{id: unique + "." + strconv.Itoa(a.dialogs) + "@" + a.address, localTag: "a" + unique}
}

func dialogOf(invite *wire.SIP) *dialog {
	return &dialog{id: invite.CallID, localTag: calleeTag(invite), remoteTag: invite.FromTag, target: invite.Contact}
}

// calleeTag is as unique as the caller's, from which it is made.
func calleeTag(request *wire.SIP) string { return "b" + request.FromTag }

// version numbers a session description: one that differs from the last has the next number (RFC 3264 8).
func (a *sipAgent) version(m *wire.Media) *wire.Media {
	m.Version = a.media.Version
	if *m != a.media {
		m.Version++
	}
	a.media = *m
	return m
}

func (d *dialog) has(m *wire.SIP) bool { return d != nil && d.id == m.CallID }

// newRequest starts the dialog's next request.
func (a *sipAgent) newRequest(d *dialog, method string) *wire.SIP {
	d.sequence++
	m := &wire.SIP{
		Method: method, Target: cmp.Or(d.target, a.remote), CallID: d.id, CSeq: d.sequence, Via: a.address,
		From: a.local, FromTag: d.localTag, To: a.remote, ToTag: d.remoteTag,
	}
	m.Branch = d.localTag + "." + strconv.Itoa(int(d.sequence))
	if method == wire.INVITE {
		m.Contact = a.contact
	}
	return m
}

// request sends m and passes each response to done; a time-out arrives as a 408.
func (a *sipAgent) request(m *wire.SIP, done func(*wire.SIP)) {
	if done == nil {
		done = func(*wire.SIP) {}
	}
	a.transmit(m, done)
}

// cancel withdraws an INVITE that has no final answer yet.
func (a *sipAgent) cancel(invite *wire.SIP) {
	a.abandon(&dialog{id: invite.CallID}) // or a repeat could yet ring for a call that is over
	m := *invite
	m.Method, m.Contact, m.Media, m.Info, m.Manual = wire.CANCEL, "", nil, nil, false
	a.request(&m, nil)
}

// retransmitNow repeats a request now, for a peer who is known to have missed it.
func (a *sipAgent) retransmitNow(request *wire.SIP) {
	for _, t := range a.sent {
		if t.message == request {
			now := a.node.host.Now()
			t.interval, t.next, t.end, t.proceeding = a.retry.value, now, now+giveUpAfter*a.retry.value, false
		}
	}
	a.schedule()
}

// abandon stops repeating a dialog's requests. Answers are still passed on: a late 200 OK needs its BYE.
func (a *sipAgent) abandon(d *dialog) {
	for _, t := range a.sent {
		if t.done != nil && d.has(t.message) {
			t.next = t.end
		}
	}
	a.schedule()
}

func (a *sipAgent) respond(request *wire.SIP, status int, media *wire.Media) {
	response := responseTo(request, status)
	response.Media = media
	if request.Method == wire.INVITE && (status == wire.StatusRinging || status == wire.StatusOK) {
		response.Contact = a.contact
	}
	for i := range a.answered {
		if a.answered[i].request == request {
			a.answered[i].response = response
		}
	}
	if request.Method == wire.INVITE && status >= wire.StatusOK {
		a.transmit(response, nil)
	} else {
		a.node.host.Send(a.peer, response)
	}
}

func responseTo(request *wire.SIP, status int) *wire.SIP {
	m := *request
	m.Status, m.Target, m.Contact, m.Media, m.Info, m.Manual = status, "", "", nil, nil, false
	if m.ToTag == "" && status != wire.StatusTrying {
		m.ToTag = calleeTag(request)
	}
	return &m
}

// acknowledge answers a final response to an INVITE. The ACK of a refusal belongs to the INVITE's transaction.
// That of a 200 OK is a request of its own, to the peer's Contact (RFC 3261 13.2.2.4 and 17.1.1.3).
func (a *sipAgent) acknowledge(response *wire.SIP) {
	ack := responseTo(response, 0)
	ack.Method, ack.Target = wire.ACK, a.remote
	if response.Status == wire.StatusOK {
		ack.Branch, ack.Target = response.Branch+".ack", cmp.Or(response.Contact, a.remote)
	} else if i := a.awaiting(response); i >= 0 {
		ack.Target = a.sent[i].message.Target
	}
	a.node.host.Send(a.peer, ack)
}

// awaiting finds the request that a response answers, or gives -1.
func (a *sipAgent) awaiting(response *wire.SIP) int {
	return slices.IndexFunc(a.sent, func(t *transmission) bool { return t.done != nil && sameTransaction(t.message, response) })
}

func (a *sipAgent) receive(m *wire.SIP) {
	switch {
	case m.Status != 0:
		a.receiveResponse(m)
	case m.Method == wire.ACK:
		a.sent = slices.DeleteFunc(a.sent, func(t *transmission) bool {
			return t.done == nil && t.message.CallID == m.CallID && t.message.CSeq == m.CSeq
		})
		a.schedule()
	default:
		a.receiveRequest(m)
	}
}

func (a *sipAgent) receiveRequest(m *wire.SIP) {
	for _, old := range a.answered {
		if sameTransaction(old.request, m) {
			if old.response != nil {
				a.node.host.Send(a.peer, old.response)
			}
			return
		}
	}
	if len(a.answered) == rememberedRequests {
		a.answered = slices.Delete(a.answered, 0, 1)
	}
	a.answered = append(a.answered, answered{request: m})
	a.handle(m)
}

func (a *sipAgent) receiveResponse(m *wire.SIP) {
	final := m.Status >= wire.StatusOK
	if final && m.Method == wire.INVITE {
		a.acknowledge(m)
	}
	i := a.awaiting(m)
	if i < 0 {
		return
	}
	t := a.sent[i]
	if final {
		a.sent = slices.Delete(a.sent, i, i+1)
	} else if !t.proceeding {
		// The callee may ring, and its final answer may then be repeated, before it is time to give up.
		t.proceeding = true
		t.end += a.node.config.Timers.duration("TFP2")
		t.next = t.end
	}
	a.schedule()
	t.done(m)
}

func sameTransaction(a, b *wire.SIP) bool {
	return a.CSeq == b.CSeq && a.Method == b.Method && a.CallID == b.CallID
}

func (a *sipAgent) transmit(m *wire.SIP, done func(*wire.SIP)) {
	now, t1 := a.node.host.Now(), a.retry.value
	a.sent = append(a.sent, &transmission{message: m, done: done, interval: t1, next: now + t1, end: now + giveUpAfter*t1})
	a.node.host.Send(a.peer, m)
	a.schedule()
}

func (a *sipAgent) repeat() {
	now := a.node.host.Now()
	var expired []*transmission
	a.sent = slices.DeleteFunc(a.sent, func(t *transmission) bool {
		if now >= t.end {
			expired = append(expired, t)
		}
		return now >= t.end
	})
	for _, t := range a.sent {
		if t.next > now {
			continue
		}
		// Departure: RFC 3261 lets an INVITE's interval grow past T2, which keeps a radio out for 16 s after a cell has cleared.
		t.interval = min(2*t.interval, a.longest)
		t.next = min(now+t.interval, t.end)
		a.node.host.Send(a.peer, t.message)
	}
	a.schedule()
	for _, t := range expired {
		if t.done != nil {
			t.done(responseTo(t.message, wire.StatusTimeout))
		}
	}
}

func (a *sipAgent) schedule() {
	stop(a.retry)
	for _, t := range a.sent {
		if !a.retry.running || t.next < a.retry.deadline {
			a.retry.startFor(t.next - a.node.host.Now())
		}
	}
}

// callInfo is the info body of an INVITE for a call of type t.
func (c *Config) callInfo(t CallType, caller, target string) *wire.Info {
	info := &wire.Info{Session: "prearranged", Target: target, Caller: caller, Broadcast: c.Kind == BroadcastCall}
	if c.Kind == PrivateCall {
		info.Session = "private"
	}
	switch t {
	case Emergency:
		info.Emergency = &wire.Flag{Value: true}
	case ImminentPeril:
		info.Peril = &wire.Flag{Value: true}
	}
	return info
}

// changeInfo is the info body of a re-INVITE that takes a call from one type to another.
func (c *Config) changeInfo(from, to CallType, caller, target string) *wire.Info {
	info := c.callInfo(to, caller, target)
	switch {
	case to >= from:
	case from == Emergency:
		info.Emergency = &wire.Flag{}
	default:
		info.Peril = &wire.Flag{}
	}
	return info
}

func typeIn(info *wire.Info) CallType {
	switch {
	case info.Emergency.True():
		return Emergency
	case info.Peril.True():
		return ImminentPeril
	}
	return Normal
}
