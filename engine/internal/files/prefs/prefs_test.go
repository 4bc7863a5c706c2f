package prefs

import (
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"testing"
	"testing/synctest"
	"time"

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

func TestNoFileOrAnEmptyOneGivesTheDefaults(t *testing.T) {
	file := stored(t, "")
	for range 2 {
		if s, err := Load(); err != nil || !reflect.DeepEqual(s, Settings{Version: 1}) {
			t.Errorf("%+v, %v", s, err)
		}
		_ = os.Remove(file) // the second time it has gone
	}
}

func TestThirtyDecibelsIsTheMost(t *testing.T) {
	for text, allowed := range map[string]bool{`{"gain_db": 30}`: true, `{"gain_db": 30.5}`: false} {
		stored(t, text)
		if _, err := Load(); (err == nil) != allowed {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func TestDamagedSettingsAreNotOverwritten(t *testing.T) {
	file := stored(t, "{mine")
	err := Update(func(s *Settings) { s.Name = "A" })
	if after, _ := os.ReadFile(file); err == nil || string(after) != "{mine" {
		t.Errorf("%v, and the file is now %s", err, after)
	}
}

func TestWhereSessionsGoOnLinux(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("other systems have folders of their own")
	}
	for _, c := range []struct{ data, home, want string }{
		{"/data", "/home/a", "/data/ptt-tui"}, {"", "/home/a", "/home/a/.local/share/ptt-tui"}, {"", "", ""},
	} {
		t.Setenv("XDG_DATA_HOME", c.data)
		t.Setenv("HOME", c.home)
		if got, err := DataDir(); got != c.want || (err != nil) != (c.want == "") {
			t.Errorf("%+v gives %q, %v", c, got, err)
		}
	}
}

func TestSessionsThatStartTogetherGetAFolderEach(t *testing.T) {
	data := t.TempDir()
	t.Setenv("XDG_DATA_HOME", data)
	synctest.Test(t, func(t *testing.T) {
		name := filepath.Join(data, "ptt-tui", "sessions", time.Now().Format("2006-01-02-150405")+"-radio-check")
		for _, want := range []string{name, name + "-2", name + "-3"} {
			dir, err := NewSessionDir("Radio check")
			if err := errors.Join(err, os.MkdirAll(dir, 0o700)); err != nil || dir != want {
				t.Fatalf("%s, %v; want %s", dir, err, want)
			}
		}
	})
}

func TestSlugs(t *testing.T) {
	for title, want := range map[string]string{
		"../Engine 2: Zoë's drill!": "engine-2-zoë-s-drill",
		strings.Repeat("é", 50):     strings.Repeat("é", 40),
	} {
		if got := Slug(title); got != want {
			t.Errorf("%q gives %q", title, got)
		}
	}
}
