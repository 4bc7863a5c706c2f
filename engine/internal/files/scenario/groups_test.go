package scenario_test

import (
	"fmt"
	"testing"
	"time"

	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/engine/internal/vocab/talk"
)

func TestAGroupsKeys(t *testing.T) {
	for keys, want := range map[string]setup.Group{
		"":                         {},
		"link: ProSe":              {Link: field.ProSe},
		"queueing: yes":            {Queueing: true},
		"queue_limit: 3":           {QueueLimit: 3},
		"keep_place: yes":          {KeepPlace: true},
		"dual_floor: yes":          {DualFloor: true},
		"cut_in: yes":              {CutIn: true},
		"acknowledgements: yes":    {Acknowledge: true},
		"answer: manual":           {AskUser: true},
		"admission: queue":         {},
		"admission: pre-empt":      {Rules: setup.Rules{PreEmptive: true}},
		"parent: last":             {Rules: setup.Rules{Parent: "Last"}},
		"confirm: [b, A]":          {Rules: setup.Rules{Confirm: []string{"B", "A"}}},
		"confirm: B, parent: Last": {Rules: setup.Rules{Confirm: []string{"B"}, Parent: "Last"}},
	} {
		got := *testbed.Scenario(t, "groups: [{members: [C]}, {members: [A, B], "+keys+"}, {name: Last, members: [C]}]").Groups[1]
		want.Number, want.Name, want.Memberships = 2, "Group 2", got.Memberships
		if want.Link == "" {
			want.Link = field.OnNetwork
		}
		testbed.Equal(t, keys, got, want)
	}
}

func TestAMembersProfileMayBeGivenInAnyOfTheirGroups(t *testing.T) {
	for keys, want := range map[string]setup.Profile{
		"":                       {},
		"role: dispatcher":       {Role: field.Dispatcher},
		"agency: Fire":           {Agency: "Fire"},
		"area: North":            {Area: "North"},
		"location: Roof":         {Location: "Roof"},
		"withhold_location: yes": {WithholdLocation: true},
		"relay: yes":             {CanRelay: true},
		"hear_both: no":          {OverriderOnly: true},
		"max_priority: 9":        {MaxPriority: 9},
		"gateway: p25-direct":    {Gateway: &setup.Gateway{Name: "p25-direct", MouthToEar: 221 * ms, Access: 103 * ms}},
		"scan_mode: one":         {ScanOne: true},
		"scan_mode: mixed":       {},
		"scan: [h, g]":           {Scan: []string{"H", "G"}},
		"scan: none":             {Scan: []string{}},
	} {
		described := "[{name: A, " + keys + "}]"
		for _, lists := range [][2]string{{described, "[a]"}, {"[A]", described}} {
			sc := testbed.Scenario(t, fmt.Sprintf("groups: [{name: G, members: %s}, {name: H, members: %s}]", lists[0], lists[1]))
			testbed.Equal(t, fmt.Sprint(lists), sc.Members[0].Profile, want)
		}
	}
	sc := testbed.Scenario(t, "groups: [{name: None, members: [{name: A, scan: none}]}]")
	testbed.Equal(t, "the scan list with a group called None", sc.Members[0].Scan, []string{"None"})
}

func TestMembersAreNumberedVoicedAndRanked(t *testing.T) {
	sc := testbed.Scenario(t, `
groups:
  - members: [A, {name: B, priority: 4}, {name: C, role: supervisor, receive_only: yes}, {name: D, link: none}]
  - members: [{name: a, priority: 9}, {name: B, priority: 0}, {name: E, link: prose}, {name: F, voice: kal16, role: dispatcher, priority: 2}]`)
	var got []string
	for _, g := range sc.Groups {
		for _, m := range g.Memberships {
			got = append(got, fmt.Sprintf("%d %s %s own %d here %d %t %q", m.Number, m.Name, m.Voice, m.Priority, m.GroupPriority, m.ReceiveOnly, m.Link))
		}
	}
	testbed.Equal(t, "the memberships", got, []string{
		`1 A rms own 9 here 9 false ""`, `2 B slt own 4 here 4 false ""`, `3 C awb own 3 here 3 true ""`, `4 D kal16 own 1 here 1 false "none"`,
		`1 A rms own 9 here 9 false ""`, `2 B slt own 4 here 0 false ""`, `5 E rms own 1 here 1 false "prose"`, `6 F kal16 own 2 here 2 false ""`,
	})
	testbed.Equal(t, "the number of members", len(sc.Members), 6)
}

func TestPushers(t *testing.T) {
	usual := talk.Normal{Mean: 5 * time.Second, Deviation: 1414 * ms}
	for keys, want := range map[string]setup.Pushers{
		"orchestrated": {VoiceActivity: 0.5, SessionActivity: 1, Spurts: talk.Spurts, Sessions: talk.Sessions},
		"{voice_activity: 0.2, session_activity: 0.3, contention: 0.4}": {
			VoiceActivity: 0.2, SessionActivity: 0.3, Contention: 0.4, Spurts: talk.Spurts, Sessions: talk.Sessions,
		},
		"automatic":                      {Automatic: true, Gap: usual, Hold: usual},
		"{gap: 2s}":                      {Automatic: true, Gap: talk.Normal{Mean: 2 * time.Second}, Hold: usual},
		"{hold: {mean: 1s, stddev: 3s}}": {Automatic: true, Gap: usual, Hold: talk.Normal{Mean: time.Second, Deviation: 3 * time.Second}},
		"{gap: 6ms, hold: 4ms}":          {Automatic: true, Gap: talk.Normal{Mean: 6 * ms}, Hold: talk.Normal{Mean: 4 * ms}},
	} {
		testbed.Equal(t, keys, *testbed.Scenario(t, "groups: [{members: [A], pushers: "+keys+"}]").Groups[0].Pushers, want)
	}
}

func TestFaultsInGroups(t *testing.T) {
	const needsGroups = `1: a scenario needs groups, such as "groups: [{name: Fireground, members: [Command, Engine 2]}]"`
	checkVerdicts(t, []verdict{
		{"name: x", needsGroups},
		{"groups: []", needsGroups},
		{"operator: A", needsGroups},
		{"groups: [{name: G}]", `1: group "G" needs members, such as "members: [Command, Engine 2]"`},
		{"groups: [{name: G, members: [A]}, {name: g, members: [A]}]", `1: each group needs a name of its own, and "g" is empty or taken`},
		{`groups: [{name: "", members: [A]}]`, `1: each group needs a name of its own, and "" is empty or taken`},
		{"groups: [{name: G, members: [{priority: 1}]}]", `1: a member of "G" has no name`},
		{"groups: [{name: G, members: [A, a]}]", `1: "a" is in "G" twice`},
		{"groups: [{link: none, members: [A]}]", `1: link cannot be "none"; the choices are on-network, relay, prose`},
		{"groups: [{members: [A], pushers: {gap: 5ms, hold: 4ms}}]", "1: the means of gap and hold must add up to 10ms or more"},
		{"groups: [{name: G, members: [A], parent: Zulu}]", `1: there is no group "Zulu"; the choices are G`},
		{"groups: [{name: G, members: [A], parent: G}]", `1: "G" cannot be below "G", which is itself or below it`},
		{"groups: [{name: G, members: [A], parent: H}, {name: H, members: [A], parent: G}]", `1: "H" cannot be below "G", which is itself or below it`},
		{"groups: [{name: G, members: [A], confirm: [A, B]}, {members: [B]}]", `1: "B" is not a member of "G"`},
		{"groups: [{name: G, members: [{name: A, scan: [G, H]}]}, {name: H, members: [B]}]", `1: "A" is not a member of "H"`},
	})
}
