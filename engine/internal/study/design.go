// Package study runs latency perception studies: the design file, the procedure, its records and their analysis.
package study

import (
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/engine/internal/vocab/talk"
)

// Version is that of the design file and of the study folder.
const Version = 1

// The tasks.
const (
	numbers  = "number-verification"
	exchange = "exchange"
	permit   = "permit"
	ownVoice = "own-voice"
)

// The two members of every trial.
const you, partner = "Engine 2", "Command"

const baseScenario = `
duration: 1h
operator: Engine 2
timers: {T4: 1h}
groups: [{name: Channel, members: [Command, Engine 2]}]`

const maxText = 20000

// Design is a checked design file.
type Design struct {
	Name         string
	Seed         uint64
	Consent      string
	Instructions []string

	Task      string
	Turns     int
	ReplyTime talk.Normal
	Lines     []*setup.Words // of an exchange, in turns; or to read aloud

	Conditions  []*Condition
	Repetitions int
	Latin       bool
	Practice    int
	BreakEvery  int
	Questions   []Question
	Staircase   *Staircase // nil when conditions are rated

	Resolved []byte
	Warnings []string
	stored   bool
}

// Condition is one setting of the link.
type Condition struct {
	Name     string
	Scenario *scenario.Scenario
}

// Question is asked after each trial.
type Question struct {
	ID, Text string
	Choices  []string
	// Values gives each choice its number, where the answers are a scale. It is nil where they are only words.
	Values []int
}

var builtinQuestions = []Question{
	{"quality", "How would you rate the connection?", []string{"Bad", "Poor", "Fair", "Good", "Excellent"}, []int{1, 2, 3, 4, 5}},
	{"difficulty", "Did you have any difficulty talking or hearing?", []string{"Yes", "No"}, []int{1, 0}},
	{"partner", "How attentive did your partner seem?", []string{"Not at all", "Slightly", "Moderately", "Very", "Completely"}, []int{1, 2, 3, 4, 5}},
}

var designKeys = regexp.MustCompile(`(?im)^(task|procedure|conditions|staircase)\s*:`)

// IsDesign tells a design file from a scenario.
func IsDesign(source scenario.Source) bool {
	doc, err := form.Parse(source.Name, source.Data)
	if err != nil {
		return designKeys.Match(source.Data)
	}
	return slices.ContainsFunc([]string{"task", "procedure", "conditions", "staircase"}, doc.Root().Has)
}

// Describe says in a line how large a design is.
func (d *Design) Describe() string {
	conditions := stats.Count(len(d.Conditions), "condition", "conditions")
	if s := d.Staircase; s != nil {
		return fmt.Sprintf("%s, forced choice, at most %d trials", conditions, d.Practice+len(d.Conditions)*s.Tracks*s.Trials)
	}
	return fmt.Sprintf("%s, rated in %d trials", conditions, d.Practice+len(d.Conditions)*d.Repetitions)
}

func (d *Design) conditionNames() []string {
	names := make([]string, len(d.Conditions))
	for i, c := range d.Conditions {
		names[i] = c.Name
	}
	return names
}

// Parse checks a design file.
func Parse(source scenario.Source) (*Design, error) { return parse(source, false) }

// parseStored reads the design in a study folder. It must open on a machine that could not run it, for
// want of a codec or a synthesiser.
func parseStored(source scenario.Source) (*Design, error) { return parse(source, true) }

func parse(source scenario.Source, stored bool) (*Design, error) {
	doc, err := form.Parse(source.Name, source.Data)
	if err != nil {
		return nil, err
	}
	doc.Shape = source.Shape
	root := doc.Root()
	if root.Key("version").Version(Version) > Version {
		return nil, doc.Faults()
	}
	base := filepath.Base(source.Name)
	d := &Design{
		Name: root.Key("name").Text(form.Plain(strings.TrimSuffix(base, filepath.Ext(base))), 300),
		Seed: uint64(root.Key("seed").Int(1, 0, math.MaxInt)), Consent: root.Key("consent").Paragraphs(maxText),
	}
	d.stored = stored
	root.Key("description").Text("", 1000)
	for _, page := range root.Key("instructions").Items(50) {
		d.Instructions = append(d.Instructions, page.Paragraphs(maxText))
	}
	d.readTask(root)
	d.readProcedure(root)
	d.readConditions(root)
	if err := doc.Err(); err != nil {
		return nil, err
	}
	d.Resolved, d.Warnings = doc.YAML(), doc.Warnings()
	return d, nil
}

func (d *Design) readTask(root form.Value) {
	d.Task = root.Key("task").Choice(numbers, numbers, exchange, permit, ownVoice)
	if d.Task == numbers || d.Task == exchange {
		reply, deviation := root.Key("reply_time"), 100*time.Millisecond
		if reply.Single() {
			deviation = 0
		}
		reply = reply.Short("mean")
		d.ReplyTime = talk.Normal{Mean: reply.Key("mean").Duration(400*time.Millisecond, 0, time.Minute), Deviation: reply.Key("stddev").Duration(deviation, 0, time.Minute)}
	}
	switch d.Task {
	case exchange:
		d.readLines(root.Key("lines").Default(`["Command, Engine 2.", "Engine 2, Command. Go ahead.", "We are in position.", "Received."]`))
		d.Turns = len(d.Lines) / 2
		if len(d.Lines)%2 == 1 {
			root.Key("lines").Fail("lines must come in pairs: the participant's, then the partner's reply")
		}
	case ownVoice:
		d.readLines(root.Key("lines").Default(`["Water on the fire. Conditions are improving."]`))
		d.Turns = root.Key("turns").Int(1, 1, 100)
	default:
		d.Turns = root.Key("turns").Int(3, 1, 100)
	}
}

func (d *Design) readLines(v form.Value) {
	items := v.Items(200)
	if len(items) == 0 {
		v.Fail("lines needs something to say")
	}
	for i, item := range items {
		words := &setup.Words{Text: item.Text("", 1000)}
		if words.Text == "" {
			item.Fail("this line is empty")
		} else if d.Task == exchange && i%2 == 1 && !d.stored {
			var err error
			if words, err = scenario.Speak(partnerVoice, words.Text); err != nil {
				item.Fail("the partner cannot say this: %v", err)
			}
		}
		d.Lines = append(d.Lines, words)
	}
}

func (d *Design) readProcedure(root form.Value) {
	usual := "ratings"
	if root.Has("staircase") {
		usual = "forced-choice"
	}
	d.Practice, d.BreakEvery = root.Key("practice").Int(1, 0, 100), root.Key("break_every").Int(0, 0, 10000)
	if root.Key("procedure").Choice(usual, "ratings", "forced-choice") == "forced-choice" {
		d.Staircase = readStaircase(root.Key("staircase"), d.Task)
	} else {
		d.Repetitions = root.Key("repetitions").Int(1, 1, 1000)
		d.Latin = root.Key("order").Choice("random", "random", "latin-square") == "latin-square"
		if questions := root.Key("questions").Default("[quality]"); len(questions.Items(30)) == 0 {
			questions.Fail("ratings need at least one question, such as [quality]")
		}
	}
	for _, item := range root.Key("questions").Items(30) {
		q := readQuestion(item.Short("id"))
		if slices.ContainsFunc(d.Questions, func(other Question) bool { return other.ID == q.ID }) || slices.ContainsFunc(columns, func(c column) bool { return c.name == q.ID }) {
			item.Fail("the id %q is taken, by another question or by a column of the data", q.ID)
		}
		d.Questions = append(d.Questions, q)
	}
}

var columnName = regexp.MustCompile(`^[a-z][a-z0-9_]*$`)

func readQuestion(v form.Value) Question {
	id, ask, choices := v.Key("id"), v.Key("ask"), v.Key("choices")
	q := Question{ID: strings.ToLower(id.Text("", 40))}
	if at := slices.IndexFunc(builtinQuestions, func(b Question) bool { return b.ID == q.ID }); at >= 0 && !choices.Given() {
		q = builtinQuestions[at]
		q.Text = ask.Text(q.Text, 1000)
		return q
	}
	q.Text = ask.Text("", 1000)
	for _, choice := range choices.Items(9) {
		q.Choices = append(q.Choices, choice.Text("", 200))
	}
	switch scale := v.Key("scale").Bool(true); {
	case !columnName.MatchString(q.ID):
		id.Fail("a question needs an id of letters, digits and underscores, which names its column")
	case q.Text == "" || len(q.Choices) < 2:
		v.Fail("%q is not quality, difficulty or partner, so it needs ask and from 2 to 9 choices", q.ID)
	case scale:
		for i := range q.Choices {
			q.Values = append(q.Values, i+1)
		}
	}
	return q
}

// shorthands are a condition's own keys, and the scenario keys that they stand for.
var shorthands = [][2]string{
	{"mouth_to_ear", "network.mouth_to_ear"}, {"access_delay", "network.access_delay"}, {"link", "groups.0.link"},
	{"loss", "network.loss"}, {"codec", "audio.codec"}, {"load", "network.cell.load"},
}

// override applies one scenario key, and blames any fault on its place in the design.
func override(sc *scenario.Scenario, key string, at form.Value) *scenario.Scenario {
	next, err := sc.With(key + "=" + at.YAML())
	if err == nil && (next.Operator != you || len(next.Groups) != 1 || !next.Together(you, partner) || len(next.Script) > 0) {
		err = fmt.Errorf("a trial needs its one group of %s and %s, and has no script", partner, you)
	}
	if err != nil {
		at.Fail("%s", form.Cause(err))
		return sc
	}
	return next
}

func applySet(sc *scenario.Scenario, set form.Value) *scenario.Scenario {
	for _, key := range set.Keys() {
		sc = override(sc, key, set.Key(key))
	}
	return sc
}

func (d *Design) readConditions(root form.Value) {
	base, err := scenario.Parse(scenario.Source{Name: "trial", Data: []byte(baseScenario), Stored: d.stored})
	if err != nil {
		panic(err)
	}
	// The design as stored names its codec, so that no participant gets another from another build.
	base = applySet(override(base, "audio.codec", root.Key("codec").Default(base.Codec.Name)), root.Key("set"))
	conditions := root.Key("conditions")
	if d.Staircase != nil {
		conditions.Default("[{name: reference, mouth_to_ear: 150ms}]")
	}
	items := conditions.Items(200)
	if len(items) == 0 {
		conditions.Fail("a study needs conditions, such as \"conditions: [{name: short, mouth_to_ear: 200ms}]\"")
	}
	for i, item := range items {
		c := &Condition{Name: item.Key("name").Text(fmt.Sprint("condition ", i+1), 60), Scenario: applySet(base, item.Key("set"))}
		for _, short := range shorthands {
			if value := item.Key(short[0]); value.Given() {
				c.Scenario = override(c.Scenario, short[1], value)
			}
		}
		if slices.ContainsFunc(d.Conditions, func(other *Condition) bool { return strings.EqualFold(other.Name, c.Name) }) {
			item.Fail("another condition is named %q", c.Name)
		}
		if least := leastDelay(c.Scenario); c.Scenario.MouthToEar > 0 && c.Scenario.MouthToEar < least {
			item.Key("mouth_to_ear").Fail("this link needs up to %s, so mouth_to_ear cannot be exactly %s; raise it, or shorten network.core_round_trip under set",
				form.FormatDuration(least), form.FormatDuration(c.Scenario.MouthToEar))
		}
		d.Conditions = append(d.Conditions, c)
	}
}

// leastDelay is the shortest mouth-to-ear that a two-member link can always meet.
func leastDelay(sc *scenario.Scenario) time.Duration {
	cell, sidelink := sc.Network.CoreRoundTrip+19*time.Millisecond, sc.Network.Sidelink.Jitter(1)+13*time.Millisecond
	link := map[field.Link]time.Duration{field.OnNetwork: cell, field.ProSe: sidelink, field.Relay: cell + sidelink}[sc.Groups[0].Link]
	return (audio.FrameTime + sc.Codec.Delay + link).Round(time.Millisecond)
}
