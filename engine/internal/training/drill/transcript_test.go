package drill_test

import (
	"cmp"
	"fmt"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/training/drill"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/message"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/engine/internal/world"
)

// TestTranscripts plays testdata/*.txt. Each case is a title, a drill, what the trainee does, and below a rule what
// came of it, which -update writes:
//
//	# title
//	script: ...             the drill, but for its operator and group: Engine 2 with Command and Truck 1
//	2s press                an input, with its words: "2s select Fire", "9s choose 2", "0s note input-mode toggle"
//	2s talk 3s              a press, and a release so much later, with no microphone
//	2s talk 3s 0.2s 2.5s    and with speech from and to these times after the grant; a third is the longest pause
//	2s talk 3s mute         or with none
//	2s say Engine 2. Copy.  a well-timed transmission, and what the recogniser made of it; "say" alone has no words
//	2s unheard              the same, and the recogniser never reports
//	----
func TestTranscripts(t *testing.T) {
	files, err := filepath.Glob("testdata/*.txt")
	if err != nil || len(files) == 0 {
		t.Fatal("no transcripts", err)
	}
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			cases := strings.Split(testbed.Read(t, file), "\n# ")
			for i := 1; i < len(cases); i++ {
				given, _, _ := strings.Cut(cases[i], "----\n")
				cases[i] = strings.TrimSpace(given) + "\n----\n" + play(t, given)
			}
			testbed.Golden(t, filepath.Base(file), strings.Join(cases, "\n# "))
		})
	}
}

var inputLine = regexp.MustCompile(`^[\d.]+s `)

// sitting is a drill with a trainee who does as a transcript says.
type sitting struct {
	*world.World
	t    *testing.T
	you  *event.Member
	log  strings.Builder
	part *drill.Part

	shown string
}

func play(t *testing.T, given string) string {
	var yaml string
	var inputs []string
	for _, line := range strings.Split(given, "\n")[1:] {
		if inputLine.MatchString(line) {
			inputs = append(inputs, line)
		} else {
			yaml += line + "\n"
		}
	}
	t.Setenv("XDG_CONFIG_HOME", t.TempDir()) // which has no department's replies
	for _, usual := range []string{"operator: Engine 2", "duration: 1m", "groups: [{name: Fire, members: [Command, Engine 2, Truck 1]}]"} {
		if key, _, _ := strings.Cut(usual, " "); !strings.Contains("\n"+yaml, "\n"+key) {
			yaml += usual + "\n"
		}
	}
	s := &sitting{World: testbed.World(t, yaml), t: t}
	s.you = s.Member("Engine 2")
	collector, director := stats.NewCollector(s, s.Scenario), drill.Direct(s.World, s.you)
	s.part = director.Part(s.you)
	director.OnLine = func(number int, words *setup.Words) {
		length := time.Duration(len(words.Text)) * 40 * time.Millisecond
		s.After(0, func() { s.Apply(action.Command{Action: &action.Voiced{Line: number, Length: length}}) })
	}
	director.OnMessage = func(m stats.Message) {
		if m.Recognised || m.Verdict != "" {
			s.write("%s", strings.TrimSpace(strings.Join(append([]string{string(m.Verdict), m.Evidence()}, m.Coaching...), " ")))
		}
	}
	s.Subscribe(s)
	s.Start(s.you)
	for _, input := range inputs {
		s.give(strings.Fields(input))
	}
	s.wait(s.End())
	s.Finish()
	s.writeScore(director.Summaries(collector)[0])
	return s.log.String()
}

func (s *sitting) duration(word string) time.Duration {
	d, err := time.ParseDuration(word)
	testbed.Check(s.t, err)
	return d
}

// wait lets the time come, with an eye on the screen.
func (s *sitting) wait(until time.Duration) {
	for s.Now() < min(until, s.End()) {
		s.AdvanceTo(min(until, s.Now()+100*time.Millisecond))
		if text, choices := s.part.Prompt(); text != s.shown {
			s.shown = text
			s.write("screen: %s", cmp.Or(strings.TrimSuffix(strings.ReplaceAll(text, "\n", " | ")+" "+strings.Join(choices, " / "), " "), "nothing"))
		}
	}
}

func (s *sitting) give(words []string) {
	s.wait(s.duration(words[0]))
	if words[1] == "talk" {
		s.talk(s.duration(words[2]), words[3:])
		return
	}
	if words[1] == "say" || words[1] == "unheard" {
		s.say(words[1] == "say", strings.Join(words[2:], " "))
		return
	}
	for i := range words {
		words[i] = strings.ReplaceAll(words[i], "_", " ")
	}
	a, err := action.Parse(action.Verb(words[1]), words[2:]...)
	testbed.Check(s.t, err)
	s.Apply(action.By(s.you.Name, a))
}

func (s *sitting) talk(hold time.Duration, speech []string) {
	do := func(a action.Action) { s.Apply(action.By(s.you.Name, a)) }
	before := s.you.LastSpurt()
	do(&action.Note{Topic: action.Microphone, Text: strconv.FormatBool(len(speech) > 0)})
	do(&action.Press{})
	s.wait(s.Now() + hold)
	do(&action.Release{})
	spurt := s.you.LastSpurt()
	if spurt == before || len(speech) == 0 {
		return
	}
	s.wait(s.Now() + 700*time.Millisecond) // until the microphone is sure
	if speech[0] == "mute" {
		do(&action.NoSpeech{Speech: action.Speech{Spurt: spurt.ID}})
		return
	}
	at := func(i int) action.Speech { return action.Speech{Spurt: spurt.ID, Offset: s.duration(speech[i])} }
	do(&action.SpeechStart{Speech: at(0)})
	if len(speech) > 2 {
		do(&action.SpeechPause{Speech: at(2)})
	}
	do(&action.SpeechEnd{Speech: at(1)})
}

func (s *sitting) say(reported bool, text string) {
	s.Apply(action.By(s.you.Name, &action.Note{Topic: action.Recogniser, Text: "true"}))
	speech := max(time.Second, time.Duration(len(strings.Fields(text)))*400*time.Millisecond)
	s.talk(speech+500*time.Millisecond, []string{"200ms", (speech + 200*time.Millisecond).String()})
	if reported {
		s.Apply(action.By(s.you.Name, &action.Recognised{Spurt: s.you.LastSpurt().ID, Heard: message.Heard{Text: text}}))
	}
}

func (s *sitting) write(format string, args ...any) {
	fmt.Fprintf(&s.log, "%6.2f %s\n", s.Now().Seconds(), fmt.Sprintf(format, args...))
}

// Handle implements event.Sink.
func (s *sitting) Handle(e event.Event) {
	switch e := e.(type) {
	case *event.Talking:
		if e.Spurt.Words != nil {
			s.write("%s: %s", e.Member.Name, e.Spurt.Words.Text)
		} else {
			s.write("%s talks", e.Member.Name)
		}
	case *event.Access:
		if e.Outcome.Refused() {
			s.write("%s is denied", e.Member.Name)
		}
	case *event.Stopped:
		if e.Cause != "" {
			s.write("%s is cut off", e.Member.Name)
		}
	case *event.Acted:
		s.write("%s", strings.TrimSpace(e.Who+" "+e.String()))
	case *event.Refused:
		s.write("refused: %s", e.Reason)
	}
}

func (s *sitting) writeScore(summary *stats.Summary) {
	if summary.Drill == nil {
		return
	}
	fmt.Fprintln(&s.log, summary.Verdict())
	for _, o := range summary.Drill.Objectives {
		fmt.Fprintln(&s.log, strings.TrimSpace(fmt.Sprintf("%s: %g of %g in %d %s", o.Check, o.Points, o.Possible, o.Chances, o.Why)))
		for _, f := range o.Faults {
			fmt.Fprintf(&s.log, "  %g (-%g) %s\n", f.Seconds, f.Lost, f.Evidence)
		}
	}
}
