package access

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"ptt-tui/engine/internal/files/scenario"
)

func solve(t *testing.T, members int, overrides ...string) *Model {
	t.Helper()
	sc, err := scenario.Parse(scenario.Source{Name: "test", Data: []byte("groups: [{members: [A, B]}]")}, overrides...)
	if err != nil {
		t.Fatal(err)
	}
	return Solve(sc, members)
}

// The figures are the paper's Tables 4, 5, 7 and 8. It has no mean for B and C where the probe always comes too late.
func TestThePapersMethodGivesItsTables(t *testing.T) {
	for _, want := range []struct {
		period                               int
		b, c, d                              float64
		probesLost, requestsLost, secondCall float64
	}{
		{40, 184.46, 226.43, 78.03, 0.132, 0.112, 0.176},
		{60, 221.95, 293.82, 108.13, 0.140, 0.126, 0.378},
		{80, 263.45, 364.47, 138.98, 0.092, 0.071, 0.513},
		{120, 342.81, 503.17, 199.63, 0.059, 0.058, 0.904},
		{160, 0, 0, 260.22, 0.052, 0.051, 1},
		{240, 0, 0, 379.80, 0.024, 0.024, 1},
		{280, 0, 0, 440.32, 0.025, 0.025, 1},
		{320, 0, 0, 500.85, 0.026, 0.025, 1},
	} {
		if testing.Short() && want.period > 160 {
			continue
		}
		cases := solve(t, 1, fmt.Sprintf("network.sidelink.period=%dms", want.period)).Cases
		for i, mean := range []float64{want.b, want.c, want.d} {
			got := cases[1+i].Kept.Mean
			if got == nil && mean != 0 {
				t.Errorf("period %d, case %s: no mean, want %.2f", want.period, cases[1+i].Case, mean)
			} else if got != nil && math.Abs(*got-mean) > 0.1 {
				t.Errorf("period %d, case %s: mean %.2f, want %.2f", want.period, cases[1+i].Case, *got, mean)
			}
		}
		probe, request := cases[2].Kept, cases[3].Kept
		if off := max(math.Abs(probe.Discarded-want.probesLost), math.Abs(request.Discarded-want.requestsLost), math.Abs(probe.Wrong-want.secondCall)); off > 0.003 {
			t.Errorf("probes %+v and requests %+v, want %+v", probe, request, want)
		}
	}
}

// At best a probe is answered 4 ms, a period and 8.93 ms after the press. Floor Granted then takes the answerer's next block.
func TestTheQuickestPreEmptionOnJoining(t *testing.T) {
	for period, want := range map[int]float64{40: 52.93 + 40, 60: 72.93 + 60, 80: 92.93 + 32} {
		if got := *solve(t, 1, fmt.Sprintf("network.sidelink.period=%dms", period)).Cases[1].Min; math.Abs(got-want) > 0.01 {
			t.Errorf("period %d: %.2f ms, want %.2f", period, got, want)
		}
	}
}

func TestADeadChannelAnswersNothing(t *testing.T) {
	m := solve(t, 3, "network.sidelink.error_rates=[1,1,1,1]")
	if d := m.Cases[3]; d.Mean != nil || d.Wrong != 1 || d.Kept != nil || len(m.Safe) > 0 {
		t.Errorf("case D is %+v, and the safe timers %v", d, m.Safe)
	}
	if text := m.Text(); strings.Contains(text, "NaN") || !strings.Contains(text, "none will do") {
		t.Error(text)
	}
}

func TestSafeTimersKeepWrongDecisionsRare(t *testing.T) {
	periods := []string{"network.sidelink.period=40ms"}
	if !testing.Short() {
		periods = append(periods, "network.sidelink.period=240ms")
	}
	for _, period := range periods {
		safe := solve(t, 1, period).Safe
		for name, letter := range map[string]byte{"TFG1": 'C', "T201": 'D', "TFP1": 'G'} {
			wrong := func(value float64) float64 {
				return solve(t, 1, period, fmt.Sprintf("timers.%s=%gms", name, value)).Cases[letter-'A'].Wrong
			}
			if at, below := wrong(safe[name]), wrong(safe[name]-10); at >= safeChance || below < safeChance {
				t.Errorf("%s: %s = %g ms leaves %g wrong, and 10 ms less %g", period, name, safe[name], at, below)
			}
		}
	}
}

// With no errors a request waits 4 to 44 ms for its period, and is answered in the next, 8.93 to 15.93 ms in.
func TestAPerfectChannelAsATable(t *testing.T) {
	m := solve(t, 1, "network.sidelink.error_rates=[0,0,0,0]", "network.sidelink.half_duplex=none", "timers.TFG1=1s")
	text := strings.Join(strings.Fields(m.Text()), " ")
	for _, want := range []string{
		"A starts a group call 1000.00 1000.00 1000.00 0.0000",
		"D is in the call and pre-empts 52.93 76.43 99.93 0.0000",
		"E is in a silent call 120.00 120.00 120.00 0.0000",
		fmt.Sprintf("two separate means is %.2f.", *m.Cases[2].Mean-120+76.43),
		"discarded mean wrong decision B joins",
		"D is in the call and pre-empts 0.0000 76.43 0.0000 Timer values",
		"T201 = 40 ms",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in\n%s", want, m.Text())
		}
	}
}
