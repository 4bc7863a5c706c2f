package form

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func TestEncodingsAndLineEnds(t *testing.T) {
	checkParser(t, func(data string) (string, error) { return decode("f", []byte(data), 30) },
		map[string]string{
			"": "", "a": "a", "\ufeffë\r\nb\rc\x1a": "ë\nb\nc", "a\u00a0b": "a b", "```yaml\na\n```": "\na\n", "Zo\xeb": "Zoë", "ÀÁÂÃ": "ÀÁÂÃ",
			"\xff\xfe\x2d\x4e": "中", "\xfe\xff\x4e\x2d": "中", "a\x00": "a", "\x00a": "a",
			strings.Repeat("a", 30): strings.Repeat("a", 30),
		},
		map[string]string{
			strings.Repeat("a", 31): "larger than the limit", "PK\x03\x04": "office document", `{\rtf1`: "office document",
			"ab\x00": "not a text file", "\x00\x00a": "not a text file", "\x00": "not a text file",
			"a\n\xcf\xf0\xe8\xe2": "f:2: this line is in an unknown or mixed encoding",
		})
	if _, err := Parse("f", make([]byte, MaxText+1)); errorText(err) != "f: the file is larger than the limit of 2 MB" {
		t.Error(err)
	}
}

func written(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "f")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestReadFileKeepsToItsLimit(t *testing.T) {
	const limit = 1 << 20
	if data, err := ReadFile(written(t, strings.Repeat("a", limit)), limit); len(data) != limit || err != nil {
		t.Errorf("%d bytes, %v", len(data), err)
	}
	path := written(t, strings.Repeat("a", limit+1))
	if _, err := ReadFile(path, limit); errorText(err) != path+": the file is larger than the limit of 1 MB" {
		t.Error(err)
	}
	for _, unreadable := range []string{path + "-absent", filepath.Dir(path)} {
		if _, err := ReadFile(unreadable, limit); !errors.Is(err, ErrBadInput) || strings.Count(err.Error(), unreadable) != 1 {
			t.Errorf("want bad input that names the file once: %v", err)
		}
	}
	if _, err := ReadFile("/dev/zero", MaxRecords); runtime.GOOS != "windows" && !strings.Contains(errorText(err), "limit of 2 MB") {
		t.Errorf("a device that never ends: %v", err)
	}
}

func TestProblemsSayWhereAndAreSafeToPrint(t *testing.T) {
	for want, err := range map[string]error{
		"odd 1": Errorf("odd %d", 1), "f: odd": &Problem{File: "f", Cause: "odd"}, "f:3: odd��": &Problem{"f", 3, "odd\x1b\u202e"},
	} {
		if err.Error() != want || !errors.Is(err, ErrBadInput) || errors.Is(err, os.ErrNotExist) || !strings.HasPrefix(Cause(fmt.Errorf("so: %w", err)), "odd") {
			t.Errorf("%q, want %q", err, want)
		}
	}
	if Cause(errors.New("other")) != "other" {
		t.Error("another kind of error is its own cause")
	}
}

func TestLevenshteinDistance(t *testing.T) {
	hundred := strings.Repeat("a", 100)
	for pair, want := range map[[2]string]int{
		{"kitten", "sitting"}: 3, {"flaw", "lawn"}: 2, {"", "abc"}: 3, {"abc", ""}: 3, {"abc", "c"}: 2, {hundred, hundred}: 0,
	} {
		if got := distance([]rune(pair[0]), []rune(pair[1])); got != want {
			t.Errorf("%q: %d, want %d", pair, got, want)
		}
	}
}

func TestSuggestions(t *testing.T) {
	choices := []string{"link", "lint", "core_round_trip"}
	for given, want := range map[string]string{
		"Core Round-Tr": `; did you mean "core_round_trip"?`,
		"linx":          `; did you mean "link"?`,
		"lynks":         `; did you mean "link"?`,
		"lank!!":        "; the choices are link, lint, core_round_trip",
		"lxnx":          "; the choices are link, lint, core_round_trip",
	} {
		if got := Suggest(given, choices); got != want {
			t.Errorf("%q: %q, want %q", given, got, want)
		}
	}
	many := strings.Fields(numbered("c%d ", 61))
	if Suggest("x", nil) != "" || !strings.HasSuffix(Suggest("x", many), "c59, …") || !strings.HasSuffix(Suggest("x", many[:60]), "c59") {
		t.Error("no choices are none to list, and 60 the most")
	}
}

type badge struct {
	Name string `json:"name,omitempty"`
	Size int    `json:"size"`
	note string
}

func TestJSONKeepsTheKeysThatItDoesNotKnow(t *testing.T) {
	b := badge{note: "not stored"}
	extras, err := ReadJSON(written(t, "\ufeff"+`{"z": [1], "NAME": "A", "": 2}`), &b)
	if err != nil {
		t.Fatal(err)
	}
	const want = "{\n  \"name\": \"A\",\n  \"size\": 0,\n  \"\": 2,\n  \"z\": [\n    1\n  ]\n}\n"
	if text, err := JSON(b, extras); string(text) != want || err != nil {
		t.Errorf("%s, %v", text, err)
	}
}

func TestBadJSONGetsLineAndCause(t *testing.T) {
	checkParser(t, func(text string) (Extras, error) { return ReadJSON(written(t, text), new(badge)) }, nil, map[string]string{
		"{\n\n\"size\": 1,}": "f:3: this is not JSON", "{\n\"size\": \"1\"}": "f:2: size cannot be this string",
		"[1]": "f: this file is damaged", "PK\x03\x04": "office document",
	})
}
