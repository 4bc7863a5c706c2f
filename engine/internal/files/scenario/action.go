package scenario

import (
	"slices"
	"strings"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/field"
)

// readCommand reads a step's who, group, do and to.
func (r *reader) readCommand(v form.Value) action.Command {
	var c action.Command
	who, group, do := v.Key("who"), v.Key("group"), v.Key("do")
	if who.Given() {
		c.Who = r.memberName(who)
	}
	if group.Given() {
		c.Group = r.groupName(group)
		r.checkMembership(group, c.Who, c.Group)
	}
	to := v.Key("to")
	c.Action = action.New(action.Verb(do.Choice("", verbs...)))
	if c.Action == nil {
		if to.Given() && !do.Given() {
			to.Fail("to goes with do, as in \"do: private-call, to: Command\"")
		}
		return c
	}
	switch f := c.Form(); {
	case f.Subject != action.Nobody && !who.Given():
		v.Fail("%s needs who: a member", f.Verb)
	case f.To == nil && to.Given():
		to.Fail("%s takes no to", f.Verb)
	case to.Given():
		r.readOperand(c, to)
	case example(f.To) != "":
		v.Fail("%s needs to: %s", f.Verb, example(f.To))
	}
	r.readParticulars(c, v)
	return c
}

var verbs = func() (words []string) {
	for _, verb := range action.Verbs() {
		words = append(words, string(verb))
	}
	return words
}()

// example says what an operand is, or gives "" for one that may be left out.
func example(operand action.Operand) string {
	switch o := operand.(type) {
	case action.AMember, action.AMemberAndPriority:
		return "a member"
	case action.AGroup:
		return "a group"
	case action.Members:
		return "some members"
	case action.Groups:
		return "two groups or more, such as [Fire, Police]"
	case action.AScanList:
		return "groups in order of priority, or none"
	case action.AChoice:
		return o.Example()
	case action.ATone:
		return "alert, evacuation or some telephone keys"
	case action.ASwitch:
		return "on or off"
	case action.ADelay:
		return "a delay, such as 200ms"
	case action.ALoad:
		return "a share of capacity, such as 1.5"
	case action.AText:
		if !o.Optional {
			return "some text"
		}
	}
	return ""
}

func (r *reader) readOperand(c action.Command, to form.Value) {
	switch o := c.Form().To.(type) {
	case action.AMember:
		*o.Name = r.memberName(to)
	case action.AMemberAndPriority:
		*o.Name = r.memberName(to)
	case action.AGroup:
		*o.Name = r.groupName(to)
		if o.Own {
			r.checkMembership(to, c.Who, *o.Name)
		}
	case action.Members:
		*o.Names = readNames(c, to, 1, r.memberName)
	case action.Groups:
		*o.Names = readNames(c, to, 2, r.groupName)
	case action.AScanList:
		*o.Names = r.scanList(to, c.Who)
	case action.AText:
		*o.Text = to.Text("", maxName)
	case action.AChoice:
		*o.Word = to.Choice("", o.Choices...)
	case action.ATone:
		*o.Name = readTone(to)
	case action.ASwitch:
		*o.On = to.Bool(false)
	case action.APriority:
		*o.Priority = to.Int(1, 1, 255)
	case action.ADelay:
		*o.Delay = to.Duration(0, 0, field.MaxExtraDelay)
	case action.ALoad:
		*o.Share = to.Number(0, 0, field.MaxLoad)
	}
}

func readNames(c action.Command, to form.Value, least int, read func(form.Value) string) (names []string) {
	for _, item := range to.Items(maxInGroup) {
		names = append(names, read(item))
	}
	if different := slices.Compact(slices.Sorted(slices.Values(names))); len(different) < max(least, len(names)) {
		to.Fail("%s needs to: %s, each named once", c.Verb(), example(c.Form().To))
	}
	return names
}

func readTone(v form.Value) string {
	if keys := strings.ToUpper(v.Text("", 32)); keys != "" && strings.Trim(keys, "0123456789ABCD*#") == "" {
		return keys
	}
	return v.Choice("", action.AlertTone, action.EvacuationTone)
}

// readParticulars reads the keys that only one action has.
func (r *reader) readParticulars(c action.Command, v form.Value) {
	switch a := c.Action.(type) {
	case *action.SetPriority:
		if !v.Key("priority").Given() {
			v.Fail("set-priority needs priority: a number from 0 to 255")
		}
		a.Priority = v.Key("priority").Int(1, 0, 255)
	case *action.PrivateCall:
		a.ManualAnswer = v.Key("answer").Choice("automatic", "automatic", "manual") == "manual"
		a.NoFloorControl = !v.Key("floor_control").Bool(true)
		a.CheckAvailable = v.Key("check_available").Bool(false)
		if c.Who != "" && c.Who == a.Member {
			v.Key("to").Fail("%s cannot call %[1]s", c.Who)
		}
	}
}

func (r *reader) checkMembership(at form.Value, member, group string) {
	if g := r.group(group); g != nil && member != "" && !g.Has(member) {
		at.Fail("%q is not a member of %q", member, group)
	}
}
