package judge

import (
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"ptt-tui/engine/internal/vocab/message"
)

func choices(list string) []string {
	return strings.FieldsFunc(list, func(r rune) bool { return r == '|' })
}

func TestMessages(t *testing.T) {
	file, err := os.ReadFile("testdata/messages.txt")
	if err != nil {
		t.Fatal(err)
	}
	for _, paragraph := range strings.Split(string(file), "\n\n")[1:] {
		want := message.Expected{From: "Engine 2", To: "Command"}
		for line := range strings.Lines(paragraph) {
			first, rest, _ := strings.Cut(strings.TrimSpace(line), " ")
			name, expects := strings.CutSuffix(first, ":")
			phrases, rivals, _ := strings.Cut(rest, "~")
			switch {
			case name == "model":
				want.Model = rest
			case expects:
				want.Items = append(want.Items, message.Item{Name: name, Phrases: choices(phrases), Rivals: choices(rivals)})
			default:
				if got := Message(message.Heard{Text: rest}, want); string(got.Verdict) != first {
					t.Errorf("%q for %v is %+v; want %s", rest, want.Items, got, first)
				}
			}
		}
	}
}

var par = message.Expected{From: "Engine 2", To: "Command", Model: "Command, Engine 2. PAR of three, second floor.",
	Items: []message.Item{{Name: "count", Phrases: []string{"three"}}, {Name: "floor", Phrases: []string{"second floor"}}}}

func TestAFindingGivesItsGrounds(t *testing.T) {
	count, floor, both := []string{"count"}, []string{"floor"}, []string{"count", "floor"}
	for _, c := range []struct {
		heard message.Heard
		want  message.Finding
	}{
		{message.Heard{}, message.Finding{Verdict: message.Wrong, Missing: both}},
		{message.Heard{Text: "Engine 2, third floor"},
			message.Finding{Verdict: message.Wrong, Missing: count, Wrong: floor, Instead: map[string]string{"floor": "third floor"}}},
		{message.Heard{Text: "PAR of 13, second floor"},
			message.Finding{Verdict: message.Wrong, Found: floor, Wrong: count, Instead: map[string]string{"count": "13"}}},
		{message.Heard{Text: "three, second floor", Others: []string{"thirty, second floor"}},
			message.Finding{Verdict: message.Unsure, Found: floor, Doubtful: count}},
		{message.Heard{Text: "free, second floor", Others: []string{"three, second floor", "flee, second floor"}},
			message.Finding{Verdict: message.Unsure, Found: floor, Doubtful: count}},
		{message.Heard{Text: "free", Others: []string{"three"}}, message.Finding{Verdict: message.Wrong, Missing: floor, Doubtful: count}},
		{message.Heard{Text: "the sick and flaw", Unclear: true}, message.Finding{Verdict: message.Unsure, Doubtful: both}},
	} {
		if got := Message(c.heard, par); !reflect.DeepEqual(got, c.want) {
			t.Errorf("%+v gives %+v; want %+v", c.heard, got, c.want)
		}
	}
	if got := Message(message.Heard{Text: "anything"}, message.Expected{}); got.Verdict != "" {
		t.Errorf("with nothing expected the verdict is %q", got.Verdict)
	}
}

func TestFindingAPhrase(t *testing.T) {
	for _, c := range []struct {
		text, phrase string
		index        int
		says         bool
	}{
		{"Command, Engine two. Radio check.", "Engine 2", 1, true},
		{"Command, Engine to radio check.", "Engine 2", 1, true},
		{"Command, Engine two one.", "Engine 2", -1, false},
		{"Send two engines.", "Engine 2", -1, false},
		{"Twenty-one, I'm on standby", "stand by", 3, true},
		{"Give me a P.A.R.", "PAR", 3, true},
		{"Cancel the may day.", "Mayday", 2, false},
		{"Mayday. Disregard.", "Mayday", 0, false},
		{"Cancel that.", "cancel", 0, true},
		{"We're one short.", "we are one short", 0, true},
		{"Zoë is here", "Zoe", 0, true},
		{"Anything.", "", -1, false},
	} {
		if Index(c.text, c.phrase) != c.index || Mentions(c.text, c.phrase) != (c.index >= 0) || Says(c.text, c.phrase) != c.says {
			t.Errorf("%q in %q: at %d, said %v", c.phrase, c.text, Index(c.text, c.phrase), Says(c.text, c.phrase))
		}
	}
}

func TestCoaching(t *testing.T) {
	for _, c := range []struct {
		said, model string
		seconds     time.Duration
		want        []string
	}{
		{par.Model, par.Model, 3, nil},
		{"", par.Model, 3, nil},
		{"Engine 2 to Command, three.", par.Model, 3, []string{"Say whom"}},
		{"Engine 2 to Command, three.", "Engine 2 to Command.", 3, nil},
		{"Command, three.", par.Model, 1, []string{"Say who you"}},
		{"Engine 2, three.", par.Model, 1, []string{"Start with"}},
		{"Loud and clear.", "Loud and clear.", 1, nil},
		{"Mayday, Engine 2, Command.", "", 2, nil},
		{par.Model, par.Model, 1, []string{"Slow down"}},
		{par.Model, par.Model, 12, []string{"Plan"}},
		{"Um, three. " + strings.Repeat("We are all fine. ", 5), par.Model, 9, []string{"Say whom", "Leave out", "Keep it short"}},
	} {
		want := par
		want.Model = c.model
		got := Coach(message.Heard{Text: c.said}, want, c.seconds*time.Second)
		if !slices.EqualFunc(got, c.want, strings.HasPrefix) {
			t.Errorf("%q draws %q; want %q", c.said, got, c.want)
		}
	}
}

func TestEveryItemGetsOneRulingWhateverIsSaid(t *testing.T) {
	words := rapid.SampledFrom(strings.Fields(`correction , . not no the a A I oh to or and one twenty hundred thousand 2nd 7ABC
		99999999999999999999 3.5 floor Engine Adam cancel that point é 's ß İ's over um north minutes PAR -`))
	sentence := rapid.Map(rapid.SliceOfN(words, 0, 9), func(w []string) string { return strings.Join(w, " ") })
	rapid.Check(t, func(t *rapid.T) {
		draw := func() string { return sentence.Draw(t, "words") }
		short := func() string { return words.Draw(t, "word") + " " + words.Draw(t, "word") }
		want := message.Expected{Model: draw(), From: short(), Items: []message.Item{
			{Name: "floor", Phrases: []string{words.Draw(t, "word")}}, {Name: "b", Phrases: []string{short(), draw()}, Rivals: []string{short()}}}}
		f := Message(message.Heard{Text: draw()}, want)
		if names := slices.Concat(f.Found, f.Missing, f.Wrong, f.Doubtful); len(names) != 2 || names[0] == names[1] {
			t.Fatalf("the finding is %+v", f)
		}
	})
}
