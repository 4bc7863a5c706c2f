package form

import (
	"fmt"
	"strings"
	"testing"
)

// said reads a file whose say is a text or a list of them, and whose link is a choice.
func said(text string) (lines, warnings string, err error) {
	doc, err := Parse("f", []byte(text))
	if err != nil {
		return "", "", err
	}
	var items []string
	say := doc.Root().Key("say")
	if !say.List() {
		items = append(items, say.Text("", 100))
	} else {
		for _, item := range say.Items(9) {
			items = append(items, item.Text("", 100))
		}
	}
	doc.Root().Key("link").Choice("relay", "relay", "prose")
	return strings.Join(items, "|"), strings.Join(doc.Warnings(), "\n"), doc.Err()
}

func TestTextArrivesWhole(t *testing.T) {
	for text, want := range map[string]string{
		`say: "Go to apartment #B"`:                  "Go to apartment #B",
		`say: “!Mayday mayday”`:                      "!Mayday mayday",
		"say: |\n  Stair #B\n  !now":                 "Stair #B !now",
		"say: Mayday! Smith & Sons, unit#4":          "Mayday! Smith & Sons, unit#4",
		"say: Go ahead # A comment":                  "Go ahead",
		`say: "Go ahead" #B`:                         "Go ahead",
		"say: Go ahead\n#B\n":                        "Go ahead",
		"say: Go ahead\nlink: prose #B":              "Go ahead",
		"say: #the lines\n- a\n- b":                  "a|b",
		"say: Go ahead   # 1 of 5":                   "Go ahead",
		"say: Go ahead #":                            "Go ahead",
		"#1 of 5\nsay: Go\n#2 of 5":                  "Go",
		`say: "Say “go”, or: “stop”, now"`:           "Say “go”, or: “stop”, now",
		`say: ["a \" b", “c”, “d”]`:                  `a " b|c|d`,
		"say: !!str 007":                             "007",
		"say: [&first Copy, *first]":                 "Copy|Copy",
		"say: [Smith, Null, No, 1e3, 0x1F]":          "Smith|Null|No|1e3|0x1F",
		"---\n# about this file\n---\nsay: Go ahead": "Go ahead",
		"%YAML 1.2\n---\nsay: Go ahead\n...\n":       "Go ahead",
		"---\n...\n---\n---\nsay: Go\n---\n# end":    "Go",
		"---\nsay: |\n  Go\n---\n":                   "Go",
	} {
		if got, warnings, err := said(text); got != want || warnings != "" || err != nil {
			t.Errorf("%q gave %q, %q, %v; want %q", text, got, warnings, err, want)
		}
	}
}

func TestTextThatYAMLWouldLoseIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"say: Go to apartment #B":               `f:1: "#B" would be lost as a comment; put the whole text in double quotes`,
		"say: Go to stair #A, and wait":         `"#A, and wait" would be lost`,
		"say: Go to\n  room #B12 now":           `"#B12 now" would be lost`,
		"say: 12 #B":                            `"#B" would be lost`,
		"say: #1 engine, go ahead":              `"#1 engine, go ahead" would be lost`,
		"say:\n- one\n- #2\n- three":            `f:3: "#2" would be lost`,
		"say: !Mayday mayday":                   `f:1: "!Mayday" would be lost, since ! is a mark in YAML; put the whole text in double quotes`,
		"say: !!Mayday!! mayday":                "double quotes",
		"say: [static] go ahead":                "put the whole text in double quotes",
		"say: @Command go ahead":                "put the whole text in double quotes",
		"say: ! Mayday":                         "double quotes",
		"say: [!Mayday mayday, Help]":           "double quotes",
		"say: *static* go ahead":                "quotes",
		"say: one\n---\n# note\n---\nlink: two": "f:5: a second document",
	} {
		if got, _, err := said(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %q and %v; want %q", text, got, err, want)
		}
	}
}

func TestWhatMayBeTextOrACommentGetsAWarning(t *testing.T) {
	for text, want := range map[string]string{
		"say: Switch to #tac":      `f:1: "#tac" is left out as a comment; if it is part of the text, put the whole text in double quotes`,
		"say: Go to apartment # 5": `"# 5" is left out`,
		"say: Go to stair # B":     `"# B" is left out`,
		"say: &Mayday mayday":      `"&Mayday" is left out`,
	} {
		if _, warnings, err := said(text); err != nil || !strings.Contains(warnings, want) {
			t.Errorf("%q gave %q and %v; want %q", text, warnings, err, want)
		}
	}
}

func numbered(format string, count int) string {
	var b strings.Builder
	for i := range count {
		fmt.Fprintf(&b, format, i)
	}
	return b.String()
}

// Each of these would keep the parser, or the reader after it, busy for minutes.
func TestRunawayFilesAreRefusedByALimit(t *testing.T) {
	many := 30000
	if testing.Short() {
		many = 1100
	}
	for text, want := range map[string]string{
		numbered("k%d: 1\n", 2*many):                                                   "f:1001: there are more than the limit of 1000 keys",
		numbered("k%d:\n- a: 1\n", many):                                               "limit of 1000 keys",
		numbered("&a%[1]d k%[1]d: 1\n", many):                                          "limit of 1000 keys",
		numbered("? k%d\n", 2*many):                                                    "limit of 1000 keys",
		"{" + numbered("k%d, ", 2*many) + "}":                                          "limit of 1000 keys",
		numbered("---\nk%d: 1\n", many):                                                "f:4: a second document",
		strings.Repeat("k", 5000) + ": 1":                                              "too long for a key",
		"a: &a " + strings.Repeat("x", 1e5) + "\nb:\n" + strings.Repeat("- *a\n", 400): "the limit of 32 MB, counting what its aliases repeat",
	} {
		if _, err := Parse("f", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: %v; want %q", text, err, want)
		}
	}
	for _, text := range []string{numbered("k%d: 1\n", maxKeys), numbered("- a: %d\n  b: {c: 1, d: 2}\n", many/6+maxKeys), "a: [" + numbered("“%d”, ", many/6+maxKeys) + "]"} {
		if _, err := Parse("f", []byte(text)); err != nil {
			t.Errorf("%.40q: %v", text, err)
		}
	}
}

func TestTheLimitsOfDepthAndSize(t *testing.T) {
	brackets := func(depth int) string { return strings.Repeat("[", depth) + strings.Repeat("]", depth) }
	indented := func(depth int) (text string) {
		for i := range depth {
			text += strings.Repeat(" ", i) + "a:\n"
		}
		return text
	}
	ten := func(item string) string { return "[" + strings.Repeat(item+", ", 10) + "]" }
	for text, want := range map[string]string{
		brackets(32): "",
		indented(32): "",
		indented(20) + "b:\n" + strings.Replace(indented(20), "a:\n", "", 1): "",
		"[" + strings.Repeat("[a], ", 40) + "]":                              "",
		strings.Repeat("k", 1000) + ": 1":                                    "",
		brackets(33):                                                         "f:1: nesting is deeper than the limit of 32",
		indented(33):                                                         "f:33: nesting is deeper than the limit of 32",
		strings.Repeat("- ", 33):                                             "f:1: nesting is deeper than the limit of 32",
		"a: &a [*a]":                                                         "f:1: nesting is deeper than the limit of 32, counting what aliases repeat",
		"a: &a {b: *a}":                                                      "f:1: nesting is deeper than the limit of 32, counting what aliases repeat",
		"#\n" + strings.Repeat("#", 250_000):                                 "f:2: the file has more than the limit of 250000 punctuation marks",
		"[&a " + ten("x") + ", &b " + ten("*a") + ", &c " + ten("*b") + ", &d " + ten("*c") + ", " + ten("*d, *d") + "]": "f:1: the file has more than the limit of 200000 values, counting what its aliases repeat",
	} {
		if _, err := Parse("f", []byte(text)); errorText(err) != want {
			t.Errorf("%.40q: %v; want %q", text, err, want)
		}
	}
}

func TestSlipsInYAMLGetTheirLineAndTheLikelyFix(t *testing.T) {
	for text, want := range map[string][2]string{
		"a:\n\tb: 1":            {"f:2:", "indented with a tab; use spaces"},
		"a: 1\na: 2":            {"f:2:", "keep one of them"},
		"a b: 1\nA_B: 2":        {"f:2:", `"A_B" is given twice; keep one of them`},
		"a:\n  - b\n  -c":       {"f:3:", "put a space after the dash"},
		"a: |\nSome text\nb: 1": {"f:2:", "indent the text further than the key above it"},
		"a: 1\nb: \"open":       {"f:2:", `write an inch mark as \"`},
		"a: \"open\nb: \"c\" d": {"f:1:", `write an inch mark as \"`},
		"a: 1\nb: Time: now":    {"f:2:", "put text that has a colon in double quotes"},
		"a: [b, c":              {"f:1:", "check the indentation, quotes and brackets here and just above"},
		"a: *b":                 {"f:1:", "put text that starts with * in double quotes"},
		"a: 1\nb: Engine #2":    {"f:2:", "or a space after the # of a comment"},
		"b: Engine #0":          {"f:1:", "or a space after the # of a comment"},
		"b: Engine #9":          {"f:1:", "or a space after the # of a comment"},
	} {
		_, err := Parse("f", []byte(text))
		if got := errorText(err); !strings.HasPrefix(got, want[0]) || !strings.HasSuffix(got, want[1]) {
			t.Errorf("%q: %v; want %q", text, err, want)
		}
	}
}
