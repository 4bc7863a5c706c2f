package batch

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"ptt-tui/audio"
	"ptt-tui/audio/voice"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/run/listen"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/message"
)

var (
	drillSeeds = flag.Int("drill-seeds", 1, "how many variations of each built-in drill to have recognised")
	drillVoice = flag.String("drill-voice", "rms", "the synthetic voice in which they are spoken")
)

// TestTheBuiltInDrillsTellTheModelAnswersFromNonsense uses the real recogniser, and a synthetic voice.
func TestTheBuiltInDrillsTellTheModelAnswersFromNonsense(t *testing.T) {
	recogniser, err := listen.Installed()
	if testing.Short() || err != nil && os.Getenv("CI") == "" {
		t.Skip("it loads the real recogniser, if that is installed")
	}
	testbed.Check(t, err)
	pizza, err := voice.Synthesise("slt", "A large pizza, please.")
	testbed.Check(t, err)
	files, err := filepath.Glob("../../../../scripts/drills/*.yaml")
	if err != nil || len(files) == 0 {
		t.Fatal("no drills", err)
	}
	verdicts := map[message.Verdict]int{}
	for _, file := range files {
		source, err := scenario.Read(file)
		testbed.Check(t, err)
		take := func(seed int, speech []audio.Clip) *stats.Summary {
			sc, err := scenario.Parse(source, fmt.Sprint("seed=", seed), "audio.codec=pcm")
			testbed.Check(t, err)
			speakAs(t, sc, *drillVoice)
			summary, err := Run(t.Context(), sc, nil, Options{Speech: speech, Recogniser: recogniser})
			testbed.Check(t, err)
			return summary
		}
		for seed := range *drillSeeds {
			good := take(seed, []audio.Clip{})
			if !good.Drill.WordsJudged || !good.Drill.GoodEnough(*good.Score) {
				t.Errorf("the model answers:\n%s", good.Text())
			}
			for _, m := range good.Messages {
				verdicts[m.Verdict]++
				if m.Verdict == message.Wrong || m.Verdict == message.Unsure {
					t.Logf("%s: %s %s", m.Verdict, m.Model, m.Evidence())
				}
			}
		}
		if cheat := take(0, []audio.Clip{pizza}); cheat.Drill.GoodEnough(*cheat.Score) {
			t.Errorf("a pizza at every turn:\n%s", cheat.Text())
		}
	}
	t.Log("the verdicts on the model answers:", verdicts)
}

// speakAs gives the operator's lines a voice, and checks that each expects something.
func speakAs(t *testing.T, sc *scenario.Scenario, voice string) {
	for i := range sc.Script {
		if step := &sc.Script[i]; sc.Turn(step) && step.Speaks() {
			spoken, err := scenario.Speak(voice, step.Words.Text)
			testbed.Check(t, err)
			step.Words = spoken
			if step.Expect == nil || step.Situation == "" {
				t.Errorf("%s: the step on line %d lacks expect or situation", sc.Name, step.Line)
			}
		}
	}
}
