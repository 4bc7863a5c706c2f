package scenario_test

import (
	"maps"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/radio"
)

// settings is a scenario without its codec, timers, people and text.
func settings(sc *scenario.Scenario) setup.Scenario {
	return setup.Scenario{
		Name: sc.Name, Description: sc.Description, Seed: sc.Seed, Seeded: sc.Seeded, Duration: sc.Duration, Operator: sc.Operator,
		Briefing: sc.Briefing, Scene: sc.Scene, Playout: sc.Playout, Network: sc.Network, ExtraDelay: sc.ExtraDelay,
		MouthToEar: sc.MouthToEar, AccessDelay: sc.AccessDelay, Loss: sc.Loss, Incident: sc.Incident, Drill: sc.Drill, Warnings: sc.Warnings,
	}
}

func TestTheDefaultsAreThoseOfTheManual(t *testing.T) {
	want := setup.Scenario{
		Name: "test", Seed: 1, Duration: 5 * time.Minute, Playout: setup.Playout{Auto: true},
		Incident: setup.Incident{
			CellPriority: true, HangTime: 3 * time.Second, QueueTime: 10 * time.Second,
			Handover: 50 * ms, ToRelay: 700 * ms, ToProSe: 500 * ms, ToNetwork: time.Second,
		},
	}
	want.Network.CoreRoundTrip = 60 * ms
	link, cell := &want.Network.Sidelink, &want.Network.Cell
	link.Period, link.ErrorRates, link.HalfDuplex = 40*ms, [4]float64{0.1, 0.1, 0.1, 0}, radio.ControlAndData
	cell.Discipline, cell.Downlink, cell.Uplink = radio.ProportionalFair, 32.4, 22.5
	testbed.Equal(t, "the defaults", settings(testbed.Scenario(t, crew)), want)
}

func TestEachSettingGoesToItsOwnField(t *testing.T) {
	sc := testbed.Scenario(t, crew+`
name: Night shift
description: All of it
seed: 7
duration: 90s
operator: b
briefing: "One.\nTwo."
audio: {playout: adaptive, playout_buffer: 80ms, noise_snr_db: 12, mask: yes}
network:
  core_round_trip: 101ms
  extra_delay: 102ms
  mouth_to_ear: 103ms
  access_delay: 104ms
  loss: 5%
  sidelink: {period: 160ms, error_rates: [0.4, 0.3, 0.2, 0.1], half_duplex: control-only}
  cell: {load: 1.5, priority: no, scheduler: fifo, downlink_mbps: 11, uplink_mbps: 12, bearers: 2, hang_time: 4s, queue_time: 5s}
  switch: {cell: 1ms, relay: 2ms, prose: 3ms, on_network: 4ms}
  out_of_range: [[a, B], [C, A]]`)
	want := setup.Scenario{
		Name: "Night shift", Description: "All of it", Seed: 7, Seeded: true, Duration: 90 * time.Second, Operator: "B", Briefing: "One.\nTwo.",
		Playout: setup.Playout{Adaptive: true, Buffer: 80 * ms}, Scene: audio.Scene{Noisy: true, SNR: 12, Mask: true},
		ExtraDelay: 102 * ms, MouthToEar: 103 * ms, AccessDelay: 104 * ms, Loss: 0.05,
		Incident: setup.Incident{
			Bearers: 2, HangTime: 4 * time.Second, QueueTime: 5 * time.Second,
			Handover: ms, ToRelay: 2 * ms, ToProSe: 3 * ms, ToNetwork: 4 * ms, OutOfRange: [][2]string{{"A", "B"}, {"C", "A"}},
		},
	}
	want.Network.CoreRoundTrip = 101 * ms
	link, cell := &want.Network.Sidelink, &want.Network.Cell
	link.Period, link.ErrorRates, link.HalfDuplex = 160*ms, [4]float64{0.4, 0.3, 0.2, 0.1}, radio.ControlOnly
	cell.Load, cell.Discipline, cell.Downlink, cell.Uplink = 1.5, radio.FIFO, 11, 12
	testbed.Equal(t, "the settings", settings(sc), want)

	again, err := scenario.Parse(testbed.Source(string(sc.Resolved)))
	testbed.Check(t, err)
	testbed.Equal(t, "the settings of the resolved file", settings(again), want)
}

func TestFaultsInTheSettings(t *testing.T) {
	checkVerdicts(t, []verdict{
		{crew + "version: 1", ""},
		{"version: 2\nfrom_the_future: yes", "1: this file is version 2, and this ptt-tui reads up to version 1; use a newer ptt-tui"},
		{crew + "durration: 1s", `2: unknown key "durration"; did you mean "duration"?`},
		{crew + "operator: Zulu", `2: there is no member "Zulu"; the choices are A, B, C`},
		{crew + "network: {sidelink: {period: 50ms}}", "2: period must be 40, 60, 80, 120, 160, 240, 280 or 320ms, not 50ms"},
		{crew + "network: {sidelink: {error_rates: [0, 0, 0]}}", "2: error_rates needs 4 numbers, one for each attempt, such as [0.1, 0.1, 0.1, 0]"},
		{crew + "network: {out_of_range: [[A, B, C]]}", "2: out_of_range needs pairs of members, such as [[Engine 2, Truck 1]]"},
		{crew + "audio: {codec: vinyl}", `2: codec cannot be "vinyl"; the choices are amr-wb, pcm, g711`},
	})
	testbed.Contains(t, faults(t, "groups: [\n"), "1: ")
	testbed.Contains(t, faults(t, crew, "seed"), "--set seed: write it as key=value")
}

func TestThePeriodsAreThoseOfLTE(t *testing.T) {
	testbed.Equal(t, "the periods", scenario.Periods, []time.Duration{40e6, 60e6, 80e6, 120e6, 160e6, 240e6, 280e6, 320e6})
}

func TestTheCodecIsTheBestOfThisBuild(t *testing.T) {
	full := audio.Codecs()[0].New != nil
	best, refusal := "amr-wb", ""
	if !full {
		best, refusal = "pcm", "2: this build has no amr-wb; use pcm or g711, or make the full build with scripts/run"
	}
	sc, err := scenario.Parse(testbed.Source(crew))
	testbed.Check(t, err)
	testbed.Equal(t, "the usual codec", sc.Codec.Name, best)
	checkVerdicts(t, []verdict{{crew + "audio: {codec: amr-wb}", refusal}})

	for codec, bytes := range map[string]int{"g711": 160, "pcm": 640, "amr-wb": 62} {
		source := testbed.Source(crew)
		source.Stored = true
		sc, err = scenario.Parse(source, "audio.codec="+codec)
		testbed.Check(t, err)
		testbed.Equal(t, "the stored frame size of "+codec, sc.Codec.Bytes, bytes)
		if codec == "amr-wb" && !full {
			bytes = 640 // PCM stands in
		}
		testbed.Equal(t, "the coded frame of "+codec, len(sc.Codec.New().Encode(new(audio.Frame))), bytes)
	}
}

func TestOffNetworkTimersKeepStepWithThePeriod(t *testing.T) {
	// Floor Granted goes every 32 ms, for three periods or at least ten times.
	for period, grants := range map[time.Duration]int{40 * ms: 10, 120 * ms: 12, 160 * ms: 15, 280 * ms: 27, 320 * ms: 30} {
		timers := testbed.Scenario(t, crew, "network.sidelink.period="+period.String()).Timers
		for name, want := range map[string]time.Duration{
			"T201": period, "TFG3": period, "TFP1": period, "TFP3": period, "TFP4": period, "TFP6": period, "T204": 2 * period,
			"T205": 32 * ms, "TFG13": 1000 * time.Hour, "TFG14": 1000 * time.Hour, "TFP8": 1000 * time.Hour, "T2": 30 * time.Second,
		} {
			testbed.Equal(t, name, timers.Durations[name], want)
		}
		for name, want := range map[string]int{"C205": grants, "CFP1": 10, "CFP3": 10, "CFP4": 10, "CFP6": 10, "C201": 3} {
			testbed.Equal(t, name, timers.Limits[name], want)
		}
	}
	timers := testbed.Scenario(t, crew+"timers: {T201: 7ms, C201: 9}").Timers
	testbed.Equal(t, "T201 as given", timers.Durations["T201"], 7*ms)
	testbed.Equal(t, "C201 as given", timers.Limits["C201"], 9)
}

func TestAScenarioCanBeReadAgainWithChanges(t *testing.T) {
	sc := testbed.Scenario(t, crew, "duration=9s", "network.extra_delay=100ms", "network.access_delay=30ms")
	changed, err := sc.With("name=Other")
	testbed.Check(t, err)
	changed, err = changed.Reseeded(42)
	testbed.Check(t, err)
	want := settings(sc)
	want.Name, want.Seed, want.Seeded = "Other", 42, true
	testbed.Equal(t, "the changed scenario", settings(changed), want)

	delayed := sc.Delayed(5, 200*ms, 10*ms)
	want = settings(sc)
	want.Seed, want.ExtraDelay, want.AccessDelay = 5, 300*ms, 40*ms
	testbed.Equal(t, "the delayed scenario", settings(delayed), want)
	testbed.Equal(t, "the original's delay", sc.ExtraDelay, 100*ms)
	respelt, err := delayed.Respelt()
	testbed.Check(t, err)
	testbed.Contains(t, string(respelt.Resolved), "seed: 5\n", "extra_delay: 300ms\n", "access_delay: 40ms\n", "duration: 9s\n")

	most := sc.Delayed(5, time.Hour, time.Hour)
	testbed.Equal(t, "the longest delays", []time.Duration{most.ExtraDelay, most.AccessDelay}, []time.Duration{10 * time.Second, 10 * time.Second})
}

func TestAMemberIsFoundInAnyCaseAndSpacing(t *testing.T) {
	sc := testbed.Scenario(t, "groups: [{members: [Command, Engine 2]}]")
	name, err := sc.Find(" engine   2")
	testbed.Check(t, err)
	testbed.Equal(t, "the name", name, "Engine 2")
	_, err = sc.Find("Comand")
	testbed.Refused(t, err, `there is no member "Comand"; did you mean "Command"?`)
}

func TestAFileIsNamedAfterItselfAndFindsItsNeighbours(t *testing.T) {
	dir := t.TempDir()
	testbed.Write(t, filepath.Join(dir, "fire.yaml"), "groups: [{members: [A], pushers: {spurt_cdf: spurts.csv}}]")
	testbed.Write(t, filepath.Join(dir, "spurts.csv"), "1,0\n3,1\n")
	source, err := scenario.Read(filepath.Join(dir, "fire.yaml"))
	testbed.Check(t, err)
	sc, err := scenario.Parse(source)
	testbed.Check(t, err)
	testbed.Equal(t, "the name", sc.Name, "fire")
	testbed.Equal(t, "the files", slices.Collect(maps.Keys(sc.Files)), []string{"files/spurts.csv"})
	_, err = scenario.Read(filepath.Join(dir, "absent.yaml"))
	testbed.Refused(t, err, "absent.yaml")
}
