package main

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/json"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"ptt-tui/audio"
	"ptt-tui/engine"
)

// asProgram makes the test binary act as ptt-tui, with the same build tags and race detector.
const asProgram = "PTT_TUI_TEST_AS_PROGRAM"

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		main()
	}
	runMoreAtOnceIfShort()
	home, err := os.MkdirTemp("", "ptt-tui-test")
	if err != nil {
		panic(err)
	}
	installedSpeech = engine.FindSpeech()
	_ = os.Setenv(speechVariable, "none")
	// No test may touch the user's own settings, sessions or sound.
	for name, value := range homeAt(home) {
		_ = os.Setenv(name, value)
	}
	status := m.Run()
	_ = os.RemoveAll(home)
	os.Exit(status)
}

// runMoreAtOnceIfShort raises the default of -parallel, which is the number of cores. The parallel tests of a short
// run mostly wait for a session's clock, and none of them needs its sound in time.
func runMoreAtOnceIfShort() {
	flag.Parse()
	given := false
	flag.Visit(func(f *flag.Flag) { given = given || f.Name == "test.parallel" })
	if testing.Short() && !given {
		_ = flag.Set("test.parallel", strconv.Itoa(max(8, runtime.GOMAXPROCS(0)))) // a number cannot be refused
	}
}

// parallelIfShort lets a test that keeps a core busy use the time in which others wait. In a full run it would
// disturb those that listen to the card.
func parallelIfShort(t *testing.T) {
	if testing.Short() {
		t.Parallel()
	}
}

func homeAt(dir string) map[string]string {
	return map[string]string{
		"HOME": dir, "XDG_CONFIG_HOME": dir + "/config", "XDG_DATA_HOME": dir + "/data", "XDG_CACHE_HOME": dir + "/cache",
		"PULSE_SERVER": "unix:" + dir + "/no-server",
	}
}

// command is ptt-tui as a process of its own, with a home of its own.
func command(t testing.TB, home string, args ...string) *exec.Cmd {
	self, err := os.Executable()
	must(t, err)
	cmd := exec.Command(self, args...)
	cmd.Env = append(os.Environ(), asProgram+"=1", "TERM=xterm-256color", "GORACE=atexit_sleep_ms=0")
	for name, value := range homeAt(home) {
		cmd.Env = append(cmd.Env, name+"="+value)
	}
	return cmd
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// try runs a command line in this process.
func try(args ...string) (status int, out, errs string) {
	var stdout, stderr bytes.Buffer
	status = execute(context.Background(), args, &stdout, &stderr)
	return status, stdout.String(), stderr.String()
}

// ptt runs a command line that must succeed.
func ptt(t testing.TB, args ...string) string {
	t.Helper()
	status, out, errs := try(args...)
	if status != 0 {
		t.Fatalf("ptt-tui %s: status %d\n%s", strings.Join(args, " "), status, errs)
	}
	return out
}

func write(t testing.TB, path, text string) string {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o700))
	must(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func scenarioFile(t testing.TB, text string) string {
	return write(t, filepath.Join(t.TempDir(), "scenario.yaml"), text)
}

func read(t testing.TB, parts ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(parts...))
	must(t, err)
	return string(data)
}

// sim runs a scenario's text and gives its session folder.
func sim(t testing.TB, text string, args ...string) string {
	t.Helper()
	out := filepath.Join(t.TempDir(), "out")
	ptt(t, append([]string{"sim", scenarioFile(t, text), "--out", out}, args...)...)
	return out
}

func summaryOf(t testing.TB, dir string) (s engine.Summary) {
	must(t, json.Unmarshal([]byte(read(t, dir, "summary.json")), &s))
	return s
}

// event is a line of events.jsonl.
type event struct {
	T                                                    float64
	Event, Who, Peer, Call, Kind, Text, Outcome, Message string
	Access                                               float64 `json:"access_ms"`
	Topic, Location                                      string
	Late                                                 float64 `json:"late_entry_ms"`
	Gap                                                  float64 `json:"gap_ms"`
	Position                                             int
	Action                                               struct {
		Do string
		To []string
	}
}

// events gives those of a kind, and of a member unless who is empty.
func events(t testing.TB, dir, kind, who string) (found []event) {
	t.Helper()
	for line := range strings.Lines(read(t, dir, "events.jsonl")) {
		var e event
		must(t, json.Unmarshal([]byte(line), &e))
		if e.Event == kind && (who == "" || e.Who == who) {
			found = append(found, e)
		}
	}
	return found
}

func outcomes(t testing.TB, dir, who string) (letters string) {
	for _, e := range events(t, dir, "access", who) {
		letters += e.Outcome
	}
	return letters
}

type row map[string]string

func (r row) number(column string) float64 {
	v, _ := strconv.ParseFloat(r[column], 64)
	return v
}

func table(t testing.TB, text string) (rows []row) {
	t.Helper()
	records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	must(t, err)
	for _, record := range records[1:] {
		r := row{}
		for i, column := range records[0] {
			r[column] = record[i]
		}
		rows = append(rows, r)
	}
	return rows
}

func spurts(t testing.TB, dir, talker, listener string) (rows []row) {
	for _, r := range table(t, read(t, dir, "spurts.csv")) {
		if r["talker"] == talker && r["listener"] == listener {
			rows = append(rows, r)
		}
	}
	return rows
}

func clipOf(t testing.TB, parts ...string) audio.Clip {
	t.Helper()
	clip, err := audio.Decode([]byte(read(t, parts...)))
	must(t, err)
	return clip
}

func expect(t testing.TB, text string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in:\n%s", want, text)
		}
	}
}

const speechVariable = "PTT_TUI_RECOGNISER"

// installedSpeech is what was found before the tests changed their home.
var installedSpeech engine.SpeechStatus

// recogniser gives the folder of this machine's speech recogniser. Tests run without it, unless they put that in
// speechVariable: with t.Setenv, or in a command's Env.
func recogniser(t testing.TB) string {
	t.Helper()
	if !installedSpeech.Installed && os.Getenv("CI") != "" {
		t.Fatal(installedSpeech.Problem)
	} else if !installedSpeech.Installed {
		t.Skip(installedSpeech.Problem)
	}
	return installedSpeech.Folder
}

func needs(t testing.TB, programs ...string) {
	t.Helper()
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil && os.Getenv("CI") != "" {
			t.Fatalf("%s is missing", program)
		} else if err != nil {
			t.Skipf("%s is missing; scripts/test installs it", program)
		}
	}
}
