package room

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/run/batch"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/training/review"
	"ptt-tui/engine/view"
)

const ms = time.Millisecond

const pair = `
operator: Engine 2
network: {extra_delay: 200ms}
groups: [{name: Fire, members: [Command, Engine 2, Truck 1]}]
`

const pairDrill = pair + `
objectives: [wait-for-tone, answers, questions]
script:
  - {who: Engine 2, say: "1 2 3"}
  - {who: Truck 1, say: "4 5 6"}
  - {ask: Which?, choices: [a, b], answer: a}
  - {do: end}
`

func TestTwoPeopleEachHaveTheirOwnButtonEarAndScore(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const engine, truck = 0, 1
		tr := open(t, pairDrill, nil, "Engine 2", "Truck 1")
		prompts := func() string { return tr.seats[engine].Snapshot().Prompt + "|" + tr.seats[truck].Snapshot().Prompt }
		states := func() [2]view.State {
			return [2]view.State{tr.seats[engine].Snapshot().State, tr.seats[truck].Snapshot().State}
		}
		wait(2 * time.Second)
		testbed.Equal(t, "the prompts", prompts(), "Say: “1 2 3”|")

		// The first waits for the tone, and is heard by the second exactly as late as the link makes it.
		tr.do(engine, view.Press, 500*ms)
		spoken := tr.cards[engine].speak()
		wait(time.Second)
		testbed.Equal(t, "the states", states(), [2]view.State{view.Talk, view.Receiving})
		tr.do(truck, view.Press, 300*ms)
		testbed.Equal(t, "the states", states(), [2]view.State{view.Talk, view.Denied})
		tr.do(truck, view.Release, 500*ms)
		tr.do(engine, view.Release, 3*time.Second)
		var late time.Duration
		tr.cards[truck].with(func() { late = audio.Duration(firstLoud(tr.cards[truck].played) - spoken) })
		tr.cards[engine].with(func() { testbed.Equal(t, "the talker's own ear is silent", firstLoud(tr.cards[engine].played), -1) })
		testbed.Equal(t, "the prompts", prompts(), "|Say: “4 5 6”")

		// The second speaks before the tone, and gets the question wrong.
		tr.cards[truck].speak()
		wait(100 * ms)
		tr.do(truck, view.Press, 2*time.Second)
		tr.do(truck, view.Release, 3*time.Second)
		right := slices.Index(tr.seats[engine].Snapshot().Choices, "a") + 1
		tr.do(truck, view.Choose(3-right), 100*ms)
		testbed.Equal(t, "the prompts", prompts(), "Which?|")
		tr.do(engine, view.Choose(right), 5*time.Second)

		each := tr.stop()
		testbed.Near(t, "the delay at the ear, in ms", stats.Millis(late), each[engine].Operator.MouthToEar.P50, 3)
		testbed.Equal(t, "the first's tones", tr.cards[engine].tones, []audio.Tone{audio.Permit, audio.NoTone})
		testbed.Equal(t, "the second's", tr.cards[truck].tones, []audio.Tone{audio.Denied, audio.NoTone, audio.Permit, audio.NoTone})
		testbed.Contains(t, tr.log(truck), "before the tone")
		testbed.Equal(t, "the first is told of it", strings.Contains(tr.log(engine), "before the tone"), false)

		whole, err := review.ReadSummary(tr.seats[0].Dir())
		testbed.Check(t, err)
		var seats []string
		for i, s := range whole.Seats {
			seats = append(seats, fmt.Sprintf("%s as %s: %d, %t, %d presses", s.Name, s.Member, *s.Score, *s.Passed, s.Operator.Presses))
			testbed.Equal(t, "the seat's own score", *each[i].Score, *s.Score)
		}
		testbed.Equal(t, "the seats", seats, []string{"Person 1 as Engine 2: 100, false, 1 presses", "Person 2 as Truck 1: 33, false, 2 presses"})
		testbed.Equal(t, "why the first has no pass", whole.Seats[engine].Drill.Withheld, stats.Practice)
		testbed.Contains(t, testbed.List(t, tr.seats[0].Dir()), "heard-2.wav heard.wav", "voice-2.wav voice.wav")

		inputs, err := record.ReadInputs(tr.seats[0].Dir())
		testbed.Check(t, err)
		again := filepath.Join(t.TempDir(), "again")
		replayed, err := batch.Run(t.Context(), testbed.Scenario(t, pairDrill), inputs, batch.Options{Out: again})
		testbed.Check(t, err)
		testbed.Equal(t, "a replay gives the same events", testbed.Read(t, again, record.EventsFile) == tr.events(), true)
		testbed.Equal(t, "and scores", replayed.Seats[truck].Drill, whole.Seats[truck].Drill)
	})
}

func TestASeatActsOnlyAsItsOwnMemberAndRole(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const responder, instructor = 0, 1
		tr := open(t, "groups: [{name: Fire, members: [Command, Engine 2, {name: Chief, role: instructor}]}]", nil, "Engine 2", "Chief")
		for _, c := range []struct {
			seat int
			id   view.CommandID
			want string
		}{
			{responder, `{"do":"press","who":"Command"}`, "You can act only as Engine 2"},
			{responder, `{"do":"coverage","who":"Command","to":["none"]}`, "You can act only as Engine 2"},
			{instructor, `{"do":"alert","who":"Engine 2"}`, "You can act only as Chief"},
			{responder, `{"do":"speech-start","who":"Engine 2","to":["1","0s"]}`, "That is not something that a person can do"},
			{responder, `{"do":"fly"}`, "That is not something that a person can do"},
			{responder, `{"do":"end"}`, "Only an instructor may change the network or the crew"},
			{responder, view.PreEmpt, "Only an instructor may change the network or the crew"},
			{responder, `{"do":"inhibit","who":"Engine 2","to":["Command"]}`, "Engine 2: inhibit refused: only a dispatcher or above may, and Engine 2 is a responder"},
			{instructor, view.MoreDelay, "Extra delay, from the next spurt: 50ms"},
		} {
			tr.do(c.seat, c.id, 100*ms)
			log := tr.seats[c.seat].Snapshot().Log
			testbed.Equal(t, string(c.id), log[len(log)-1].Text, c.want)
		}
		tr.pick(instructor, "Coverage for Command: none", 100*ms)
		testbed.Equal(t, "Command's link", tr.seats[responder].Snapshot().Crew[0].Link, "no coverage")

		tr.do(responder, view.TogglePause, 100*ms)
		testbed.Equal(t, "a responder pauses", tr.seats[instructor].Snapshot().State == view.Paused, false)
		tr.do(responder, view.Press, time.Second)
		tr.do(instructor, view.Pause, time.Second)
		tr.do(responder, view.Press, time.Second)
		testbed.Equal(t, "the state", tr.seats[responder].Snapshot().State, view.Paused)
		testbed.Contains(t, tr.log(responder), "The session is paused")
		tr.stop()
		testbed.Equal(t, "presses and releases", [2]int{strings.Count(tr.events(), `"event":"press"`), strings.Count(tr.events(), `"event":"release"`)}, [2]int{1, 1})
	})
}

func TestOneWhoLeavesLetsGoAndTheRoomGoesOn(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		tr := open(t, pair, nil, "Engine 2", "Truck 1")
		tr.do(1, view.Press, time.Second)
		go func() { _, _ = tr.seats[1].Stop() }()
		wait(2 * time.Second)
		testbed.Equal(t, "the other's state", tr.seats[0].Snapshot().State, view.Idle)
		testbed.Near(t, "the session's length", tr.stop()[0].Seconds, 3, 0.01)
		testbed.Equal(t, "commands afterwards", tr.seats[0].Commands(), nil)
	})
}

func TestARoomRefusesPeopleWhomItCannotSeat(t *testing.T) {
	sc := testbed.Scenario(t, pair).Scenario
	for want, people := range map[string][]Person{
		"a room needs someone in it":         nil,
		`there is no member "Ghost"`:         {{Member: "Ghost"}},
		"two people cannot both be Engine 2": {{Member: "Engine 2"}, {Member: "Engine 2"}},
	} {
		_, err := Open(Options{Scenario: sc, People: people, Dir: t.TempDir()})
		testbed.Equal(t, "the error", fmt.Sprint(err), want)
	}
}

func TestADrillKeepsTheNetworkFromItsTrainee(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		tr := open(t, pairDrill, nil, "Engine 2")
		tr.do(0, view.NextLink, 100*ms)
		testbed.Equal(t, "the log", tr.log(0), "In a drill the network and the crew are not yours to change\n")
		testbed.Equal(t, "it is a drill", tr.seats[0].Snapshot().Drill, true)
		testbed.Equal(t, "seats in the summary of one", tr.stop()[0].Seats, nil)
	})
}
