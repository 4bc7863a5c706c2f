package action

import (
	"fmt"

	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/topic"
)

// What takes a supervisor or a dispatcher.

// Announce makes the next press reach a group and those below it.
type Announce struct{ Group string }

var _ = register[Announce]()

func (a *Announce) Form() Form {
	return Form{Verb: "announce", Role: field.Supervisor, Network: true, To: AGroup{Name: &a.Group}}
}

// The tones that have names. Any other is some telephone keys.
const (
	AlertTone      = "alert"
	EvacuationTone = "evacuation"
)

// SendTone has every radio in the call sound a tone.
type SendTone struct{ Tone string }

var _ = register[SendTone]()

func (a *SendTone) Form() Form { return Form{Verb: "tone", Role: field.Supervisor, To: ATone{&a.Tone}} }

// SystemCall makes the next press reach everyone, or an agency or an area.
type SystemCall struct{ Scope string }

var _ = register[SystemCall]()

func (a *SystemCall) Form() Form {
	return Form{Verb: "system-call", Role: field.Dispatcher, Network: true, To: AText{Text: &a.Scope, Optional: true}}
}

// Patch joins groups into one call.
type Patch struct{ Groups []string }

var _ = register[Patch]()

func (a *Patch) Form() Form {
	return Form{Verb: "patch", Role: field.Dispatcher, Network: true, To: Groups{&a.Groups}}
}

// OneWayPatch has groups hear the dispatcher, and go on as they were.
type OneWayPatch struct{ Groups []string }

var _ = register[OneWayPatch]()

func (a *OneWayPatch) Form() Form {
	return Form{Verb: "one-way-patch", Role: field.Dispatcher, Network: true, To: Groups{&a.Groups}}
}

// Unpatch ends the patch that a group is in.
type Unpatch struct{ Group string }

var _ = register[Unpatch]()

func (a *Unpatch) Form() Form {
	return Form{Verb: "unpatch", Role: field.Dispatcher, Network: true, To: AGroup{Name: &a.Group}}
}

// Regroup moves members into the ad hoc group.
type Regroup struct{ Members []string }

var _ = register[Regroup]()

func (a *Regroup) Form() Form {
	return Form{
		Verb: "regroup", Role: field.Dispatcher, Network: true, To: Members{&a.Members},
		Menu: "Regroup %s into the ad hoc group",
	}
}

// Ungroup ends the ad hoc group.
type Ungroup struct{}

var _ = register[Ungroup]()

func (*Ungroup) Form() Form {
	return Form{Verb: "ungroup", Role: field.Dispatcher, Network: true, Menu: "Ungroup: end the ad hoc group"}
}

// SetPriority gives a member a priority.
type SetPriority struct {
	Member   string
	Priority int
}

var _ = register[SetPriority]()

func (a *SetPriority) Form() Form {
	return Form{Verb: "set-priority", Role: field.Dispatcher, Network: true, To: AMemberAndPriority{AMember{Name: &a.Member, OrSelf: true}, &a.Priority}}
}

// GrantPriority grants a member's request for priority.
type GrantPriority struct{ Member string }

var _ = register[GrantPriority]()

func (a *GrantPriority) Form() Form {
	return Form{
		Verb: "grant-priority", Role: field.Dispatcher, Network: true, To: AMember{Name: &a.Member},
		Menu: "Grant priority to %s",
	}
}

// RefusePriority refuses it.
type RefusePriority struct{ Member string }

var _ = register[RefusePriority]()

func (a *RefusePriority) Form() Form {
	return Form{
		Verb: "refuse-priority", Role: field.Dispatcher, Network: true, To: AMember{Name: &a.Member},
		Menu: "Refuse priority to %s",
	}
}

// DiscreetListen has the dispatcher hear a member's private calls.
type DiscreetListen struct{ Member string }

var _ = register[DiscreetListen]()

func (a *DiscreetListen) Form() Form {
	return Form{
		Verb: "discreet-listen", Role: field.Dispatcher, Network: true, To: AMember{Name: &a.Member},
		Menu: "Discreet listen to the private calls of %s",
	}
}

// StopListening ends that.
type StopListening struct{}

var _ = register[StopListening]()

func (*StopListening) Form() Form {
	return Form{Verb: "stop-listening", Role: field.Dispatcher, Menu: "Stop listening discreetly"}
}

// AmbientListen opens a simulated member's microphone.
type AmbientListen struct{ Member string }

var _ = register[AmbientListen]()

func (a *AmbientListen) Form() Form {
	return Form{
		Verb: "ambient-listen", Role: field.Dispatcher, Network: true, To: AMember{Name: &a.Member},
		Menu: "Ambient listen to %s",
	}
}

// RadioCheck asks whether a member's radio answers.
type RadioCheck struct{ Member string }

var _ = register[RadioCheck]()

func (a *RadioCheck) Form() Form {
	return Form{
		Verb: "radio-check", Role: field.Dispatcher, Network: true, To: AMember{Name: &a.Member},
		Menu: "Radio check of %s",
	}
}

func (a *RadioCheck) Do(by Radio) error {
	other, asked := by.Of(a.Member), by.Now()
	by.Send(other, func() {
		other.Send(by, func() {
			took := by.Now() - asked
			by.Tell(topic.RadioCheck, other, fmt.Sprintf("The radio of %s answered in %d ms", other.Identity(), took.Milliseconds()))
		})
	})
	return nil
}

// Inhibit stops a member's radio from working.
type Inhibit struct{ Member string }

var _ = register[Inhibit]()

func (a *Inhibit) Form() Form {
	return Form{Verb: "inhibit", Role: field.Dispatcher, Network: true, To: AMember{Name: &a.Member}, Menu: "Inhibit %s"}
}

// Uninhibit lets it work again.
type Uninhibit struct{ Member string }

var _ = register[Uninhibit]()

func (a *Uninhibit) Form() Form {
	return Form{Verb: "uninhibit", Role: field.Dispatcher, Network: true, To: AMember{Name: &a.Member}, Menu: "Uninhibit %s"}
}
