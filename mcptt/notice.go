package mcptt

import (
	"cmp"
	"slices"
	"strings"

	"ptt-tui/mcptt/internal/wire"
)

// NoticeKind says what a Notice reports.
type NoticeKind uint8

// Every press ends in exactly one of Granted, Denied, Failed and Abandoned.
const (
	StateChanged NoticeKind = iota // Machine went From one state To another; on a server, towards Peer

	Granted   // talk now
	Denied    // for Cause
	Failed    // no usable answer, for Cause
	Abandoned // the user let go first
	Queued    // at Position
	Offered   // the user's turn has come, and a press takes it

	Revoked     // the user has lost the floor, for Cause; off-network to Peer
	TimeWarning // the talk-time limit is near
	FloorTaken  // by Peer
	FloorIdle

	Ringing     // a call from Peer waits for Answer or Reject
	RingingBack // the callee is being rung
	CallUp      // Peer is this user, if it is the caller
	CallDown    // for Cause
	Merged      // into Peer's call
	TypeChanged // with Cause TimeLimit if the emergency lapsed

	AlertRaised    // by Peer
	AlertCancelled // by Peer; with Cause TimeLimit if it has only gone unheard for TFE1
	AlertHeard     // Peer, or the server, acknowledged the user's alert
)

// Notice is something a machine tells its host. Fields that its Kind does not name are zero.
type Notice struct {
	Kind     NoticeKind
	Type     CallType // CallUp and TypeChanged
	Peer     uint32
	Position int
	Cause    Cause

	Machine, From, To string // as ns-3's state trace spells them
}

// Cause says why, in words fit for the user.
type Cause string

// The causes that a host may want to tell apart; there are others.
const (
	PreEmpted     Cause = "pre-empted"
	TalkedTooLong Cause = "talked too long"
	NoResources   Cause = "no network resources"
	NoAnswer      Cause = "no answer"
	TimeLimit     Cause = "its time limit ran out"
)

const (
	floorBusy    Cause = "someone else has the floor"
	alone        Cause = "nobody else is in the call"
	retryAfter   Cause = "too soon after the time-out"
	listenOnly   Cause = "you may only listen"
	queueFull    Cause = "the queue is full"
	noPermission Cause = "sent without permission"
	notTaken     Cause = "the turn was not taken"
	placeLost    Cause = "the place in the queue was lost"
	callsMerged  Cause = "two calls merged"
	leftCall     Cause = "left the call"
	callEnded    Cause = "the call ended"
	rejected     Cause = "rejected"
	calleeBusy   Cause = "busy"
	callTooLong  Cause = "the call reached its time limit"
	otherCause   Cause = "refused by the network"
)

// Reject Cause codes. Floor Deny and Floor Revoke number theirs separately.
var (
	denyCauses   = causeCodes{1: floorBusy, 3: alone, 4: retryAfter, 5: listenOnly, 6: NoResources, 7: queueFull}
	revokeCauses = causeCodes{1: alone, 2: TalkedTooLong, 3: noPermission, 4: PreEmpted, 6: NoResources}
)

type causeCodes [8]Cause

func (t *causeCodes) read(m *wire.Floor) Cause {
	if int(m.Cause) < len(t) && t[m.Cause] != "" {
		return t[m.Cause]
	}
	return cmp.Or(Cause(m.Reason), otherCause)
}

// write gives a cause that has no code of its own as "other", with its text.
func (t *causeCodes) write(m *wire.Floor, c Cause) {
	if code := slices.Index(t[:], c); code > 0 {
		m.Cause = uint16(code)
	} else {
		m.Cause, m.Reason = 255, strings.ToValidUTF8(string(c[:min(len(c), 250)]), "")
	}
}
