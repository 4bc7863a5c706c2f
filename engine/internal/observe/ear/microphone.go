package ear

import (
	"cmp"
	"slices"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/observe/acoustics"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
)

// Speech is sought from at most earliest before the grant until latest after the release.
const (
	earliest = 2 * audio.Rate
	latest   = 2 * audio.Rate
)

// Microphone cuts a person's sound into their talk spurts, and measures how much of their speech fell outside.
type Microphone struct {
	event.NoSignalling
	// OnCut, if set, gets each spurt's sound as soon as the microphone has delivered it up to the release.
	// A spurt that holds only the room or the earpiece comes as silence, since those words are not the person's.
	OnCut func(t *event.Spurt, sound audio.Clip)
	// OnTake, if set, gets it again once the speech in it has been measured, which can take 2 s more.
	OnTake func(t *event.Spurt, sound audio.Clip)
	// OnFault, if set, is told before OnCut why a spurt had a dead microphone.
	OnFault func(cause string)
	// OnSound, if set, gets all the sound in order, silenced wherever the person did not have the floor.
	OnSound func(samples []int16)

	member   *event.Member
	detector audio.SpeechDetector
	log      acoustics.Log
	pulse    acoustics.Pulse
	heard    int
	pressed  int
	takes    []*take
	level    float64
	late     int
}

// take is the sound of one spurt. It is an audio.Source that fills as the microphone catches up.
type take struct {
	audio.Clip
	spurt          *event.Spurt
	pressed, start int
	turn           *acoustics.Turn
	level          float64
	late           bool // it was played before the microphone had delivered it
	started        bool // its onset has been reported
	cut            bool // OnCut has had it
}

func (t *take) Read(dst []int16, offset int) {
	t.late = t.late || min(offset+len(dst), t.end()-t.start) > len(t.Clip)
	t.Clip.Read(dst, offset)
}

// Level is that of the last take: this one's is not known until it is over.
func (t *take) Level() float64 { return t.level }

// sought is the position from which speech counts.
func (t *take) sought() int { return max(t.pressed, t.start-earliest) }

func (t *take) end() int {
	if !t.spurt.Over {
		return never
	}
	return t.start + audio.Samples(t.spurt.Length)
}

// NewMicrophone subscribes a microphone for a member.
func NewMicrophone(source event.Source, member *event.Member) *Microphone {
	m := &Microphone{member: member}
	source.Subscribe(m)
	return m
}

// Handle implements event.Sink.
func (m *Microphone) Handle(e event.Event) {
	if e.Header().Member != m.member {
		return
	}
	switch e := e.(type) {
	case *event.Pressed:
		m.pressed = audio.Samples(e.At)
		m.log.Key(m.pressed, true)
	case *event.Released, *event.Stopped:
		m.log.Key(audio.Samples(e.Header().At), false)
	case *event.Talking:
		m.log.Key(audio.Samples(e.At), true)
		// A microphone that has stopped would otherwise gather takes for ever.
		m.takes = slices.DeleteFunc(m.takes, func(t *take) bool { return t.end()+4*latest < audio.Samples(e.At) })
		m.takes = append(m.takes, &take{spurt: e.Spurt, pressed: m.pressed, start: audio.Samples(e.At), level: m.level})
	}
}

// Voice gives a recent spurt's sound, or nil.
func (m *Microphone) Voice(spurt *event.Spurt) audio.Source {
	for _, t := range m.takes {
		if t.spurt == spurt {
			return t
		}
	}
	return nil
}

// Meter is the recent level from 0 to 1.
func (m *Microphone) Meter() float64 { return m.detector.Meter() }

// Late counts the spurts in which the person's own voice was due before the microphone had delivered it.
func (m *Microphone) Late() int { return m.late }

// Heard is the time up to which the microphone has been fed.
func (m *Microphone) Heard() time.Duration { return audio.Duration(m.heard) }

// Played takes the sound that the person's earpiece is given, so that a leak of it is not taken for their speech.
func (m *Microphone) Played(at int, samples []int16) { m.log.Play(at, samples) }

// Feed takes sound from a position in the session, which must not be ahead of the session's clock.
// It gives the inputs that tell the session where the speech began and ended.
func (m *Microphone) Feed(at int, samples []int16) (reports []action.Command) {
	for silence := make([]int16, min(max(0, at-m.heard), audio.Rate)); m.heard < at; {
		m.hear(silence[:min(len(silence), at-m.heard)])
	}
	m.hear(samples[min(len(samples), m.heard-at):])
	if n := len(m.detector.Stretches); n > 1000 {
		m.detector.Stretches = slices.Delete(m.detector.Stretches, 0, n/2)
	}
	for _, t := range m.takes {
		m.cut(t)
		reports = append(reports, m.measure(t)...)
	}
	return reports
}

func (m *Microphone) cut(t *take) {
	if t.cut || m.heard < t.end() {
		return
	}
	t.cut = true
	if cause := m.pulse.Fault(t.Clip); cause != "" && !t.started && m.OnFault != nil {
		m.OnFault(cause)
	}
	if m.OnCut == nil {
		return
	}
	sound := t.Clip
	if turn := m.survey(t); !turn.Quiet() && turn.Speech(t.end()) == nil {
		sound = make(audio.Clip, len(sound))
	}
	m.OnCut(t.spurt, sound)
}

func (m *Microphone) survey(t *take) *acoustics.Turn {
	if t.turn == nil {
		t.turn = m.log.Turn(t.sought())
	}
	return t.turn
}

func (m *Microphone) hear(samples []int16) {
	sent := make([]int16, len(samples))
	for _, t := range m.takes {
		if from, to := t.start+len(t.Clip)-m.heard, min(len(samples), t.end()-m.heard); from >= 0 && from < to {
			t.Clip = append(t.Clip, samples[from:to]...)
			copy(sent[from:], samples[from:to])
		}
	}
	if m.OnSound != nil {
		m.OnSound(sent)
	}
	m.detector.Hear(samples)
	m.log.Hear(samples)
	m.heard += len(samples)
}

// speech gives the person's speech around a take, and the position before which that will not change. Among other
// sounds it can be picked out only once the whole take is known.
func (m *Microphone) speech(t *take) (stretches []audio.Stretch, settled int) {
	switch {
	case m.survey(t).Quiet():
		return m.detector.Stretches, m.detector.Settled()
	case m.heard-acoustics.Settling < t.end():
		return nil, 0
	}
	return t.turn.Speech(t.end()), m.heard - acoustics.Settling
}

func (m *Microphone) measure(t *take) (reports []action.Command) {
	if t.pressed == never || m.heard <= t.start {
		return nil
	}
	report := func(a action.Action) { reports = append(reports, action.By(m.member.Name, a)) }
	at := func(sample int) action.Speech {
		return action.Speech{Spurt: t.spurt.ID, Offset: audio.Duration(sample - t.start).Round(time.Millisecond)}
	}
	stretches, settled := m.speech(t)
	first, last, pause := audio.Stretch{Start: never}, audio.Stretch{}, 0
	for _, s := range stretches {
		if s.End > t.sought() && s.Start < t.end() {
			if first.Start != never {
				pause = max(pause, s.Start-max(last.End, t.start))
			}
			first.Start, last = min(first.Start, s.Start), s
		}
	}
	if first.Start != never && !t.started {
		t.started = true
		report(&action.SpeechStart{Speech: at(max(first.Start, t.start-earliest))})
	}
	if settled < max(t.end(), last.End) && m.heard < t.end()+latest {
		return reports
	}
	t.pressed = never
	t.turn.Learn(t.end())
	if t.started {
		m.level = t.Clip.Level()
		report(&action.SpeechPause{Speech: at(t.start + pause)})
		report(&action.SpeechEnd{Speech: at(min(cmp.Or(last.End, t.start), t.end()+latest))})
	} else {
		report(&action.NoSpeech{Speech: at(t.start)})
	}
	if t.late {
		m.late++
	}
	if m.OnTake != nil {
		m.OnTake(t.spurt, t.Clip)
	}
	return reports
}
