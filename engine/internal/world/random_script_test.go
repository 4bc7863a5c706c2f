package world_test

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"pgregory.net/rapid"

	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/setup"
)

// randomScript is a cast and what it does. It prints as a scenario file that sim can run.
type randomScript struct {
	cast  cast
	steps []setup.Step
}

type cast struct {
	seed    int
	network []string
	groups  []castGroup
}

type castGroup struct {
	name    string
	options []string
	members []castMember
}

type castMember struct {
	name    string
	options []string
}

// The cast is a dispatcher over two or three groups; each member may be left out, but for the first of a group.
var company = []castGroup{
	{name: "Fire", members: []castMember{{name: "Engine 2"}, {name: "Dispatch"}, {name: "Truck 1"}, {name: "Command"}}},
	{name: "Police", members: []castMember{{name: "Unit 12"}, {name: "Dispatch"}, {name: "Unit 14"}, {name: "Command"}}},
	{name: "Medical", members: []castMember{{name: "Medic 5"}, {name: "Truck 1"}}},
}

var (
	networkOptions = []string{"cell: {bearers: 1}", "sidelink: {period: 80ms}", "core_round_trip: 200ms", "access_delay: 150ms", "loss: 0.1"}
	groupOptions   = []string{"queueing: yes", "keep_place: yes", "queue_limit: 1", "dual_floor: yes", "cut_in: yes", "acknowledgements: yes", "answer: manual", "admission: pre-empt", "confirm"}
	memberOptions  = []string{"priority: 7", "role: supervisor", "role: dispatcher", "role: instructor", "receive_only: yes", "link: prose", "link: relay", "link: none", "gateway: analogue", "max_priority: 4"}
	links          = []string{"on-network", "relay", "prose"}
	coverages      = []string{"none", "on-network", "prose", "on-network", "relay", "auto", "new-cell"}
	seeds          = []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}
	pauses         = []time.Duration{1000, 0, 20, 100, 400, 2500}
)

// pick draws evenly, and shrinks towards the first. rapid's own draws favour the first few.
func pick[T any](t *rapid.T, from []T) T {
	n := 0
	for range 10 {
		n *= 2
		if rapid.Bool().Draw(t, "") {
			n++
		}
	}
	return from[n*len(from)/1024]
}

// sometimes is true one time in n, and shrinks to false.
func sometimes(t *rapid.T, n int) bool { return pick(t, append(make([]bool, n-1), true)) }

func some(t *rapid.T, options []string, oneIn int) (chosen []string) {
	for _, option := range options {
		key, _, _ := strings.Cut(option, ":")
		taken := slices.ContainsFunc(chosen, func(other string) bool { return strings.HasPrefix(other, key) })
		if sometimes(t, oneIn) && !taken {
			chosen = append(chosen, option)
		}
	}
	return chosen
}

func drawCast(t *rapid.T) cast {
	c := cast{seed: 1 + pick(t, seeds), network: some(t, networkOptions, 10)}
	seen := map[string]bool{}
	for i, model := range company {
		if i == 1 && !rapid.Bool().Draw(t, "") && !rapid.Bool().Draw(t, "") || i == 2 && !sometimes(t, 4) {
			continue
		}
		g := castGroup{name: model.name, options: some(t, groupOptions, 7)}
		for j, m := range model.members {
			if j > 0 && !rapid.Bool().Draw(t, "") && (i > 0 || !rapid.Bool().Draw(t, "")) {
				continue
			}
			if m.name == "Dispatch" && !seen[m.name] {
				m.options = []string{"role: dispatcher"}
			} else if !seen[m.name] {
				m.options = some(t, memberOptions, 14)
			}
			seen[m.name] = true
			g.members = append(g.members, m)
		}
		if at := slices.Index(g.options, "confirm"); at >= 0 {
			g.options[at] = "confirm: [" + g.members[len(g.members)-1].name + "]"
		}
		if link := pick(t, append(links[:1:1], links...)); link != links[0] {
			g.options = append(g.options, "link: "+link)
		}
		c.groups = append(c.groups, g)
	}
	return c
}

func (c cast) memberNames() (names []string) {
	for _, g := range c.groups {
		for _, m := range g.members {
			if !slices.Contains(names, m.name) {
				names = append(names, m.name)
			}
		}
	}
	return names
}

// groupNames lists a member's groups, or with no name all of them.
func (c cast) groupNames(member string) (names []string) {
	for _, g := range c.groups {
		if member == "" || slices.ContainsFunc(g.members, func(m castMember) bool { return m.name == member }) {
			names = append(names, g.name)
		}
	}
	return names
}

// hold stands for a step that holds the button.
const hold action.Verb = "hold"

// verbs has the ones that matter most several times. The recorded runs are drawn from it, so it must not change.
var verbs = slices.Concat(
	slices.Repeat([]action.Verb{hold}, 8), slices.Repeat([]action.Verb{"press"}, 6),
	slices.Repeat([]action.Verb{"coverage"}, 10), slices.Repeat([]action.Verb{"emergency"}, 5),
	slices.Repeat([]action.Verb{
		"release", "alert", "downgrade", "patch", "private-call",
	}, 3),
	slices.Repeat([]action.Verb{
		"unpatch", "link", "out-of-range", "in-range", "regroup", "cancel-alert", "clear-alert",
	}, 2),
	[]action.Verb{
		"withdraw", "queue-position", "join", "leave", "hang-up", "select", "answer",
		"reject", "broadcast", "imminent-peril", "scan", "scan-mode", "hear-both",
		"affiliate", "deaffiliate", "list-members", "available", "withhold-location", "call-back",
		"request-priority", "announce", "tone", "system-call", "one-way-patch", "ungroup",
		"set-priority", "grant-priority", "refuse-priority", "discreet-listen", "stop-listening",
		"ambient-listen", "radio-check", "inhibit", "uninhibit", "queueing", "dual-floor",
		"acknowledgements", "extra-delay", "location", "cell-load", "cell-priority",
	},
)

// everyVerb adds those that have come since.
func everyVerb() []action.Verb {
	return append(slices.Clone(verbs), slices.DeleteFunc(action.Verbs(), func(verb action.Verb) bool {
		return verb == "end" || slices.Contains(verbs, verb)
	})...)
}

// inAGroup lists the verbs that are sometimes given a group.
var inAGroup = []action.Verb{"press", "emergency", "imminent-peril", "downgrade", "alert", "leave", "join"}

// drawStep draws a step whose At is the pause before it.
func (c cast) drawStep(t *rapid.T, verbs []action.Verb) setup.Step {
	step := setup.Step{Timed: true, At: pick(t, pauses) * time.Millisecond}
	verb := pick(t, verbs)
	step.Who = pick(t, c.memberNames())
	if verb == hold {
		step.Holds, step.Hold = true, pick(t, []time.Duration{1000, 100, 400, 3000, 6000})*time.Millisecond
		return step
	}
	form := action.New(verb).Form()
	if form.Role > field.Responder && slices.Contains(c.memberNames(), "Dispatch") && !sometimes(t, 5) {
		step.Who = "Dispatch"
	}
	words, possible := c.drawOperand(t, form, step.Who)
	if !possible {
		step.Action = &action.Press{}
		return step
	}
	var err error
	if step.Action, err = action.Parse(verb, words...); err != nil {
		t.Fatal(verb, words, err)
	}
	if call, is := step.Action.(*action.PrivateCall); is {
		call.ManualAnswer, call.NoFloorControl, call.CheckAvailable = sometimes(t, 4), sometimes(t, 4), sometimes(t, 4)
	}
	switch {
	case slices.Contains(inAGroup, verb) && sometimes(t, 3):
		step.Group = pick(t, c.groupNames(step.Who))
	case verb == "link" && sometimes(t, 2):
		step.Group = pick(t, c.groupNames(""))
	}
	if form.Subject == action.Nobody {
		step.Who = ""
	}
	return step
}

func (c cast) drawOperand(t *rapid.T, form action.Form, who string) (words []string, possible bool) {
	without := func(names []string, name string) []string {
		return slices.DeleteFunc(names, func(other string) bool { return other == name })
	}
	one := func(choices ...string) ([]string, bool) {
		if len(choices) == 0 {
			return nil, false
		}
		return []string{pick(t, choices)}, true
	}
	others, groups := without(c.memberNames(), who), c.groupNames("")
	switch to := form.To.(type) {
	case action.AMember, action.Members:
		return one(others...)
	case action.AMemberAndPriority:
		if len(others) == 0 {
			return nil, false
		}
		return []string{pick(t, others), pick(t, []string{"9", "4", "1"})}, true
	case action.AGroup:
		if to.Own {
			return one(c.groupNames(who)...)
		}
		return one(groups...)
	case action.AScanList:
		return one(c.groupNames(who)...)
	case action.Groups:
		if len(groups) < 2 {
			return nil, false
		}
		first := pick(t, groups)
		return []string{first, pick(t, without(groups, first))}, true
	case action.AChoice:
		if form.Verb == "coverage" {
			return one(coverages...)
		}
		return one(to.Choices...)
	case action.ASwitch:
		return one("true", "false")
	case action.ATone:
		return one(action.AlertTone, action.EvacuationTone)
	case action.ADelay:
		return one("200ms")
	case action.ALoad:
		return one("0", "1.5")
	case action.AText:
		if !to.Optional {
			return one("Roof")
		}
	}
	return nil, true
}

var randomScripts = scriptsOf(everyVerb())

func scriptsOf(verbs []action.Verb) *rapid.Generator[randomScript] {
	return rapid.Custom(func(t *rapid.T) randomScript {
		script := randomScript{cast: drawCast(t)}
		steps := rapid.Custom(func(t *rapid.T) setup.Step { return script.cast.drawStep(t, verbs) })
		var at time.Duration
		for range 4 { // rapid's lists are short, and it shrinks each one
			for _, step := range rapid.SliceOfN(steps, 0, 12).Draw(t, "") {
				at += step.At
				step.At = at
				script.steps = append(script.steps, step)
			}
		}
		return script
	})
}

// end is when the last step is taken.
func (r randomScript) end() time.Duration {
	if len(r.steps) == 0 {
		return 0
	}
	return r.steps[len(r.steps)-1].At
}

func flow(first string, rest []string) string {
	return "{" + strings.Join(append([]string{first}, rest...), ", ") + "}"
}

func (c cast) String() string {
	text := fmt.Sprintf("seed: %d\naudio: {codec: pcm}\n", c.seed)
	if c.network != nil {
		text += "network: " + flow(c.network[0], c.network[1:]) + "\n"
	}
	text += "groups:\n"
	for _, g := range c.groups {
		var members []string
		for _, m := range g.members {
			if m.options == nil {
				members = append(members, m.name)
			} else {
				members = append(members, flow("name: "+m.name, m.options))
			}
		}
		text += "  - " + flow("name: "+g.name, append(slices.Clone(g.options), "members: ["+strings.Join(members, ", ")+"]")) + "\n"
	}
	return text
}

func stepText(step setup.Step) string {
	var fields []string
	add := func(given bool, field string) {
		if given {
			fields = append(fields, field)
		}
	}
	add(step.Who != "", "who: "+step.Who)
	add(step.Group != "", "group: "+step.Group)
	add(step.Holds, fmt.Sprintf("hold: %gs", step.Hold.Seconds()))
	add(step.Action != nil, "do: "+string(step.Verb()))
	switch words := step.Objects(); {
	case step.Verb() == "set-priority":
		fields = append(fields, "to: "+words[0], "priority: "+words[1])
	case len(words) > 1:
		fields = append(fields, "to: ["+strings.Join(words, ", ")+"]")
	case len(words) == 1:
		fields = append(fields, "to: "+words[0])
	}
	if call, is := step.Action.(*action.PrivateCall); is {
		add(call.ManualAnswer, "answer: manual")
		add(call.NoFloorControl, "floor_control: no")
		add(call.CheckAvailable, "check_available: yes")
	}
	return flow(fmt.Sprintf("at: %gs", step.At.Seconds()), fields)
}

// GoString is how rapid shows a failing script.
func (r randomScript) GoString() string {
	text := "\n" + r.cast.String() + "script:\n"
	for _, step := range r.steps {
		text += "  - " + stepText(step) + "\n"
	}
	return text
}
