package world_test

import (
	"flag"
	"os"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/training/drill"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/engine/internal/world"
	"ptt-tui/mcptt"
)

// TestMain seeds the property tests. -rapid.seed and -rapid.checks on the command line search further.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "4000", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	flag.Parse()
	if testing.Short() {
		_ = flag.Set("rapid.checks", "1000") // of which rapid runs a fifth
	}
	os.Exit(m.Run())
}

const (
	// settling is how long radios get to agree, and floorBound how long the highest rank may wait for the floor:
	// a lost talker's T3 of 3 s, and the repeats of a request that a relay loses.
	settling   = 8 * time.Second
	floorBound = 8 * time.Second
)

// trial plays a script, lets things settle, and then tests the radios as a sceptical instructor would.
type trial struct {
	*referee
	stride time.Duration
}

func parse(t rapid.TB, text string) *scenario.Scenario {
	t.Helper()
	sc, err := scenario.Parse(scenario.Source{Name: "test.yaml", Data: []byte(text)})
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return sc
}

func play(sc *scenario.Scenario, until, stride time.Duration) *trial {
	s := world.New(sc.Scenario, sc.Seed)
	tr := &trial{referee: newReferee(s), stride: stride}
	drill.Direct(s)
	s.Start()
	tr.wait(until)
	return tr
}

func (tr *trial) wait(d time.Duration) {
	s := tr.world
	for end := s.Now() + d; s.Now() < end; {
		s.AdvanceTo(min(end, s.Now()+tr.stride))
	}
	s.AdvanceTo(s.Now())
	tr.settleAction()
}

// await waits for something to become true, and reports whether it did in time.
func (tr *trial) await(limit time.Duration, done func() bool) bool {
	for end := tr.world.Now() + limit; !done(); tr.wait(100 * time.Millisecond) {
		if tr.world.Now() >= end {
			return false
		}
	}
	return true
}

func (tr *trial) do(m *event.Member, a action.Action, group string) {
	c := action.Command{Action: a, Group: group}
	if m != nil {
		c.Who = m.Name
	}
	tr.world.Do(c)
	tr.wait(0)
}

func (tr *trial) examine() {
	tr.do(nil, &action.SetCellLoad{}, "")
	tr.checkHeldEmergency()
	for _, m := range tr.world.Members() {
		tr.do(m, &action.Withdraw{}, "")
	}
	tr.wait(settling)
	tr.checkPrivateCalls()
	if tr.world.Seed%8 == 0 { // long enough for any of the standard's time limits to run out
		tr.wait(5 * time.Minute)
	}
	tr.checkRelays()
	tr.checkAlerts()
	for _, group := range tr.groups() {
		for _, m := range group.Members {
			tr.checkCall(m, group)
		}
	}
	for _, group := range tr.groups() {
		tr.checkFloor(group, field.Link.Networked)
		tr.checkFloor(group, func(link field.Link) bool { return link == field.ProSe })
	}
	tr.checkStandDown()
	tr.checkAccounts()
}

// able reports whether a member could use a group, if they wanted to.
func able(m *event.Member, group *event.Call) bool {
	place := group.Place(m)
	return place.Link != field.NoCoverage && place.Affiliated && !m.Status.Inhibited
}

// audience lists who must hear a member who talks in a group: those who can, and who have never chosen not to.
func (tr *trial) audience(m *event.Member, group *event.Call) []*event.Member {
	call := talkCall(m, group)
	direct := call.Place(m).Link == field.ProSe
	return slices.DeleteFunc(slices.Clone(call.Members), func(other *event.Member) bool {
		link := call.Place(other).Link
		reached := link.Networked() && !direct || link == field.ProSe && direct && !tr.apart[[2]*event.Member{m, other}]
		told := slices.Contains(other.Calls(), call)
		return other == m || !reached || !told || other.Status.Inhibited || tr.radios[other].wandered
	})
}

func (tr *trial) talking(m *event.Member) bool {
	spurt := m.LastSpurt()
	return spurt != nil && !spurt.Over && !spurt.Stray
}

// checkHeldEmergency looks at the buttons that the script left down. A lone member in an emergency must get
// the floor with theirs, and no call on the network may keep two talkers.
func (tr *trial) checkHeldEmergency() {
	var suspects []*event.Member
	for _, m := range tr.world.Members() {
		if tr.radios[m].suspect {
			suspects = append(suspects, m)
		}
	}
	if len(suspects) == 1 && tr.world.Scenario.Incident.Bearers == 0 {
		m, began := suspects[0], tr.world.Now()
		v := tr.radios[m]
		for _, group := range tr.groupsOf(m) {
			excused := func() bool {
				return !v.declared[group.Name] && v.alert == nil || v.pressed != talkCall(m, group) || !able(m, group) || !tr.mayTalk(m, group) ||
					len(tr.audience(m, group)) == 0 || v.talked > 0 && m.LastSpurt().Length > 25*time.Second
			}
			if !tr.await(floorBound, func() bool { return excused() || tr.talking(m) || v.talked > began }) {
				tr.fail("%s holds the button in an emergency, and has not had the floor", m.Name)
			}
		}
	}
	if !tr.await(settling, func() bool { return tr.rivals() == nil }) {
		rivals := tr.rivals()
		tr.fail("%s and %s both go on talking", rivals[0].Name, rivals[1].Name)
	}
}

// rivals gives two who are talking on the network in groups that are one, or nil.
func (tr *trial) rivals() []*event.Member {
	talkers := map[string]*event.Member{}
	for _, m := range tr.world.Members() {
		if !tr.talking(m) {
			continue
		}
		call := m.LastSpurt().Call
		if call.Kind != mcptt.GroupCall || !call.Place(m).Link.Networked() {
			continue
		}
		name := tr.rightCall(call.Name)
		if other := talkers[name]; other != nil && !tr.usesDualFloor() {
			return []*event.Member{other, m}
		}
		talkers[name] = m
	}
	return nil
}

func (tr *trial) usesDualFloor() bool {
	return slices.ContainsFunc(tr.groups(), func(c *event.Call) bool { return c.Config.DualFloor }) ||
		slices.ContainsFunc(tr.world.Scenario.Script, func(step setup.Step) bool { return action.Is[*action.SetDualFloor](step.Command) }) ||
		slices.ContainsFunc(tr.world.Scenario.Groups, func(g *setup.Group) bool { return g.DualFloor })
}

// rightCall names the call that a group's talk belongs in, on the network.
func (tr *trial) rightCall(group string) string {
	for name, groups := range tr.patches {
		if slices.Contains(groups, group) {
			return name
		}
	}
	return group
}

// checkPrivateCalls is the rule that both ends agree on whether a private call is up, if nothing has parted them.
func (tr *trial) checkPrivateCalls() {
	parting := []action.Verb{"coverage", "link", "out-of-range", "cell-load"}
	if slices.ContainsFunc(tr.world.Scenario.Script, func(step setup.Step) bool { return slices.Contains(parting, step.Verb()) }) {
		return
	}
	for _, call := range tr.world.Calls() {
		if ends := call.Members; call.Kind == mcptt.PrivateCall && call.Style == "" && call.Place(ends[0]).InCall != call.Place(ends[1]).InCall {
			tr.fail("only one end is in the private call %s", call.Name)
		}
	}
}

// checkRelays is the rule that a radio stays off the network only by choice, or for want of a relay.
func (tr *trial) checkRelays() {
	for _, group := range tr.groups() {
		for _, m := range group.Members {
			relay := slices.IndexFunc(group.Members, func(other *event.Member) bool {
				place := group.Place(other)
				onCell := place.Link == field.OnNetwork || place.Relays
				return onCell && (other.Role < field.Dispatcher || place.Relays) && other.Gateway == nil && !tr.apart[[2]*event.Member{m, other}]
			})
			if group.Place(m).Link == field.ProSe && !tr.radios[m].wantsDirect && relay >= 0 {
				tr.fail("%s stays on ProSe though %s could be its relay", m.Name, group.Members[relay].Name)
			}
		}
	}
}

func (tr *trial) checkAlerts() {
	for _, m := range tr.world.Members() {
		group := tr.radios[m].alert
		if group == nil || !m.Status.Alerting || !able(m, group) {
			continue
		}
		for _, other := range tr.audience(m, group) {
			if !tr.radios[other].alerts[m] {
				tr.fail("%s does not show the alert of %s", other.Name, m.Name)
			}
		}
	}
}

// checkCall is the rule that a member's talk goes to the right call, and that an emergency of theirs shows in it.
func (tr *trial) checkCall(m *event.Member, group *event.Call) {
	v, call := tr.radios[m], talkCall(m, group)
	if !able(m, group) {
		return
	}
	if group.Place(m).Link.Networked() && v.regrouped == "" && call.Name != tr.rightCall(group.Name) {
		tr.fail("%s talks in %s, not in %s", m.Name, call.Name, tr.rightCall(group.Name))
	}
	if group.Place(m).Link.Networked() && v.regrouped == group.Name && call.Style != event.AdHoc {
		tr.fail("%s has not been regrouped", m.Name)
	}
	if !v.declared[group.Name] || v.wandered {
		return
	}
	for _, other := range append(tr.audience(m, group), m) {
		// A call waits for its first member to answer, so one with nobody in reach may not be up yet.
		if shown, isIn := tr.radios[other].types[call]; shown != mcptt.Emergency && (other != m || isIn) {
			tr.fail("%s shows %s as %q during the emergency of %s", other.Name, call.Name, shown, m.Name)
		}
		if other != m && !tr.radios[other].troubled[[2]string{m.Name, group.Name}] {
			tr.fail("%s is not shown the emergency of %s", other.Name, m.Name)
		}
	}
}

// checkFloor has one of a group talk on one side of the network's edge, and all who can must hear it. Then
// someone of higher rank presses, and must get the floor and be heard too.
func (tr *trial) checkFloor(group *event.Call, side func(field.Link) bool) {
	speakers := slices.DeleteFunc(slices.Clone(group.Members), func(m *event.Member) bool {
		call := talkCall(m, group)
		return !able(m, group) || !side(call.Place(m).Link) || !tr.mayTalk(m, group) || len(tr.audience(m, group)) == 0
	})
	// A cell with one bearer, or a confirmed call, may rightly keep anyone waiting.
	if len(speakers) == 0 || tr.world.Scenario.Incident.Bearers > 0 || tr.fault != "" {
		return
	}
	first := speakers[uint64(tr.world.Seed)%uint64(len(speakers))]
	if group.Group.Confirm == nil || tr.radios[first].declared[group.Name] {
		tr.checkHeard(first, group)
	}
	for _, m := range speakers {
		inEmergency := tr.radios[m].declared[group.Name] && !tr.radios[first].suspect
		dispatches := m.Role >= field.Dispatcher && first.Role < field.Dispatcher && !tr.radios[first].suspect && group.Group.Confirm == nil &&
			tr.inRangeOfAll(first, m)
		if m != first && (inEmergency || dispatches) && talkCall(m, group) == talkCall(first, group) {
			tr.checkHeard(m, group)
			tr.do(m, &action.Withdraw{}, group.Name)
			break
		}
	}
	if next := speakers[uint64(tr.world.Seed+1)%uint64(len(speakers))]; next != first && tr.talking(first) && !tr.radios[first].suspect {
		tr.checkNewEmergency(next, group)
	}
	tr.do(first, &action.Withdraw{}, group.Name)
	tr.wait(2 * time.Second)
}

// checkNewEmergency has a member who is waiting for the floor, or has been refused it, declare an emergency.
// Everyone must see it soon, and the button that is still held must get the floor.
func (tr *trial) checkNewEmergency(m *event.Member, group *event.Call) {
	tr.do(m, &action.Press{}, group.Name)
	tr.wait(500 * time.Millisecond)
	tr.do(m, &action.Emergency{}, group.Name)
	call, limit := talkCall(m, group), floorBound
	if call.Place(m).Link == field.ProSe {
		limit = 3 * time.Second
	}
	for _, other := range tr.audience(m, group) {
		// A relay loses about one message in six to a remote who is talking, and SIP doubles its wait each time. The
		// line that names the member comes by a way of its own, and will do there.
		shown := func() bool {
			named := tr.radios[other].troubled[[2]string{m.Name, group.Name}]
			return tr.radios[other].types[call] == mcptt.Emergency || named && call.Place(other).Link == field.Relay
		}
		if !tr.await(limit, shown) {
			tr.fail("%s is slow to show the emergency of %s", other.Name, m.Name)
		}
	}
	if !tr.await(floorBound, func() bool { return tr.talking(m) }) {
		tr.fail("%s declares an emergency with the button down, and does not get the floor in %s", m.Name, group.Name)
	}
	tr.do(m, &action.Withdraw{}, group.Name)
	tr.do(m, &action.Downgrade{}, group.Name)
}

// inRangeOfAll reports whether nobody is hidden from anybody. Only an emergency gets past a hidden talker.
func (tr *trial) inRangeOfAll(members ...*event.Member) bool {
	for pair, apart := range tr.apart {
		if apart && slices.Contains(members, pair[0]) {
			return false
		}
	}
	return true
}

func (tr *trial) checkHeard(m *event.Member, group *event.Call) {
	tr.do(m, &action.Press{}, group.Name)
	// An ordinary press may fail on a lossy link, and its member then tries again.
	for try := 1; !tr.await(floorBound, func() bool { return tr.talking(m) }); try++ {
		if tr.radios[m].declared[group.Name] || try == 3 {
			tr.fail("%s, of the highest rank, does not get the floor in %s", m.Name, group.Name)
			return
		}
		tr.do(m, &action.Release{}, group.Name)
		tr.do(m, &action.Press{}, group.Name)
	}
	began := tr.world.Now()
	for _, other := range tr.audience(m, group) {
		if !tr.await(settling, func() bool { return tr.radios[other].heard[m] > began || !tr.talking(m) || other.Status.ScanOne }) {
			tr.fail("%s does not hear %s in %s", other.Name, m.Name, group.Name)
		}
	}
}

// checkStandDown brings everyone onto the network, and has each end what they began. Nothing may be left showing.
func (tr *trial) checkStandDown() {
	s := tr.world
	tr.do(nil, &action.SetLink{Link: field.OnNetwork}, "")
	tr.wait(2 * time.Second)
	if slices.ContainsFunc(s.Members(), func(m *event.Member) bool { return m.Status.Inhibited }) {
		return
	}
	for _, m := range s.Members() {
		tr.do(m, &action.CancelAlert{}, "")
	}
	for range 2 { // what a member hangs up on, or is moved out of, may leave an emergency in another call
		for _, m := range s.Members() {
			for _, call := range m.Calls() {
				if call.Kind != mcptt.BroadcastCall && tr.radios[m].suspect {
					tr.do(m, &action.Select{Call: call.Name}, "")
					tr.do(m, &action.Downgrade{}, "")
				}
			}
			for _, group := range tr.groupsOf(m) {
				if tr.radios[m].suspect {
					tr.do(m, &action.Downgrade{}, group.Name)
				}
			}
		}
		tr.wait(2 * time.Second)
	}
	for _, m := range s.Members() {
		v := tr.radios[m]
		for call, shown := range v.types {
			if shown != mcptt.Normal {
				tr.fail("%s still shows %s as %s after everyone has stood down", m.Name, call.Name, shown)
			}
		}
		for of, showing := range v.alerts {
			if showing {
				tr.fail("%s still shows the alert of %s after everyone has stood down", m.Name, of.Name)
			}
		}
		for whose, showing := range v.troubled {
			if showing {
				tr.fail("%s still shows the emergency of %s after everyone has stood down", m.Name, whose[0])
			}
		}
		for call, open := range v.asking {
			if open {
				tr.fail("the press of %s in %s never had an outcome", m.Name, call.Name)
			}
		}
	}
}

func (r randomScript) scenario(t rapid.TB) *scenario.Scenario {
	sc := parse(t, "duration: 1h\n"+r.cast.String())
	sc.Script = r.steps // which is many times quicker than reading them
	return sc
}

// TestTheRulesHoldForAnyScript mixes every action, role, link and change of coverage. A failure is shrunk to a
// short scenario file.
func TestTheRulesHoldForAnyScript(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		script := randomScripts.Draw(t, "scenario")
		sc := script.scenario(t)
		tr := play(sc, script.end(), time.Hour)
		played := tr.digest.sum
		tr.examine()
		if again := play(sc, script.end(), 37*time.Millisecond); again.digest.sum != played {
			tr.fail("a second run gives other events")
		}
		if tr.fault != "" {
			t.Fatal(tr.fault)
		}
	})
}

func TestAScriptPrintsAsTheScenarioThatItIs(t *testing.T) {
	for seed := range 50 {
		script := randomScripts.Example(seed)
		printed := play(parse(t, script.GoString()), script.end(), time.Hour)
		if printed.digest.sum != play(script.scenario(t), script.end(), time.Hour).digest.sum {
			t.Errorf("this runs differently as a file:%#v", script)
		}
	}
}
