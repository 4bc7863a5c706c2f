package room

import (
	"cmp"
	"errors"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/run/fault"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/message"
	"ptt-tui/engine/internal/vocab/setup"
)

// Recognising and synthesising take far longer than a frame, so they run beside the loop, and come back as inputs.

// transmission is a person's spurt on its way to the recogniser.
type transmission struct {
	seat  *Seat
	spurt int
	sound audio.Clip
	want  message.Expected
}

// mostWaiting is how many transmissions may wait for the recogniser. Any more go unheard, and so are unsure.
const mostWaiting = 64

var errNoRecogniser = errors.New("there is no speech recogniser")

// startListening tells the record whether words will be recognised, and sets that going.
func (r *Room) startListening() {
	o := r.options
	if o.Recogniser == nil {
		r.noteRecogniser(cmp.Or(o.NoRecogniser, errNoRecogniser).Error())
		return
	}
	r.noteRecogniser("true")
	waiting := make(chan transmission, mostWaiting)
	for _, s := range r.seats {
		s.headset.mic.OnCut = func(spurt *event.Spurt, sound audio.Clip) {
			select {
			case waiting <- transmission{s, spurt.ID, sound, s.part.Expected(spurt)}:
			default:
			}
		}
	}
	go func() {
		defer fault.Catch(r.loseRecogniser)
		if err := r.recognise(waiting); err != nil {
			r.loseRecogniser(err)
		}
	}()
}

func (r *Room) noteRecogniser(state string) {
	for _, s := range r.seats {
		s.note(action.Recogniser, state)
	}
}

func (r *Room) loseRecogniser(err error) {
	r.order(func() {
		r.noteRecogniser("the speech recogniser has failed")
		r.seats[0].warn("Words are no longer judged: " + err.Error())
	})
}

// recognise works until the room closes.
func (r *Room) recognise(waiting <-chan transmission) error {
	select {
	case <-r.miked: // with no microphone there is no need to load it
	case <-r.done:
		return nil
	}
	if err := r.options.Recogniser.Load(); err != nil {
		return err
	}
	for {
		select {
		case t := <-waiting:
			heard, err := r.options.Recogniser.Recognise(t.sound, t.want)
			if err != nil {
				return err
			}
			r.order(func() { r.world.Apply(t.seat.own(&action.Recognised{Spurt: t.spurt, Heard: heard})) })
		case <-r.done:
			return nil
		}
	}
}

// noticeMicrophones lets the recogniser load, once anybody can speak to it.
func (r *Room) noticeMicrophones() {
	for _, s := range r.seats {
		if !r.hasMicrophone && s.headset.hasMicrophone() {
			r.hasMicrophone = true
			close(r.miked)
		}
	}
}

// synthesise gives a voice to a line that the crew have made up.
func (r *Room) synthesise(number int, words *setup.Words) {
	voice, text, pronounce := words.Voice, words.Text, r.world.Scenario.Pronounce
	go func() {
		defer fault.Catch(func(err error) { r.order(func() { r.seats[0].warn(err.Error()) }) })
		spoken, err := scenario.Speak(voice, text, pronounce...)
		r.order(func() {
			if err != nil && !r.voiceless {
				r.voiceless = true
				r.seats[0].warn("Some of the crew's answers are captions only: " + err.Error())
			}
			words.Recording = spoken.Recording
			r.world.Apply(action.Command{Action: &action.Voiced{Line: number, Length: spoken.Length}})
		})
	}()
}
