package prefs

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func stored(t *testing.T, text string) string {
	for _, name := range []string{"HOME", "XDG_CONFIG_HOME", "AppData"} {
		t.Setenv(name, t.TempDir())
	}
	file, _ := path()
	if err := os.MkdirAll(filepath.Dir(file), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return file
}

func TestSettingsSurviveAnEditor(t *testing.T) {
	const text = "{\r\n\"version\": 1, \"Name\": \"Zoë\", \"key\": \"tab\", \"my note\": [\"desk 4\"]}"
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	for _, saved := range []string{"\ufeff" + text, wide, strings.Replace(text, "ë", "\xeb", 1)} {
		file := stored(t, saved)
		if err := Update(func(s *Settings) { s.Key = "" }); err != nil {
			t.Fatal(err)
		}
		s, err := Load()
		if after, _ := os.ReadFile(file); err != nil || s.Name != "Zoë" || s.Key != "" || !strings.Contains(string(after), "desk 4") {
			t.Errorf("%v, and the file is now %s", err, after)
		}
	}
}

func TestBadSettingsGetLineAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"{\n\"name\": \"A\",\n}":    "settings.json:3: this is not JSON",
		"{\n\"volume_db\": \"6\"}":  "settings.json:2: volume_db cannot be this string",
		`{"volume_db": 80}`:         "in decibels",
		`{"version": 2, "new": {}}`: "use a newer ptt-tui",
	} {
		stored(t, text)
		if _, err := Load(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v; want %q", text, err, want)
		}
	}
}

func TestTypedSettingsAreTidied(t *testing.T) {
	stored(t, `{"name": "A\n\u001b[2J", "key": " TAB ", "button": "Mouse"}`)
	if s, err := Load(); err != nil || s.Name != "A \ufffd[2J" || s.Key != "tab" || s.Button != "mouse" {
		t.Errorf("%+v, %v", s, err)
	}
}
