package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"
)

const sample = `
-- m/radio --
package radio
import ("m/internal/stats"; "m/unit")
const Gain, Whole, Mark, Name = 0.25, 2.0, 'x', "name"
const Loud unit.Level = 3
var Default Link
type Link struct { Delay int; Level unit.Level; stats.Counts; base; secret string }
type base struct { Promoted bool }
func (Link) Send(n int) error
func (*Link) reset()
func Open(name string) *Link
type Live interface { Do(id string); Stop() }
type Effect interface { effect() }
type Tone struct{ Pitch int }
func (Tone) effect()
type Number interface { ~int | ~float64 }
type Queue[T any] struct { Items []T }
func (q *Queue[T]) Push(item T)
func Largest[T Number](a, b T) T { return a }
type Summary = stats.Summary
-- m/unit --
package unit
type Level int
-- m/spare --
package spare
func Spare()
-- m/internal/stats --
package stats
type Summary struct { Calls []Call }
func (*Summary) Text() string
type Call struct { Lost int }
type Counts struct { Sent int }
func Unreached()
-- m/cmd --
package main
func Command()
`

func surfaceOf(t *testing.T, source string) *txtar.Archive {
	t.Helper()
	parsed, err := parseSurface(txtar.Parse([]byte(source)))
	if err != nil {
		t.Fatal(err)
	}
	module, err := parsed.module(nil)
	if err != nil {
		t.Fatal(err)
	}
	surface, err := describe(module.Packages)
	if err != nil {
		t.Fatal(err)
	}
	return surface
}

func TestOnlyIncompatibleChangesCount(t *testing.T) {
	promised := surfaceOf(t, sample)
	for _, c := range []struct{ name, old, new, want string }{
		{"nothing", "", "", ""},
		{"a function added", "func Spare()", "func Spare(); func More()", ""},
		{"a field added", "Delay int", "Delay, Jitter int", ""},
		{"a parameter renamed", "Send(n int)", "Send(count int)", ""},
		{"an unexported field changed", "secret string", "hidden int", ""},
		{"an unexported method removed", "func (*Link) reset()", "", ""},
		{"an internal package moved", "m/internal/stats", "m/internal/observe/stats", ""},
		{"an internal package renamed", "stats", "measure", ""},
		{"an internal function removed", "func Unreached()", "", ""},
		{"a command's function removed", "func Command()", "", ""},

		{"a package removed", "-- m/spare --", "-- m/internal/spare --", "package m/spare: removed"},
		{"a function removed", "func Open", "func open", "Open: removed"},
		{"a function changed", "Open(name string)", "Open(name []byte)", "Open: changed"},
		{"a variable changed", "Default Link", "Default *Link", "Default: changed"},
		{"a fraction changed", "0.25", "0.5", "Gain: value changed"},
		{"a float made an integer", "2.0", "2", "Whole: changed"},
		{"a rune made an integer", "'x'", "120", "Mark: changed"},
		{"a constant's type changed", "Loud unit.Level", "Loud int", "Loud: changed"},
		{"a field removed", "Delay int;", "", "Link.Delay: removed"},
		{"a promoted field removed", "Promoted bool", "", "Link.Promoted: removed"},
		{"an embedded internal type renamed", "Counts", "Totals", "Link.Counts: removed"},
		{"a struct made incomparable", "secret string", "secret []byte", "Link: old is comparable"},
		{"a method removed", "func (Link) Send(n int) error", "", "Link.Send: removed"},
		{"a method moved to the pointer", "(Link) Send", "(*Link) Send", "Link.Send: removed"},
		{"an interface's method removed", "; Stop()", "", "Live.Stop: removed"},
		{"an interface's method changed", "Do(id string)", "Do(id int)", "Live.Do: changed"},
		{"a method added to an interface", "Stop()", "Stop(); Pause()", "Live.Pause: added"},
		{"a sealed interface left", "func (Tone) effect()", "", "Tone: no longer implements"},
		{"a generic method changed", "Push(item T)", "Push(item *T)", "Push: changed"},
		{"an aliased type's method removed", "func (*Summary) Text() string", "", "Text: removed"},
		{"a field deep in an internal type changed", "Lost int", "Lost string", "Call.Lost: changed"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if !strings.Contains(sample, c.old) {
				t.Fatalf("the sample has no %q", c.old)
			}
			broken, err := incompatibilities(promised, surfaceOf(t, strings.ReplaceAll(sample, c.old, c.new)), ".")
			if err != nil {
				t.Fatal(err)
			}
			got := strings.Join(broken, "\n")
			if !strings.Contains(got, c.want) || c.want == "" && got != "" {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

func TestAModuleOnDiskIsChecked(t *testing.T) {
	const promised = "-- m --\npackage m\nimport \"unicode\"\nfunc Letters() *unicode.RangeTable\n"
	for source, want := range map[string]string{
		"import \"unicode\"\nfunc Letters() *unicode.RangeTable { return nil }": "",
		"func Letters() {}":       "Letters: changed from func() *unicode.RangeTable to func()",
		"func Letters() { oops }": "oops",
	} {
		dir := t.TempDir()
		for name, text := range map[string]string{"go.mod": "module m\ngo 1.26\n", "m.go": "package m\n" + source} {
			if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		err := check(txtar.Parse([]byte(promised)), dir)
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", source, err, want)
		}
	}
}
