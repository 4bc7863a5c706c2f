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
	for text, want := range map[string]string{
		numbered("k%d: 1\n", 60000):                                                     "f:1001: there are more than the limit of 1000 keys",
		numbered("k%d:\n- a: 1\n", 30000):                                               "limit of 1000 keys",
		numbered("&a%[1]d k%[1]d: 1\n", 30000):                                          "limit of 1000 keys",
		numbered("? k%d\n", 60000):                                                      "limit of 1000 keys",
		"{" + numbered("k%d, ", 60000) + "}":                                            "limit of 1000 keys",
		numbered("---\nk%d: 1\n", 30000):                                                "f:4: a second document",
		strings.Repeat("k", 5000) + ": 1":                                               "too long for a key",
		"a: &a " + strings.Repeat("x", 1e6) + "\nb:\n" + strings.Repeat("- *a\n", 9000): "counting what its aliases repeat",
	} {
		if _, err := Parse("f", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: %v; want %q", text, err, want)
		}
	}
	for _, text := range []string{numbered("k%d: 1\n", maxKeys), numbered("- a: %d\n  b: {c: 1, d: 2}\n", 5000), "a: [" + numbered("“%d”, ", 5000) + "]"} {
		if _, err := Parse("f", []byte(text)); err != nil {
			t.Errorf("%.40q: %v", text, err)
		}
	}
}
