package engine

import (
	"cmp"
	"os/user"
	"slices"
	"strings"

	"ptt-tui/audio/device"
	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/prefs"
	"ptt-tui/engine/internal/run/listen"
	"ptt-tui/engine/internal/run/room"
	"ptt-tui/engine/internal/run/sound"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/engine/view"
)

// Preferences are a person's choices of devices and button. Empty ones fall back on those remembered.
type Preferences struct {
	Backend       string // portaudio, pulse, oto or none
	Input, Output string
	Volume, Gain  *float64 // decibels
	Key           string
	Button        string // auto, hold, inferred, toggle or mouse
	Name          string // the trainee's
	RecordVoice   *bool
}

// Desk is where a person sits: their settings and their sound card. It is for one goroutine.
type Desk struct {
	settings prefs.Settings
	sound    *sound.Card
}

// OpenDesk reads the remembered settings and lays the preferences over them.
func OpenDesk(p Preferences) (*Desk, error) {
	settings, err := prefs.Load()
	if err != nil {
		return nil, err
	}
	p.applyTo(&settings)
	return &Desk{settings: settings}, p.check()
}

func (p Preferences) check() error {
	for _, choice := range []struct {
		what, given string
		choices     []string
	}{
		{"--backend", p.Backend, append(device.Backends(), sound.NoBackend, "auto")},
		{"--button", p.Button, []string{"auto", "hold", "inferred", "toggle", "mouse"}},
	} {
		if choice.given != "" && !slices.Contains(choice.choices, strings.ToLower(choice.given)) {
			return form.Errorf("%s cannot be %q in this build%s", choice.what, choice.given, form.Suggest(choice.given, choice.choices))
		}
	}
	for _, decibels := range []*float64{p.Volume, p.Gain} {
		if decibels != nil && !(*decibels >= -60 && *decibels <= 30) {
			return form.Errorf("--volume and --gain are in decibels from -60 to 30, not %g", *decibels)
		}
	}
	return nil
}

func (p Preferences) applyTo(s *prefs.Settings) {
	set := func(setting *string, given, usual string) {
		*setting = cmp.Or(given, *setting)
		if strings.EqualFold(*setting, usual) {
			*setting = ""
		}
	}
	set(&s.Backend, strings.ToLower(p.Backend), "auto")
	set(&s.Input, p.Input, "default")
	set(&s.Output, p.Output, "default")
	set(&s.Key, strings.ToLower(p.Key), "space")
	set(&s.Button, strings.ToLower(p.Button), "auto")
	set(&s.Name, strings.Join(strings.Fields(form.Plain(p.Name)), " "), "")
	if p.RecordVoice != nil {
		s.NoVoice = !*p.RecordVoice
	}
	s.Volume, s.Gain = *cmp.Or(p.Volume, &s.Volume), *cmp.Or(p.Gain, &s.Gain)
}

// Preferences gives the choices in force.
func (d *Desk) Preferences() Preferences {
	s := d.settings
	if account, err := user.Current(); err == nil {
		s.Name = cmp.Or(s.Name, form.Plain(account.Name), form.Plain(account.Username))
	}
	return Preferences{
		Name: cmp.Or(s.Name, "Trainee"), RecordVoice: new(!s.NoVoice),
		Backend: s.Backend, Input: s.Input, Output: s.Output, Volume: &s.Volume, Gain: &s.Gain,
		Key: cmp.Or(s.Key, "space"), Button: cmp.Or(s.Button, "auto"),
	}
}

// Remember changes some preferences, for now and for later runs.
func (d *Desk) Remember(p Preferences) error {
	if err := p.check(); err != nil {
		return err
	}
	d.Close()
	if err := d.checkDevices(p); err != nil {
		return err
	}
	p.applyTo(&d.settings)
	return prefs.Update(p.applyTo)
}

func (d *Desk) openSound() *sound.Card {
	if d.sound == nil {
		d.sound = sound.Open(d.settings)
	}
	return d.sound
}

// Close lets go of the sound card. The desk opens it again when it is next needed.
func (d *Desk) Close() {
	if d.sound != nil {
		d.sound.Close()
		d.sound = nil
	}
}

// LiveOptions describe a live session.
type LiveOptions struct {
	Out         string // with none, the session goes under the user's data directory
	Monitor     string // also play the operator's voice as this member gets it
	Trace, Pcap bool
	Mode        string // of a drill: learn (the default), practise or test
}

// Live is a session in progress. Its methods may be called from any goroutine.
type Live interface {
	// Snapshot is the latest picture of the session.
	Snapshot() *view.Snapshot
	// Changed signals a new Snapshot, and is closed when the session is over.
	Changed() <-chan struct{}
	// Commands lists what the operator can do now.
	Commands() []view.Command
	// Do carries out a command at once.
	Do(view.CommandID)
	// NoteInputMode records how the button works.
	NoteInputMode(mode string)
	// Stop ends the session if it is still running. An error need not void the summary.
	Stop() (*Summary, error)
	// Dir is the session's folder.
	Dir() string
}

// Start starts a live session. A drill with no seed of its own is given a fresh one.
func (d *Desk) Start(s *Scenario, o LiveOptions) (Live, error) {
	mode, err := drillMode(o.Mode)
	if err != nil {
		return nil, err
	}
	drawn, err := s.Drawn()
	if err != nil {
		return nil, err
	}
	s.checked = drawn.checked
	sc := s.checked
	options := room.Options{Scenario: sc.Scenario, Dir: o.Out, Trace: o.Trace, Pcap: o.Pcap, Program: Version(), Mode: mode}
	options.Recogniser, options.NoRecogniser = listen.Installed()
	person := room.Person{Name: d.Preferences().Name, Member: sc.DefaultSeat(), NoVoice: d.settings.NoVoice}
	if o.Monitor != "" {
		if person.Monitor, err = sc.Find(o.Monitor); err != nil {
			return nil, err
		} else if !sc.Together(person.Member, person.Monitor) {
			return nil, form.Errorf("--monitor needs another member of one of the groups of %s, and %s is not", person.Member, person.Monitor)
		}
	}
	if o.Out == "" {
		if options.Dir, err = prefs.NewSessionDir(sc.Name); err != nil {
			return nil, err
		}
	}
	person.Sound = d.openSound()
	options.People = []room.Person{person}
	opened, err := room.Open(options)
	if err != nil {
		return nil, err
	}
	return opened.Seats()[0], nil
}

func drillMode(given string) (setup.Mode, error) {
	mode := setup.Mode(cmp.Or(given, string(setup.Learn)))
	if !slices.Contains(setup.Modes, mode) {
		return "", form.Errorf("a drill's mode is learn, practise or test, not %q", given)
	}
	return mode, nil
}
