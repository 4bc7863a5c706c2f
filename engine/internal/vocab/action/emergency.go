package action

import "ptt-tui/engine/internal/vocab/field"

// Calls for help, and their end.

// Emergency declares the member's emergency in the call.
type Emergency struct{}

var _ = register[Emergency]()

func (*Emergency) Form() Form {
	return Form{Verb: "emergency", Menu: "Make this an emergency call"}
}

// ImminentPeril declares an imminent peril in the call.
type ImminentPeril struct{}

var _ = register[ImminentPeril]()

func (*ImminentPeril) Form() Form {
	return Form{Verb: "imminent-peril", Menu: "Make this an imminent peril call"}
}

// Downgrade ends the member's own emergency, or with the right everyone's.
type Downgrade struct{}

var _ = register[Downgrade]()

func (*Downgrade) Form() Form {
	return Form{Verb: "downgrade", Menu: "Downgrade to a normal call"}
}

// Alert raises the member's emergency alert.
type Alert struct{}

var _ = register[Alert]()

func (*Alert) Form() Form { return Form{Verb: "alert"} }

// CancelAlert cancels it.
type CancelAlert struct{}

var _ = register[CancelAlert]()

func (*CancelAlert) Form() Form { return Form{Verb: "cancel-alert"} }

// ClearAlert ends another member's alert.
type ClearAlert struct{ Member string }

var _ = register[ClearAlert]()

func (a *ClearAlert) Form() Form {
	return Form{Verb: "clear-alert", Role: field.Supervisor, To: AMember{Name: &a.Member}, Menu: "Clear alert of %s"}
}
