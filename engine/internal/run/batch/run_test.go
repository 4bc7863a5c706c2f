package batch

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/action"
)

const (
	pair = `
duration: 5s
groups: [{name: G, members: [A, B]}]
`
	// In talk, A speaks from about 1 s to 3 s.
	talk = pair + "script: [{at: 1s, who: A, hold: 2s}]\n"
	// In quiz the operator has one line, which is in the voice bank.
	quiz = `
duration: 20s
operator: Truck 1
groups: [{name: G, members: [Command, Engine 2, Truck 1]}]
script: [{who: Truck 1, say: "Command, Truck 1. My alarm is on.", within: 4s, retries: 0}, {do: end}]
objectives: [answers]
`
)

func sound(t *testing.T, dir, name string) audio.Clip {
	t.Helper()
	clip, err := audio.Decode([]byte(testbed.Read(t, dir, name)))
	testbed.Check(t, err)
	return clip
}

func TestARunGoesToItsEndAndTellsItsProgress(t *testing.T) {
	var shares []float64
	summary, err := Run(t.Context(), testbed.Scenario(t, talk), nil, Options{Program: "v9", Progress: func(share float64) { shares = append(shares, share) }})
	testbed.Check(t, err)
	testbed.Equal(t, "the summary", fmt.Sprintln(summary.Program, summary.Seconds, summary.Groups[0].Outcomes["I"], summary.Operator), "v9 5 1 <nil>\n")
	testbed.Equal(t, "the progress", shares, []float64{0.4, 0.8, 1})
}

func TestTheOptionsChooseTheFiles(t *testing.T) {
	const usual = "access-time.dat events.jsonl m2e-latency.dat scenario.yaml spurts.csv summary.json"
	for _, c := range []struct {
		yaml    string
		options Options
		more    string
	}{
		{talk, Options{}, ""},
		{talk, Options{Trace: true}, "messages.dat states.dat"},
		{talk, Options{Pcap: true}, "capture.pcap"},
		{talk + "operator: B", Options{}, "heard.wav"},
		{quiz, Options{}, "heard.wav messages.csv voice.wav"},
	} {
		testbed.Isolate(t)
		c.options.Out = t.TempDir()
		_, err := Run(t.Context(), testbed.Scenario(t, c.yaml), nil, c.options)
		testbed.Check(t, err)
		testbed.Equal(t, "the files", strings.Fields(testbed.List(t, c.options.Out)), slices.Sorted(strings.FieldsSeq(usual+" "+c.more)))
		_, err = Run(t.Context(), testbed.Scenario(t, c.yaml), nil, c.options)
		testbed.Refused(t, err, "a session is never overwritten")
	}
}

func TestTheListenerHearsTheTalker(t *testing.T) {
	testbed.Isolate(t)
	dir, steps := t.TempDir(), 0
	_, err := Run(t.Context(), testbed.Scenario(t, talk+"operator: A"), nil, Options{Out: dir, Listen: "b", Progress: func(float64) { steps++ }})
	testbed.Check(t, err)
	heard := sound(t, dir, record.HeardFile)
	testbed.Equal(t, "the length", heard.Duration(), 5*time.Second)
	testbed.Equal(t, "the steps, of a frame each", steps, 250)
	testbed.Equal(t, "the level before the press", heard[:audio.Rate].Level(), 0)
	testbed.Near(t, "the level after any tone", heard[2*audio.Rate:3*audio.Rate].Level(), audio.SpeechLevel, 1500)
}

func TestADrillIsTakenByASimulatedTrainee(t *testing.T) {
	testbed.Isolate(t)
	for kind, want := range map[string]string{"": "Simulated model trainee 100 true", "SILENT": "Simulated silent trainee 0 false"} {
		dir := t.TempDir()
		summary, err := Run(t.Context(), testbed.Scenario(t, quiz), nil, Options{Out: dir, Trainee: kind})
		testbed.Check(t, err)
		testbed.Equal(t, "the result", fmt.Sprint(summary.Drill.Trainee, " ", *summary.Score, *summary.Passed), want)
		testbed.Equal(t, "whether it ended with the script", summary.Seconds < 15, true)
		testbed.Equal(t, "whether a voice was kept", sound(t, dir, record.VoiceFile).Level() > 1000, *summary.Passed)
	}
	summary, err := Run(t.Context(), testbed.Scenario(t, talk+"operator: B"), nil, Options{Trainee: "model"})
	testbed.Check(t, err)
	testbed.Equal(t, "the trainee's member, with no drill", summary.Operator.Name, "B")
}

func TestAReplayGivesTheSameEvents(t *testing.T) {
	testbed.Isolate(t)
	first, second, sc := t.TempDir(), t.TempDir(), testbed.Scenario(t, quiz)
	_, err := Run(t.Context(), sc, nil, Options{Out: first, Trainee: "hasty"})
	testbed.Check(t, err)
	inputs, err := record.ReadInputs(first)
	testbed.Check(t, err)
	_, err = Run(t.Context(), sc, inputs, Options{Out: second})
	testbed.Check(t, err)
	for _, name := range []string{record.EventsFile, record.SummaryFile} {
		testbed.Equal(t, name, testbed.Read(t, second, name), testbed.Read(t, first, name))
	}
}

func twoPeople() *record.Inputs {
	return &record.Inputs{Humans: []string{"B", "Stranger", "A"}, End: 4500 * time.Millisecond, List: []record.Input{
		{At: 2500 * time.Millisecond, Command: action.By("B", &action.Press{})}, {At: 3 * time.Second, Command: action.By("B", &action.Release{})},
	}}
}

func TestInputsAreAppliedAtTheirTimes(t *testing.T) {
	testbed.Isolate(t)
	dir := t.TempDir()
	summary, err := Run(t.Context(), testbed.Scenario(t, pair), twoPeople(), Options{Out: dir})
	testbed.Check(t, err)
	testbed.Contains(t, testbed.Read(t, dir, record.EventsFile), `"seats":["B","A"]`, `{"t":2.500000,"event":"press","who":"B"`, `{"t":3.000000,"event":"release"`)
	testbed.Equal(t, "the seats", len(summary.Seats), 2)
	testbed.Equal(t, "the first person's sound", sound(t, dir, record.HeardFile).Duration(), 4500*time.Millisecond)
}

func TestARunThatIsStoppedKeepsWhatThereIs(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	dir := filepath.Join(t.TempDir(), "out")
	summary, err := Run(ctx, testbed.Scenario(t, talk), nil, Options{Out: dir})
	testbed.Equal(t, "whether the error is the context's", errors.Is(err, context.Canceled), true)
	testbed.Equal(t, "the length", summary.Seconds, 2)
	testbed.Contains(t, testbed.Read(t, dir, record.SummaryFile), `"duration_s": 2,`)

	summary, err = Run(ctx, testbed.Scenario(t, pair), twoPeople(), Options{})
	testbed.Equal(t, "a stopped replay", fmt.Sprintln(err, summary.Seconds, summary.Groups[0].Presses), "context canceled 2 0\n")
}

func TestOptionsThatCannotBeMetAreRefused(t *testing.T) {
	const needsOut = "--listen, --trace and --pcap write files, so they need --out DIR"
	full := "duration=" + audio.Duration(record.MostHeard).Truncate(time.Microsecond).String()
	for _, c := range []struct {
		options   Options
		overrides []string
		fault     string
	}{
		{Options{Listen: "A"}, nil, needsOut},
		{Options{Trace: true}, nil, needsOut},
		{Options{Pcap: true}, nil, needsOut},
		{Options{Trainee: "hasy"}, nil, `--trainee cannot be "hasy"; did you mean "hasty"?`},
		{Options{Trainee: "Model"}, nil, "--trainee needs a scenario that names its operator"},
		{Options{Out: "x", Listen: "Zulu"}, []string{"duration=38h"}, `there is no member "Zulu"`},
		{Options{Out: "x"}, []string{"duration=38h", "operator=A"}, "heard.wav would pass 4 GB"},
		{Options{Out: "x"}, []string{full, "operator=A"}, ""},
		{Options{Out: "x"}, []string{"duration=38h"}, ""},
		{Options{}, []string{"duration=38h", "operator=A"}, ""},
	} {
		_, err := Check(testbed.Scenario(t, pair, c.overrides...), c.options)
		if c.fault == "" {
			testbed.Check(t, err)
		} else {
			testbed.Refused(t, err, c.fault)
		}
	}
	_, err := Run(t.Context(), testbed.Scenario(t, pair), nil, Options{Trainee: "model"})
	testbed.Refused(t, err, "--trainee needs")
}
