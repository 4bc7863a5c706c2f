// Package action has a type for each thing that a member can do, or that can be done to the world.
//
// Text becomes an action once, at the edge: a scenario file, a key, or a line of a recorded session. Each type's
// Form gives its word, who may use it and what it takes, and all three edges work from that alone.
package action

import (
	"slices"
	"strings"

	"ptt-tui/engine/internal/vocab/field"
)

// Action is a pointer to one of this package's types.
type Action interface{ Form() Form }

// Verb is an action's word in files.
type Verb string

// Subject says who an action's member is.
type Subject uint8

// The subjects.
const (
	ByMember Subject = iota // the member does it
	ToMember                // it happens to the member
	Nobody                  // it happens to the network, or to the session
)

// Form describes an action. Its operands point into the action, so that it can be read and written through them.
type Form struct {
	Verb    Verb
	Subject Subject
	Role    field.Role // the least that may use it
	Network bool       // it needs the server
	Live    bool       // only a live session makes it; no script can
	To      Operand    // nil if it takes none
	// Menu is its line in a live session's list of actions, with %s for the member if it takes one. An action
	// whose line depends on more than that has none here, and the list words it.
	Menu string
}

// Member gives the operand, if that names one member.
func (f Form) Member() (AMember, bool) {
	if both, is := f.To.(AMemberAndPriority); is {
		return both.AMember, true
	}
	named, is := f.To.(AMember)
	return named, is
}

var makers = map[Verb]func() Action{}

// register makes an action known to the edges. Each type calls it once, beside its declaration.
func register[T any, A interface {
	*T
	Action
}]() struct{} {
	maker := func() Action { return A(new(T)) }
	verb := maker().Form().Verb
	if makers[verb] != nil {
		panic("two actions are called " + verb)
	}
	makers[verb] = maker
	return struct{}{}
}

// New gives an empty action for a verb, or nil if there is none.
func New(verb Verb) Action {
	if maker := makers[verb]; maker != nil {
		return maker()
	}
	return nil
}

// About gives a new action of a kind whose operand is one name, such as a member's.
func About(kind Action, name string) Action {
	a := New(kind.Form().Verb)
	_ = a.Form().To.read([]string{name}) // which takes any name
	return a
}

// Verbs lists those that a script can use, in alphabetical order.
func Verbs() (verbs []Verb) {
	for _, maker := range makers {
		if form := maker().Form(); !form.Live {
			verbs = append(verbs, form.Verb)
		}
	}
	slices.Sort(verbs)
	return verbs
}

// Command is an action with its member and place, by name. Its Action is nil in a step that only speaks or waits.
type Command struct {
	Action Action
	Who    string
	Group  string // the member's selected call, or every group, if empty
}

// By is a command with no group.
func By(who string, a Action) Command { return Command{Action: a, Who: who} }

// Is reports whether a command's action is of a type.
func Is[A Action](c Command) bool {
	_, is := c.Action.(A)
	return is
}

// Form is that of the action, or for none a form with no verb or subject.
func (c Command) Form() Form {
	if c.Action == nil {
		return Form{Subject: Nobody}
	}
	return c.Action.Form()
}

// Verb is the action's word, or "".
func (c Command) Verb() Verb { return c.Form().Verb }

// Personal reports whether the action is one that a script can have a member do, as against one that happens.
func (c Command) Personal() bool {
	form := c.Form()
	return form.Subject == ByMember && !form.Live
}

// Declares reports whether the action is a use of the emergency button.
func (c Command) Declares() bool { return Is[*Alert](c) || Is[*Emergency](c) }

// Ends reports whether the action ends the session.
func (c Command) Ends() bool { return Is[*End](c) }

// Objects spells the action's operand. It is nil if there is none, or if an optional one is left out.
func (c Command) Objects() []string {
	if to := c.Form().To; to != nil {
		return to.spell()
	}
	return nil
}

// String words the action.
func (c Command) String() string {
	return strings.TrimSuffix(strings.ReplaceAll(string(c.Verb()), "-", " ")+": "+strings.Join(c.Objects(), ", "), ": ")
}
