package core_test

import (
	"fmt"
	"hash"
	"hash/fnv"
	"slices"
	"strconv"
	"time"

	"ptt-tui/engine/internal/core"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/mcptt"
)

// referee works out what should be so from the actions alone, and follows what the radios show from the events
// alone. It knows nothing of how the engine keeps its state.
type referee struct {
	session *core.Session
	fault   string // the first broken rule
	digest  hash.Hash64
	radios  map[*core.Member]*radioView
	spurts  map[*core.Spurt]*spurtView

	acting  *scenario.Action // the last action, until it is known not to have been refused
	context actionContext
	patches map[string][]string // by name, the groups of each two-way patch
	apart   map[[2]*core.Member]bool
}

// actionContext is how things stood just before an action.
type actionContext struct {
	at     time.Duration
	member *core.Member
	call   *core.Call
	links  map[*core.Call]string
	group  string // empty if the call is not that of one of the member's groups
}

type radioView struct {
	// declared has the groups in which the member's emergency certainly stands. suspect is set for good once
	// the member may have had emergency rank of any kind.
	declared map[string]bool
	suspect  bool
	alert    *core.Call // the group in which the member's alert certainly stands
	// The least and greatest priority that the member has had.
	least, most int

	wandered    bool // has left a call, or a group, at some time
	regrouped   string
	wantsDirect bool // is on ProSe by choice, or may be
	lastActed   time.Duration

	types    map[*core.Call]string // of the calls that the radio is in
	alerts   map[*core.Member]bool
	troubled map[[2]string]bool // by member and group, the emergencies that the radio shows
	asking   map[*core.Call]bool
	askedAt  map[*core.Call]time.Duration // when a request was last open
	wasIn    map[*core.Call]bool
	pressed  *core.Call
	chosen   *core.Call
	talked   time.Duration // when the member last had the floor
	heard    map[*core.Member]time.Duration
}

type spurtView struct {
	owed   []*core.Member
	played map[*core.Member]int
}

func newReferee(s *core.Session) *referee {
	r := &referee{
		session: s, digest: fnv.New64(), radios: map[*core.Member]*radioView{}, spurts: map[*core.Spurt]*spurtView{},
		patches: map[string][]string{}, apart: map[[2]*core.Member]bool{},
	}
	for _, m := range s.Members {
		v := &radioView{
			declared: map[string]bool{}, least: m.Priority, most: m.Priority, types: map[*core.Call]string{}, alerts: map[*core.Member]bool{},
			asking: map[*core.Call]bool{}, askedAt: map[*core.Call]time.Duration{}, heard: map[*core.Member]time.Duration{},
			wasIn: map[*core.Call]bool{}, troubled: map[[2]string]bool{},
		}
		v.wantsDirect = slices.ContainsFunc(r.groupsOf(m), func(c *core.Call) bool { return c.Place(m).Link == scenario.ProSe })
		r.radios[m] = v
		s.Tap(m)
	}
	s.Subscribe(r)
	return r
}

func (r *referee) fail(format string, args ...any) {
	if r.fault == "" {
		r.fault = fmt.Sprintf("at %.2f s: ", r.session.Now().Seconds()) + fmt.Sprintf(format, args...)
	}
}

func (r *referee) groups() []*core.Call { return r.session.Calls[:len(r.session.Scenario.Groups)] }

func (r *referee) groupsOf(m *core.Member) []*core.Call {
	return slices.DeleteFunc(slices.Clone(r.groups()), func(c *core.Call) bool { return !c.Has(m) })
}

// talkCall is where a member's talk in a group goes, by their radio.
func talkCall(m *core.Member, group *core.Call) *core.Call {
	return m.CallFor(scenario.Action{Group: group.Name})
}

// Handle implements core.Sink.
func (r *referee) Handle(e *core.Event) {
	if e.Kind == core.VoiceGot {
		if v := r.spurts[e.Spurt]; v != nil && e.Played {
			v.played[e.Member]++
			r.radios[e.Member].heard[e.Peer] = e.At
		}
		return
	}
	r.absorb(e)
	if e.Kind == core.Sent && e.Member != nil { // the server has a member in a call before their radio knows
		r.radios[e.Member].wasIn[e.Call] = true
	}
	if e.Kind == core.Refused {
		r.acting = nil
	} else if r.acting != nil && (e.At > r.context.at || e.Kind == core.Acted) {
		r.settleAction()
	}
	if e.Kind == core.Acted {
		r.noteAction(e)
	} else if e.Member != nil && e.Kind < core.Sent {
		r.follow(e, r.radios[e.Member])
	}
}

// absorb adds an event to the digest by which two runs are compared.
func (r *referee) absorb(e *core.Event) {
	var buffer [128]byte
	line := strconv.AppendInt(buffer[:0], int64(e.At), 36)
	line = append(line, byte(e.Kind), byte(e.N), byte(e.Outcome))
	for _, m := range [...]*core.Member{e.Member, e.Peer} {
		if m != nil {
			line = append(line, byte(m.Number))
		}
	}
	r.digest.Write(append(append(line, e.Text...), e.To...))
}

func (r *referee) noteAction(e *core.Event) {
	a, m := *e.Action, e.Member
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
	switch a.Do {
	case scenario.Patch:
		r.context.links = map[*core.Call]string{}
		for _, group := range r.groups() {
			r.context.links[group] = group.Links()
		}
	case scenario.Emergency, scenario.ImminentPeril, scenario.Alert:
		v.suspect = true
	case scenario.Leave, scenario.HangUp, scenario.Reject, scenario.Deaffiliate:
		v.wandered = true
	case scenario.RequestPriority:
		v.most = max(v.most, m.MaxPriority)
	case scenario.SetPriority:
		priority, _ := strconv.Atoi(a.To[1])
		other := r.radios[r.session.Member(a.Target())]
		other.least, other.most = min(other.least, priority), max(other.most, priority)
	}
}

// settleAction applies the last action, which was not refused.
func (r *referee) settleAction() {
	a, m := r.acting, r.context.member
	if a == nil {
		return
	}
	r.acting = nil
	v, other := r.radios[m], r.session.Member(a.Target())
	switch a.Do {
	case scenario.Emergency:
		if r.context.group != "" {
			v.declared[r.context.group] = true
		}
	case scenario.Downgrade:
		r.noteDowngrade(m)
	case scenario.Alert:
		if v.alert == nil {
			v.alert = r.alertGroup(m, a.Group)
		}
	case scenario.CancelAlert:
		v.alert = nil
	case scenario.ClearAlert:
		r.radios[other].alert = nil
	case scenario.Patch:
		r.checkPatch(a.To)
		r.patches[a.To[0]+" + "+a.To[1]] = a.To
	case scenario.Unpatch:
		for name, groups := range r.patches {
			if slices.Contains(groups, a.Target()) {
				delete(r.patches, name)
			}
		}
	case scenario.Regroup:
		r.radios[other].regrouped = other.Home().Name
	case scenario.Ungroup:
		for _, each := range r.radios {
			each.regrouped = ""
		}
	case scenario.OutOfRange, scenario.InRange:
		r.apart[[2]*core.Member{m, other}], r.apart[[2]*core.Member{other, m}] = a.Do == scenario.OutOfRange, a.Do == scenario.OutOfRange
	case scenario.Coverage:
		v.wantsDirect = a.Target() == string(scenario.ProSe) || v.wantsDirect && len(r.groupsOf(m)) > 1
	case scenario.SetLink:
		for _, each := range r.radios {
			each.wantsDirect = true
		}
	}
}

func (r *referee) alertGroup(m *core.Member, named string) *core.Call {
	for _, group := range r.groupsOf(m) {
		if group.Name == named {
			return group
		}
	}
	return m.Home()
}

// noteDowngrade forgets each emergency that the member had the right to end, in any group that the call may stand for.
func (r *referee) noteDowngrade(by *core.Member) {
	call := r.context.call
	for m, v := range r.radios {
		for name := range v.declared {
			if (m == by || by.Role >= scenario.Supervisor) && call.Kind == mcptt.GroupCall && (call.Group == nil || call.Name == name) {
				delete(v.declared, name)
			}
		}
	}
}

func (r *referee) follow(e *core.Event, v *radioView) {
	switch e.Kind {
	case core.CallUp, core.Retyped:
		v.types[e.Call], v.wasIn[e.Call] = e.Text, true
	case core.CallDown:
		delete(v.types, e.Call)
	case core.Ringing:
		// A script that answers for a member leaves their other calls ringing.
		v.wandered = v.wandered || slices.ContainsFunc(r.session.Scenario.Script, func(step scenario.Step) bool {
			return step.Who == e.Member.Name && (step.Do == scenario.Answer || step.Do == scenario.Reject) && step.At >= e.At
		})
	case core.AlertRaised, core.AlertCancelled:
		v.alerts[e.Peer] = e.Kind == core.AlertRaised
	case core.Declared, core.StoodDown:
		v.troubled[[2]string{e.Peer.Name, e.Call.Name}] = e.Kind == core.Declared
	case core.Pressed:
		v.asking[e.Call], v.pressed = true, e.Call
	case core.Released:
		v.pressed = nil
	case core.Access:
		if !v.asking[e.Call] {
			r.fail("%s gets the outcome %c with no press open", e.Member.Name, e.Outcome)
		}
		v.asking[e.Call], v.askedAt[e.Call] = false, e.At
	case core.Talking:
		r.checkTalker(e)
	case core.Stopped:
		v.talked = e.At
		r.checkPreEmption(e)
	case core.Received:
		r.checkAccount(e)
	case core.Selected:
		r.checkSelection(e, v)
	case core.Service:
		if fromAfar := e.Topic == "patch" || e.Topic == "regroup" || e.Topic == "members"; fromAfar && !r.networked(e.Member) {
			r.fail("%s, off the network, is told %q", e.Member.Name, e.Text)
		}
	}
}

func (r *referee) networked(m *core.Member) bool {
	return slices.ContainsFunc(r.groupsOf(m), func(c *core.Call) bool { return c.Place(m).Link.Networked() })
}

// mayTalk reports whether any of a member's groups lets them talk.
func (r *referee) mayTalk(m *core.Member, groups ...*core.Call) bool {
	return slices.ContainsFunc(groups, func(c *core.Call) bool {
		return slices.ContainsFunc(c.Group.Seats, func(seat *scenario.Seat) bool { return seat.Name == m.Name && !seat.ReceiveOnly })
	})
}

func (r *referee) checkTalker(e *core.Event) {
	if e.Spurt.Stray {
		return
	}
	if e.Call.Kind != mcptt.PrivateCall && !r.mayTalk(e.Member, r.groupsOf(e.Member)...) {
		r.fail("%s, who may only listen, talks in %s", e.Member.Name, e.Call.Name)
	}
	r.checkConfirmed(e)
	v := &spurtView{played: map[*core.Member]int{}}
	for _, m := range e.Call.Members() {
		if m != e.Member && !r.radios[m].wandered && e.Call.Group != nil {
			v.owed = append(v.owed, m)
		}
	}
	r.spurts[e.Spurt] = v
}

// checkAccount is the rule that every frame is heard, or counted lost with a cause.
func (r *referee) checkAccount(e *core.Event) {
	v, got := r.spurts[e.Spurt], e.Reception
	if v == nil {
		return
	}
	v.owed = slices.DeleteFunc(v.owed, func(m *core.Member) bool { return m == e.Member })
	switch {
	case got.Frames != e.Spurt.Frames || got.LostFrames != got.Frames-v.played[e.Member]:
		r.fail("%s played %d of %d frames from %s, and %d are counted lost", e.Member.Name, v.played[e.Member], e.Spurt.Frames, e.Peer.Name, got.LostFrames)
	case got.LostFrames > 0 && got.Cause == core.NoLoss:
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
func (r *referee) mayOutrank(m, talker *core.Member) bool {
	tier := func(role scenario.Role) scenario.Role {
		return min(max(role, scenario.Supervisor), scenario.SupervisingDispatcher)
	}
	if mine, theirs := tier(m.Role), tier(talker.Role); mine != theirs {
		return mine > theirs || r.radios[m].suspect
	}
	return r.radios[m].suspect || r.radios[m].most > r.radios[talker].least
}

func (r *referee) checkPreEmption(e *core.Event) {
	if e.Text != string(mcptt.PreEmpted) || e.Call.Config().CutIn {
		return
	}
	if e.Peer != nil && r.mayOutrank(e.Peer, e.Member) {
		return
	}
	for m, v := range r.radios {
		asked, hasAsked := v.askedAt[e.Call]
		lately := v.asking[e.Call] || v.pressed == e.Call || hasAsked && e.At-asked < 6*time.Second
		if e.Peer == nil && m != e.Member && lately && r.mayOutrank(m, e.Member) {
			return
		}
	}
	r.fail("%s is pre-empted in %s by nobody of higher rank", e.Member.Name, e.Call.Name)
}

func (r *referee) checkSelection(e *core.Event, v *radioView) {
	if e.Call.Kind == mcptt.PrivateCall && len(v.declared) > 0 && v.lastActed != e.At {
		r.fail("a private call takes the button from %s, who is in an emergency", e.Member.Name)
	}
	before := v.chosen
	v.chosen = e.Call
	if e.Call.Kind == mcptt.PrivateCall && before != nil && before.Kind == mcptt.PrivateCall && v.types[before] != "" && v.lastActed != e.At {
		r.fail("a private call takes the button from %s, who is in another", e.Member.Name)
	}
}

func (r *referee) checkPatch(names []string) {
	for _, group := range r.groups() {
		if slices.Contains(names, group.Name) && r.context.links[group] == string(scenario.ProSe) {
			r.fail("%s is patched, though it is off the network", group.Name)
		}
	}
}

func (r *referee) checkConfirmed(e *core.Event) {
	if e.Call.Group == nil || e.Call.Kind != mcptt.GroupCall {
		return
	}
	for _, v := range r.radios {
		if v.suspect { // an emergency waits for nobody
			return
		}
	}
	for _, name := range e.Call.Group.Confirm {
		if m := r.session.Member(name); !r.radios[m].wasIn[e.Call] {
			r.fail("%s talks in %s, which %s has never joined to confirm", e.Member.Name, e.Call.Name, name)
		}
	}
}
