package room

import (
	"errors"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/world"
	"ptt-tui/engine/view"
)

func TestOnesOwnVoiceComesBackAtTheLinksDelay(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		tr := open(t, pair, func(o *Options, _ []*card) { o.People[0].Monitor = "Truck 1" }, "Engine 2")
		tr.do(0, view.Press, 500*ms)
		spoken := tr.cards[0].speak()
		wait(300 * ms)
		testbed.Equal(t, "the meter moves", tr.seats[0].Snapshot().Level > 0, true)
		wait(2 * time.Second)
		tr.do(0, view.Release, 3*time.Second)
		testbed.Equal(t, "the sound", tr.seats[0].Snapshot().Sound, "calibrated")
		summary := tr.stop()[0]
		late := stats.Millis(audio.Duration(firstLoud(tr.cards[0].played) - spoken))
		testbed.Contains(t, tr.events(), `["monitor","spurt=1 target_ms=`, `["sound","test | Microphone | Headset; calibrated: true"]`, `["microphone","true"]`)
		testbed.Near(t, "the delay in ms", late, summary.Operator.MouthToEar.P50, 3)
		testbed.Equal(t, "the conditions", *summary.Live, stats.Live{
			Started: summary.Live.Started, Person: "Person 1", Backend: "test", Microphone: "Microphone", Earpiece: "Headset",
			Calibrated: true, RoundTrip: 12, Shortest: 25,
		})
		testbed.Equal(t, "warnings and rests", [2]int{len(summary.Warnings), tr.cards[0].rests}, [2]int{0, 1})
	})
}

func TestTroubleWithSoundIsSaidAndRecorded(t *testing.T) {
	for _, c := range []struct {
		before, during func(*card)
		sound, warning string
	}{
		{before: func(c *card) { c.err = errors.New("no card") }, sound: "no sound", warning: "No sound, so captions only: no card"},
		{before: func(c *card) { c.status.InputProblem = "none" }, sound: "no mic: synthetic voice", warning: "A synthetic voice speaks for you: none"},
		{during: func(c *card) { c.status.InputProblem = "gone" }, sound: "no mic: synthetic voice", warning: "A synthetic voice speaks for you: gone"},
		{during: func(c *card) { c.status.OutputProblem = "gone" }, sound: "no sound: device stopped", warning: "No sound, so captions only: gone"},
		{before: func(c *card) { c.ready = make(chan struct{}) }, sound: "opening the sound card"},
		{before: func(c *card) { c.status.Glitches = 5 }, during: func(c *card) { c.status.Glitches = 7 }, sound: "calibrated, 2 glitches"},
		{during: func(c *card) { c.began = c.began.Add(-lostStep - 10*ms) }, sound: "calibrated, 1 glitch"},
		{during: func(c *card) { c.began = c.began.Add(-lostStep + 10*ms) }, sound: "calibrated"},
	} {
		synctest.Test(t, func(t *testing.T) {
			tr := open(t, pair, func(_ *Options, cards []*card) {
				if c.before != nil {
					c.before(cards[0])
				}
			}, "Engine 2")
			wait(2 * time.Second)
			if c.during != nil {
				tr.cards[0].with(func() { c.during(tr.cards[0]) })
			}
			wait(time.Second)
			testbed.Equal(t, "the sound", tr.seats[0].Snapshot().Sound, c.sound)
			testbed.Equal(t, "the warnings", strings.Join(tr.stop()[0].Warnings, "|"), c.warning)
			testbed.Equal(t, "the microphone's loss is recorded", strings.Contains(tr.events(), `["microphone","false"]`), strings.HasPrefix(c.sound, "no mic"))
		})
	}
}

func TestADeadMicrophoneIsASoundFaultAndSilenceIsNot(t *testing.T) {
	for noise, faults := range map[int]int{0: 2, 2: 2, 20: 0} {
		synctest.Test(t, func(t *testing.T) {
			tr := open(t, pair, func(_ *Options, cards []*card) {
				for i := range 12 * audio.Rate {
					cards[0].mouth = append(cards[0].mouth, int16(noise*(i%3-1)))
				}
			}, "Engine 2")
			for range 2 {
				tr.do(0, view.Press, time.Second)
				tr.do(0, view.Release, 3*time.Second)
			}
			testbed.Equal(t, "warnings", strings.Count(tr.log(0), "The microphone gives only silence"), min(1, faults))
			testbed.Equal(t, "faults", strings.Count(tr.events(), `["sound-fault","the microphone gives only`), faults)
		})
	}
}

func TestALeakingEarpieceIsNotThePersonsSpeech(t *testing.T) {
	const yaml = `
groups: [{queueing: yes, members: [Command, Engine 2]}]
script: [{at: 1s, who: Command, hold: 8s}]`
	synctest.Test(t, func(t *testing.T) {
		tr := open(t, yaml, nil, "Engine 2")
		c := tr.cards[0]
		for step := range 280 {
			switch step {
			case 140:
				tr.do(0, view.Press, 0)
			case 240:
				tr.do(0, view.Release, 0)
			}
			c.with(func() { c.mouth = append(make(audio.Clip, audio.Rate/10), c.played...) })
			wait(50 * ms)
		}
		testbed.Contains(t, tr.events(), `"no-speech"`)
	})
}

func TestMonitoringOnLoudspeakersOrTooSoonIsWarnedOf(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		tr := open(t, "network: {core_round_trip: 0ms}\naudio: {playout_buffer: 0ms}\ngroups: [{members: [A, B]}]",
			func(_ *Options, cards []*card) { cards[0].status.Output = "Speakers" }, "A")
		wait(time.Second)
		testbed.Equal(t, "the log at first", tr.log(0), "")
		tr.cards[0].with(func() { tr.cards[0].lag = audio.Samples(100 * ms) })
		tr.do(0, view.NextMonitor, time.Second)
		tr.do(0, view.Press, time.Second)
		testbed.Contains(t, tr.log(0), "Use headphones", "You heard yourself after 125 ms, not the ")
	})
}

func TestTheClockFollowsTheCardAndStandsStillInAPause(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		tr := open(t, pair, nil, "Engine 2")
		now := func() float64 {
			tr.do(0, "nothing", 0)
			return tr.seats[0].Snapshot().Now.Seconds()
		}
		wait(time.Second)
		tr.cards[0].with(func() { tr.cards[0].began = tr.cards[0].began.Add(-100 * ms) })
		testbed.Near(t, "after the card has gained", now(), 1.1, 0.001)
		tr.cards[0].with(func() { tr.cards[0].began = tr.cards[0].began.Add(50 * ms) })
		testbed.Near(t, "after it has lost", now(), 1.1, 0.001)
		tr.do(0, view.TogglePause, time.Minute)
		tr.do(0, view.Pause, time.Second)
		testbed.Near(t, "in a pause", now(), 1.1, 0.001)
		tr.do(0, view.Press, time.Second)
		testbed.Near(t, "after a press", now(), 2.1, 0.001)
		testbed.Equal(t, "glitches and rests", [2]int{tr.stop()[0].Live.Glitches, tr.cards[0].rests}, [2]int{0, 2})
		testbed.Contains(t, tr.events(), `["paused","true"]`, `["paused","false"]`)
	})
}

type fixedPrompt string

func (p fixedPrompt) Prompt() (string, []string) { return string(p), nil }

func TestWhatTheFolderHolds(t *testing.T) {
	const always = "m2e-latency.dat scenario.yaml spurts.csv summary.json"
	for want, prepare := range map[string]func(*Options, []*card){
		"heard.wav " + always + " voice.wav": nil,
		"heard.wav " + always:                func(o *Options, _ []*card) { o.People[0].NoVoice = true },
		always:                               func(o *Options, _ []*card) { o.Task = func(*world.World) Prompter { return fixedPrompt("Go") } },
	} {
		synctest.Test(t, func(t *testing.T) {
			tr := open(t, pair, prepare, "Engine 2")
			tr.seats[0].NoteInputMode("hold")
			tr.seats[0].NoteInputMode("hold")
			wait(time.Second)
			testbed.Equal(t, "notes on the disk before the end", strings.Count(tr.events(), `["input-mode","hold"]`), 1)
			testbed.Equal(t, "a task prompts", tr.seats[0].Snapshot().Prompt == "Go", want == always)
			summary := tr.stop()[0]
			testbed.Equal(t, "the folder", strings.Replace(testbed.List(t, tr.seats[0].Dir()), "messages.csv ", "", 1), "access-time.dat events.jsonl "+want)
			testbed.Equal(t, "it has messages", strings.Contains(testbed.List(t, tr.seats[0].Dir()), "messages.csv"), want != always)
			testbed.Equal(t, "the program and the button", summary.Program+" "+summary.Live.InputMode, "test hold")
		})
	}
}
