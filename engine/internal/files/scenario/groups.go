package scenario

import (
	"strconv"
	"strings"
	"time"

	"ptt-tui/audio/voice"
	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/engine/internal/vocab/talk"
)

// nameKey makes "engine  2" and "Engine 2" one name.
func nameKey(name string) string { return strings.ToLower(strings.Join(strings.Fields(name), " ")) }

func (r *reader) readGroups(v form.Value) {
	items := v.Items(maxGroups)
	if !v.Given() || len(items) == 0 {
		v.Fail("a scenario needs groups, such as \"groups: [{name: Fireground, members: [Command, Engine 2]}]\"")
	}
	for i, item := range items {
		r.Groups = append(r.Groups, r.readGroup(item, i+1))
	}
	if len(r.Members) > maxMembers {
		v.Fail("there are %d members; the limit is %d", len(r.Members), maxMembers)
	}
	for _, m := range r.Members {
		if !r.ranked[m] {
			m.Priority = m.Role.Priority()
		}
		if m.Voice == "" {
			m.Voice = voice.Names()[(m.Number-1)%len(voice.Names())]
		}
	}
	for _, g := range r.Groups {
		for _, place := range g.Memberships {
			if place.GroupPriority < 0 {
				place.GroupPriority = place.Priority
			}
		}
	}
	for _, resolve := range r.later {
		resolve()
	}
}

func (r *reader) readGroup(v form.Value, number int) *setup.Group {
	g := &setup.Group{Number: number, Name: v.Key("name").Text("Group "+strconv.Itoa(number), maxName)}
	if g.Name == "" || r.group(g.Name) != nil {
		v.Key("name").Fail("each group needs a name of its own, and %q is empty or taken", g.Name)
	}
	g.Link = field.Link(v.Key("link").Choice(string(field.OnNetwork), field.LinkNames()...))
	g.Queueing = v.Key("queueing").Bool(false)
	g.QueueLimit = v.Key("queue_limit").Int(0, 0, maxInGroup)
	g.KeepPlace = v.Key("keep_place").Bool(false)
	g.DualFloor = v.Key("dual_floor").Bool(false)
	g.CutIn = v.Key("cut_in").Bool(false)
	g.Acknowledge = v.Key("acknowledgements").Bool(false)
	g.AskUser = v.Key("answer").Choice("automatic", "automatic", "manual") == "manual"
	members := v.Key("members")
	items := members.Items(maxInGroup)
	if len(items) == 0 {
		members.Fail("group %q needs members, such as \"members: [Command, Engine 2]\"", g.Name)
	}
	for _, item := range items {
		r.readMembership(g, item.Short("name"))
	}
	r.readRules(g, v)
	if pushers := v.Key("pushers"); pushers.Given() {
		g.Pushers = r.readPushers(pushers.Short("mode"))
	}
	return g
}

func (r *reader) readMembership(g *setup.Group, v form.Value) {
	name := v.Key("name").Text("", maxName)
	m := r.byName[nameKey(name)]
	switch {
	case name == "":
		v.Fail("a member of %q has no name", g.Name)
		m = new(setup.Member)
	case m == nil:
		m = &setup.Member{Number: len(r.Members) + 1, Name: name, Priority: 1}
		r.Members, r.byName[nameKey(name)] = append(r.Members, m), m
	case g.Has(m.Name):
		v.Fail("%q is in %q twice", name, g.Name)
	}
	place := &setup.Membership{Member: m, GroupPriority: -1, ReceiveOnly: v.Key("receive_only").Optional(false)}
	if priority := v.Key("priority"); priority.Given() {
		place.GroupPriority = priority.Int(1, 0, 255)
		if !r.ranked[m] {
			m.Priority, r.ranked[m] = place.GroupPriority, true
		}
	}
	if choice := v.Key("voice"); choice.Given() {
		m.Voice = choice.Choice("", voice.Names()...)
	}
	if link := v.Key("link"); link.Given() {
		place.Link = field.Link(link.Choice("", append(field.LinkNames(), string(field.NoCoverage))...))
	}
	r.readProfile(m, v)
	g.Memberships = append(g.Memberships, place)
}

func (r *reader) group(name string) *setup.Group {
	for _, g := range r.Groups {
		if nameKey(g.Name) == nameKey(name) {
			return g
		}
	}
	return nil
}

func (r *reader) memberName(v form.Value) string {
	text := v.Text("", maxName)
	if m := r.byName[nameKey(text)]; m != nil {
		v.Rewrite(m.Name)
		return m.Name
	}
	if len(r.Members) > 0 {
		_, err := findMember(r.Scenario, text)
		v.Fail("%v", err)
		r.misnamed = true
	}
	return ""
}

func (r *reader) groupName(v form.Value) string {
	text := v.Text("", maxName)
	if g := r.group(text); g != nil {
		v.Rewrite(g.Name)
		return g.Name
	}
	var names []string
	for _, g := range r.Groups {
		names = append(names, g.Name)
	}
	v.Fail("there is no group %q%s", text, form.Suggest(text, names))
	return ""
}

func (r *reader) readPushers(v form.Value) *setup.Pushers {
	usual := "orchestrated"
	if v.Has("gap") || v.Has("hold") {
		usual = "automatic"
	}
	p := &setup.Pushers{Automatic: v.Key("mode").Choice(usual, "orchestrated", "automatic") == "automatic"}
	if p.Automatic {
		p.Gap, p.Hold = readNormal(v.Key("gap")), readNormal(v.Key("hold"))
		if p.Gap.Mean+p.Hold.Mean < 10*time.Millisecond {
			v.Fail("the means of gap and hold must add up to 10ms or more")
		}
		return p
	}
	p.VoiceActivity = v.Key("voice_activity").Number(0.5, 0.0001, 1)
	p.SessionActivity = v.Key("session_activity").Number(1, 0.0001, 1)
	p.Contention = v.Key("contention").Number(0, 0, 1)
	p.Spurts = r.readLengths(v.Key("spurt_cdf"), talk.Spurts)
	p.Sessions = r.readLengths(v.Key("session_cdf"), talk.Sessions)
	return p
}

// readNormal defaults to ns-3's mean of 5 s and variance of 2. A lone value is that length every time.
func readNormal(v form.Value) talk.Normal {
	deviation := 1414 * time.Millisecond
	if v.Single() {
		deviation = 0
	}
	v = v.Short("mean")
	return talk.Normal{Mean: v.Key("mean").Duration(5*time.Second, 0, field.MaxDuration), Deviation: v.Key("stddev").Duration(deviation, 0, field.MaxDuration)}
}

func (r *reader) readLengths(v form.Value, otherwise talk.Lengths) talk.Lengths {
	if !v.Given() {
		return otherwise
	}
	path, data := r.attach(v, form.MaxText)
	if data == nil {
		return otherwise
	}
	lengths, err := parseCDF(path, data)
	if err != nil {
		r.fileFault = err
	}
	return lengths
}
