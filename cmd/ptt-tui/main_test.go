package main

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"ptt-tui/engine"
)

func TestProgressIsSeldomWrittenToALog(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var log strings.Builder
		var options engine.SimOptions
		finish := (&program{errs: &log}).showProgress(&options)
		for _, step := range []struct {
			after time.Duration
			share float64
		}{
			{999 * time.Millisecond, 0.05}, {time.Millisecond, 0}, {0, 0.1}, {4999 * time.Millisecond, 0.5}, {time.Millisecond, 0.75},
		} {
			time.Sleep(step.after)
			options.Progress(step.share)
		}
		finish()
		if want := " 10% done, about 9s to go   \n 75% done, about 2s to go   \n"; log.String() != want {
			t.Errorf("got %q, want %q", log.String(), want)
		}
	})
}

func TestTheShellCompletesBuiltinsOfTheRightKind(t *testing.T) {
	for _, c := range []struct{ command, offered, withheld string }{
		{"run", "radio-check\tLearn the key", "delay-rating"},
		{"sim", "three-teams\t", "delay-rating"},
		{"study run", "delay-rating\t", "radio-check"},
	} {
		got := ptt(t, append(strings.Fields("__complete "+c.command), "")...)
		if !strings.Contains(got, c.offered) || strings.Contains(got, c.withheld) {
			t.Errorf("%s offers:\n%s", c.command, got)
		}
	}
}

func TestListAsTextAndAsJSON(t *testing.T) {
	expect(t, ptt(t, "list"), "\nradio-check          drill     Learn the key and the tones\n")
	expect(t, ptt(t, "list", "--json"), `
  {
    "name": "radio-check",
    "kind": "drill",
    "title": "Radio check",
    "description": "Learn the key and the tones"
  },`)
}

func TestWithNoTerminalOrSubcommandThereIsHelp(t *testing.T) {
	status, out, errs := try([]string{}...) // given nil, cobra would read the test's own arguments
	if status != 0 {
		t.Errorf("status %d", status)
	}
	expect(t, errs, "The home screen needs a terminal")
	expect(t, out, "Available Commands")
	expect(t, ptt(t, "model"), "ptt-tui model [command]")
}

func TestUsageFollowsOnlyAFaultOfTheCommandLine(t *testing.T) {
	_, _, errs := try("check")
	expect(t, errs, "Usage: ptt-tui check FILE [flags]\nSee ptt-tui check --help.\n")
	if _, _, errs := try("check", "nonesuch"); strings.Contains(errs, "Usage") || !strings.Contains(errs, "no built-in has that name") {
		t.Error(errs)
	}
}
