package scenario

import (
	"slices"
	"time"

	"ptt-tui/engine/internal/files/form"
)

// Drill is what a scenario with objectives adds.
type Drill struct {
	PassMark   int
	Objectives []Objective
}

// Objective is one thing that a drill scores.
type Objective struct {
	Check    Check
	Weight   float64
	Limit    time.Duration
	Required bool   // the drill is failed unless this is met in full
	Advice   string // in place of the usual line
}

// Check names what an objective measures.
type Check string

// The checks.
const (
	WaitForTone     Check = "wait-for-tone"
	HoldToTheEnd    Check = "hold-to-the-end"
	ClearChannel    Check = "clear-channel"
	InTurn          Check = "in-turn"
	Answers         Check = "answers"
	ReplyTime       Check = "reply-time"
	Length          Check = "length"
	DeadAir         Check = "dead-air"
	Yield           Check = "yield"
	EmergencyButton Check = "emergency-button"
	KeepSilence     Check = "silence"
	Actions         Check = "actions"
	Questions       Check = "questions"
)

// Declares reports whether a verb is a use of the emergency button.
func (v Verb) Declares() bool { return v == Alert || v == Emergency }

// checks gives each check its usual limit, and says what the script must have for it to mean anything.
var checks = []struct {
	check Check
	limit time.Duration
	needs string
	has   func(s *Scenario, step *Step) bool
}{
	{check: WaitForTone, limit: 100 * time.Millisecond},
	{check: HoldToTheEnd, limit: 100 * time.Millisecond},
	{check: ClearChannel},
	{InTurn, 0, "a line for the operator", speaksInTurn},
	{Answers, 0, "a line for the operator", speaksInTurn},
	{ReplyTime, 5 * time.Second, "a line for the operator", speaksInTurn},
	{check: Length, limit: 15 * time.Second},
	{check: DeadAir, limit: 2 * time.Second},
	{check: Yield, limit: 2 * time.Second},
	{EmergencyButton, 10 * time.Second, "a step in which the operator does alert or emergency",
		func(s *Scenario, step *Step) bool { return s.Turn(step) && step.Do.Declares() }},
	{KeepSilence, 0, "a step with \"silence: yes\"", func(_ *Scenario, step *Step) bool { return step.Silence != nil && *step.Silence }},
	{Actions, 0, "a step with a do for the operator",
		func(s *Scenario, step *Step) bool { return s.Turn(step) && step.Do.Personal() && !step.Do.Declares() }},
	{Questions, 0, "a step with ask", func(_ *Scenario, step *Step) bool { return step.Ask != nil }},
}

func speaksInTurn(s *Scenario, step *Step) bool { return s.Turn(step) && step.Speaks() }

// readDrill reads what the script depends on; the objectives, which depend on the script, come after it.
func (r *reader) readDrill(root form.Value) {
	r.Briefing = root.Key("briefing").Paragraphs(10 * maxLine)
	r.readVariables(root.Key("vary"))
	r.sayAgain, r.callAgain = "{operator}, {me}. Say again?", "{operator}, {me}. Do you copy?"
	if phrases := root.Key("phrases"); phrases.Given() {
		r.sayAgain, r.callAgain = phrases.Key("say_again").Text(r.sayAgain, maxLine), phrases.Key("call_again").Text(r.callAgain, maxLine)
	}
	mark := root.Key("pass_mark")
	if objectives := root.Key("objectives"); objectives.Given() {
		if r.Drill = (&Drill{PassMark: mark.Int(70, 0, 100)}); r.Operator == "" && !root.Key("operator").Given() {
			objectives.Fail("a drill must name its trainee, as in \"operator: Engine 2\"")
		}
	} else if mark.Given() {
		mark.Fail("pass_mark goes with objectives")
	}
}

func (r *reader) readObjectives(v form.Value) {
	if r.Drill == nil {
		return
	}
	var names []string
	for _, c := range checks {
		names = append(names, string(c.check))
	}
	items := v.Items(100)
	if len(items) == 0 {
		v.Fail("objectives needs at least one, such as [wait-for-tone, answers]")
	}
	for _, item := range items {
		item = item.Short("check")
		at := slices.Index(names, item.Key("check").Choice("", names...))
		o := Objective{Weight: item.Key("weight").Number(1, 0.01, 1000), Required: item.Key("required").Optional(false), Advice: item.Key("advice").Text("", maxLine)}
		if limit := item.Key("limit"); at < 0 {
			if !item.Key("check").Given() {
				item.Fail("this objective needs a check%s", form.Suggest("", names))
			}
			continue
		} else if checks[at].limit > 0 {
			o.Limit = limit.Duration(checks[at].limit, 0, time.Hour)
		} else if limit.Given() {
			limit.Fail("%s takes no limit", names[at])
		}
		c := checks[at]
		if o.Check = c.check; c.has != nil && !r.misnamed && !slices.ContainsFunc(r.Script, func(step Step) bool { return c.has(r.Scenario, &step) }) {
			item.Fail("%s can never be scored: the script needs %s", o.Check, c.needs)
		}
		r.Drill.Objectives = append(r.Drill.Objectives, o)
	}
}
