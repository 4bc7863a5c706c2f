package action

import (
	"time"

	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/topic"
)

// Service is an action that carries itself out, since it needs no more than radios' settings and messages between
// them. The world carries out the others, which work on calls, emergencies, routes or dispatch.
type Service interface {
	Action
	// Do is called once the Form's conditions are known to be met. An error refuses the action.
	Do(by Radio) error
}

// Radio is a member's radio, as a Service sees it.
type Radio interface {
	Name() string
	// Identity is the member's name, and their location if that is known.
	Identity() string
	Status() *field.Status
	Now() time.Duration
	// Of gives the radio of the member whom the action's operand names.
	Of(member string) Radio
	// Send sends a message over the links, and calls arrived when it does. If it never does, the sender is told.
	Send(to Radio, arrived func())
	// Tell puts a line on this radio's screen and in the record. The other party may be nil.
	Tell(about topic.Topic, other Radio, text string)
}
