package action

import (
	"time"

	"ptt-tui/engine/internal/vocab/field"
)

// What happens to members, to the network and to the session.

// The coverages that are not links: the radio finds the best link left, or moves to another cell.
const (
	Automatic = "auto"
	NewCell   = "new-cell"
)

var coverages = append(field.LinkNames(), string(field.NoCoverage), Automatic, NewCell)

// Coverage moves a member to a link, or is Automatic or NewCell.
type Coverage struct{ To string }

var _ = register[Coverage]()

func (a *Coverage) Form() Form {
	return Form{Verb: "coverage", Subject: ToMember, To: AChoice{&a.To, coverages}}
}

// Locate gives a member a location.
type Locate struct{ Place string }

var _ = register[Locate]()

func (a *Locate) Form() Form {
	return Form{Verb: "location", Subject: ToMember, To: AText{Text: &a.Place}}
}

func (a *Locate) Do(by Radio) error {
	by.Status().Location = a.Place
	return nil
}

// OutOfRange parts two members on the sidelink.
type OutOfRange struct{ Member string }

var _ = register[OutOfRange]()

func (a *OutOfRange) Form() Form {
	return Form{
		Verb: "out-of-range", Subject: ToMember, To: AMember{Name: &a.Member},
		Menu: "Put %s out of my range, off-network",
	}
}

// InRange brings them together again.
type InRange struct{ Member string }

var _ = register[InRange]()

func (a *InRange) Form() Form {
	return Form{Verb: "in-range", Subject: ToMember, To: AMember{Name: &a.Member}, Menu: "Put %s back in my range"}
}

// SetLink moves a group, or every group, to a link.
type SetLink struct{ Link field.Link }

var _ = register[SetLink]()

func (a *SetLink) Form() Form {
	return Form{Verb: "link", Subject: Nobody, To: AChoice{(*string)(&a.Link), field.LinkNames()}}
}

// SetQueueing turns queueing on or off.
type SetQueueing struct{ On bool }

var _ = register[SetQueueing]()

func (a *SetQueueing) Form() Form { return Form{Verb: "queueing", Subject: Nobody, To: ASwitch{&a.On}} }

// SetDualFloor turns dual floor on or off.
type SetDualFloor struct{ On bool }

var _ = register[SetDualFloor]()

func (a *SetDualFloor) Form() Form {
	return Form{Verb: "dual-floor", Subject: Nobody, To: ASwitch{&a.On}}
}

// SetAcknowledgements turns Floor Ack on or off.
type SetAcknowledgements struct{ On bool }

var _ = register[SetAcknowledgements]()

func (a *SetAcknowledgements) Form() Form {
	return Form{Verb: "acknowledgements", Subject: Nobody, To: ASwitch{&a.On}}
}

// SetExtraDelay sets what is added to mouth-to-ear.
type SetExtraDelay struct{ Delay time.Duration }

var _ = register[SetExtraDelay]()

func (a *SetExtraDelay) Form() Form {
	return Form{Verb: "extra-delay", Subject: Nobody, To: ADelay{&a.Delay}}
}

// SetCellLoad sets the demand of the cell's other users.
type SetCellLoad struct{ Share float64 }

var _ = register[SetCellLoad]()

func (a *SetCellLoad) Form() Form {
	return Form{Verb: "cell-load", Subject: Nobody, To: ALoad{&a.Share}}
}

// SetCellPriority says whether members have bearers of their own.
type SetCellPriority struct{ On bool }

var _ = register[SetCellPriority]()

func (a *SetCellPriority) Form() Form {
	return Form{Verb: "cell-priority", Subject: Nobody, To: ASwitch{&a.On}}
}

// End ends the session.
type End struct{}

var _ = register[End]()

func (*End) Form() Form { return Form{Verb: "end", Subject: Nobody} }
