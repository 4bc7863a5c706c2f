package scenario

import (
	"slices"
	"strconv"
	"strings"

	"ptt-tui/engine/internal/form"
)

// Verb is something that a script or a person can do.
type Verb string

// What members do.
const (
	Press         Verb = "press"
	Release       Verb = "release"
	Withdraw      Verb = "withdraw"
	QueuePosition Verb = "queue-position"
	Join          Verb = "join"
	Leave         Verb = "leave"
	HangUp        Verb = "hang-up"
	Select        Verb = "select"
	PrivateCall   Verb = "private-call"
	Answer        Verb = "answer"
	Reject        Verb = "reject"
	Broadcast     Verb = "broadcast"
	Emergency     Verb = "emergency"
	ImminentPeril Verb = "imminent-peril"
	Downgrade     Verb = "downgrade"
	Alert         Verb = "alert"
	CancelAlert   Verb = "cancel-alert"
	Contend       Verb = "contend"
	PreEmpt       Verb = "pre-empt"
)

// What happens to the network.
const (
	SetLink             Verb = "link"
	SetQueueing         Verb = "queueing"
	SetDualFloor        Verb = "dual-floor"
	SetAcknowledgements Verb = "acknowledgements"
	SetExtraDelay       Verb = "extra-delay"
	End                 Verb = "end"
)

// What a live session finds out, and records as inputs so that a replay knows it too.
const (
	SpeechStart Verb = "speech-start" // To: the spurt, and when its speech began relative to the grant
	SpeechEnd   Verb = "speech-end"
	SpeechPause Verb = "speech-pause" // and the longest pause within it
	Choose      Verb = "choose"       // To: the number of an answer
	NoSpeech    Verb = "no-speech"
	Note        Verb = "note" // To: a topic and a text
)

// Action is a verb with its particulars, by name. It is how inputs are recorded.
type Action struct {
	Do    Verb     `json:"do"`
	Who   string   `json:"who,omitempty"`
	Group string   `json:"group,omitempty"` // the member's selected call, or every group, if empty
	To    []string `json:"to,omitempty"`

	ManualAnswer   bool `json:"manual_answer,omitempty"`
	NoFloorControl bool `json:"no_floor_control,omitempty"`
}

// Target is the first of To.
func (a Action) Target() string {
	if len(a.To) == 0 {
		return ""
	}
	return a.To[0]
}

// grammar says what a verb needs.
type grammar struct {
	verb    Verb
	who     bool
	to      func(*reader, form.Value) string
	example string // of to
}

func onOff(_ *reader, v form.Value) string { return strconv.FormatBool(v.Bool(false)) }

var grammars = []grammar{
	{verb: Press, who: true}, {verb: Release, who: true}, {verb: Withdraw, who: true}, {verb: QueuePosition, who: true},
	{verb: Join, who: true}, {verb: Leave, who: true}, {verb: HangUp, who: true}, {verb: Answer, who: true}, {verb: Reject, who: true},
	{verb: Broadcast, who: true}, {verb: Emergency, who: true}, {verb: ImminentPeril, who: true}, {verb: Downgrade, who: true},
	{verb: Alert, who: true}, {verb: CancelAlert, who: true},
	{verb: Select, who: true, to: (*reader).groupName, example: "a group"},
	{verb: PrivateCall, who: true, to: (*reader).memberName, example: "a member"},
	{verb: SetLink, to: func(_ *reader, v form.Value) string { return v.Choice("", linkNames...) }, example: "on-network, relay or prose"},
	{verb: End},
	{verb: SetQueueing, to: onOff, example: "on or off"},
	{verb: SetDualFloor, to: onOff, example: "on or off"},
	{verb: SetAcknowledgements, to: onOff, example: "on or off"},
	{verb: SetExtraDelay, example: "a delay, such as 200ms", to: func(_ *reader, v form.Value) string {
		return form.FormatDuration(v.Duration(0, 0, MaxExtraDelay))
	}},
}

// String words an action.
func (a Action) String() string {
	return strings.TrimSuffix(strings.ReplaceAll(string(a.Do), "-", " ")+": "+strings.Join(a.To, ", "), ": ")
}

// Scriptable reports whether a verb is one that a script can use.
func (v Verb) Scriptable() bool {
	return slices.ContainsFunc(grammars, func(g grammar) bool { return g.verb == v })
}

// Personal reports whether a verb is something that a member does, not something that happens.
func (v Verb) Personal() bool {
	return slices.ContainsFunc(grammars, func(g grammar) bool { return g.verb == v && g.who })
}

func (r *reader) readAction(v form.Value) Action {
	var a Action
	who, group, do := v.Key("who"), v.Key("group"), v.Key("do")
	if who.Given() {
		a.Who = r.memberName(who)
	}
	if group.Given() {
		a.Group = r.groupName(group)
		r.checkMembership(group, a.Who, a.Group)
	}
	to := v.Key("to")
	var verbs []string
	for _, g := range grammars {
		verbs = append(verbs, string(g.verb))
	}
	at := slices.Index(verbs, do.Choice("", verbs...))
	if at < 0 {
		if to.Given() && !do.Given() {
			to.Fail("to goes with do, as in \"do: private-call, to: Command\"")
		}
		return a
	}
	g := grammars[at]
	switch a.Do = g.verb; {
	case g.who && !who.Given():
		v.Fail("%s needs who: the member who does it", a.Do)
	case g.to == nil && to.Given():
		to.Fail("%s takes no to", a.Do)
	case g.to != nil && !to.Given():
		v.Fail("%s needs to: %s", a.Do, g.example)
	case g.to != nil:
		a.To = []string{g.to(r, to)}
	}
	switch a.Do {
	case Select:
		r.checkMembership(to, a.Who, a.Target())
	case PrivateCall:
		a.ManualAnswer = v.Key("answer").Choice("automatic", "automatic", "manual") == "manual"
		a.NoFloorControl = !v.Key("floor_control").Bool(true)
		if a.Who != "" && a.Who == a.Target() {
			to.Fail("%s cannot call %[1]s", a.Who)
		}
	}
	return a
}

func (r *reader) checkMembership(at form.Value, member, group string) {
	if g := r.group(group); g != nil && member != "" && !g.has(member) {
		at.Fail("%q is not a member of %q", member, group)
	}
}
