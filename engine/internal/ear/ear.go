package ear

import (
	"math"
	"slices"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/core"
	"ptt-tui/mcptt"
)

// Monitoring is how a person hears their own voice.
type Monitoring uint8

// The ways to monitor.
const (
	Off Monitoring = iota
	AsSpoken
	AfterRelease
)

const (
	// unselected is the volume of a member's other calls: 10 dB down, as on a dispatch console.
	unselected = 0.316
	// replayPause comes between the end of a spurt and its playback.
	replayPause = 250 * time.Millisecond
	never       = math.MaxInt / 2
)

// Ear is what one member hears: voices at their mouth-to-ear delay, and the radio's tones.
type Ear struct {
	// Monitoring adds the member's own voice as Monitor gets it, or with no Monitor the call's first other member.
	Monitoring Monitoring
	Monitor    *core.Member
	// Shortest is the least delay at which the member's own voice can be played.
	Shortest time.Duration
	// Private keeps the member's own voice out of the sound with the tones, which is what gets recorded.
	Private bool
	// These hooks may be nil.
	OnTone    func(audio.Tone)
	OnCaption func(at time.Duration, t *core.Spurt, text string)
	OnMonitor func(t *core.Spurt, listener *core.Member, target, achieved time.Duration)

	mouths  Mouths
	member  *core.Member
	streams []*stream
	beeper  *audio.Beeper
	tones   []cuedTone
	ringing *core.Call
	at      int

	mix, own     []float64
	voices, both []int16
}

// stream is a spurt as one listener got it.
type stream struct {
	audio.Playout
	spurt    *core.Spurt
	listener *core.Member
	delay    time.Duration
	caption  string
	begun    bool
}

type cuedTone struct {
	at   int
	tone audio.Tone
}

// New subscribes an ear for a member.
func New(mouths Mouths, member *core.Member) *Ear {
	e := &Ear{mouths: mouths, member: member, beeper: audio.NewBeeper()}
	mouths.Session.Tap(member)
	mouths.Session.Subscribe(e)
	return e
}

// MonitorIn is the member as whom the ear hears its own voice in a call, or nil.
func (e *Ear) MonitorIn(c *core.Call) *core.Member {
	if e.Monitor != nil && c.Has(e.Monitor) {
		return e.Monitor
	}
	for _, m := range c.Members() {
		if m != e.member {
			return m
		}
	}
	return nil
}

// Handle implements core.Sink.
func (e *Ear) Handle(event *core.Event) {
	switch event.Kind {
	case core.Hearing:
		own := event.Peer == e.member && e.Monitoring != Off && event.Member == e.MonitorIn(event.Call)
		if own || event.Member == e.member {
			e.open(event)
		}
	case core.VoiceGot:
		for _, s := range e.streams {
			if s.spurt == event.Spurt && s.listener == event.Member && event.Played {
				s.Arrive(event.N)
			}
		}
	case core.Stopped:
		for _, s := range e.streams {
			if s.spurt == event.Spurt {
				s.end()
			}
		}
	}
	if event.Member == e.member {
		e.signal(event)
	}
}

func (e *Ear) open(event *core.Event) {
	t, r := event.Spurt, event.Reception
	s := &stream{spurt: t, listener: event.Member, delay: r.MouthToEar()}
	s.Gain = 1
	s.Spurt, s.caption = e.mouths.Speak(t)
	own := t.Talker == e.member
	if own {
		e.mouths.Session.Tap(event.Member)
		s.caption, s.delay = "", max(s.delay, e.Shortest)
	}
	// The codec delays the sound by itself.
	s.Start = audio.Samples(t.Start + s.delay - r.Codec)
	if own && e.Monitoring == AfterRelease {
		s.Start = never
	} else if own && e.OnMonitor != nil {
		e.OnMonitor(t, event.Member, r.MouthToEar(), s.delay)
	}
	if !own && t.Call != e.member.Selected() && t.Call.Kind == mcptt.GroupCall {
		s.Gain = unselected
	}
	if t.Over {
		s.end()
	}
	e.streams = append(e.streams, s)
}

func (s *stream) end() {
	t := s.spurt
	s.End(audio.Samples(t.Length))
	if s.Start == never {
		s.Start = audio.Samples(t.Start + t.Length + s.delay + replayPause)
	}
}

// signal sounds the tone for something that happened to this member.
func (e *Ear) signal(event *core.Event) {
	var tone audio.Tone
	switch event.Kind {
	case core.Access:
		tone = map[core.Outcome]audio.Tone{
			core.Immediate: audio.Permit, core.AfterWait: audio.Permit, core.Denied: audio.Denied, core.Failed: audio.Denied,
		}[event.Outcome]
	case core.Stopped:
		if tone = audio.PreEmpted; event.Text == "" {
			return
		} else if event.Text == string(mcptt.TalkedTooLong) {
			tone = audio.TimedOut
		}
	case core.Queued:
		tone = audio.Queued
	case core.Offered:
		tone = audio.YourTurn
	case core.Warned:
		tone = audio.TimeWarning
	case core.AlertRaised:
		tone = audio.Emergency
	case core.Retyped:
		if tone = audio.Emergency; event.Text == mcptt.Normal.String() || e.member.Pressing() {
			return
		}
	case core.Ringing:
		tone, e.ringing = audio.Ring, event.Call
	case core.RingingBack:
		tone, e.ringing = audio.RingBack, event.Call
	case core.CallUp, core.CallDown:
		if e.ringing != event.Call {
			return
		}
		e.ringing = nil
	case core.Released:
	default:
		return
	}
	e.cue(event.At, tone)
	if tone >= audio.Denied && tone <= audio.TimedOut && !e.member.Pressing() {
		e.cue(event.At, audio.NoTone) // no release is coming to end it
	}
}

func (e *Ear) cue(at time.Duration, tone audio.Tone) {
	e.tones = append(e.tones, cuedTone{audio.Samples(at), tone})
	if e.OnTone != nil {
		e.OnTone(tone)
	}
}

// Playing lists whose voices are being heard.
func (e *Ear) Playing() (spurts []*core.Spurt) {
	for _, s := range e.streams {
		if s.begun {
			spurts = append(spurts, s.spurt)
		}
	}
	return spurts
}

// Busy reports whether any voice is being heard, or is about to be.
func (e *Ear) Busy() bool { return len(e.streams) > 0 }

// Render gives the sound from where the last call ended up to a time that the session has reached:
// the voices alone, and with the tones. Both last until the next call.
func (e *Ear) Render(until time.Duration) (at int, voices, both []int16) {
	at, n := e.at, max(0, int(until/audio.Duration(1))-e.at)
	e.mix, e.voices, e.both = slices.Grow(e.mix[:0], n)[:n], slices.Grow(e.voices[:0], n)[:n], slices.Grow(e.both[:0], n)[:n]
	e.at += n
	if len(e.streams) == 0 && len(e.tones) == 0 && !e.beeper.Sounding() {
		clear(e.voices)
		return at, e.voices, e.voices
	}
	e.own = slices.Grow(e.own[:0], n)[:n]
	clear(e.mix)
	clear(e.own)
	e.streams = slices.DeleteFunc(e.streams, func(s *stream) bool {
		if !s.begun && s.Start < e.at {
			if s.begun = true; s.caption != "" && e.OnCaption != nil {
				e.OnCaption(audio.Duration(s.Start), s.spurt, s.caption)
			}
		}
		if e.Private && s.spurt.Talker == e.member {
			return !s.Mix(e.own, at)
		}
		return !s.Mix(e.mix, at)
	})
	for i, v := range e.mix {
		for len(e.tones) > 0 && e.tones[0].at <= at+i {
			e.beeper.Play(e.tones[0].tone)
			e.tones = e.tones[1:]
		}
		e.voices[i], e.both[i] = audio.Clamp(v+e.own[i]), audio.Clamp(v+float64(e.beeper.Next()))
	}
	return at, e.voices, e.both
}
