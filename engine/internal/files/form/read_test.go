package form

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
)

func parsed(t *testing.T, text string) *Document {
	t.Helper()
	doc, err := Parse("f", []byte(text))
	if err != nil {
		t.Fatalf("%.80q: %v", text, err)
	}
	return doc
}

// errorText is "" for no error.
func errorText(err error) string {
	if err == nil {
		return ""
	}
	return err.Error()
}

// readers has one of each kind, giving what it read as text.
var readers = map[string]func(Value) string{
	"text":       func(v Value) string { return v.Text("none", 5) },
	"paragraphs": func(v Value) string { return v.Paragraphs(20) },
	"path":       func(v Value) string { return v.Path(20) },
	"choice":     func(v Value) string { return v.Choice("relay", "relay", "on-network") },
	"bool":       func(v Value) string { return fmt.Sprint(v.Bool(true)) },
	"optional":   func(v Value) string { return fmt.Sprint(v.Optional(true)) },
	"int":        func(v Value) string { return fmt.Sprint(v.Int(3, 1, 9)) },
	"number":     func(v Value) string { return fmt.Sprint(v.Number(0.5, 0, 1)) },
	"duration":   func(v Value) string { return v.Duration(time.Second, 0, time.Hour).String() },
	"version":    func(v Value) string { return fmt.Sprint(v.Version(2)) },
	"default":    func(v Value) string { return v.Default("[a, b]").YAML() },
	"short":      func(v Value) string { return v.Short("name").Key("name").Text("", 9) },
	"items": func(v Value) (all string) {
		for _, item := range v.Items(2) {
			all += item.YAML() + ";"
		}
		return all
	},
	"keys": func(v Value) string { return strings.Join(v.Keys(), ";") },
}

func TestValuesAreReadAndWrittenBackInTheirUsualForm(t *testing.T) {
	for _, c := range []struct{ reader, typed, value, written string }{
		{"text", "a   b c", "a b c", "a b c"},
		{"text", "007", "007", `"007"`},
		{"text", "no", "no", `"no"`},
		{"text", `""`, "", `""`},
		{"text", "Zoe\u0308", "Zoë", "Zoë"},
		{"text", "", "none", "none"},
		{"text", "|\n  a\n\n  b", "a b", "a b"},
		{"paragraphs", "|\n  a  b\n\n  c", "a b\n\nc", `"a b\n\nc"`},
		{"paragraphs", "", "", ""},
		{"path", "a  b.wav", "a  b.wav", "a b.wav"},
		{"path", `"C:\new\take.wav"`, `C:\new\take.wav`, `"C:\\new\\take.wav"`},
		{"choice", "On Network", "on-network", "on-network"},
		{"choice", "", "relay", "relay"},
		{"bool", "Off", "false", "false"},
		{"bool", "", "true", "true"},
		{"optional", "n", "false", "false"},
		{"optional", "", "true", ""},
		{"int", "1", "1", "1"},
		{"int", "9.0", "9", "9"},
		{"number", "25%", "0.25", "0.25"},
		{"duration", "1:30", "1m30s", "1m30s"},
		{"version", "2", "2", "2"},
		{"default", "", "[a, b]", "[a, b]"},
		{"default", "c", "c", "c"},
		{"short", "Ann", "Ann", "{name: Ann}"},
		{"short", "{Name: Ann}", "Ann", "{name: Ann}"},
		{"items", "[a, 1]", `a;"1";`, `[a, "1"]`},
		{"items", "a", "a;", "[a]"},
		{"items", "{a: b}", "{a: b};", "[{a: b}]"},
		{"items", "", "", ""},
		{"keys", "{a: 1, 2: b}", "a;2", `{a: 1, "2": b}`},
	} {
		doc := parsed(t, "k: "+c.typed)
		value := readers[c.reader](doc.Root().Key("k"))
		written := strings.TrimSuffix(strings.TrimPrefix(string(doc.YAML()), "k: "), "\n")
		if err := doc.Err(); value != c.value || written != c.written || err != nil {
			t.Errorf("%+v: read %q, wrote %q, %v", c, value, written, err)
		}
	}
}

func TestBadValuesGetLineAndCause(t *testing.T) {
	for _, c := range []struct{ reader, typed, want string }{
		{"text", "abcdef", "k is longer than the limit of 5 characters"},
		{"text", `"a\eb"`, "k holds a control character; remove it"},
		{"text", "[a]", "k needs a single value"},
		{"int", "{a: b}", "k needs a single value"},
		{"choice", "relai", `k cannot be "relai"; did you mean "relay"?`},
		{"bool", "maybe", `k: "maybe" is not yes or no`},
		{"int", "0", "k: 0 is out of range; it must be from 1 to 9"},
		{"int", "10", "k: 10 is out of range"},
		{"int", "x", `k: "x" is not a whole number`},
		{"duration", "2h", "k: 2h is out of range; it must be from 0s to 1h"},
		{"version", "3", "this file is version 3, and this ptt-tui reads up to version 2"},
		{"short", "[a]", `k needs keys and values, such as "name: …"`},
		{"items", "[a, b, c]", "k has 3 items; the limit is 2"},
		{"keys", "a", "k needs names and values"},
		{"keys", "[a]", "k needs names and values"},
	} {
		doc := parsed(t, "\nk: "+c.typed)
		readers[c.reader](doc.Root().Key("k"))
		if err := doc.Err(); !errors.Is(err, ErrBadInput) || !strings.HasPrefix(err.Error(), "f:2: "+c.want) {
			t.Errorf("%+v: %v", c, err)
		}
	}
}

func TestWhatAValueSaysOfItself(t *testing.T) {
	root := parsed(t, "a: 1\nb:\nc: [1]").Root()
	a, c := root.Key("a"), root.Key("c")
	if !root.Has("A") || root.Has("b") || root.Has("d") || !a.Single() || a.List() || c.Single() || !c.List() || c.Line() != 3 {
		t.Error("Has, Single, List or Line is wrong")
	}
}

func TestUnknownKeysComeFirstAndThenFaultsByLine(t *testing.T) {
	doc := parsed(t, "size: x\ncount: y\ncolor: red\nzebra: 1\nand more:\nsiz:")
	root := doc.Root()
	root.Key("colour").Text("", 9)
	root.Key("count").Int(1, 1, 9)
	root.Key("size").Int(1, 1, 9)
	root.Key("size").Given()
	faults := []string{`f:1: size: "x" is not a whole number`, `f:2: count: "y" is not a whole number`}
	unknown := []string{
		`f:3: unknown key "color"; did you mean "colour"?`,
		`f:4: unknown key "zebra"; the choices are colour, count, size`,
		`f:5: unknown key "and more"; if it is part of the value before it, put that value in double quotes`,
		`f:6: unknown key "siz"; did you mean "size"?`,
	}
	if got := errorText(doc.Err()); got != strings.Join(slices.Concat(unknown, faults), "\n") {
		t.Errorf("Err gives\n%s", got)
	}
	if got := errorText(doc.Faults()); got != strings.Join(faults, "\n") {
		t.Errorf("Faults gives\n%s", got)
	}
}

func TestOnlyTenFaultsAndTenWarningsAreGiven(t *testing.T) {
	doc := parsed(t, numbered("k%d: 1\n", 30))
	for range 30 {
		doc.Root().Key("other").Warn("a doubt")
	}
	if faults := strings.Count(errorText(doc.Err()), "unknown key"); faults != 10 || len(doc.Warnings()) != 10 {
		t.Errorf("%d faults and %d warnings", faults, len(doc.Warnings()))
	}
}

func TestMergedMappingsAreHeldToTheLimitOfKeys(t *testing.T) {
	for own, want := range map[int]string{500: "", 501: "more than the limit of 1000 names"} {
		doc := parsed(t, "a: &a\n"+numbered("  a%d: 1\n", 500)+"b:\n  <<: *a\n"+numbered("  b%d: 1\n", own))
		doc.Root().Key("b").Keys()
		if got := errorText(doc.Faults()); (got == "") != (want == "") || !strings.Contains(got, want) {
			t.Errorf("500 and %d keys: %s", own, got)
		}
	}
}

func TestAliasesAndMergesAreExpanded(t *testing.T) {
	doc := parsed(t, "a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc: {<<: [*a, *b], X: 3}\nd: {<<: *b}\ne: ‘it’\nf: [„a“, b]")
	const want = "a: {x: 1, y: 1}\nb: {y: 2, z: 2}\nc: {X: 3, y: 1, z: 2}\nd: {y: 2, z: 2}\ne: it\nf: [a, b]\n"
	if got := string(doc.YAML()); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestWhatDoesNotFitOnALineIsWrittenAsABlock(t *testing.T) {
	long := strings.Repeat("x", 104)
	for typed, want := range map[string]string{
		"ab: [" + long + "]":                 "ab: [" + long + "]\n",
		"abc: [" + long + "]":                "abc:\n  - " + long + "\n",
		"abcdefgh: " + long:                  "abcdefgh: " + long + "\n",
		"a: [{z: , b: " + long + ", c: d}]":  "a:\n  - b: " + long + "\n    c: d\n",
		"a: {b: [], c: {d: }, e: f}\ng: [h]": "a: {e: f}\ng: [h]\n",
		"# nothing":                          "",
	} {
		if got := string(parsed(t, typed).YAML()); got != want {
			t.Errorf("got\n%swant\n%s", got, want)
		}
	}
}
