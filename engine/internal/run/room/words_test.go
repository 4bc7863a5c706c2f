package room

import (
	"errors"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/run/batch"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/message"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/engine/view"
)

// slowRecogniser takes a second over each of its texts, in turn.
type slowRecogniser struct {
	texts   []string
	err     error
	loaded  bool
	lengths []time.Duration
	wants   []message.Expected
}

func (r *slowRecogniser) Load() error {
	r.loaded = true
	return nil
}

func (r *slowRecogniser) Recognise(sound audio.Clip, want message.Expected) (message.Heard, error) {
	time.Sleep(time.Second)
	if r.err != nil {
		return message.Heard{}, r.err
	}
	r.lengths, r.wants = append(r.lengths, sound.Duration()), append(r.wants, want)
	return message.Heard{Text: r.texts[len(r.wants)-1]}, nil
}

const countDrill = `
operator: Engine 2
audio: {codec: pcm}
groups: [{name: Fire, members: [Command, Engine 2]}]
objectives: [content, answers]
script:
  - {at: 0s, who: Engine 2, say: "Command, Engine 2. 3.", expect: {count: three}}
  - {do: end}
`

func openWith(t *testing.T, recogniser *slowRecogniser) *trial {
	testbed.Isolate(t)
	t.Setenv("PATH", "") // so that the crew's lines are captions, and no other program runs
	return open(t, countDrill, func(o *Options, _ []*card) { o.Mode, o.Recogniser = setup.Test, recogniser }, "Engine 2")
}

func (tr *trial) transmit() {
	tr.do(0, view.Press, 400*time.Millisecond)
	tr.cards[0].speak()
	wait(1600 * time.Millisecond)
	tr.do(0, view.Release, 200*time.Millisecond)
}

func TestWordsAreJudgedBesideTheLoopAndReplayWithout(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		recogniser := &slowRecogniser{texts: []string{"=Command, Engine 2. Four.", "Command, Engine 2. Three."}}
		tr := openWith(t, recogniser)
		tr.transmit()
		testbed.Equal(t, "at the release", *tr.seats[0].Snapshot().Message, view.Message{Pending: true})
		wait(time.Second)
		shown := tr.seats[0].Snapshot()
		testbed.Equal(t, "then", []string{shown.Mode, shown.Words, shown.Message.Verdict, shown.Message.Wrong[0]}, []string{"test", "", "wrong", "count"})
		wait(7 * time.Second)
		testbed.Contains(t, tr.log(0), "Confirm the count.", "captions only")
		tr.transmit()
		wait(4 * time.Second)

		summary, dir := tr.stop()[0], tr.seats[0].Dir()
		testbed.Equal(t, "the result", summary.Verdict(), "PASSED: 75 of 100, pass mark 70")
		testbed.Equal(t, "the words were judged", summary.Drill.WordsJudged, true)
		testbed.Near(t, "the sound from grant to release, in s", recogniser.lengths[0].Seconds(), summary.Messages[0].Length, 0.002)
		testbed.Equal(t, "what the recogniser was told", recogniser.wants[0], message.Expected{
			Items: []message.Item{{Name: "count", Phrases: []string{"three"}}}, Model: "Command, Engine 2. 3.",
			From: "Engine 2", To: "Command", Names: []string{"Engine 2", "Command"},
		})
		rows := testbed.Read(t, dir, record.MessagesFile)
		testbed.Contains(t, rows, "start_s,member,heard,verdict,missing,wrong\n",
			`,Engine 2,"'=Command, Engine 2. Four.",wrong,,count`+"\n", `,Engine 2,"Command, Engine 2. Three.",right,,`+"\n")

		inputs, err := record.ReadInputs(dir)
		testbed.Check(t, err)
		again := t.TempDir()
		_, err = batch.Run(t.Context(), testbed.Scenario(t, countDrill), inputs, batch.Options{Out: again})
		testbed.Check(t, err)
		testbed.Equal(t, "the replay's events", testbed.Read(t, again, record.EventsFile), tr.events())
		testbed.Equal(t, "and its messages", testbed.Read(t, again, record.MessagesFile), rows)
	})
}

func TestARecogniserThatFailsCostsNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		tr := openWith(t, &slowRecogniser{err: errors.New("out of memory")})
		tr.transmit()
		wait(2 * time.Second)
		testbed.Contains(t, tr.log(0), "Words are no longer judged: out of memory")
		testbed.Equal(t, "the screen", tr.seats[0].Snapshot().Words, "the speech recogniser has failed")
		wait(2 * time.Second)
		summary := tr.stop()[0]
		testbed.Equal(t, "the score, and whether words were judged", []bool{*summary.Score == 100, summary.Drill.WordsJudged}, []bool{true, false})
		testbed.Contains(t, summary.Drill.Note, "The words were not judged: the speech recogniser has failed")
	})
}

func TestWithNoMicrophoneTheRecogniserIsNotLoaded(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		recogniser := new(slowRecogniser)
		tr := open(t, countDrill, func(o *Options, cards []*card) {
			o.Mode, o.Recogniser, cards[0].status.Input = setup.Test, recogniser, ""
		}, "Engine 2")
		tr.transmit()
		wait(4 * time.Second)
		testbed.Equal(t, "the pass", tr.stop()[0].Drill.Withheld, stats.NoMicrophone)
		testbed.Equal(t, "loaded", recogniser.loaded, false)
	})
}

func TestATestHasCaptionsOnlyForWhatCannotBeHeard(t *testing.T) {
	const drill = `
operator: Engine 2
audio: {codec: pcm}
groups: [{name: Fire, members: [{name: Command, voice: rms}, Engine 2]}]
objectives: [answers]
script:
  - {at: 0s, who: Command, say: "1 2 3"}
  - {who: Command, say: "Xylophone quagmire."}
  - {who: Engine 2, say: "Copy."}
  - {do: end}
`
	for _, c := range []struct {
		mode      setup.Mode
		earpiece  string
		captioned bool
	}{{setup.Test, "", false}, {setup.Test, "unplugged", true}, {setup.Practise, "", true}} {
		synctest.Test(t, func(t *testing.T) {
			testbed.Isolate(t)
			t.Setenv("PATH", "") // so that only the voice bank's line has sound
			tr := open(t, drill, func(o *Options, cards []*card) {
				o.Mode, cards[0].status.OutputProblem = c.mode, c.earpiece
			}, "Engine 2")
			wait(8 * time.Second)
			testbed.Contains(t, tr.log(0), "Xylophone")
			testbed.Equal(t, string(c.mode)+" "+c.earpiece, strings.Contains(tr.log(0), "1 2 3"), c.captioned)
		})
	}
}
