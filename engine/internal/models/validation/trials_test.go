package validation

import (
	"fmt"
	"testing"

	"ptt-tui/engine/internal/testbed"
)

// perfect is a link that loses nothing, with time for a probe to be answered.
var perfect = []string{"network.sidelink.error_rates=[0,0,0,0]", "network.sidelink.half_duplex=none", "timers.TFG1=400ms"}

func TestEachCaseIsSetUpAsThePaperHasIt(t *testing.T) {
	link := sidelink{period: 40, more: perfect}
	for i, form := range link.closedForms() {
		letter := byte('A' + i)
		got := link.measure(letter, 40, 1)
		testbed.Equal(t, fmt.Sprintf("the right and kept trials of %c", letter), []int{got.all.right, got.kept.right}, []int{40, 40})
		// A press's moment spreads its time evenly over a period, so the mean of 40 has a deviation of 1.8 ms.
		testbed.Near(t, fmt.Sprintf("the mean of %c", letter), got.all.mean(), *form.Mean, 6)
	}
}

func TestTakingTheFloorUnansweredIsWrongOnlyIfSomeoneHoldsIt(t *testing.T) {
	hasty := sidelink{period: 40, more: append([]string{"timers.T201=1ms"}, perfect...)}
	for letter, wrong := range map[byte]int{'A': 0, 'B': 5, 'C': 0, 'D': 5, 'E': 0, 'H': 5} {
		got := hasty.measure(letter, 5, 1)
		testbed.Equal(t, fmt.Sprintf("the wrong and kept trials of %c", letter), []int{got.all.wrong, int(got.kept.presses())}, []int{wrong, 5})
	}
}

func TestATrialThatCannotBeSetUpIsNotCounted(t *testing.T) {
	deaf := sidelink{period: 40, more: []string{"network.sidelink.error_rates=[1,1,1,1]"}}
	for _, letter := range []byte("BCDEH") {
		testbed.Equal(t, fmt.Sprintf("the trials of %c", letter), deaf.measure(letter, 3, 1), tally{})
	}
}

func TestTrialsDependOnTheSeedAlone(t *testing.T) {
	link := sidelink{period: 60}
	first := link.measure('D', 5, 1)
	testbed.Equal(t, "the same seed", link.measure('D', 5, 1), first)
	testbed.Equal(t, "whether another differs", link.measure('D', 5, 2) != first, true)
}

func TestSettingsFollowThePeriod(t *testing.T) {
	testbed.Equal(t, "a timer", timer("T201", 6, "x=1")(80), sidelink{period: 80, more: []string{"timers.T201=480ms", "x=1"}})
	tallies := newReport(2, 1).across(3, 'E', with())
	testbed.Equal(t, "three unanswered requests", cases{'E': tallies}.means('E', everyTrial)[:3], []float64{120, 180, 240})
}

func TestABadSettingIsNeverMeasured(t *testing.T) {
	defer func() { testbed.Contains(t, fmt.Sprint(recover()), "period must be") }()
	sidelink{period: 41}.scenario()
}
