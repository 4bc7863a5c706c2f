package review

import (
	"encoding/binary"
	"os"
	"path/filepath"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/observe/ear"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/setup"
)

// longestPlay bounds what is rendered for one moment.
const longestPlay = 2 * time.Minute

// Sound is what a member heard during a moment. A talker's own speech is added as it left their mouth.
func (s *Session) Sound(m *Moment, listener string) audio.Clip {
	from, to := m.At, m.Until+time.Second
	if t := m.Talk; t != nil {
		from, to = t.Start, t.End+time.Second/4
		if h := t.Heard[listener]; h != nil {
			to += millis(h.MouthToEar)
		}
	}
	return s.Render(listener, from, min(max(to, from+2*time.Second), from+longestPlay))
}

// Render is what a member heard between two times, tones aside.
func (s *Session) Render(listener string, from, to time.Duration) audio.Clip {
	mix := make([]float64, max(0, audio.Samples(to-from)))
	for _, m := range s.Moments {
		if m.Talk == nil || m.Talk.Start > to || m.Talk.End+2*field.MaxExtraDelay < from {
			continue
		}
		h := m.Talk.Heard[listener]
		if m.Who == listener {
			h = &Hearing{}
		}
		if talker := s.member(m.Who); h != nil && talker != nil && m.Talk.End+millis(h.MouthToEar) > from {
			s.playout(m.Talk, talker, s.member(listener), h).Mix(mix, audio.Samples(from))
		}
	}
	clip := make(audio.Clip, len(mix))
	for i, v := range mix {
		clip[i] = audio.Clamp(v)
	}
	return clip
}

func (s *Session) playout(t *Talk, talker, listener *event.Member, h *Hearing) *audio.Playout {
	length := audio.Samples(min(t.End-t.Start, time.Hour))
	mouths := ear.Mouths{Scenario: s.Scenario.Scenario, Seed: setup.Seed(s.Scenario.Seed), Person: func(*event.Spurt) audio.Source {
		return s.track(record.VoiceFile, audio.Samples(t.Start), length)
	}}
	talker.Human = t.Microphone
	spurt, _ := mouths.Speak(&event.Spurt{Talker: talker, Start: t.Start, Planned: min(t.Planned, time.Hour), Skip: t.Skip, Words: s.words(t, talker)}, listener)
	p := &audio.Playout{Spurt: spurt, Gain: 1, Start: audio.Samples(t.Start + millis(h.MouthToEar) - s.Scenario.Codec.Delay)}
	p.End(length)
	for frame, gaps := 0, h.Gaps; frame*audio.FrameSamples < length; frame++ {
		for len(gaps) >= 2 && frame >= gaps[1] {
			gaps = gaps[2:]
		}
		if len(gaps) < 2 || frame < gaps[0] {
			p.Arrive(frame)
		}
	}
	return p
}

func (s *Session) words(t *Talk, talker *event.Member) *setup.Words {
	if t.Say == "" {
		return nil
	}
	for _, w := range s.Scenario.Lines {
		if w.Text == t.Say && w.File == t.Audio && w.Voice == talker.Voice {
			return w
		}
	}
	w, _ := scenario.Speak(talker.Voice, t.Say) // silent, if nothing can say it
	return w
}

// member is enough of one to give them a voice, or nil if the scenario has none of the name.
func (s *Session) member(name string) *event.Member {
	for _, m := range s.Scenario.Members {
		if m.Name == name {
			return &event.Member{Member: m}
		}
	}
	return nil
}

// track reads part of one of the session's own WAV files. What is missing is silence.
func (s *Session) track(name string, from, samples int) audio.Clip {
	clip, data := make(audio.Clip, samples), make([]byte, 2*samples)
	if file, err := os.Open(filepath.Join(s.Dir, name)); err == nil {
		defer file.Close()
		_, _ = file.ReadAt(data, int64(len(audio.WAVHeader(0)))+2*int64(from))
	}
	for i := range clip {
		clip[i] = int16(binary.LittleEndian.Uint16(data[2*i:]))
	}
	return clip
}

// Has reports whether the session folder has a file.
func (s *Session) Has(name string) bool {
	_, err := os.Stat(filepath.Join(s.Dir, name))
	return err == nil
}
