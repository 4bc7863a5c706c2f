// Package ear turns the event stream into sound: what each talker says, and what one member hears.
package ear

import (
	"time"

	"ptt-tui/audio"
	"ptt-tui/audio/voice"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/setup"
)

// unplanned is how much a talker has ready when someone else will decide when the spurt ends.
const unplanned = 45 * time.Second

// Mouths gives each spurt its sound.
type Mouths struct {
	Scenario *setup.Scenario
	Seed     setup.Seed
	// Person gives a human talker's own voice, or nil to have a built-in one speak. It may itself be nil.
	Person func(*event.Spurt) audio.Source
}

// Speak gives a spurt as it is coded for a listener, who may be nil, and its caption if the words are known.
// Each call starts from the beginning, and gives the same, also for a Spurt rebuilt from events.jsonl.
func (m Mouths) Speak(t *event.Spurt, listener *event.Member) (*audio.Spurt, string) {
	sc := m.Scenario
	seed := m.Seed.For("speech", t.Talker.Name, t.Start.Round(time.Microsecond).String())
	source, caption := m.source(t, seed)
	scene := sc.Scene
	scene.NarrowBand = t.Talker.Gateway != nil || listener != nil && listener.Gateway != nil
	return audio.NewSpurt(source, sc.Codec, scene, seed), caption
}

// Packets is Speak without the caption.
func (m Mouths) Packets(t *event.Spurt) *audio.Spurt {
	spurt, _ := m.Speak(t, nil)
	return spurt
}

func (m Mouths) source(t *event.Spurt, seed uint64) (audio.Source, string) {
	if t.Talker.Human && m.Person != nil {
		if own := m.Person(t); own != nil {
			return own, ""
		}
	}
	if t.Words != nil {
		return later{t.Words.Sound(), audio.Samples(t.Skip)}, t.Words.Text
	}
	speaker := voice.Speaker{CallSign: t.Talker.Name, Voice: t.Talker.Voice}
	for _, other := range m.Scenario.GroupsOf(t.Talker.Name)[0].Memberships {
		if other.Member != t.Talker.Member {
			speaker.Crew = append(speaker.Crew, other.Name)
		}
	}
	length := t.Planned.Round(time.Microsecond) - m.Scenario.Codec.Delay
	if t.Planned == 0 {
		length = unplanned
	}
	u := voice.Chatter(speaker, audio.Samples(length), seed)
	return u, u.Text
}

// later is a sound from some way in.
type later struct {
	audio.Source
	skip int
}

func (l later) Read(dst []int16, offset int) { l.Source.Read(dst, offset+l.skip) }

// Rehearse prepares the call signs that a listener may hear and that the voice bank lacks.
func (m Mouths) Rehearse(listener string) (prepare func()) {
	var speakers []voice.Speaker
	for _, g := range m.Scenario.GroupsOf(listener) {
		for _, other := range g.Memberships {
			speakers = append(speakers, voice.Speaker{CallSign: other.Name, Voice: other.Voice})
		}
	}
	return func() {
		for _, s := range speakers {
			voice.Rehearse(s)
		}
	}
}
