package action

// What a member does with the button and their calls.

// Press pushes the button, and holds it whatever the floor does.
type Press struct{}

var _ = register[Press]()

func (*Press) Form() Form { return Form{Verb: "press"} }

// Release lets the button go.
type Release struct{}

var _ = register[Release]()

func (*Release) Form() Form { return Form{Verb: "release"} }

// Withdraw lets go, and gives up even a kept place in the queue.
type Withdraw struct{}

var _ = register[Withdraw]()

func (*Withdraw) Form() Form {
	return Form{Verb: "withdraw", Menu: "Withdraw from the queue"}
}

// QueuePosition asks for the member's place in the queue.
type QueuePosition struct{}

var _ = register[QueuePosition]()

func (*QueuePosition) Form() Form {
	return Form{Verb: "queue-position", Menu: "Ask my position in the queue"}
}

// Join joins the group's call, or starts it.
type Join struct{}

var _ = register[Join]()

func (*Join) Form() Form {
	return Form{Verb: "join", Menu: "Join or start the call"}
}

// Leave leaves the call.
type Leave struct{}

var _ = register[Leave]()

func (*Leave) Form() Form { return Form{Verb: "leave"} }

// HangUp is Leave by another name.
type HangUp struct{}

var _ = register[HangUp]()

func (*HangUp) Form() Form { return Form{Verb: "hang-up"} }

// Answer answers a ringing call.
type Answer struct{}

var _ = register[Answer]()

func (*Answer) Form() Form { return Form{Verb: "answer"} }

// Reject rejects a ringing call.
type Reject struct{}

var _ = register[Reject]()

func (*Reject) Form() Form {
	return Form{Verb: "reject", Menu: "Reject the call"}
}

// Select chooses the call that the button works on.
type Select struct{ Call string }

var _ = register[Select]()

func (a *Select) Form() Form { return Form{Verb: "select", To: AGroup{Name: &a.Call, Own: true}} }

// Broadcast makes the next press a broadcast to the group.
type Broadcast struct{}

var _ = register[Broadcast]()

func (*Broadcast) Form() Form {
	return Form{Verb: "broadcast", Menu: "Broadcast to the group with my next press"}
}

// PrivateCall calls one member.
type PrivateCall struct {
	Member         string
	ManualAnswer   bool
	NoFloorControl bool
	CheckAvailable bool
}

var _ = register[PrivateCall]()

func (a *PrivateCall) Form() Form { return Form{Verb: "private-call", To: AMember{Name: &a.Member}} }

// CallBack asks a member to call back.
type CallBack struct{ Member string }

var _ = register[CallBack]()

func (a *CallBack) Form() Form {
	return Form{Verb: "call-back", To: AMember{Name: &a.Member}, Menu: "Ask %s to call back"}
}
