package mcptt

import (
	"slices"
	"testing"
	"time"

	"ptt-tui/mcptt/internal/wire"
)

// loneAgent is a sipAgent whose peer is the test.
type loneAgent struct {
	*sipAgent
	node     node
	now      time.Duration
	messages []*wire.SIP
	times    []float64 // of each, in seconds
	handled  int
}

func newLoneAgent() *loneAgent {
	a := new(loneAgent)
	a.node = node{host: a, config: new(Config)}
	a.sipAgent = newSIPAgent(&a.node, 0, "sip:a@test", "sip:g@test", "10.0.0.1", func(*wire.SIP) { a.handled++ })
	return a
}

func (a *loneAgent) Now() time.Duration   { return a.now }
func (a *loneAgent) WakeAt(time.Duration) {}
func (a *loneAgent) Random() float64      { return 0.5 }
func (a *loneAgent) Notify(Notice)        {}

func (a *loneAgent) Send(_ uint32, m Message) {
	a.messages = append(a.messages, m.(*wire.SIP))
	a.times = append(a.times, a.now.Seconds())
}

func (a *loneAgent) waitUntil(end time.Duration) {
	for a.node.tick(); a.now < end; a.node.tick() {
		a.now += 50 * time.Millisecond
	}
}

func (a *loneAgent) last() *wire.SIP { return a.messages[len(a.messages)-1] }

// invite sends an INVITE, and gives where the time of its 408 will be put.
func (a *loneAgent) invite(d *dialog) (m *wire.SIP, timedOut *time.Duration) {
	m, timedOut = a.newRequest(d, wire.INVITE), new(time.Duration)
	a.request(m, func(response *wire.SIP) {
		if response.Status == wire.StatusTimeout {
			*timedOut = a.now
		}
	})
	return m, timedOut
}

func peerRequest(method, callID string, sequence uint32) *wire.SIP {
	return &wire.SIP{Method: method, CallID: callID, CSeq: sequence, FromTag: "x"}
}

// RFC 3261 17.1.2.2: the interval doubles from T1 to T2, and the request fails after 64 T1.
func TestARequestIsRepeatedUntilItTimesOut(t *testing.T) {
	a := newLoneAgent()
	_, timedOut := a.invite(a.newDialog())
	a.waitUntil(time.Minute)
	if want := []float64{0, 0.5, 1.5, 3.5, 7.5, 11.5, 15.5, 19.5, 23.5, 27.5, 31.5}; !slices.Equal(a.times, want) || *timedOut != 32*time.Second {
		t.Errorf("sent at %v, and timed out at %v", a.times, *timedOut)
	}
}

func TestTransactionsKeepTheirOwnTimes(t *testing.T) {
	a := newLoneAgent()
	first := a.newDialog()
	a.invite(first)
	a.waitUntil(1600 * time.Millisecond)
	a.invite(a.newDialog())
	a.waitUntil(4 * time.Second)
	a.abandon(first)
	a.waitUntil(10 * time.Second)
	if want := []float64{0, 0.5, 1.5, 1.6, 2.1, 3.1, 3.5, 5.1, 9.1}; !slices.Equal(a.times, want) {
		t.Errorf("sent at %v, want %v", a.times, want)
	}
}

func TestRingingStopsTheRepeatsAndAddsTheTimeToAnswer(t *testing.T) {
	a := newLoneAgent()
	invite, timedOut := a.invite(a.newDialog())
	a.receive(responseTo(invite, wire.StatusRinging))
	a.waitUntil(2 * time.Minute)
	if len(a.messages) != 1 || *timedOut != 62*time.Second {
		t.Errorf("sent at %v, and timed out at %v", a.times, *timedOut)
	}
}

func TestRetransmittingAtOnceStartsTheCountAgain(t *testing.T) {
	a := newLoneAgent()
	invite, timedOut := a.invite(a.newDialog())
	a.waitUntil(10 * time.Second)
	a.times = nil
	a.retransmitNow(invite)
	a.waitUntil(time.Minute)
	if !slices.Equal(a.times[:3], []float64{10, 11, 13}) || *timedOut != 42*time.Second {
		t.Errorf("sent at %v, and timed out at %v", a.times, *timedOut)
	}
}

// RFC 3261 13.2.2.4 and 17.1.1.3.
func TestTheACKOfA200IsANewTransactionAndThatOfARefusalIsNot(t *testing.T) {
	a := newLoneAgent()
	d := a.newDialog()
	d.confirm(&wire.SIP{Contact: "sip:10.0.0.8"})
	d.confirm(&wire.SIP{}) // with no Contact, the one before stands
	invite, _ := a.invite(d)
	a.receive(responseTo(invite, wire.StatusBusy))
	if ack := a.last(); ack.Method != wire.ACK || ack.Branch != invite.Branch || ack.Target != "sip:10.0.0.8" {
		t.Errorf("a refusal gets %+v", ack)
	}
	invite, _ = a.invite(d)
	accepted := responseTo(invite, wire.StatusOK)
	accepted.Contact = "sip:10.0.0.9"
	a.receive(accepted)
	if ack := a.last(); ack.Method != wire.ACK || ack.Branch == invite.Branch || ack.Target != "sip:10.0.0.9" || ack.CSeq != 2 {
		t.Errorf("a 200 OK gets %+v", ack)
	}
}

// RFC 3261 8.1.1.8, 8.2.6.2 and 12.1.1.
func TestOnlyWhatMakesADialogHasAContact(t *testing.T) {
	a := newLoneAgent()
	if invite, bye := a.newRequest(a.newDialog(), wire.INVITE), a.newRequest(a.newDialog(), wire.BYE); invite.Contact != "sip:10.0.0.1:5060" || bye.Contact != "" {
		t.Errorf("an INVITE has %q, and a BYE %q", invite.Contact, bye.Contact)
	}
	for _, c := range []struct {
		method       string
		status       int
		contact, tag bool
	}{
		{wire.INVITE, wire.StatusTrying, false, false}, {wire.INVITE, wire.StatusRinging, true, true}, {wire.INVITE, wire.StatusOK, true, true},
		{wire.INVITE, wire.StatusBusy, false, true}, {wire.MESSAGE, wire.StatusOK, false, true},
	} {
		a.respond(peerRequest(c.method, "c", 1), c.status, nil)
		if m := a.last(); (m.Contact != "") != c.contact || (m.ToTag != "") != c.tag {
			t.Errorf("%+v: %+v", c, m)
		}
	}
}

func TestDialogsDifferEvenIfTheirRandomPartsDoNot(t *testing.T) {
	a := newLoneAgent()
	// 2^39 is 70jyf0u8 in base 36.
	if first, second := a.newDialog().id, a.newDialog().id; first != "70jyf0u8.1@10.0.0.1" || second != "70jyf0u8.2@10.0.0.1" {
		t.Errorf("%s and %s", first, second)
	}
}

// RFC 3261 17.2.2.
func TestARepeatedRequestGetsItsOwnAnswerAgain(t *testing.T) {
	a := newLoneAgent()
	first, second := peerRequest(wire.BYE, "c", 1), peerRequest(wire.BYE, "c", 2)
	a.receive(first)
	a.receive(second)
	a.respond(first, wire.StatusOK, nil)
	a.receive(peerRequest(wire.BYE, "c", 1))
	answers := len(a.messages)
	a.receive(peerRequest(wire.BYE, "c", 2)) // which has no answer yet
	if a.handled != 2 || answers != 2 || len(a.messages) != 2 || a.messages[1] != a.messages[0] {
		t.Errorf("%d were handled, and %d answered", a.handled, len(a.messages))
	}
}

// RFC 3261 13.3.1.4.
func TestAFinalAnswerIsRepeatedUntilItsOwnACK(t *testing.T) {
	a := newLoneAgent()
	a.respond(peerRequest(wire.INVITE, "c", 1), wire.StatusOK, nil)
	a.abandon(&dialog{id: "c"})
	a.receive(peerRequest(wire.ACK, "other", 1))
	a.receive(peerRequest(wire.ACK, "c", 2))
	a.waitUntil(2 * time.Second)
	a.receive(peerRequest(wire.ACK, "c", 1))
	a.waitUntil(time.Minute)
	if !slices.Equal(a.times, []float64{0, 0.5, 1.5}) {
		t.Errorf("sent at %v", a.times)
	}
}

// RFC 3264 8.
func TestASessionDescriptionsVersionRisesOnlyWhenItChanges(t *testing.T) {
	a := newLoneAgent()
	var versions []uint64
	for _, priority := range []uint8{1, 1, 7, 7, 1} {
		versions = append(versions, a.version(&wire.Media{Priority: priority}).Version)
	}
	if !slices.Equal(versions, []uint64{1, 1, 2, 2, 3}) {
		t.Error(versions)
	}
}
