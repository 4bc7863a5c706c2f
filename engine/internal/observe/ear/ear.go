package ear

import (
	"math"
	"slices"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/vocab/event"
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
	event.NoSignalling
	// Monitoring adds the member's own voice as Monitor gets it, or with no Monitor the call's first other member.
	Monitoring Monitoring
	Monitor    *event.Member
	// Shortest is the least delay at which the member's own voice can be played.
	Shortest time.Duration
	// Private keeps the member's own voice out of the sound with the tones, which is what gets recorded.
	Private bool
	// These hooks may be nil.
	OnTone    func(audio.Tone)
	OnCaption func(at time.Duration, t *event.Spurt, text string)
	OnMonitor func(t *event.Spurt, listener *event.Member, target, achieved time.Duration)

	world   World
	mouths  Mouths
	member  *event.Member
	streams []*stream
	beeper  *audio.Beeper
	tones   []cuedTone
	ringing *event.Call
	at      int

	mix, own     []float64
	voices, both []int16
}

// stream is a spurt as one listener got it.
type stream struct {
	audio.Playout
	spurt    *event.Spurt
	listener *event.Member
	delay    time.Duration
	caption  string
	begun    bool
}

type cuedTone struct {
	at   int
	tone audio.Tone
}

// World is what an ear needs of the session.
type World interface {
	event.Source
	Now() time.Duration
	After(time.Duration, func())
}

// New subscribes an ear for a member.
func New(w World, mouths Mouths, member *event.Member) *Ear {
	e := &Ear{world: w, mouths: mouths, member: member, beeper: audio.NewBeeper()}
	w.Tap(member)
	w.Subscribe(e)
	return e
}

// MonitorIn is the member as whom the ear hears its own voice in a call, or nil.
func (e *Ear) MonitorIn(c *event.Call) *event.Member {
	if e.Monitor != nil && c.Has(e.Monitor) {
		return e.Monitor
	}
	for _, m := range c.Members {
		if m != e.member {
			return m
		}
	}
	return nil
}

// Handle implements event.Sink.
func (e *Ear) Handle(happened event.Event) {
	switch h := happened.(type) {
	case *event.Hearing:
		own := h.Peer == e.member && e.Monitoring != Off && h.Member == e.MonitorIn(h.Call)
		if own || h.Member == e.member {
			e.open(h)
		}
	case *event.VoiceGot:
		for _, s := range e.streams {
			if s.spurt == h.Spurt && s.listener == h.Member && h.Played {
				s.Arrive(h.Frame)
			}
		}
	case *event.Stopped:
		for _, s := range e.streams {
			if s.spurt == h.Spurt {
				s.end()
			}
		}
	}
	if head := happened.Header(); head.Member == e.member && (head.Call == nil || head.Call.Style != event.Ambient) {
		e.signal(happened)
	}
}

func (e *Ear) open(h *event.Hearing) {
	t, r := h.Spurt, h.Reception
	s := &stream{spurt: t, listener: h.Member, delay: r.MouthToEar()}
	s.Spurt, s.caption = e.mouths.Speak(t, h.Member)
	own := t.Talker == e.member
	if own {
		e.world.Tap(h.Member)
		s.caption, s.delay = "", max(s.delay, e.Shortest)
	}
	// The codec delays the sound by itself.
	s.Start = audio.Samples(t.Start + s.delay - r.Codec)
	if own && e.Monitoring == AfterRelease {
		s.Start = never
	} else if own && e.OnMonitor != nil {
		e.OnMonitor(t, h.Member, r.MouthToEar(), s.delay)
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

// balance sets each voice's volume by the member's scanning, for the sound up to a sample.
func (e *Ear) balance(until int) {
	var first *stream
	best := 0
	for _, s := range e.streams {
		if rank, _ := e.member.Attention(s.spurt.Call); s.Start < until && s.spurt.Talker != e.member && rank > best {
			first, best = s, rank
		}
	}
	for _, s := range e.streams {
		rank, foreground := e.member.Attention(s.spurt.Call)
		overridden := e.member.Status.OverriderOnly && slices.ContainsFunc(e.streams, func(other *stream) bool {
			return other.spurt.Call == s.spurt.Call && other.Start < until && other.spurt.Start > s.spurt.Start && s.spurt.Call.Config.DualFloor
		})
		switch {
		case s.spurt.Talker == e.member:
			s.Gain = 1
		case rank == 0, overridden, e.member.Status.ScanOne && first != nil && s.spurt.Call != first.spurt.Call:
			s.Gain = 0
		case foreground || e.member.Status.ScanOne:
			s.Gain = 1
		default:
			s.Gain = unselected
		}
	}
}

// Playing lists whose voices are being heard.
func (e *Ear) Playing() (spurts []*event.Spurt) {
	for _, s := range e.streams {
		if s.begun && s.Gain > 0 {
			spurts = append(spurts, s.spurt)
		}
	}
	return spurts
}

// Render gives the sound from where the last call ended up to a time that the session has reached:
// the voices alone, and with the tones. Both last until the next call. Scanning is decided once a call,
// so calls should be a frame apart or less.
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
	e.balance(e.at)
	e.streams = slices.DeleteFunc(e.streams, func(s *stream) bool {
		if !s.begun && s.Start < e.at && s.Gain > 0 {
			s.begun = true
			if s.caption != "" && e.OnCaption != nil {
				e.OnCaption(audio.Duration(max(s.Start, at)), s.spurt, s.caption)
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
