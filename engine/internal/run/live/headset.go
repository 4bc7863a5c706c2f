package live

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"ptt-tui/audio"
	"ptt-tui/audio/device"
	"ptt-tui/engine/internal/core"
	"ptt-tui/engine/internal/observe/ear"
	"ptt-tui/engine/internal/observe/stats"
)

// headset joins the person's ear and microphone to the sound card, and watches over the card.
type headset struct {
	session *Session
	ear     *ear.Ear
	mic     *ear.Microphone
	card    *device.Card // nil until it is open, and if it cannot be
	tried   bool
	silent  string // why there is no sound
	status  device.Status

	earlier int              // the card's glitches before this session
	lags    [2]time.Duration // the microphone's greatest lag behind the engine, in this period and the last
	period  time.Duration
	pending []func() // found while handling events, when the session must not be touched
	muted   bool
}

const lagPeriod = 2 * time.Second

func newHeadset(s *Session) *headset {
	h := &headset{session: s, mic: ear.NewMicrophone(s.core, s.you), silent: "opening the sound card"}
	h.ear = ear.New(ear.Mouths{Session: s.core, Person: h.voice}, s.you)
	if s.options.Monitor != "" {
		h.ear.Monitoring, h.ear.Monitor = ear.AsSpoken, s.core.Member(s.options.Monitor)
	}
	h.ear.OnTone = func(tone audio.Tone) {
		if h.card != nil {
			h.card.Tone(tone)
		}
	}
	h.ear.Private = s.options.NoVoice
	h.ear.OnMonitor, h.mic.OnTake = h.monitored, h.took
	return h
}

func (h *headset) hasMicrophone() bool {
	return h.card != nil && h.status.Input != "" && h.status.InputProblem == ""
}

func (h *headset) voice(t *core.Spurt) audio.Source {
	if !h.hasMicrophone() {
		return nil
	}
	return h.mic.Voice(t)
}

// attach takes the card into use as soon as it is open.
func (h *headset) attach() {
	s := h.session
	if h.tried || !s.options.Sound.opened() {
		return
	}
	h.tried = true
	card, err := s.options.Sound.Wait()
	if err != nil {
		h.silent = "no sound"
		s.warn("No sound, so captions only: " + err.Error())
		return
	}
	h.card, h.status, s.clock.due = card, card.Status(), card.Due
	h.earlier = h.status.Glitches
	s.facts.Backend, s.facts.Earpiece, s.facts.Microphone = h.status.Backend, h.status.Output, h.status.Input
	s.facts.Calibrated = s.options.Sound.calibrated
	s.note("sound", fmt.Sprintf("%s; calibrated: %t", CalibrationKey(h.status), s.facts.Calibrated))
	if h.status.InputProblem != "" {
		s.warn("A synthetic voice speaks for you: " + h.status.InputProblem)
	}
	s.note("microphone", strconv.FormatBool(h.hasMicrophone()))
	h.warnOfFeedback()
}

func (h *headset) detach() {
	if h.card != nil {
		h.inspect()
		h.card.Rest()
	}
}

func (h *headset) warnOfFeedback() {
	name := strings.ToLower(h.status.Output)
	if h.ear.Monitoring == ear.AsSpoken && h.hasMicrophone() && !strings.Contains(name, "headphone") && !strings.Contains(name, "headset") {
		h.session.board.warn("Use headphones: monitoring on loudspeakers causes feedback")
	}
}

// exchange moves sound both ways.
func (h *headset) exchange() {
	s := h.session
	if h.card != nil {
		h.listen()
	}
	at, voices, both := h.ear.Render(s.core.Now())
	s.folder.Heard.Add(both)
	if h.card != nil && !s.clock.paused {
		h.card.Play(s.clock.base+at, voices)
	}
	for _, do := range h.pending {
		do()
	}
	h.pending = nil
}

func (h *headset) listen() {
	s := h.session
	at, samples := h.card.Listen()
	if s.clock.paused || !h.hasMicrophone() {
		return
	}
	at -= s.clock.base
	for _, report := range h.mic.Feed(at, samples[:max(0, min(len(samples), audio.Samples(s.core.Now())-at))]) {
		s.core.Apply(report)
	}
	if h.mic.Heard() == 0 {
		return
	}
	if period := s.core.Now().Truncate(lagPeriod); period != h.period {
		h.period, h.lags = period, [2]time.Duration{0, h.lags[0]}
	}
	h.lags[0] = max(h.lags[0], s.core.Now()-h.mic.Heard())
	// A frame can be played once the last of it has come from the microphone.
	h.ear.Shortest = (max(h.lags[0], h.lags[1]) + audio.FrameTime + s.core.Scenario.Codec.Delay + beat).Round(time.Millisecond)
}

func (h *headset) monitored(t *core.Spurt, listener *core.Member, target, achieved time.Duration) {
	s := h.session
	h.pending = append(h.pending, func() {
		s.note("monitor", fmt.Sprintf("spurt=%d target_ms=%g achieved_ms=%g", t.ID, stats.Millis(target), stats.Millis(achieved)))
		if achieved > target {
			s.warn(fmt.Sprintf("You heard yourself after %.0f ms, not the %.0f ms of %s: this sound card allows no less",
				stats.Millis(achieved), stats.Millis(target), listener.Name))
		}
	})
}

func (h *headset) took(_ *core.Spurt, sound audio.Clip) {
	zeros := len(sound) > audio.Rate/4 && !slices.ContainsFunc(sound, func(s int16) bool { return s != 0 })
	if zeros && !h.muted {
		h.pending = append(h.pending, func() {
			h.session.warn("The microphone gives only silence (all zeros): is it muted, or is its use not permitted?")
		})
	}
	h.muted = zeros
}

// inspect notices glitches and devices that have gone.
func (h *headset) inspect() {
	if h.card == nil {
		return
	}
	s, was := h.session, h.status
	h.status = h.card.Status()
	if problem := h.status.OutputProblem; problem != was.OutputProblem && problem != "" {
		s.warn("No sound, so captions only: " + problem)
	}
	if problem := h.status.InputProblem; problem != was.InputProblem && problem != "" {
		s.warn("A synthetic voice speaks for you: " + problem)
	}
	if h.status.InputProblem != was.InputProblem {
		s.note("microphone", strconv.FormatBool(h.hasMicrophone()))
	}
	if glitches := h.status.Glitches - h.earlier + s.clock.slips + h.mic.Late(); glitches != s.facts.Glitches {
		s.facts.Glitches = glitches
		s.note("glitches", fmt.Sprint(glitches))
	}
	if h.hasMicrophone() {
		s.facts.RoundTrip = stats.Millis(h.status.InputDelay + h.status.OutputDelay + h.status.Correction)
		s.facts.Shortest = stats.Millis(h.ear.Shortest)
	}
}

func (h *headset) describe() (text string, level float64) {
	switch {
	case h.card == nil:
		return h.silent, -1
	case h.status.OutputProblem != "":
		return "no sound: device stopped", -1
	}
	if n := h.session.facts.Glitches; n > 0 {
		text = ", " + stats.Count(n, "glitch", "glitches")
	}
	if !h.hasMicrophone() {
		return "no mic: synthetic voice" + text, -1
	}
	if text = "calibrated" + text; !h.session.facts.Calibrated {
		text = "un" + text
	}
	return text, h.mic.Meter()
}
