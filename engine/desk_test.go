package engine_test

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ptt-tui/engine"
	"ptt-tui/engine/internal/files/prefs"
	"ptt-tui/engine/internal/testbed"
)

func preferencesWith(t *testing.T, p engine.Preferences) engine.Preferences {
	t.Helper()
	desk, err := engine.OpenDesk(p)
	testbed.Check(t, err)
	return desk.Preferences()
}

func TestPreferencesAreLaidOverThoseRemembered(t *testing.T) {
	desk := silentDesk(t, "Not remembered")
	usual := preferencesWith(t, engine.Preferences{})
	testbed.Equal(t, "the defaults", usual, engine.Preferences{
		Name: usual.Name, Key: "space", Button: "auto", Volume: new(0.0), Gain: new(0.0), RecordVoice: new(true),
	})
	testbed.Equal(t, "whether there is a name", usual.Name != "", true)

	testbed.Check(t, desk.Remember(engine.Preferences{
		Backend: "NONE", Input: "none", Output: "default", Key: "F5", Button: "Toggle", Name: " Ann  Lee ", Volume: new(-60.0), Gain: new(30.0), RecordVoice: new(false),
	}))
	want := engine.Preferences{
		Backend: "none", Input: "none", Key: "f5", Button: "toggle", Name: "Ann Lee", Volume: new(-60.0), Gain: new(30.0), RecordVoice: new(false),
	}
	testbed.Equal(t, "at this desk", desk.Preferences(), want)
	testbed.Equal(t, "at the next", preferencesWith(t, engine.Preferences{}), want)
	want.Backend, want.Input, want.Output, want.Volume = "", "", "Headset", new(0.0)
	testbed.Equal(t, "with some changed", preferencesWith(t, engine.Preferences{Backend: "auto", Input: "Default", Output: "Headset", Volume: new(0.0)}), want)
}

func TestBadPreferencesAreRefusedAndNotRemembered(t *testing.T) {
	desk := silentDesk(t, "")
	for fault, p := range map[string]engine.Preferences{
		`--backend cannot be "gramophone" in this build`:                {Backend: "gramophone"},
		`--button cannot be "hod" in this build; did you mean "hold"?`:  {Button: "hod"},
		"--volume and --gain are in decibels from -60 to 30, not 30.1":  {Volume: new(30.1)},
		"--volume and --gain are in decibels from -60 to 30, not -60.1": {Gain: new(-60.1)},
		"--volume and --gain are in decibels from -60 to 30, not NaN":   {Gain: new(math.NaN())},
	} {
		_, err := engine.OpenDesk(p)
		testbed.Refused(t, err, fault)
		testbed.Refused(t, desk.Remember(p), fault)
	}
	testbed.Refused(t, desk.Remember(engine.Preferences{Input: "Headset"}), "no microphone found")
	testbed.Refused(t, desk.Remember(engine.Preferences{Output: "none"}), "no sound output found")
	config, err := os.UserConfigDir()
	testbed.Check(t, err)
	_, err = os.Stat(filepath.Join(config, "ptt-tui"))
	testbed.Equal(t, "whether nothing was stored", os.IsNotExist(err), true)

	testbed.Write(t, filepath.Join(config, "ptt-tui", "settings.json"), "{")
	_, err = engine.OpenDesk(engine.Preferences{})
	testbed.Refused(t, err, "mend the settings")
}

// sit starts a live session and stops it at once.
func sit(t *testing.T, desk *engine.Desk, s *engine.Scenario, o engine.LiveOptions) (summary *engine.Summary, dir string) {
	t.Helper()
	live, err := desk.Start(s, o)
	testbed.Check(t, err)
	summary, err = live.Stop()
	testbed.Check(t, err)
	return summary, live.Dir()
}

func TestALiveSessionSeatsThePersonAndKeepsARecord(t *testing.T) {
	desk, out := silentDesk(t, "Ann"), t.TempDir()
	summary, dir := sit(t, desk, load(t, talk), engine.LiveOptions{Out: out, Monitor: "a", Trace: true, Pcap: true})
	testbed.Equal(t, "the session", []string{dir, summary.Live.Person, summary.Operator.Name, summary.Program}, []string{out, "Ann", "B", engine.Version()})
	testbed.Equal(t, "the seed", summary.Seed, 1)
	testbed.Contains(t, testbed.List(t, out), "messages.dat", "capture.pcap")

	_, dir = sit(t, desk, load(t, talk), engine.LiveOptions{})
	data, err := prefs.DataDir()
	testbed.Check(t, err)
	if filepath.Dir(dir) != filepath.Join(data, "sessions") || !strings.HasSuffix(dir, "-talk") {
		t.Errorf("with no folder given it went to %s", dir)
	}

	for fault, o := range map[string]engine.LiveOptions{
		"a session is never overwritten":                                  {Out: out},
		`there is no member "Zulu"`:                                       {Monitor: "Zulu"},
		"--monitor needs another member of one of the groups of B, and C": {Monitor: "C"},
	} {
		_, err = desk.Start(load(t, talk), o)
		testbed.Refused(t, err, fault)
	}
}

func TestADrillGetsAFreshSeedUnlessItFixesOne(t *testing.T) {
	desk := silentDesk(t, "Ann")
	summary, _ := sit(t, desk, load(t, quiz, "seed=1"), engine.LiveOptions{})
	testbed.Equal(t, "the fixed seed", summary.Seed, 1)
	summary, _ = sit(t, desk, load(t, quiz), engine.LiveOptions{})
	if summary.Seed == 1 || summary.Seed >= 1e9 {
		t.Errorf("the fresh seed is %d", summary.Seed)
	}
}

func TestADeskWithNoSoundSaysSo(t *testing.T) {
	desk := silentDesk(t, "")
	testbed.Contains(t, engine.Build(), "sound: ", "pcm, g711")
	devices, err := desk.Devices()
	testbed.Check(t, err)
	testbed.Contains(t, devices.Text(), "Microphones (none)\nEarpieces (none)\n")
	_, err = desk.NextDevice(true)
	testbed.Refused(t, err, "there is no such device to choose")
	if result, err := desk.Calibrate(t.Context()); result != nil || err == nil || !strings.HasPrefix(err.Error(), "no sound: turned off") {
		t.Errorf("calibration gave %v, %v", result, err)
	}
}
