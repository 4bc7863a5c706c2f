package core_test

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"pgregory.net/rapid"

	"ptt-tui/engine/internal/files/scenario"
)

// randomScript is a cast and what it does. It prints as a scenario file that sim can run.
type randomScript struct {
	cast  cast
	steps []scenario.Step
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
const hold scenario.Verb = "hold"

// verbs has every verb of a script but end, and the ones that matter most several times.
var verbs = slices.Concat(
	slices.Repeat([]scenario.Verb{hold}, 8), slices.Repeat([]scenario.Verb{scenario.Press}, 6),
	slices.Repeat([]scenario.Verb{scenario.Coverage}, 10), slices.Repeat([]scenario.Verb{scenario.Emergency}, 5),
	slices.Repeat([]scenario.Verb{
		scenario.Release, scenario.Alert, scenario.Downgrade, scenario.Patch, scenario.PrivateCall,
	}, 3),
	slices.Repeat([]scenario.Verb{
		scenario.Unpatch, scenario.SetLink, scenario.OutOfRange, scenario.InRange, scenario.Regroup, scenario.CancelAlert, scenario.ClearAlert,
	}, 2),
	[]scenario.Verb{
		scenario.Withdraw, scenario.QueuePosition, scenario.Join, scenario.Leave, scenario.HangUp, scenario.Select, scenario.Answer,
		scenario.Reject, scenario.Broadcast, scenario.ImminentPeril, scenario.Scan, scenario.ScanMode, scenario.HearBoth,
		scenario.Affiliate, scenario.Deaffiliate, scenario.ListMembers, scenario.Available, scenario.WithholdLocation, scenario.CallBack,
		scenario.RequestPriority, scenario.Announce, scenario.SendTone, scenario.SystemCall, scenario.OneWayPatch, scenario.Ungroup,
		scenario.SetPriority, scenario.GrantPriority, scenario.RefusePriority, scenario.Listen, scenario.StopListening,
		scenario.AmbientListen, scenario.RadioCheck, scenario.Inhibit, scenario.Uninhibit, scenario.SetQueueing, scenario.SetDualFloor,
		scenario.SetAcknowledgements, scenario.SetExtraDelay, scenario.Locate, scenario.SetCellLoad, scenario.SetCellPriority,
	},
)

// drawStep draws a step whose At is the pause before it.
func (c cast) drawStep(t *rapid.T) scenario.Step {
	members := c.memberNames()
	step := scenario.Step{Timed: true, At: pick(t, pauses) * time.Millisecond}
	step.Do, step.Who = pick(t, verbs), pick(t, members)
	if step.Do.Needs() > scenario.Responder && slices.Contains(members, "Dispatch") && !sometimes(t, 5) {
		step.Who = "Dispatch"
	}
	others := slices.DeleteFunc(members, func(name string) bool { return name == step.Who })
	own, all := c.groupNames(step.Who), c.groupNames("")
	to := func(choices ...string) {
		if len(choices) == 0 {
			step.Do = scenario.Press
		} else {
			step.To = []string{pick(t, choices)}
		}
	}
	switch step.Do {
	case hold:
		step.Do, step.Holds, step.Hold = "", true, pick(t, []time.Duration{1000, 100, 400, 3000, 6000})*time.Millisecond
	case scenario.Press, scenario.Emergency, scenario.ImminentPeril, scenario.Downgrade, scenario.Alert, scenario.Leave, scenario.Join:
		if sometimes(t, 3) {
			step.Group = pick(t, own)
		}
	case scenario.Select, scenario.Affiliate, scenario.Deaffiliate, scenario.Scan:
		to(own...)
	case scenario.Announce, scenario.Unpatch:
		to(all...)
	case scenario.Patch, scenario.OneWayPatch:
		if len(all) < 2 {
			step.Do = scenario.Press
			break
		}
		first := pick(t, all)
		step.To = []string{first, pick(t, slices.DeleteFunc(all, func(name string) bool { return name == first }))}
	case scenario.PrivateCall:
		to(others...)
		if step.Do == scenario.PrivateCall {
			step.ManualAnswer, step.NoFloorControl, step.CheckAvailable = sometimes(t, 4), sometimes(t, 4), sometimes(t, 4)
		}
	case scenario.SetPriority:
		to(others...)
		if step.Do == scenario.SetPriority {
			step.To = append(step.To, pick(t, []string{"9", "4", "1"}))
		}
	case scenario.CallBack, scenario.ClearAlert, scenario.Regroup, scenario.GrantPriority, scenario.RefusePriority, scenario.Listen,
		scenario.AmbientListen, scenario.RadioCheck, scenario.Inhibit, scenario.Uninhibit, scenario.OutOfRange, scenario.InRange:
		to(others...)
	case scenario.Coverage:
		to(coverages...)
	case scenario.SetLink:
		step.Who = ""
		to(links...)
		if sometimes(t, 2) {
			step.Group = pick(t, all)
		}
	case scenario.SetQueueing, scenario.SetDualFloor, scenario.SetAcknowledgements, scenario.SetCellPriority:
		step.Who = ""
		to("true", "false")
	case scenario.HearBoth, scenario.Available, scenario.WithholdLocation:
		to("true", "false")
	case scenario.ScanMode:
		to("one", "mixed")
	case scenario.SendTone:
		to("alert", "evacuation")
	case scenario.Locate:
		to("Roof")
	case scenario.SetExtraDelay:
		step.Who = ""
		to("200ms")
	case scenario.SetCellLoad:
		step.Who = ""
		to("0", "1.5")
	}
	return step
}

var randomScripts = rapid.Custom(func(t *rapid.T) randomScript {
	script := randomScript{cast: drawCast(t)}
	steps := rapid.Custom(script.cast.drawStep)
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

func stepText(step scenario.Step) string {
	var fields []string
	add := func(given bool, field string) {
		if given {
			fields = append(fields, field)
		}
	}
	add(step.Who != "", "who: "+step.Who)
	add(step.Group != "", "group: "+step.Group)
	add(step.Holds, fmt.Sprintf("hold: %gs", step.Hold.Seconds()))
	add(step.Do != "", "do: "+string(step.Do))
	switch {
	case step.Do == scenario.SetPriority:
		fields = append(fields, "to: "+step.To[0], "priority: "+step.To[1])
	case len(step.To) > 1:
		fields = append(fields, "to: ["+strings.Join(step.To, ", ")+"]")
	case len(step.To) == 1:
		fields = append(fields, "to: "+step.To[0])
	}
	add(step.ManualAnswer, "answer: manual")
	add(step.NoFloorControl, "floor_control: no")
	add(step.CheckAvailable, "check_available: yes")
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
