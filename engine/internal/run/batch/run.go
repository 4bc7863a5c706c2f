// Package batch runs scenarios flat out: once, again from a record, or many times over.
package batch

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/observe/ear"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/run/listen"
	"ptt-tui/engine/internal/training/drill"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/engine/internal/world"
)

// Options say what a run writes.
type Options struct {
	Out         string // a session folder; with none, nothing is written
	Listen      string // whose ear heard.wav is, in place of the operator's
	Trainee     string // a kind of simulated trainee; a drill gets the model one if this is empty
	Trace, Pcap bool
	Program     string
	Progress    func(share float64)
	// Speech, if not nil, is what the trainee says, and Recogniser hears it. If that is nil, NoRecogniser says why.
	// If Speech is empty, the trainee's own synthetic voice is recognised.
	Speech       []audio.Clip
	Recogniser   listen.Recogniser
	NoRecogniser string
}

// stride is how much of a session is run between two looks at the outside world.
const stride = 2 * time.Second

// Run runs a scenario to its end. With inputs it repeats a recorded session. If the context ends first,
// it gives what there is along with the context's error.
func Run(ctx context.Context, sc *scenario.Scenario, inputs *record.Inputs, o Options) (*stats.Summary, error) {
	if _, err := Check(sc, o); err != nil {
		return nil, err
	}
	kind := ""
	if inputs == nil {
		kind, inputs = freshInputs(sc, o)
	}
	w := world.New(sc.Scenario, sc.Seed)
	r := &run{world: w, scenario: sc, options: o}
	for _, name := range inputs.Humans {
		if m := w.Member(name); m != nil {
			r.people = append(r.people, m)
		}
	}
	collector := stats.NewCollector(w, sc.Scenario)
	director := drill.Direct(w, r.people...)
	if kind != "" {
		r.mic = ear.NewMicrophone(w, r.people[0])
		r.trainee = drill.NewTrainee(director.Part(r.people[0]), r.mic, kind)
		r.trainee.Recordings = o.Speech
		r.listenTo(director.Part(r.people[0]))
	}
	director.OnLine = r.synthesise
	w.EndAt(inputs.End)
	if err := r.openFolder(); err != nil {
		return nil, err
	}
	if r.folder != nil {
		director.OnMessage = r.folder.AddMessage
	}
	w.Start(r.people...)
	var err error
	for _, input := range inputs.List {
		if err = r.advance(ctx, input.At); err != nil {
			break
		}
		w.Apply(input.Command)
	}
	if err == nil {
		err = r.advance(ctx, w.End())
	}
	w.Finish()
	summary := stats.Together(director.Summaries(collector))
	summary.Program = o.Program
	if r.folder != nil {
		err = errors.Join(err, r.folder.Close(summary))
	}
	return summary, err
}

type run struct {
	world    *world.World
	options  Options
	scenario *scenario.Scenario
	people   []*event.Member
	folder   *record.Folder
	ear      *ear.Ear
	trainee  *drill.Trainee
	mic      *ear.Microphone
	inputs   []action.Command // found while handling events, when the world must not be touched
	err      error            // the recogniser's
}

// freshInputs gives the inputs that a run starts with if it is no replay: none, or the notes about a simulated
// trainee, whose kind it gives too.
func freshInputs(sc *scenario.Scenario, o Options) (kind string, inputs *record.Inputs) {
	inputs = &record.Inputs{End: sc.Duration}
	if o.Trainee == "" && o.Speech == nil && sc.Drill == nil {
		return "", inputs
	}
	kind = cmp.Or(strings.ToLower(o.Trainee), drill.Trainees[0])
	note := func(about action.NoteTopic, text string) {
		inputs.List = append(inputs.List, record.Input{Command: action.Command{Action: &action.Note{Topic: about, Text: text}}})
	}
	inputs.Humans = []string{sc.Operator}
	note(action.Trainee, "Simulated "+kind+" trainee")
	note(action.Recogniser, recogniserState(o))
	if sc.Drill != nil {
		note(action.Mode, string(setup.Test))
	}
	return kind, inputs
}

// Check refuses options that cannot be met.
func Check(sc *scenario.Scenario, o Options) (listener string, err error) {
	if o.Out == "" && (o.Listen != "" || o.Trace || o.Pcap) {
		return "", form.Errorf("--listen, --trace and --pcap write files, so they need --out DIR")
	}
	if o.Trainee != "" && !slices.Contains(drill.Trainees, strings.ToLower(o.Trainee)) {
		return "", form.Errorf("--trainee cannot be %q%s", o.Trainee, form.Suggest(o.Trainee, drill.Trainees))
	} else if (o.Trainee != "" || o.Speech != nil) && sc.Operator == "" {
		return "", form.Errorf("--trainee needs a scenario that names its operator")
	}
	listener = sc.Operator
	if o.Listen != "" {
		listener, err = sc.Find(o.Listen)
	}
	if err == nil && listener != "" && o.Out != "" && audio.Samples(sc.Duration) > record.MostHeard {
		err = form.Errorf("heard.wav would pass 4 GB, the limit of a WAV file; keep the duration under 37h, or name no operator or listener")
	}
	return listener, err
}

func (r *run) openFolder() error {
	w, o := r.world, r.options
	listener, err := Check(r.scenario, o)
	if err != nil || o.Out == "" {
		return err
	}
	if listener == "" && r.people != nil {
		listener = r.people[0].Name
	}
	mouths := ear.Mouths{Scenario: w.Scenario, Seed: w.Seed}
	files := record.Options{Sound: []record.Sound{{Heard: listener != "", Voice: r.mic != nil}}, Trace: o.Trace, Messages: r.people != nil}
	if o.Pcap {
		files.Capture = mouths.Packets
	}
	if r.folder, err = record.Create(o.Out, w, w.Scenario, files); err != nil {
		return err
	}
	if r.mic != nil {
		mouths.Person = r.mic.Voice
		r.mic.OnSound = r.folder.Tracks[0].Voice.Add
	}
	if listener != "" {
		mouths.Rehearse(listener)()
		r.ear = ear.New(w, mouths, w.Member(listener))
	}
	return nil
}

func (r *run) advance(ctx context.Context, to time.Duration) error {
	w := r.world
	step := stride
	if r.trainee != nil {
		step = drill.StepTime
	} else if r.ear != nil {
		step = audio.FrameTime
	}
	for to = min(to, w.End()); ; {
		w.AdvanceTo(min(to, w.Now()+step))
		if r.trainee != nil && !w.Over() {
			r.trainee.Step()
			for _, input := range r.inputs {
				w.Apply(input)
			}
			r.inputs = nil
		}
		if r.err != nil {
			return r.err
		}
		if r.ear != nil {
			_, _, heard := r.ear.Render(w.Now())
			r.folder.Tracks[0].Heard.Add(heard)
		}
		if r.options.Progress != nil {
			r.options.Progress(float64(w.Now()) / float64(max(1, w.End())))
		}
		if w.Now() >= min(to, w.End()) || r.folder != nil && r.folder.Err() != nil {
			return nil
		} else if ctx.Err() != nil {
			return ctx.Err()
		}
	}
}
