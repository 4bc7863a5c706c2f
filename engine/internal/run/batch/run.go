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
	"ptt-tui/engine/internal/core"
	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/observe/ear"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/training/drill"
)

// Options say what a run writes.
type Options struct {
	Out         string // a session folder; with none, nothing is written
	Listen      string // whose ear heard.wav is, in place of the operator's
	Trainee     string // a kind of simulated trainee; a drill gets the model one if this is empty
	Trace, Pcap bool
	Program     string
	Progress    func(share float64)
}

// stride is how much of a session is run between two looks at the outside world.
const stride = 2 * time.Second

// Run runs a scenario to its end. With inputs it repeats a recorded session. If the context ends first,
// it gives what there is along with the context's error.
func Run(ctx context.Context, sc *scenario.Scenario, inputs *record.Inputs, o Options) (*stats.Summary, error) {
	if _, err := Check(sc, o); err != nil {
		return nil, err
	}
	s := core.New(sc, sc.Seed)
	r := &run{session: s, options: o, collector: stats.NewCollector(s)}
	director := drill.Direct(s)
	if inputs == nil {
		inputs = r.seatTrainee(director)
	}
	s.EndAt(inputs.End)
	if err := r.openFolder(inputs.Human); err != nil {
		return nil, err
	}
	s.Start(s.Member(inputs.Human))
	var err error
	for _, input := range inputs.List {
		if err = r.advance(ctx, input.At); err != nil {
			break
		}
		s.Apply(input.Action)
	}
	if err == nil {
		err = r.advance(ctx, s.End())
	}
	s.Finish()
	summary := r.collector.Summary()
	summary.Program = o.Program
	director.Score(summary)
	if r.folder != nil {
		err = errors.Join(err, r.folder.Close(summary))
	}
	return summary, err
}

type run struct {
	session   *core.Session
	options   Options
	collector *stats.Collector
	folder    *record.Folder
	ear       *ear.Ear
	trainee   *drill.Trainee
	mic       *ear.Microphone
}

// seatTrainee gives the inputs that a fresh run starts with: none, or a simulated trainee's name.
func (r *run) seatTrainee(director *drill.Director) *record.Inputs {
	s, kind := r.session, strings.ToLower(r.options.Trainee)
	inputs := &record.Inputs{End: s.Scenario.Duration}
	if kind == "" && s.Scenario.Drill == nil {
		return inputs
	}
	kind, inputs.Human = cmp.Or(kind, drill.Trainees[0]), s.Scenario.Operator
	r.mic = ear.NewMicrophone(s, s.Member(inputs.Human))
	r.trainee = drill.NewTrainee(director, r.mic, kind)
	inputs.List = []record.Input{{Action: scenario.Action{Do: scenario.Note, To: []string{"trainee", "Simulated " + kind + " trainee"}}}}
	return inputs
}

// Check refuses options that cannot be met.
func Check(sc *scenario.Scenario, o Options) (listener string, err error) {
	if o.Out == "" && (o.Listen != "" || o.Trace || o.Pcap) {
		return "", form.Errorf("--listen, --trace and --pcap write files, so they need --out DIR")
	}
	if o.Trainee != "" && !slices.Contains(drill.Trainees, strings.ToLower(o.Trainee)) {
		return "", form.Errorf("--trainee cannot be %q%s", o.Trainee, form.Suggest(o.Trainee, drill.Trainees))
	} else if o.Trainee != "" && sc.Operator == "" {
		return "", form.Errorf("--trainee needs a scenario that names its operator")
	}
	if listener = sc.Operator; o.Listen != "" {
		listener, err = sc.Find(o.Listen)
	}
	if err == nil && listener != "" && o.Out != "" && audio.Samples(sc.Duration) > record.MostHeard {
		err = form.Errorf("heard.wav would pass 4 GB, the limit of a WAV file; keep the duration under 37h, or name no operator or listener")
	}
	return listener, err
}

func (r *run) openFolder(human string) error {
	s, o := r.session, r.options
	listener, err := Check(s.Scenario, o)
	if err != nil || o.Out == "" {
		return err
	}
	if listener == "" {
		listener = human
	}
	mouths, files := ear.Mouths{Session: s}, record.Options{Heard: listener != "", Voice: r.mic != nil, Trace: o.Trace}
	if r.mic != nil {
		mouths.Person = r.mic.Voice
	}
	if o.Pcap {
		files.Capture = ear.Mouths{Session: s}.Packets
	}
	if r.folder, err = record.Create(o.Out, s, files); err == nil && files.Heard {
		ear.Rehearse(s.Member(listener))()
		r.ear = ear.New(mouths, s.Member(listener))
	}
	if err == nil && r.mic != nil {
		r.mic.OnSound = r.folder.Voice.Add
	}
	return err
}

func (r *run) advance(ctx context.Context, to time.Duration) error {
	s := r.session
	step := stride
	if r.trainee != nil {
		step = drill.Beat
	} else if r.ear != nil {
		step = audio.FrameTime
	}
	for to = min(to, s.End()); ; {
		if s.AdvanceTo(min(to, s.Now()+step)); r.trainee != nil && !s.Over() {
			r.trainee.Step()
		}
		if r.ear != nil {
			_, _, heard := r.ear.Render(s.Now())
			r.folder.Heard.Add(heard)
		}
		if r.options.Progress != nil {
			r.options.Progress(float64(s.Now()) / float64(max(1, s.End())))
		}
		if s.Now() >= min(to, s.End()) || r.folder != nil && r.folder.Err() != nil {
			return nil
		} else if ctx.Err() != nil {
			return ctx.Err()
		}
	}
}
