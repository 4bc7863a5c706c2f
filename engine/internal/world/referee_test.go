package world_test

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/engine/internal/vocab/topic"
	"ptt-tui/engine/internal/world"
	"ptt-tui/mcptt"
)

// referee works out what should be so from the actions alone, and follows what the radios show from the events
// alone. It knows nothing of how the engine keeps its state.
type referee struct {
	world      *world.World
	groupCalls []*event.Call
	fault      string // the first broken rule
	digest     digest
	radios     map[*event.Member]*radioView
	spurts     map[*event.Spurt]*spurtView

	acting  *action.Command // the last action, until it is known not to have been refused
	context actionContext
	patches map[string][]string // by name, the groups of each two-way patch
	apart   map[[2]*event.Member]bool
}

// actionContext is how things stood just before an action.
type actionContext struct {
	at     time.Duration
	member *event.Member
	call   *event.Call
	links  map[*event.Call]string
	group  string // empty if the call is not that of one of the member's groups
}

type radioView struct {
	// declared has the groups in which the member's emergency certainly stands. suspect is set for good once
	// the member may have had emergency rank of any kind.
	declared map[string]bool
	suspect  bool
	alert    *event.Call // the group in which the member's alert certainly stands
	// The least and greatest priority that the member has had.
	least, most int

	wandered    bool // has left a call, or a group, at some time
	regrouped   string
	wantsDirect bool // is on ProSe by choice, or may be
	lastActed   time.Duration

	types    map[*event.Call]mcptt.CallType // of the calls that the radio is in
	alerts   map[*event.Member]bool
	troubled map[[2]string]bool // by member and group, the emergencies that the radio shows
	asking   map[*event.Call]bool
	askedAt  map[*event.Call]time.Duration // when a request was last open
	wasIn    map[*event.Call]bool
	pressed  *event.Call
	chosen   *event.Call
	talked   time.Duration // when the member last had the floor
	heard    map[*event.Member]time.Duration
}

type spurtView struct {
	owed   []*event.Member
	played map[*event.Member]int
}

func newReferee(s *world.World) *referee {
	r := &referee{
		world: s, groupCalls: s.Groups(), radios: map[*event.Member]*radioView{}, spurts: map[*event.Spurt]*spurtView{},
		patches: map[string][]string{}, apart: map[[2]*event.Member]bool{},
	}
	for _, m := range s.Members() {
		v := &radioView{
			declared: map[string]bool{}, least: m.Priority, most: m.Priority, types: map[*event.Call]mcptt.CallType{}, alerts: map[*event.Member]bool{},
			asking: map[*event.Call]bool{}, askedAt: map[*event.Call]time.Duration{}, heard: map[*event.Member]time.Duration{},
			wasIn: map[*event.Call]bool{}, troubled: map[[2]string]bool{},
		}
		v.wantsDirect = slices.ContainsFunc(r.groupsOf(m), func(c *event.Call) bool { return c.Place(m).Link == field.ProSe })
		r.radios[m] = v
		s.Tap(m)
	}
	s.Subscribe(r)
	return r
}

func (r *referee) fail(format string, args ...any) {
	if r.fault == "" {
		r.fault = fmt.Sprintf("at %.2f s: ", r.world.Now().Seconds()) + fmt.Sprintf(format, args...)
	}
}

func (r *referee) groups() []*event.Call { return r.groupCalls }

func (r *referee) groupsOf(m *event.Member) []*event.Call {
	return slices.DeleteFunc(slices.Clone(r.groups()), func(c *event.Call) bool { return !c.Has(m) })
}

// talkCall is where a member's talk in a group goes, by their radio.
func talkCall(m *event.Member, group *event.Call) *event.Call {
	return m.CallFor(action.Command{Group: group.Name})
}

// Handle implements event.Sink.
func (r *referee) Handle(e event.Event) {
	if voice, is := e.(*event.VoiceGot); is {
		r.hear(voice)
		return
	}
	r.digest.add(e)
	head := e.Header()
	acted, acts := e.(*event.Acted)
	if refusal, refused := e.(*event.Refused); refused {
		r.acting = nil
		if strings.HasSuffix(refusal.Reason, "has no effect in the world") {
			r.fail("%s", refusal.Reason)
		}
	} else if head.At > r.context.at || acts {
		r.settleAction()
	}
	if acts {
		r.noteAction(acted)
	} else if head.Member != nil {
		r.follow(e, r.radios[head.Member])
	}
}

func (r *referee) hear(e *event.VoiceGot) {
	if v := r.spurts[e.Spurt]; v != nil && e.Played {
		v.played[e.Member]++
		r.radios[e.Member].heard[e.Peer] = e.At
	}
}

func (r *referee) noteAction(e *event.Acted) {
	a, m := e.Command, e.Member
	r.acting, r.context = &a, actionContext{at: e.At, member: m}
	if m == nil {
		return
	}
	v := r.radios[m]
	v.lastActed = e.At
	r.context.call = m.CallFor(a)
	for _, group := range r.groupsOf(m) {
		if talkCall(m, group) == r.context.call && (group.Name == a.Group || a.Group == "" && group == m.Home()) {
			r.context.group = group.Name
		}
	}
	switch a := a.Action.(type) {
	case *action.Patch:
		r.context.links = map[*event.Call]string{}
		for _, group := range r.groups() {
			r.context.links[group] = group.Links()
		}
	case *action.Emergency, *action.ImminentPeril, *action.Alert:
		v.suspect = true
	case *action.Leave, *action.HangUp, *action.Reject, *action.Deaffiliate:
		v.wandered = true
	case *action.RequestPriority:
		v.most = max(v.most, m.MaxPriority)
	case *action.SetPriority:
		other := r.radios[r.world.Member(a.Member)]
		other.least, other.most = min(other.least, a.Priority), max(other.most, a.Priority)
	}
}

// settleAction applies the last action, which was not refused.
func (r *referee) settleAction() {
	c, m := r.acting, r.context.member
	if c == nil {
		return
	}
	r.acting = nil
	v := r.radios[m]
	switch a := c.Action.(type) {
	case *action.Emergency:
		if r.context.group != "" {
			v.declared[r.context.group] = true
		}
	case *action.Downgrade:
		r.noteDowngrade(m)
	case *action.Alert:
		if v.alert == nil {
			v.alert = r.alertGroup(m, c.Group)
		}
	case *action.CancelAlert:
		v.alert = nil
	case *action.ClearAlert:
		r.radios[r.world.Member(a.Member)].alert = nil
	case *action.Patch:
		r.checkPatch(a.Groups)
		r.patches[strings.Join(a.Groups, " + ")] = a.Groups
	case *action.Unpatch:
		for name, groups := range r.patches {
			if slices.Contains(groups, a.Group) {
				delete(r.patches, name)
			}
		}
	case *action.Regroup:
		other := r.world.Member(a.Members[0])
		r.radios[other].regrouped = other.Home().Name
	case *action.Ungroup:
		for _, each := range r.radios {
			each.regrouped = ""
		}
	case *action.OutOfRange:
		r.part(m, r.world.Member(a.Member), true)
	case *action.InRange:
		r.part(m, r.world.Member(a.Member), false)
	case *action.Coverage:
		v.wantsDirect = a.To == string(field.ProSe) || v.wantsDirect && len(r.groupsOf(m)) > 1
	case *action.SetLink:
		for _, each := range r.radios {
			each.wantsDirect = true
		}
	}
}

func (r *referee) part(a, b *event.Member, apart bool) {
	r.apart[[2]*event.Member{a, b}] = apart
	r.apart[[2]*event.Member{b, a}] = apart
}

func (r *referee) alertGroup(m *event.Member, named string) *event.Call {
	for _, group := range r.groupsOf(m) {
		if group.Name == named {
			return group
		}
	}
	return m.Home()
}

// noteDowngrade forgets each emergency that the member had the right to end, in any group that the call may stand for.
func (r *referee) noteDowngrade(by *event.Member) {
	call := r.context.call
	for m, v := range r.radios {
		for name := range v.declared {
			if (m == by || by.Role >= field.Supervisor) && call.Kind == mcptt.GroupCall && (call.Group == nil || call.Name == name) {
				delete(v.declared, name)
			}
		}
	}
}

func (r *referee) follow(e event.Event, v *radioView) {
	switch e := e.(type) {
	case *event.Sent: // the server has a member in a call before their radio knows
		v.wasIn[e.Call] = true
	case *event.CallUp:
		v.types[e.Call], v.wasIn[e.Call] = e.Type, true
	case *event.Retyped:
		v.types[e.Call], v.wasIn[e.Call] = e.Type, true
	case *event.CallDown:
		delete(v.types, e.Call)
	case *event.Ringing:
		// A script that answers for a member leaves their other calls ringing.
		v.wandered = v.wandered || slices.ContainsFunc(r.world.Scenario.Script, func(step setup.Step) bool {
			return step.Who == e.Member.Name && (step.Verb() == "answer" || step.Verb() == "reject") && step.At >= e.At
		})
	case *event.AlertRaised:
		v.alerts[e.Peer] = true
	case *event.AlertCancelled:
		v.alerts[e.Peer] = false
	case *event.Declared:
		v.troubled[[2]string{e.Peer.Name, e.Call.Name}] = true
	case *event.StoodDown:
		v.troubled[[2]string{e.Peer.Name, e.Call.Name}] = false
	case *event.Pressed:
		v.asking[e.Call], v.pressed = true, e.Call
	case *event.Released:
		v.pressed = nil
	case *event.Access:
		if !v.asking[e.Call] {
			r.fail("%s gets the outcome %c with no press open", e.Member.Name, e.Outcome)
		}
		v.asking[e.Call], v.askedAt[e.Call] = false, e.At
	case *event.Talking:
		r.checkTalker(e)
	case *event.Stopped:
		v.talked = e.At
		r.checkPreEmption(e)
	case *event.Received:
		r.checkAccount(e)
	case *event.Selected:
		r.checkSelection(e, v)
	case *event.Service:
		if fromAfar := e.Topic == topic.Patch || e.Topic == topic.Regroup || e.Topic == topic.Members; fromAfar && !r.networked(e.Member) {
			r.fail("%s, off the network, is told %q", e.Member.Name, e.Text)
		}
	}
}

func (r *referee) networked(m *event.Member) bool {
	return slices.ContainsFunc(r.groupsOf(m), func(c *event.Call) bool { return c.Place(m).Link.Networked() })
}

// mayTalk reports whether any of a member's groups lets them talk.
func (r *referee) mayTalk(m *event.Member, groups ...*event.Call) bool {
	return slices.ContainsFunc(groups, func(c *event.Call) bool {
		return slices.ContainsFunc(c.Group.Memberships, func(seat *setup.Membership) bool { return seat.Name == m.Name && !seat.ReceiveOnly })
	})
}

func (r *referee) checkTalker(e *event.Talking) {
	if e.Spurt.Stray {
		return
	}
	if e.Call.Kind != mcptt.PrivateCall && !r.mayTalk(e.Member, r.groupsOf(e.Member)...) {
		r.fail("%s, who may only listen, talks in %s", e.Member.Name, e.Call.Name)
	}
	r.checkConfirmed(e)
	v := &spurtView{played: map[*event.Member]int{}}
	for _, m := range e.Call.Members {
		if m != e.Member && !r.radios[m].wandered && e.Call.Group != nil {
			v.owed = append(v.owed, m)
		}
	}
	r.spurts[e.Spurt] = v
}

// checkAccount is the rule that every frame is heard, or counted lost with a cause.
func (r *referee) checkAccount(e *event.Received) {
	v, got := r.spurts[e.Spurt], e.Reception
	if v == nil {
		return
	}
	v.owed = slices.DeleteFunc(v.owed, func(m *event.Member) bool { return m == e.Member })
	switch {
	case got.Frames != e.Spurt.Frames || got.LostFrames != got.Frames-v.played[e.Member]:
		r.fail("%s played %d of %d frames from %s, and %d are counted lost", e.Member.Name, v.played[e.Member], e.Spurt.Frames, e.Peer.Name, got.LostFrames)
	case got.LostFrames > 0 && got.Cause == event.NoLoss:
		r.fail("%s lost frames from %s with no cause", e.Member.Name, e.Peer.Name)
	}
}

// checkAccounts looks for listeners who were left out of the accounts altogether.
func (r *referee) checkAccounts() {
	for spurt, v := range r.spurts {
		for _, m := range v.owed {
			if spurt.Frames > 0 && !r.radios[m].wandered {
				r.fail("the spurt of %s at %.2f s is neither heard nor counted lost for %s", spurt.Talker.Name, spurt.Start.Seconds(), m.Name)
			}
		}
	}
}

// mayOutrank reports whether one member can ever have had the right to cut another off.
func (r *referee) mayOutrank(m, talker *event.Member) bool {
	tier := func(role field.Role) field.Role {
		return min(max(role, field.Supervisor), field.SupervisingDispatcher)
	}
	if mine, theirs := tier(m.Role), tier(talker.Role); mine != theirs {
		return mine > theirs || r.radios[m].suspect
	}
	return r.radios[m].suspect || r.radios[m].most > r.radios[talker].least
}

func (r *referee) checkPreEmption(e *event.Stopped) {
	if e.Cause != mcptt.PreEmpted || e.Call.Config.CutIn {
		return
	}
	if e.Peer != nil && r.mayOutrank(e.Peer, e.Member) {
		return
	}
	// A talker who misses every Floor Revoke on a relay stops at a Floor Taken, which may name a later talker.
	named := e.Peer != nil && e.Call.Place(e.Member).Link != field.Relay
	for m, v := range r.radios {
		asked, hasAsked := v.askedAt[e.Call]
		lately := v.asking[e.Call] || v.pressed == e.Call || hasAsked && e.At-asked < 6*time.Second
		if !named && m != e.Member && lately && r.mayOutrank(m, e.Member) {
			return
		}
	}
	r.fail("%s is pre-empted in %s by nobody of higher rank", e.Member.Name, e.Call.Name)
}

func (r *referee) checkSelection(e *event.Selected, v *radioView) {
	if e.Call.Kind == mcptt.PrivateCall && len(v.declared) > 0 && v.lastActed != e.At {
		r.fail("a private call takes the button from %s, who is in an emergency", e.Member.Name)
	}
	before := v.chosen
	v.chosen = e.Call
	_, stillIn := v.types[before]
	if e.Call.Kind == mcptt.PrivateCall && stillIn && before.Kind == mcptt.PrivateCall && v.lastActed != e.At {
		r.fail("a private call takes the button from %s, who is in another", e.Member.Name)
	}
}

func (r *referee) checkPatch(names []string) {
	for _, group := range r.groups() {
		if slices.Contains(names, group.Name) && r.context.links[group] == string(field.ProSe) {
			r.fail("%s is patched, though it is off the network", group.Name)
		}
	}
}

func (r *referee) checkConfirmed(e *event.Talking) {
	if e.Call.Group == nil || e.Call.Kind != mcptt.GroupCall {
		return
	}
	for _, v := range r.radios {
		if v.suspect { // an emergency waits for nobody
			return
		}
	}
	for _, name := range e.Call.Group.Confirm {
		if m := r.world.Member(name); !r.radios[m].wasIn[e.Call] {
			r.fail("%s talks in %s, which %s has never joined to confirm", e.Member.Name, e.Call.Name, name)
		}
	}
}
