package mcptt

import (
	"slices"
	"testing"
	"time"

	"ptt-tui/mcptt/internal/wire"
)

// These tests hand the machines messages that our own would not send, or not then.

// after plays a transcript's steps, and forgets what they sent.
func after(t *testing.T, with, steps string) *transcript {
	return play(t, []string{"with " + with, "given " + steps})
}

func (s *transcript) wantSent(want ...string) {
	s.t.Helper()
	if !slices.Equal(s.sent, want) {
		s.t.Errorf("sent %q, want %q", s.sent, want)
	}
	s.sent = nil
}

func TestAnInviteThatLacksABodyIsRefused(t *testing.T) {
	for _, invite := range []wire.SIP{{Media: &wire.Media{Address: "10.0.0.1", Codec: "PCMU/8000"}}, {Info: new(wire.Info)}} {
		invite.Method, invite.CallID, invite.CSeq, invite.Via = wire.INVITE, "c", 1, "10.0.0.1"
		invite.From, invite.FromTag, invite.To = "sip:a@test", "x", "sip:b@test"
		s := after(t, "on group A B", "wait 1s")
		s.server.server.Receive(1, &invite)
		s.users[1].client.Receive(&invite)
		s.wantSent("server>A 480 Temporarily Unavailable", "B 480 Temporarily Unavailable")
	}
}

func TestAStrangerIsIgnored(t *testing.T) {
	s := after(t, "on group A B C", "A call; wait 1s; C leave; wait 1s")
	server := s.server.server
	server.Receive(9, &wire.Floor{Kind: wire.Request})
	if server.ReceiveVoice(9) != nil || server.ReceiveVoice(3) != nil || server.Joined(3) || !server.Joined(2) {
		t.Error("the server takes someone who is not in the call for a member")
	}
	if !s.users[2].client.Idle() || s.users[1].client.Idle() {
		t.Error("only the member who left is idle")
	}
	s.wantSent()
}

// TS 24.380 8.2.6.2 and 8.2.10.2.
func TestRejectCauses(t *testing.T) {
	for _, c := range []struct {
		code   uint16
		reason string
		want   Cause
	}{{1, "", floorBusy}, {7, "", queueFull}, {2, "", otherCause}, {8, "", otherCause}, {255, "not now", "not now"}} {
		if got := denyCauses.read(&wire.Floor{Cause: c.code, Reason: c.reason}); got != c.want {
			t.Errorf("code %d is %q, want %q", c.code, got, c.want)
		}
	}
}

func TestAGrantGivesTheTimeLeftInWholeSecondsRoundedUp(t *testing.T) {
	s := after(t, "on group A B", "A press; wait 10700ms")
	s.server.server.Receive(1, &wire.Floor{Kind: wire.Request, SSRC: 1})
	s.checkSent("server>A Floor Granted: Duration:20")
}

func TestWhatArrivesJustAfterAWithdrawalIsNoPreEmption(t *testing.T) {
	taken := &wire.Floor{Kind: wire.Taken, Talker: "sip:b@test"}
	s := after(t, "on group A B", "A call; wait 5s; A press; wait 10ms; A release; A press; wait 500ms")
	a := s.users[0].client
	a.Receive(taken)
	if !a.talking {
		t.Fatal("within T101 of the withdrawal, Floor Taken ended the spurt")
	}
	s.wait(510 * time.Millisecond)
	a.Receive(taken)
	s.check("!", "A revoked pre-empted B")
}

func TestOnlyTheRightENDEndsAnEmergency(t *testing.T) {
	s := after(t, "off group A B", "wait 10s; A emergency; wait 1s")
	b := s.users[1].client
	id := b.call.(*groupCall).stored.ID
	for _, end := range []wire.Call{
		{Kind: wire.EmergencyEnd, ID: id + 1, Changed: 11}, {Kind: wire.PerilEnd, ID: id, Changed: 11}, {Kind: wire.EmergencyEnd, ID: id, Changed: 9},
	} {
		b.Receive(&end)
		if b.Type() != Emergency {
			t.Fatalf("%+v ended it", end)
		}
	}
	b.Receive(&wire.Call{Kind: wire.EmergencyEnd, ID: id, Changed: 10})
	if b.Type() != Normal {
		t.Error("an END of the same second did not end it")
	}
}

func TestWhichAnnouncementChangesTheType(t *testing.T) {
	for name, c := range map[string]struct {
		code    uint8
		changed uint64
		changer string
		want    CallType
		answers bool
	}{
		"a later downgrade":            {wire.TypeBasic, 11, "sip:a@test", Normal, false},
		"an earlier type":              {wire.TypeBasic, 9, "sip:a@test", ImminentPeril, true},
		"the same, from earlier":       {wire.TypePeril, 9, "sip:c@test", ImminentPeril, false},
		"a rival's upgrade":            {wire.TypeEmergency, 10, "sip:c@test", Emergency, false},
		"a rival's downgrade":          {wire.TypeBasic, 10, "sip:c@test", ImminentPeril, false},
		"the same user, the same time": {wire.TypeEmergency, 10, "sip:a@test", ImminentPeril, false},
	} {
		s := after(t, "off group A B show=call", "wait 10s; A peril; wait 1s; A away")
		b := s.users[1].client
		m := b.call.(*groupCall).stored
		m.Type, m.Changed, m.Changer = c.code, c.changed, c.changer
		b.Receive(&m)
		s.wait(probeWait)
		if b.Type() != c.want || (len(s.sent) > 0) != c.answers {
			t.Errorf("%s: the call is %v, and B sent %q", name, b.Type(), s.sent)
		}
	}
}

func TestAnotherMembersAnnouncementStandsForOnesOwn(t *testing.T) {
	for answersProbe, want := range map[bool][]string{true: nil, false: {"B GROUP CALL ANNOUNCEMENT"}} {
		s := after(t, "off group A B show=call", "A call; wait 1s; A away")
		b := s.users[1].client
		m := b.call.(*groupCall).stored
		m.ProbeResponse = answersProbe
		b.Receive(&wire.Call{Kind: wire.Probe})
		b.Receive(&m)
		s.wait(time.Second)
		s.wantSent(want...)
	}
}

func TestACallWithTheSameIDFromAnotherIsAnotherCall(t *testing.T) {
	s := after(t, "off group A B C", "B call; wait 1s")
	c := s.users[2].client
	m := c.call.(*groupCall).stored
	m.Originator = "sip:a@test"
	c.Receive(&m)
	s.check("!", "C merged A")
}

func TestAPrivateCallIgnoresWhatItsStateDoesNotExpect(t *testing.T) {
	for steps, c := range map[string]struct {
		kind  wire.CallKind
		state state
	}{
		"A call; wait 1s":              {wire.ReleaseAck, p4InCall},
		"A call; wait 1s; B leave":     {wire.Ringing, p3Releasing},
		"A call; wait 60ms":            {wire.Ringing, p5Pending},
		"A emergency; wait 1s":         {wire.Reject, p4InCall},
		"A emergency; wait 1s; A mute": {wire.Setup, p4InCall},
		"A call manual; wait 1s":       {wire.AcceptAck, p5Pending},
	} {
		s := after(t, "off private A B", steps)
		b := s.users[1].client
		call, before := b.call.(*privateCall), b.Type()
		b.Receive(&wire.Call{Kind: c.kind, ID: call.setup.ID, Type: wire.TypePrivate})
		if call.state != c.state || b.Type() != before || s.sent != nil {
			t.Errorf("after %s, message %d leaves %s, %v, and sends %q", steps, c.kind, call.state, b.Type(), s.sent)
		}
	}
}

func TestOfTwoPrivateCallsAtOnceTheLowerIDIsAnswered(t *testing.T) {
	for step, want := range map[int][]string{-1: {"A PRIVATE CALL ACCEPT"}, 1: nil} {
		s := after(t, "off private A B", "A call")
		a := s.users[0].client
		rival := *a.call.(*privateCall).setup
		rival.ID = uint16(int(rival.ID) + step)
		a.Receive(&rival)
		s.wantSent(want...)
	}
}

func TestABusyCalleeIsCalledSo(t *testing.T) {
	s := after(t, "off private A B", "A call")
	a := s.users[0].client
	a.Receive(&wire.Call{Kind: wire.Reject, ID: a.call.(*privateCall).setup.ID, Reason: wire.ReasonBusy})
	s.check("!", "A down busy")
}

func TestARequestThatCannotQueueIsDenied(t *testing.T) {
	s := after(t, "off group A B queueing", "A press; wait 1s")
	s.users[0].client.Receive(&wire.Floor{Kind: wire.Request, SSRC: 2, User: "sip:b@test", Priority: 1, Indicator: wire.NormalCall})
	s.wantSent("A Floor Deny 1")
}

func TestAPositionForNobodyIsIgnored(t *testing.T) {
	s := after(t, "off group A B queueing", "A press; wait 1s; B press")
	s.users[1].client.Receive(&wire.Floor{Kind: wire.PositionInfo, SSRC: 1, User: "sip:a@test"})
	s.check("=", "B O: pending request")
}

// A position is one byte, in which 254 means not queued.
func TestNoQueueHoldsMoreThan253(t *testing.T) {
	var q queue
	for ssrc := range uint32(300) {
		q.admit(claim{ssrc: ssrc + 1}, &Config{Queueing: true})
	}
	if len(q) != 253 || q.update(q[0]) || q.update(claim{ssrc: 300}) {
		t.Errorf("it holds %d, or takes no change for one", len(q))
	}
}

func TestOnlyAnEmergencyIsGrantedMoreThanItAskedFor(t *testing.T) {
	for steps, want := range map[string]string{"A call; wait 1s": "Priority:2", "A emergency; wait 1s": "Priority:7"} {
		s := after(t, "on group A:5 B", steps)
		s.server.server.Receive(1, &wire.Floor{Kind: wire.Request, SSRC: 1, Priority: 2})
		s.checkSent("server>A Floor Granted: " + want)
	}
}

func TestAPlaceThatNobodyWaitsInIsGivenUp(t *testing.T) {
	s := after(t, "on group A B queueing", "A press; wait 1s")
	client := s.users[1].client
	client.Receive(&wire.Floor{Kind: wire.PositionInfo, Queue: []wire.Waiting{{Position: wire.NotQueued}}})
	s.wantSent()
	client.Receive(&wire.Floor{Kind: wire.PositionInfo, Queue: []wire.Waiting{{Position: 1}}})
	s.wantSent("B Floor Release")

	s = after(t, "on group A B queueing", "A press; wait 1s; B press; wait 1s; B release; wait 500ms")
	s.users[1].client.Receive(&wire.Floor{Kind: wire.PositionInfo, Queue: []wire.Waiting{{Position: 1}}})
	s.wantSent()
}
