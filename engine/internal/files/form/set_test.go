package form

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
)

func TestSetOverridesAKeyOrTheItemsOfAList(t *testing.T) {
	checkParser(t,
		func(assignment string) (string, error) {
			doc := parsed(t, "a: 1\nl: [Ann, {name: Bo Li}, {x: 1}]")
			err := doc.Set(assignment)
			return strings.ReplaceAll(strings.TrimSpace(string(doc.YAML())), "\n", "|"), err
		},
		map[string]string{
			"A=2":          "a: 2|l: [Ann, {name: Bo Li}, {x: 1}]",
			"--size a=b c": "a: b c|l: [Ann, {name: Bo Li}, {x: 1}]",
			"l=[b, c]":     "a: 1|l: [b, c]",
			"b.c=3":        "a: 1|l: [Ann, {name: Bo Li}, {x: 1}]|b: {c: 3}",
			"l[0]=Cy":      "a: 1|l: [Cy, {name: Bo Li}, {x: 1}]",
			"l.ann.x=2":    "a: 1|l: [{name: Ann, x: 2}, {name: Bo Li}, {x: 1}]",
			"l.Bo Li.x=2":  "a: 1|l: [Ann, {name: Bo Li, x: 2}, {x: 1}]",
			"l.*.x=2":      "a: 1|l: [{name: Ann, x: 2}, {name: Bo Li, x: 2}, {x: 2}]",
		},
		map[string]string{
			"a": "--set a: write it as key=value", "=1": "key=value", "a= ": "key=value", "--size a": "--size: write it",
			"a.b=1":   `"1" is a single value, and has no "b"`,
			"l.3=1":   `the list has no item "3"; the choices are *, 0 or Ann, 1 or Bo Li, 2`,
			"l..x=1":  `the list has no item ""`,
			"l.0.x=[": "--set l.0.x=[:1: ",
		})
}

func TestAFaultInAnOverrideIsBlamedOnIt(t *testing.T) {
	for assignment, want := range map[string]string{
		"a={b: x}": `--set a={b: x}: b: "x" is not a whole number`,
		"a.c=1":    `--set a.c=1: unknown key "c"; the choices are b`,
		"d.e=1":    `--set d.e=1: unknown key "d"; the choices are a`,
	} {
		doc := parsed(t, "a: {b: 1}")
		if err := doc.Set(assignment); err != nil {
			t.Fatal(err)
		}
		doc.Root().Key("a").Key("b").Int(1, 1, 9)
		if got := errorText(doc.Err()); got != want {
			t.Errorf("%s, want %s", got, want)
		}
	}
}

func TestSplitListKeepsBracketsAndQuotesWhole(t *testing.T) {
	want := []string{"a", "[b, {c, d}]", `"e, ["`, "{f, g}", "h"}
	if got := SplitList(`a, [b, {c, d}] ,"e, [",{f, g},h`); !slices.Equal(got, want) {
		t.Errorf("%q", got)
	}
}

func TestAShapeLearnsWhatItsReaderAccepts(t *testing.T) {
	const text = `{"type":["string","number","boolean"]}`
	const named = `{"type":["object"],"properties":{"name":` + text + `},"additionalProperties":false}`
	for want, read := range map[string]func(Value){
		text:                   func(v Value) { v.Text("", 9) },
		`{"type":["integer"]}`: func(v Value) { v.Int(1, 1, 9) },
		`{"anyOf":[{"type":["boolean","string"],"pattern":"^(yes|no|on|off)$"},{"type":["number","string"],"pattern":"^[0-9.,]+ ?%?$"}]}`: func(v Value) {
			v.Bool(true)
			v.Number(1, 1, 9)
		},
		`{"enum":["a","b","c"]}`: func(v Value) {
			v.Choice("b", "b", "c")
			v.Choice("b", "b", "a")
		},
		`{"type":["object"]}`: func(v Value) {
			v.Keys()
			v.Key("own").Int(1, 1, 9)
		},
		`{"anyOf":[` + named + `,` + text + `]}`:                           func(v Value) { v.Short("name").Key("name").Text("", 9) },
		`{"anyOf":[` + text + `,{"type":["array"],"items":` + text + `}]}`: func(v Value) { v.Default("[a]").Items(9)[0].Text("", 9) },
		`{"type":["array"],"items":` + named + `}`:                         func(v Value) { v.Default("[{}]").Items(9)[0].Key("name").Text("", 9) },
	} {
		doc := parsed(t, "")
		doc.Shape = new(Shape)
		read(doc.Root().Key("k"))
		if got, err := json.Marshal(doc.Shape.Schema().Properties["k"]); string(got) != want || err != nil {
			t.Errorf("got %s, %v\nwant %s", got, err, want)
		}
	}
}
