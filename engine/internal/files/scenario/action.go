package scenario

import (
	"slices"
	"strconv"
	"strings"

	"ptt-tui/engine/internal/files/form"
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

// What members do on an incident network. Some need a role.
const (
	Scan             Verb = "scan"
	ScanMode         Verb = "scan-mode"
	HearBoth         Verb = "hear-both"
	Affiliate        Verb = "affiliate"
	Deaffiliate      Verb = "deaffiliate"
	ListMembers      Verb = "list-members"
	Available        Verb = "available"
	WithholdLocation Verb = "withhold-location"
	CallBack         Verb = "call-back"
	RequestPriority  Verb = "request-priority"

	Announce   Verb = "announce"
	ClearAlert Verb = "clear-alert"
	SendTone   Verb = "tone"

	SystemCall     Verb = "system-call"
	Patch          Verb = "patch"
	OneWayPatch    Verb = "one-way-patch"
	Unpatch        Verb = "unpatch"
	Regroup        Verb = "regroup"
	Ungroup        Verb = "ungroup"
	SetPriority    Verb = "set-priority"
	GrantPriority  Verb = "grant-priority"
	RefusePriority Verb = "refuse-priority"
	Listen         Verb = "discreet-listen"
	StopListening  Verb = "stop-listening"
	AmbientListen  Verb = "ambient-listen"
	RadioCheck     Verb = "radio-check"
	Inhibit        Verb = "inhibit"
	Uninhibit      Verb = "uninhibit"
)

// What happens to the network.
const (
	SetLink             Verb = "link"
	SetQueueing         Verb = "queueing"
	SetDualFloor        Verb = "dual-floor"
	SetAcknowledgements Verb = "acknowledgements"
	SetExtraDelay       Verb = "extra-delay"
	Coverage            Verb = "coverage"
	Locate              Verb = "location"
	OutOfRange          Verb = "out-of-range"
	InRange             Verb = "in-range"
	SetCellLoad         Verb = "cell-load"
	SetCellPriority     Verb = "cell-priority"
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
	CheckAvailable bool `json:"check_available,omitempty"`
}

// Target is the first of To.
func (a Action) Target() string {
	if len(a.To) == 0 {
		return ""
	}
	return a.To[0]
}

// The coverages that are not links: the radio finds the best link left, or moves to another cell.
const (
	Automatic = "auto"
	NewCell   = "new-cell"
)

// grammar says what a verb needs.
type grammar struct {
	verb Verb
	// who is the member who does it, or with about the member to whom it happens.
	who, about bool
	role       Role
	to         object
}

// object says what a verb's "to" is.
type object struct {
	example  string
	read     func(*reader, form.Value) string
	least    int // with a list, how many it needs
	optional bool
}

func choice(example string, choices ...string) object {
	return object{example: example, read: func(_ *reader, v form.Value) string { return v.Choice("", choices...) }}
}

var (
	aMember = object{example: "a member", read: (*reader).memberName}
	aGroup  = object{example: "a group", read: (*reader).groupName}
	groups  = object{example: "two groups or more, such as [Fire, Police]", read: (*reader).groupName, least: 2}
	onOrOff = object{example: "on or off", read: func(_ *reader, v form.Value) string { return strconv.FormatBool(v.Bool(false)) }}
	aText   = object{example: "some text", read: func(_ *reader, v form.Value) string { return v.Text("", maxName) }}
	aTone   = object{example: "alert, evacuation or some telephone keys", read: func(_ *reader, v form.Value) string {
		if keys := strings.ToUpper(v.Text("", 32)); keys != "" && strings.Trim(keys, "0123456789ABCD*#") == "" {
			return keys
		}
		return v.Choice("", "alert", "evacuation")
	}}
	aPriority = object{optional: true, read: func(_ *reader, v form.Value) string { return strconv.Itoa(v.Int(1, 1, 255)) }}
	aDelay    = object{example: "a delay, such as 200ms", read: func(_ *reader, v form.Value) string {
		return form.FormatDuration(v.Duration(0, 0, MaxExtraDelay))
	}}
	aLoad = object{example: "a share of capacity, such as 1.5", read: func(_ *reader, v form.Value) string {
		return strconv.FormatFloat(v.Number(0, 0, MaxLoad), 'f', -1, 64)
	}}
)

var grammars = func() (all []grammar) {
	add := func(g grammar, verbs ...Verb) {
		for _, g.verb = range verbs {
			all = append(all, g)
		}
	}
	add(grammar{who: true}, Press, Release, Withdraw, QueuePosition, Join, Leave, HangUp, Answer, Reject, Broadcast,
		Emergency, ImminentPeril, Downgrade, Alert, CancelAlert, ListMembers)
	add(grammar{who: true, to: aGroup}, Select, Affiliate, Deaffiliate)
	add(grammar{who: true, to: aMember}, PrivateCall, CallBack)
	add(grammar{who: true, to: onOrOff}, HearBoth, Available, WithholdLocation)
	add(grammar{who: true, to: object{example: "groups in order of priority, or none"}}, Scan)
	add(grammar{who: true, to: choice("mixed or one", scanModes...)}, ScanMode)
	add(grammar{who: true, to: aPriority}, RequestPriority)

	add(grammar{who: true, role: Supervisor, to: aGroup}, Announce)
	add(grammar{who: true, role: Supervisor, to: aMember}, ClearAlert)
	add(grammar{who: true, role: Supervisor, to: aTone}, SendTone)
	add(grammar{who: true, role: Dispatcher, to: object{optional: true, read: aText.read}}, SystemCall)
	add(grammar{who: true, role: Dispatcher, to: groups}, Patch, OneWayPatch)
	add(grammar{who: true, role: Dispatcher, to: aGroup}, Unpatch)
	add(grammar{who: true, role: Dispatcher, to: object{example: "some members", read: aMember.read, least: 1}}, Regroup)
	add(grammar{who: true, role: Dispatcher}, Ungroup, StopListening)
	add(grammar{who: true, role: Dispatcher, to: aMember}, SetPriority, GrantPriority, RefusePriority, Listen, AmbientListen, RadioCheck, Inhibit, Uninhibit)

	add(grammar{about: true, to: choice("on-network, relay, prose, none, auto or new-cell", append(linkNames[:3:3], string(NoCoverage), Automatic, NewCell)...)}, Coverage)
	add(grammar{about: true, to: aText}, Locate)
	add(grammar{about: true, to: aMember}, OutOfRange, InRange)
	add(grammar{to: choice("on-network, relay or prose", linkNames...)}, SetLink)
	add(grammar{to: onOrOff}, SetQueueing, SetDualFloor, SetAcknowledgements, SetCellPriority)
	add(grammar{to: aDelay}, SetExtraDelay)
	add(grammar{to: aLoad}, SetCellLoad)
	add(grammar{}, End)
	return all
}()

// Verbs lists those that a script can use.
func Verbs() []Verb {
	verbs := make([]Verb, len(grammars))
	for i, g := range grammars {
		verbs[i] = g.verb
	}
	return verbs
}

// Needs is the least role that may use a verb.
func (v Verb) Needs() Role {
	for _, g := range grammars {
		if g.verb == v {
			return g.role
		}
	}
	return Responder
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
	for _, verb := range Verbs() {
		verbs = append(verbs, string(verb))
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
	case (g.who || g.about) && !who.Given():
		v.Fail("%s needs who: a member", a.Do)
	case g.to.example == "" && !g.to.optional && to.Given():
		to.Fail("%s takes no to", a.Do)
	case g.to.example != "" && !to.Given():
		v.Fail("%s needs to: %s", a.Do, g.to.example)
	case !to.Given():
	case a.Do == Scan:
		a.To = r.scanList(to, a.Who)
	case g.to.least == 0:
		a.To = []string{g.to.read(r, to)}
	default:
		for _, item := range to.Items(maxInGroup) {
			a.To = append(a.To, g.to.read(r, item))
		}
		if len(slices.Compact(slices.Sorted(slices.Values(a.To)))) < max(g.to.least, len(a.To)) {
			to.Fail("%s needs to: %s, each named once", a.Do, g.to.example)
		}
	}
	r.readParticulars(&a, v)
	return a
}

func (r *reader) readParticulars(a *Action, v form.Value) {
	switch to := v.Key("to"); a.Do {
	case Select, Affiliate, Deaffiliate:
		r.checkMembership(to, a.Who, a.Target())
	case SetPriority:
		if !v.Key("priority").Given() {
			v.Fail("set-priority needs priority: a number from 0 to 255")
		}
		a.To = append(a.To, strconv.Itoa(v.Key("priority").Int(1, 0, 255)))
	case PrivateCall:
		a.ManualAnswer = v.Key("answer").Choice("automatic", "automatic", "manual") == "manual"
		a.NoFloorControl, a.CheckAvailable = !v.Key("floor_control").Bool(true), v.Key("check_available").Bool(false)
		if a.Who != "" && a.Who == a.Target() {
			to.Fail("%s cannot call %[1]s", a.Who)
		}
	}
}

func (r *reader) checkMembership(at form.Value, member, group string) {
	if g := r.group(group); g != nil && member != "" && !g.has(member) {
		at.Fail("%q is not a member of %q", member, group)
	}
}
