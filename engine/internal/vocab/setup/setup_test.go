package setup_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/setup"
)

const city = `
groups:
  - {name: City, members: [Chief, Command]}
  - {name: Fire, parent: City, members: [Command, Engine 2]}
  - {name: Roof, parent: Fire, members: [Truck 1]}
`

func TestGroupsAndTheirHierarchy(t *testing.T) {
	sc := testbed.Scenario(t, city)
	top, fire, roof := sc.Groups[0], sc.Groups[1], sc.Groups[2]
	testbed.Equal(t, "below", []bool{sc.Below(roof, top), sc.Below(fire, fire), sc.Below(fire, roof)}, []bool{true, true, false})
	together := []bool{sc.Together("Command", "Engine 2"), sc.Together("Chief", "Engine 2"), sc.Together("Chief", "Chief")}
	testbed.Equal(t, "together", together, []bool{true, false, false})
	testbed.Equal(t, "the groups of Command", sc.GroupsOf("Command"), []*setup.Group{top, fire})
	testbed.Equal(t, "all groups", sc.Groups, []*setup.Group{top, fire, roof})
}

func TestAPersonSitsWhereTheScriptLeavesRoom(t *testing.T) {
	const busy = "script: [{at: 1s, who: Chief, hold: 1s}"
	for more, want := range map[string]string{
		"operator: Truck 1": "Truck 1",
		busy + "]":          "Command",
		busy + ", {who: Command, hold: 1s}, {who: Engine 2, hold: 1s}, {who: Truck 1, hold: 1s}]": "Chief",
	} {
		testbed.Equal(t, more, testbed.Scenario(t, city+more).DefaultSeat(), want)
	}
}

func TestASequenceRunsToTheNextStartOrAnEnd(t *testing.T) {
	script := []setup.Step{{}, {}, {Timed: true}, {Command: action.Command{Action: &action.End{}}}, {}, {When: setup.Denied}}
	var following []int
	for i := range script {
		following = append(following, setup.Following(script, i))
	}
	testbed.Equal(t, "following", following, []int{1, -1, 3, -1, -1, -1})
	testbed.Equal(t, "ends", []bool{(&setup.Scenario{Script: script}).Ends(), (&setup.Scenario{Script: script[:3]}).Ends()}, []bool{true, false})
}

func TestWhichChecksAStepMakesPossible(t *testing.T) {
	for want, step := range map[string]setup.Step{
		"in-turn answers reply-time": {Command: action.Command{Who: "You"}, Holds: true},
		"emergency-button":           {Command: action.By("You", &action.Alert{})},
		"actions":                    {Command: action.By("You", &action.Join{})},
		"silence":                    {Silence: new(true)},
		"questions":                  {Ask: &setup.Question{}},
		"":                           {Command: action.By("Other", &action.Alert{}), Words: &setup.Words{}, Silence: new(false)},
	} {
		var met []string
		for _, c := range setup.Checks {
			if c.Needs.MetBy(&setup.Scenario{Operator: "You", Script: []setup.Step{step}}) && !c.Needs.MetBy(&setup.Scenario{}) {
				met = append(met, c.Name)
			}
		}
		testbed.Equal(t, "the checks", strings.Join(met, " "), want)
	}
}

func TestTheUsualLimitsAreThoseOfTheManual(t *testing.T) {
	for check, want := range map[*setup.Check]string{
		setup.WaitForTone: "100ms true", setup.HoldToTheEnd: "100ms true", setup.ReplyTime: "5s false", setup.Length: "15s false",
		setup.DeadAir: "2s false", setup.Yield: "2s false", setup.EmergencyButton: "10s false", setup.Answers: "0s false",
	} {
		testbed.Equal(t, check.Name, fmt.Sprint(check.Limit, " ", check.LimitUnsaid), want)
	}
}

func TestEachLinkHasItsOwnGap(t *testing.T) {
	in := setup.Incident{ToNetwork: 1, ToRelay: 2, ToProSe: 3}
	gaps := []time.Duration{in.Gap(field.OnNetwork), in.Gap(field.Relay), in.Gap(field.ProSe), in.Gap(field.NoCoverage)}
	testbed.Equal(t, "gaps", gaps, []time.Duration{1, 2, 3, 0})
}

func TestGatewaysHaveNISTsDelays(t *testing.T) {
	const want = "[{analogue 77ms 186ms} {p25-direct 221ms 103ms} {p25-phase-1 360ms 648ms} {p25-phase-2 565ms 656ms} {peer 207ms 407ms}] 20ms"
	testbed.Equal(t, "gateways", fmt.Sprint(setup.Gateways, setup.Transcoding), want)
}

// A stored session is played back and replayed from its seed, so the streams must never change.
func TestSeedsAreStableAndApart(t *testing.T) {
	one, two := setup.Seed(1), setup.Seed(2)
	testbed.Golden(t, "seeds.txt", fmt.Sprintln(one.For("a", "b"), one.For("ab"), two.For("a", "b"), one.Stream("a").Uint64()))
}

func TestARecordingComesBeforeTheVoiceBank(t *testing.T) {
	clip := audio.Clip{1, 2, 3}
	testbed.Equal[audio.Source](t, "a recording", (&setup.Words{Voice: "rms", Text: "1 2", Recording: clip}).Sound(), clip)
	if level := (&setup.Words{Voice: "rms", Text: "1 2"}).Sound().Level(); level == 0 {
		t.Error("the bank's digits are silent")
	}
}
