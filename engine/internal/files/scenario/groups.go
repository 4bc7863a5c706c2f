package scenario

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"ptt-tui/audio/voice"
	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/vocab/talk"
)

// Link is how a member reaches the others.
type Link string

// The links.
const (
	OnNetwork  Link = "on-network"
	Relay      Link = "relay"
	ProSe      Link = "prose"
	NoCoverage Link = "none"
)

// Networked reports whether a link reaches the server.
func (l Link) Networked() bool { return l == OnNetwork || l == Relay }

var linkNames = []string{string(OnNetwork), string(Relay), string(ProSe)}

// Member is a person. Members are numbered from 1 in file order.
type Member struct {
	Number   int
	Name     string
	Voice    string
	Priority int // where a group gives none, and in private calls
	Profile
}

// Seat is a member's place in a group.
type Seat struct {
	*Member
	GroupPriority int
	ReceiveOnly   bool
	Link          Link // empty for the group's
}

// Group is a talk group.
type Group struct {
	Number  int
	Name    string
	Link    Link
	Seats   []*Seat
	Pushers *Pushers
	Rules

	Queueing, KeepPlace, DualFloor, CutIn, Acknowledge, AskUser bool
	QueueLimit                                                  int
}

// Pushers makes a group's crew press their buttons unscripted.
type Pushers struct {
	Automatic bool
	Gap, Hold talk.Normal

	VoiceActivity, SessionActivity, Contention float64
	Spurts, Sessions                           talk.Lengths
}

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
			m.Priority = m.Role.priority()
		}
		if m.Voice == "" {
			m.Voice = voice.Names()[(m.Number-1)%len(voice.Names())]
		}
	}
	for _, g := range r.Groups {
		for _, seat := range g.Seats {
			if seat.GroupPriority < 0 {
				seat.GroupPriority = seat.Priority
			}
		}
	}
	for _, resolve := range r.later {
		resolve()
	}
}

func (r *reader) readGroup(v form.Value, number int) *Group {
	g := &Group{Number: number, Name: v.Key("name").Text("Group "+strconv.Itoa(number), maxName)}
	if g.Name == "" || r.group(g.Name) != nil {
		v.Key("name").Fail("each group needs a name of its own, and %q is empty or taken", g.Name)
	}
	g.Link = Link(v.Key("link").Choice(string(OnNetwork), linkNames...))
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
		r.readSeat(g, item.Short("name"))
	}
	r.readRules(g, v)
	if pushers := v.Key("pushers"); pushers.Given() {
		g.Pushers = r.readPushers(pushers.Short("mode"))
	}
	return g
}

func (r *reader) readSeat(g *Group, v form.Value) {
	name := v.Key("name").Text("", maxName)
	m := r.byName[nameKey(name)]
	switch {
	case name == "":
		v.Fail("a member of %q has no name", g.Name)
		m = new(Member)
	case m == nil:
		m = &Member{Number: len(r.Members) + 1, Name: name, Priority: 1}
		r.Members, r.byName[nameKey(name)] = append(r.Members, m), m
	case g.has(m.Name):
		v.Fail("%q is in %q twice", name, g.Name)
	}
	seat := &Seat{Member: m, GroupPriority: -1, ReceiveOnly: v.Key("receive_only").Optional(false)}
	if priority := v.Key("priority"); priority.Given() {
		seat.GroupPriority = priority.Int(1, 0, 255)
		if !r.ranked[m] {
			m.Priority, r.ranked[m] = seat.GroupPriority, true
		}
	}
	if choice := v.Key("voice"); choice.Given() {
		m.Voice = choice.Choice("", voice.Names()...)
	}
	if link := v.Key("link"); link.Given() {
		seat.Link = Link(link.Choice("", append(linkNames[:3:3], string(NoCoverage))...))
	}
	r.readProfile(m, v)
	g.Seats = append(g.Seats, seat)
}

func (g *Group) has(member string) bool {
	return slices.ContainsFunc(g.Seats, func(s *Seat) bool { return s.Name == member })
}

func (s *Scenario) group(name string) *Group {
	for _, g := range s.Groups {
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
	if _, err := r.Find(text); len(r.Members) > 0 {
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

func (r *reader) readPushers(v form.Value) *Pushers {
	usual := "orchestrated"
	if v.Has("gap") || v.Has("hold") {
		usual = "automatic"
	}
	p := &Pushers{Automatic: v.Key("mode").Choice(usual, "orchestrated", "automatic") == "automatic"}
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
	return talk.Normal{Mean: v.Key("mean").Duration(5*time.Second, 0, MaxDuration), Deviation: v.Key("stddev").Duration(deviation, 0, MaxDuration)}
}

func (r *reader) readLengths(v form.Value, otherwise talk.Lengths) talk.Lengths {
	if !v.Given() {
		return otherwise
	}
	path, data := r.attach(v, form.MaxText)
	if data == nil {
		return otherwise
	}
	lengths, err := talk.ParseCDF(path, data)
	if err != nil {
		r.fileFault = err
	}
	return lengths
}
