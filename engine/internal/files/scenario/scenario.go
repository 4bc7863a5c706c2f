// Package scenario reads and checks scenario files.
package scenario

import (
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/mcptt"
	"ptt-tui/radio"
)

// Version is the newest scenario format.
const Version = 1

// Limits, all far above real use.
const (
	maxGroups  = 500
	maxMembers = 2000
	maxInGroup = 250
	maxSteps   = 10000
	maxName    = 60
	maxLine    = 1000
)

// Scenario is a checked scenario file, which can be read again with other overrides.
type Scenario struct {
	*setup.Scenario

	source    Source
	overrides []string
}

// Source is a scenario file's bytes and where they came from.
type Source struct {
	Name string // for messages
	Dir  string // what paths are relative to
	Data []byte
	// Stored marks a record of the past, which must open even if this build lacks its codec.
	Stored bool
	// Shape, if not nil, learns what the reader accepts.
	Shape *form.Shape

	decoded *sync.Map // recordings by their path, shared by the scenarios that With makes from one
}

// Read reads a scenario file.
func Read(path string) (Source, error) {
	data, err := form.ReadFile(path, form.MaxText)
	return Source{Name: path, Dir: filepath.Dir(path), Data: data}, err
}

// reader holds the state of one Parse.
type reader struct {
	*setup.Scenario
	source    Source
	byName    map[string]*setup.Member
	ranked    map[*setup.Member]bool // a group has given this member a priority
	later     []func()               // what needs every group and member to be known
	jumps     []jump
	variables map[string]*variable
	clips     map[string]recording
	recorded  time.Duration
	fileFault error
	// misnamed is set after a wrong name. Which steps are the operator's is then unknown, and is not complained of.
	misnamed bool
	// recast is set when the operator may not be the one for whom the file was written. That one's steps keep their keys.
	recast bool
}

// Parse checks a scenario, after applying overrides of the form key=value.
func Parse(source Source, overrides ...string) (*Scenario, error) {
	doc, err := form.Parse(source.Name, source.Data)
	if err != nil {
		return nil, err
	}
	for _, assignment := range overrides {
		if err := doc.Set(assignment); err != nil {
			return nil, err
		}
	}
	if source.decoded == nil {
		source.decoded = new(sync.Map)
	}
	r := &reader{
		Scenario: &setup.Scenario{Files: map[string][]byte{}}, source: source,
		byName: map[string]*setup.Member{}, ranked: map[*setup.Member]bool{}, clips: map[string]recording{},
	}
	r.recast = source.Stored || slices.ContainsFunc(overrides, func(o string) bool { return strings.Contains(o, "operator=") })
	doc.Shape = source.Shape
	root := doc.Root()
	if root.Key("version").Version(Version) > Version {
		return nil, doc.Faults()
	}
	r.read(root)
	if err := doc.Err(); err != nil {
		return nil, err
	}
	if r.fileFault != nil {
		return nil, r.fileFault
	}
	r.Warnings = append(r.Warnings, doc.Warnings()...)
	r.speak()
	r.Resolved = doc.YAML()
	return &Scenario{Scenario: r.Scenario, source: source, overrides: overrides}, nil
}

func (r *reader) read(root form.Value) {
	base := filepath.Base(r.source.Name)
	r.Name = root.Key("name").Text(form.Plain(strings.TrimSuffix(base, filepath.Ext(base))), 300)
	r.Description = root.Key("description").Text("", maxLine)
	r.Seeded = root.Key("seed").Given()
	r.Seed = uint64(root.Key("seed").Int(1, 0, math.MaxInt))
	r.Duration = root.Key("duration").Duration(5*time.Minute, time.Millisecond, field.MaxDuration)
	r.readAudio(root.Key("audio"))
	r.readNetwork(root.Key("network"))
	r.readTimers(root.Key("timers"))
	r.readGroups(root.Key("groups"))
	r.readIncident(root.Key("network"))
	if operator := root.Key("operator"); operator.Given() {
		r.Operator = r.memberName(operator)
	}
	r.readPronunciations(root.Key("pronounce"))
	r.readReplies(root.Key("replies"))
	r.readDrill(root)
	r.readScript(root.Key("script"))
	r.readObjectives(root.Key("objectives"))
}

func (r *reader) readAudio(v form.Value) {
	codecs := audio.Codecs()
	var names []string
	for _, c := range codecs {
		names = append(names, c.Name)
	}
	best := slices.IndexFunc(codecs, func(c audio.Codec) bool { return c.New != nil })
	r.Codec = codecs[slices.Index(names, v.Key("codec").Choice(names[best], names...))]
	if r.Codec.New == nil && r.source.Stored {
		r.Codec.New = codecs[best].New // the same timing, with cleaner sound
	} else if r.Codec.New == nil {
		v.Key("codec").Fail("this build has no %s; use pcm or g711, or make the full build with scripts/run", r.Codec.Name)
	}
	r.Playout.Adaptive = v.Key("playout").Choice("fixed", "fixed", "adaptive") == "adaptive"
	if buffer := v.Key("playout_buffer"); form.Fold(buffer.Text("auto", maxName)) == "auto" {
		r.Playout.Auto = true
	} else {
		r.Playout.Buffer = buffer.Duration(0, 0, 5*time.Second)
	}
	if snr := v.Key("noise_snr_db"); snr.Given() {
		r.Scene.Noisy, r.Scene.SNR = true, snr.Number(0, -20, 60)
	}
	r.Scene.Mask = v.Key("mask").Bool(false)
}

// Periods are the sidelink periods that LTE allows.
var Periods = []time.Duration{
	40 * time.Millisecond, 60 * time.Millisecond, 80 * time.Millisecond, 120 * time.Millisecond,
	160 * time.Millisecond, 240 * time.Millisecond, 280 * time.Millisecond, 320 * time.Millisecond,
}

func (r *reader) readNetwork(v form.Value) {
	r.Network.CoreRoundTrip = v.Key("core_round_trip").Duration(60*time.Millisecond, 0, 10*time.Second)
	r.ExtraDelay = v.Key("extra_delay").Duration(0, 0, field.MaxExtraDelay)
	if target := v.Key("mouth_to_ear"); target.Given() {
		r.MouthToEar = target.Duration(0, 30*time.Millisecond, field.MaxExtraDelay)
	}
	r.AccessDelay = v.Key("access_delay").Duration(0, 0, field.MaxExtraDelay)
	r.Loss = v.Key("loss").Number(0, 0, 1)
	sidelink, link := v.Key("sidelink"), &r.Network.Sidelink
	link.Period = sidelink.Key("period").Duration(Periods[0], 0, field.MaxDuration)
	if !slices.Contains(Periods, link.Period) {
		sidelink.Key("period").Fail("period must be 40, 60, 80, 120, 160, 240, 280 or 320ms, not %v", link.Period)
		link.Period = Periods[0]
	}
	rates := sidelink.Key("error_rates").Default("[0.1, 0.1, 0.1, 0]")
	if items := rates.Items(maxSteps); len(items) != radio.Attempts {
		rates.Fail("error_rates needs %d numbers, one for each attempt, such as [0.1, 0.1, 0.1, 0]", radio.Attempts)
	} else {
		for i, item := range items {
			link.ErrorRates[i] = item.Number(0, 0, 1)
		}
	}
	modes := []string{radio.ControlAndData: "full", radio.ControlOnly: "control-only", radio.NoHalfDuplex: "none"}
	link.HalfDuplex = radio.HalfDuplex(slices.Index(modes, sidelink.Key("half_duplex").Choice(modes[0], modes...)))
}

func (r *reader) readTimers(v form.Value) {
	r.Timers = mcptt.DefaultTimers()
	// An answer takes a period or two, so off-network repeats keep step with the period.
	period := r.Network.Sidelink.Period
	for _, name := range []string{"T201", "TFG3", "TFP1", "TFP3", "TFP4", "TFP6"} {
		r.Timers.Durations[name] = period
	}
	r.Timers.Durations["T204"] = 2 * period
	// Floor Granted is repeated as often as the sidelink can carry it, until the asker would have seized the floor.
	const block = radio.Attempts * radio.Subframes * time.Millisecond
	r.Timers.Durations["T205"] = block
	r.Timers.Limits["C205"] = max(10, int((3*period+block-1)/block))
	// Two radios that both repeat each period are deaf to one message in six, so three tries fail too often.
	for _, name := range []string{"CFP1", "CFP3", "CFP4", "CFP6"} {
		r.Timers.Limits[name] = 10
	}
	// An emergency stays until it is cleared, unless the file gives it a time limit.
	for _, name := range []string{"TFG13", "TFG14", "TFP8"} {
		r.Timers.Durations[name] = field.MaxDuration
	}
	for _, name := range slices.Sorted(maps.Keys(r.Timers.Durations)) {
		least := time.Millisecond
		if name == "T3" || name == "T9" {
			least = 0
		}
		r.Timers.Durations[name] = v.Key(name).Duration(r.Timers.Durations[name], least, field.MaxDuration)
	}
	for _, name := range slices.Sorted(maps.Keys(r.Timers.Limits)) {
		r.Timers.Limits[name] = v.Key(name).Int(r.Timers.Limits[name], 1, 1000)
	}
}

// With is the same scenario with more overrides.
func (s *Scenario) With(overrides ...string) (*Scenario, error) {
	return Parse(s.source, slices.Concat(s.overrides, overrides)...)
}

// Reseeded is the same scenario with another seed, and so with other variations.
func (s *Scenario) Reseeded(seed uint64) (*Scenario, error) {
	return s.With(fmt.Sprint("--seed seed=", seed))
}

// Delayed is the same scenario with another seed and more delay. It is quick, and leaves Resolved behind:
// Respelt brings that up to date.
func (s *Scenario) Delayed(seed uint64, mouthToEar, access time.Duration) *Scenario {
	other := *s.Scenario
	other.Seed, other.ExtraDelay, other.AccessDelay = seed, min(s.ExtraDelay+mouthToEar, field.MaxExtraDelay), min(s.AccessDelay+access, field.MaxExtraDelay)
	return &Scenario{Scenario: &other, source: s.source, overrides: s.overrides}
}

// Respelt is a Delayed scenario as a file would give it.
func (s *Scenario) Respelt() (*Scenario, error) {
	return s.With(fmt.Sprint("seed=", s.Seed), "network.extra_delay="+form.FormatDuration(s.ExtraDelay), "network.access_delay="+form.FormatDuration(s.AccessDelay))
}

// Find gives a member's name as the file spells it.
func (s *Scenario) Find(name string) (string, error) { return findMember(s.Scenario, name) }

func findMember(s *setup.Scenario, name string) (string, error) {
	var names []string
	for _, m := range s.Members {
		if nameKey(m.Name) == nameKey(name) {
			return m.Name, nil
		}
		names = append(names, m.Name)
	}
	return "", form.Errorf("there is no member %q%s", name, form.Suggest(name, names))
}
