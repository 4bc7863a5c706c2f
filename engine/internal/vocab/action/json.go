package action

import (
	"encoding/json"
	"errors"
)

// recorded is a command as events.jsonl has it.
type recorded struct {
	Do    Verb     `json:"do"`
	Who   string   `json:"who,omitempty"`
	Group string   `json:"group,omitempty"`
	To    []string `json:"to,omitempty"`

	ManualAnswer   bool `json:"manual_answer,omitempty"`
	NoFloorControl bool `json:"no_floor_control,omitempty"`
	CheckAvailable bool `json:"check_available,omitempty"`
}

// Unreadable stands for a recorded action that this program does not know, or whose operand is damaged.
// The rest of the session still opens, and a replay refuses this one with the reason.
type Unreadable struct {
	Verb   Verb
	Words  []string
	Reason error
}

// Form implements Action.
func (a *Unreadable) Form() Form {
	return Form{Verb: a.Verb, Subject: Nobody, Live: true, To: AScanList{&a.Words}}
}

// MarshalJSON implements json.Marshaler.
func (c Command) MarshalJSON() ([]byte, error) {
	r := recorded{Do: c.Verb(), Who: c.Who, Group: c.Group, To: c.Objects()}
	if call, ok := c.Action.(*PrivateCall); ok {
		r.ManualAnswer, r.NoFloorControl, r.CheckAvailable = call.ManualAnswer, call.NoFloorControl, call.CheckAvailable
	}
	return json.Marshal(r)
}

// UnmarshalJSON implements json.Unmarshaler.
func (c *Command) UnmarshalJSON(data []byte) error {
	var r recorded
	if err := json.Unmarshal(data, &r); err != nil {
		return err
	}
	a, err := Parse(r.Do, r.To...)
	if err != nil {
		a = &Unreadable{Verb: r.Do, Words: r.To, Reason: err}
	}
	if call, ok := a.(*PrivateCall); ok {
		call.ManualAnswer, call.NoFloorControl, call.CheckAvailable = r.ManualAnswer, r.NoFloorControl, r.CheckAvailable
	}
	*c = Command{Action: a, Who: r.Who, Group: r.Group}
	return nil
}

// Parse makes an action from its words as a recorded session spells them.
func Parse(verb Verb, words ...string) (Action, error) {
	a := New(verb)
	if a == nil {
		return nil, errors.New("there is no such action")
	}
	if to := a.Form().To; to != nil {
		return a, to.read(words)
	}
	return a, nil
}
