package world_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/training/drill"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/world"
)

// TestTranscripts plays testdata/*.txt. Each case is a title, a scenario, and claims about its events:
//
//	# title
//	groups: ...             the scenario, but that a step is written "5s Engine 2 do: alert"
//	links relay prose       it is run with every group on each of these links
//	seeds 40                and with each of so many seeds
//	= 5..6 Command: alert*  this happens between these seconds; * is any text, and either time may be left out
//	! 5.. Truck 1: talk*    this does not
//
// A failure prints the events as the claims must spell them.
func TestTranscripts(t *testing.T) {
	files, err := filepath.Glob("testdata/*.txt")
	if err != nil || len(files) == 0 {
		t.Fatal("no transcripts", err)
	}
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for _, c := range strings.Split("\n"+string(text), "\n# ")[1:] {
			title, body, _ := strings.Cut(c, "\n")
			t.Run(strings.TrimSuffix(filepath.Base(file), ".txt")+"/"+title, readTranscript(t, body).check)
		}
	}
}

type transcript struct {
	scenario string
	links    []string
	seeds    int
	claims   []claim
}

type claim struct {
	text     string
	happens  bool
	from, to float64
	pattern  *regexp.Regexp
}

var (
	stepLine  = regexp.MustCompile(`^([\d.]+)s (?:(.+?) )??((?:do|hold|group|say): .*)$`)
	claimLine = regexp.MustCompile(`^([=!]) ([\d.]*)\.\.([\d.]*) (.*)$`)
)

func readTranscript(t *testing.T, body string) *transcript {
	tr := &transcript{links: []string{""}, seeds: 1}
	var script string
	var last float64
	for line := range strings.SplitSeq(body, "\n") {
		word, rest, _ := strings.Cut(line, " ")
		step, c := stepLine.FindStringSubmatch(line), claimLine.FindStringSubmatch(line)
		switch {
		case step != nil && step[2] == "":
			script += fmt.Sprintf("  - {at: %ss, %s}\n", step[1], step[3])
		case step != nil:
			script += fmt.Sprintf("  - {at: %ss, who: %s, %s}\n", step[1], step[2], step[3])
		case c != nil:
			pattern := "^" + strings.ReplaceAll(regexp.QuoteMeta(c[4]), `\*`, ".*") + "$"
			tr.claims = append(tr.claims, claim{line, c[1] == "=", number(c[2], 0), number(c[3], 1e9), regexp.MustCompile(pattern)})
		case word == "links":
			tr.links = strings.Fields(rest)
		case word == "seeds":
			tr.seeds = int(number(rest, 0))
		default:
			tr.scenario += line + "\n"
		}
		if step != nil {
			last = max(last, number(step[1], 0))
		}
	}
	if len(tr.claims) == 0 || tr.seeds == 0 {
		t.Fatalf("this checks nothing:\n%s", body)
	}
	tr.scenario += fmt.Sprintf("duration: %gs\nscript:\n%s", last+20, script)
	return tr
}

func number(text string, otherwise float64) float64 {
	if n, err := strconv.ParseFloat(text, 64); err == nil {
		return n
	}
	return otherwise
}

func (tr *transcript) check(t *testing.T) {
	for _, link := range tr.links {
		var overrides []string
		if link != "" {
			overrides = []string{"groups.*.link=" + link}
		}
		sc, err := scenario.Parse(scenario.Source{Name: "transcript", Data: []byte(tr.scenario)}, overrides...)
		if err != nil {
			t.Fatal(err)
		}
		for seed := range uint64(tr.seeds) {
			told := tell(sc, seed+1)
			for _, c := range tr.claims {
				if told.has(c) != c.happens {
					t.Fatalf("%s seed %d: %s\n%s", link, seed+1, c.text, told)
				}
			}
		}
	}
}

// story is a session's events as text.
type story []storyLine

type storyLine struct {
	at   time.Duration
	text string
}

func tell(sc *scenario.Scenario, seed uint64) story {
	s, told := world.New(sc.Scenario, seed), new(story)
	s.Subscribe(told)
	drill.Direct(s)
	s.Start()
	s.AdvanceTo(s.End())
	s.Finish()
	return *told
}

// Handle implements event.Sink.
func (s *story) Handle(e event.Event) {
	head := e.Header()
	if _, acted := e.(*event.Acted); acted || head.Member == nil || event.IsTraffic(e) {
		return
	}
	text := head.Member.Name + ": " + e.Name()
	if _, service := e.(*event.Service); head.Peer != nil && !service {
		text += " " + head.Peer.Name
	}
	if head.Call != nil {
		text += " in " + head.Call.Name
	}
	switch e := e.(type) {
	case *event.Access:
		text += ", " + e.Outcome.String()
	case *event.Pressed:
		text += fmt.Sprint(", priority ", e.Priority)
	case *event.Received:
		text += ", " + share(e.Reception)
	}
	var said textField
	e.Describe(&said)
	*s = append(*s, storyLine{head.At, text + said.text})
}

// textField keeps an event's "text", and none of its other particulars.
type textField struct {
	digest
	text string
}

func (f *textField) Word(key, word string) { f.Text(key, word) }

func (f *textField) Text(key, text string) {
	if key == "text" && text != "" {
		f.text = ", " + text
	}
}

func share(r *event.Reception) string {
	switch r.LostFrames {
	case 0:
		return "whole"
	case r.Frames:
		return "none, " + r.Cause.String()
	}
	return "part, " + r.Cause.String()
}

func (s story) has(c claim) bool {
	for _, line := range s {
		if at := line.at.Seconds(); at >= c.from && at <= c.to && c.pattern.MatchString(line.text) {
			return true
		}
	}
	return false
}

func (s story) String() string {
	var b strings.Builder
	for _, line := range s {
		fmt.Fprintf(&b, "%7.2f %s\n", line.at.Seconds(), line.text)
	}
	return b.String()
}
