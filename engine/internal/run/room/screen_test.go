package room

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/view"
)

// album keeps what a seat shows at each moment of interest.
type album struct {
	*trial
	strings.Builder
	logged int
}

func (a *album) shoot(title string) {
	v := a.seats[0].Snapshot()
	fmt.Fprintf(a, "# %s, at %.1f s\n%s | %s | %d %s: %s\n", title, v.Now.Seconds(), v.Call, strings.Join(v.Settings, ", "), v.State, v.Headline, v.Detail)
	for _, row := range [][2]string{
		{"alarm", v.Alarm}, {"queue", strings.Join(v.Queue, ", ")}, {"others", strings.Join(v.OtherCalls, ", ")},
		{"delays", strings.TrimSpace(v.Access + " " + v.Latency + " " + v.LatencyParts)},
	} {
		if row[1] != "" {
			fmt.Fprintf(a, "%s: %s\n", row[0], row[1])
		}
	}
	for _, m := range v.Crew {
		fmt.Fprintf(a, "  %s, %s, %d, %s, you %t, active %t, %d turns\n", m.Name, m.Link, m.Priority, m.State, m.You, m.Active, len(m.Turns))
	}
	if v.Console != nil {
		fmt.Fprintf(a, "console: %+v\n", *v.Console)
	}
	for _, line := range v.Log[a.logged:] {
		fmt.Fprintf(a, "  %5.2f %t %t %s\n", line.At.Seconds(), line.Caption, line.Warning, line.Text)
	}
	a.logged = len(v.Log)
	a.WriteString("\n")
}

// until lets the session's time come, and takes a picture.
func (a *album) until(seconds float64, title string) {
	wait(time.Duration(seconds*float64(time.Second)) - a.seats[0].Snapshot().Now)
	a.shoot(title)
}

func (a *album) key(id view.CommandID, then time.Duration) {
	a.do(0, id, then)
	a.shoot(string(id))
}

func (a *album) line(label string, then time.Duration) {
	a.pick(0, label, then)
	a.shoot(label)
}

func (a *album) menu() {
	for _, c := range a.seats[0].Commands() {
		fmt.Fprintf(a, "%s = %s\n", c.Label, c.ID)
	}
	a.WriteString("\n")
}

func photograph(t *testing.T, name, yaml, member string, take func(*album)) {
	synctest.Test(t, func(t *testing.T) {
		a := &album{trial: open(t, yaml, func(_ *Options, cards []*card) { cards[0].err = errors.New("none") }, member)}
		take(a)
		testbed.Golden(t, name, a.String())
	})
}

func TestTheScreenFollowsTheFloor(t *testing.T) {
	const yaml = `
timers: {T2: 5s, T3: 1s}
groups: [{name: Fire, keep_place: yes, members: [{name: Command, priority: 3, location: Front}, Engine 2, Truck 1]}]
script:
  - {at: 14s, who: Truck 1, hold: 4s}
  - {at: 24s, who: Command, hold: 1s}
  - {at: 30s, who: Command, say: "1 2 3 4 5 6"}
  - {at: 30.5s, who: Truck 1, hold: 6s}`
	photograph(t, "floor.txt", yaml, "Engine 2", func(a *album) {
		a.shoot("no call")
		a.key(view.Press, 50*ms)
		a.until(1, "talking")
		a.until(4.6, "warned")
		a.until(7, "timed out")
		a.key(view.Release, 2400*ms)
		a.until(9.7, "the refusal has had its time")
		a.until(15, "receiving")
		a.key(view.Press, 300*ms)
		a.key(view.Release, 7*time.Second)
		a.key(view.Press, 2*time.Second)
		a.key(view.Release, 4*time.Second)
		a.key(view.ToggleQueueing, 3*time.Second)
		a.key(view.Press, 300*ms)
		a.menu()
		a.do(0, view.Release, 0)
		a.until(37, "a kept place")
		a.key(view.TogglePause, time.Second)
	})
}

func TestTheScreenFollowsCallsAndEmergencies(t *testing.T) {
	const yaml = `
groups:
  - {name: Fire, members: [{name: Dispatch, role: dispatcher}, Engine 2, {name: County, gateway: analogue}]}
  - {name: Tac, link: relay, members: [Truck 1, Engine 2]}
script:
  - {at: 1s, who: Truck 1, hold: 2s}
  - {at: 4s, who: Truck 1, do: imminent-peril}
  - {at: 4s, who: Dispatch, do: alert}
  - {at: 4s, who: County, do: call-back, to: Engine 2}
  - {at: 8s, who: Truck 1, do: downgrade}
  - {at: 8s, who: Dispatch, do: cancel-alert}
  - {at: 11s, who: Dispatch, do: private-call, to: Engine 2, answer: manual}
  - {at: 15s, who: Dispatch, do: private-call, to: Engine 2, answer: manual}
  - {at: 30s, who: Dispatch, do: inhibit, to: Engine 2}
  - {at: 32s, who: Dispatch, do: uninhibit, to: Engine 2}`
	photograph(t, "calls.txt", yaml, "Engine 2", func(a *album) {
		a.until(2, "another group talks")
		a.until(5, "others in trouble")
		a.key(view.NextCall, time.Second)
		a.key(view.NextCall, 4*time.Second)
		a.until(12, "ringing")
		a.key(view.HangUp, 4*time.Second)
		a.key(view.Answer, time.Second)
		a.key(view.HangUp, time.Second)
		a.line("Private call to Dispatch, ringing first", time.Second)
		a.key(view.HangUp, time.Second)
		a.line("Broadcast to the group with my next press", time.Second)
		a.key(view.HangUp, time.Second)
		a.key(view.ToggleAlert, time.Second)
		a.key(view.ToggleAlert, 6*time.Second)
		a.key(view.Press, 2*time.Second)
		a.key(view.Release, 0)
		a.until(34, "working again")
		a.line("Coverage for you: none", 3*time.Second)
	})
}

func TestTheScreenFollowsTheSettings(t *testing.T) {
	photograph(t, "settings.txt", "groups: [{name: Fire, members: [Command, Engine 2, Truck 1]}]", "Engine 2", func(a *album) {
		for _, id := range []view.CommandID{view.LessDelay, view.MoreDelay, view.MoreDelay, view.NextMonitor} {
			a.do(0, id, 0)
		}
		a.pick(0, "Turn dual floor on", 0)
		a.pick(0, "Cell load 70%", 0)
		a.key(view.LessDelay, 100*ms)
		a.key(view.Press, time.Second)
		a.key(view.PreEmpt, time.Second)
		a.do(0, view.Release, 5*time.Second)
		for _, label := range []string{
			"Turn cell priority off", "Mark me not available", "Withhold my location", "Under dual floor hear only the overrider",
			"Scan mode: hear one call at a time", "Stop scanning Fire", "Put Command out of my range, off-network",
		} {
			a.pick(0, label, 0)
		}
		a.do(0, view.NextMonitor, 0)
		a.key(view.NextLink, time.Second)
		a.key(view.NextLink, 2*time.Second)
		a.do(0, view.Press, time.Second)
		a.key(view.Contend, time.Second)
		a.do(0, view.Release, 5*time.Second)
		a.line("Deaffiliate from Fire", time.Second)
		a.menu()
	})
}

func TestADispatcherSeesTheWholeIncident(t *testing.T) {
	const yaml = `
groups:
  - {name: Fire, queueing: yes, members: [{name: Dispatch, role: dispatcher}, {name: Engine 2, agency: Fire, location: Roof, max_priority: 3}, Truck 1]}
  - {name: Police, members: [{name: Unit 12, area: North, link: prose}, Unit 14]}
script:
  - {at: 1s, who: Engine 2, hold: 3s}
  - {at: 1.5s, who: Truck 1, hold: 1s}
  - {at: 1s, who: Engine 2, do: request-priority}
  - {at: 1s, who: Truck 1, do: call-back, to: Dispatch}
  - {at: 1s, who: Unit 14, do: emergency}
  - {at: 3s, who: Truck 1, do: alert}`
	photograph(t, "dispatch.txt", yaml, "Dispatch", func(a *album) {
		a.until(2, "busy")
		a.until(5, "an alert")
		a.menu()
		a.pick(0, "Inhibit Engine 2", 0)
		a.pick(0, "Regroup Truck 1 into the ad hoc group", 0)
		a.line("Patch Fire and Police", 2*time.Second)
		a.pick(0, "Uninhibit Engine 2", 0)
		a.pick(0, "Ungroup: end the ad hoc group", 0)
		a.line("Unpatch Fire (ends Fire + Police)", 3*time.Second)
	})
}

func TestTheTimelineAndTheLogAreBounded(t *testing.T) {
	var st status
	for second := range time.Duration(300) {
		st.enter(view.Talk, second*time.Second)
		st.enter(view.Idle, second*time.Second+500*ms)
	}
	testbed.Equal(t, "the first turn kept", st.turns[0], view.Turn{From: 179 * time.Second, To: 179500 * ms, State: view.Talk})
	var b board
	for range 300 {
		b.add(view.Line{})
	}
	testbed.Equal(t, "the lines kept", len(b.log), 101)
}

func TestAnActionWithNoPlaceInTheMenuIsListedLast(t *testing.T) {
	w := testbed.World(t, pair)
	m := &menu{Seat: &Seat{world: w, you: w.Member("Engine 2")}, placed: map[action.Verb]bool{"join": true}}
	m.otherLines()
	var labels string
	for _, line := range m.lines {
		labels += line.label + "\n"
	}
	testbed.Contains(t, labels, "Ask Command to call back\nAsk Truck 1 to call back\n", "Request priority\n")
	for _, unwanted := range []string{"Join", "Radio check", "out of my range", "\n\n"} {
		testbed.Equal(t, "the list has "+unwanted, strings.Contains(labels, unwanted), false)
	}
}

func TestAnsweringWithNoCallRingingDoesNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		tr := open(t, pair, nil, "Engine 2")
		tr.do(0, view.Answer, time.Second)
		testbed.Equal(t, "the log", tr.log(0), "")
	})
}

func TestTheOtherCallsAreThoseThatCanBeSelected(t *testing.T) {
	const yaml = `
groups:
  - {name: Fire, members: [{name: Dispatch, role: dispatcher}, Engine 2]}
  - {name: Police, members: [Dispatch, Engine 2]}
  - {name: Tac, members: [Dispatch, Engine 2]}
script: [{at: 1s, who: Dispatch, do: patch, to: [Fire, Police]}]`
	synctest.Test(t, func(t *testing.T) {
		tr := open(t, yaml, nil, "Engine 2")
		wait(3 * time.Second)
		for _, want := range []string{"Fire + Police [Tac]", "Tac [Fire + Police]", "Fire + Police [Tac]"} {
			v := tr.seats[0].Snapshot()
			testbed.Equal(t, "the calls", fmt.Sprint(v.Call, " ", v.OtherCalls), want)
			tr.do(0, view.NextCall, time.Second)
		}
	})
}

func TestTheActionsDoNotGrowWithTheIncident(t *testing.T) {
	count := func(groups int) (commands, actions int) {
		yaml := "groups:\n  - {name: Control, members: [{name: Dispatch, role: dispatcher}, Clerk]}\n"
		for i := range groups {
			yaml += fmt.Sprintf("  - {name: Group %d, members: [Dispatch, A%[1]d, B%[1]d]}\n", i)
		}
		synctest.Test(t, func(t *testing.T) {
			headings, ways := map[string]bool{}, map[[3]string]bool{}
			for _, c := range open(t, yaml, nil, "Dispatch").seats[0].Commands() {
				heading := cmp.Or(c.Action, c.Label)
				headings[heading], ways[[3]string{heading, c.Objects[0], c.Objects[1]}] = true, true
				commands++
			}
			testbed.Equal(t, "the ways to a command", len(ways), commands)
			actions = len(headings)
		})
		return commands, actions
	}
	_, few := count(2)
	commands, many := count(20)
	if many != few || commands < 1000 {
		t.Errorf("%d actions became %d, for %d commands", few, many, commands)
	}
}
