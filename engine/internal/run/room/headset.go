package room

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"ptt-tui/audio"
	"ptt-tui/audio/device"
	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/observe/ear"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/run/sound"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
)

// headset joins the person's ear and microphone to the sound card, and watches over the card.
type headset struct {
	seat   *Seat
	ear    *ear.Ear
	mic    *ear.Microphone
	heard  *record.Track
	card   sound.Device // nil until it is open, and if it cannot be
	clock  *cardClock
	tried  bool
	silent string // why there is no sound
	status device.Status

	earlier int              // the card's glitches before this session
	lags    [2]time.Duration // the microphone's greatest lag behind the engine, in this period and the last
	period  time.Duration
	pending []func() // found while handling events, when the session must not be touched
	muted   bool
}

const lagPeriod = 2 * time.Second

func newHeadset(s *Seat) *headset {
	h := &headset{seat: s, mic: ear.NewMicrophone(s.world, s.you), silent: "opening the sound card"}
	h.ear = ear.New(s.world, s.room.mouths(s.room.voice), s.you)
	if s.person.Monitor != "" {
		h.ear.Monitoring, h.ear.Monitor = ear.AsSpoken, s.world.Member(s.person.Monitor)
	}
	h.ear.OnTone = func(tone audio.Tone) {
		if h.card != nil {
			h.card.Tone(tone)
		}
	}
	h.ear.Private = s.person.NoVoice
	h.ear.OnMonitor, h.mic.OnFault = h.monitored, h.faulted
	return h
}

func (h *headset) hasMicrophone() bool {
	return h.card != nil && h.status.Input != "" && h.status.InputProblem == ""
}

func (h *headset) hasEarpiece() bool { return h.card != nil && h.status.OutputProblem == "" }

// attach takes the card into use as soon as it is open.
func (h *headset) attach() {
	s := h.seat
	if h.tried {
		return
	}
	select {
	case <-s.person.Sound.Ready():
	default:
		return
	}
	h.tried = true
	card, err := s.person.Sound.Device()
	if err != nil {
		h.silent = "no sound"
		s.warn("No sound, so captions only: " + err.Error())
		return
	}
	h.card, h.status, h.clock = card, card.Status(), s.room.clock.attach(card.Due)
	h.earlier = h.status.Glitches
	s.facts.Backend, s.facts.Earpiece, s.facts.Microphone = h.status.Backend, h.status.Output, h.status.Input
	s.facts.Calibrated = s.person.Sound.Calibrated()
	s.note(action.Sound, fmt.Sprintf("%s; calibrated: %t", sound.CalibrationKey(h.status), s.facts.Calibrated))
	if h.status.InputProblem != "" {
		s.warn("A synthetic voice speaks for you: " + h.status.InputProblem)
	}
	s.note(action.Microphone, strconv.FormatBool(h.hasMicrophone()))
	h.warnOfFeedback()
}

// record has the sound of both ways kept.
func (h *headset) record(tracks *record.Tracks) {
	h.heard, h.mic.OnSound = &tracks.Heard, tracks.Voice.Add
}

func (h *headset) rest() {
	if h.card != nil {
		h.card.Rest()
	}
}

func (h *headset) warnOfFeedback() {
	name := strings.ToLower(h.status.Output)
	if h.ear.Monitoring == ear.AsSpoken && h.hasMicrophone() && !strings.Contains(name, "headphone") && !strings.Contains(name, "headset") {
		h.seat.board.warn("Use headphones: monitoring on loudspeakers causes feedback")
	}
}

// play hands the earpiece everything up to the present.
func (h *headset) play() {
	s := h.seat
	at, voices, both := h.ear.Render(s.world.Now())
	h.heard.Add(both)
	if h.card != nil && !s.room.clock.paused {
		h.card.Play(h.clock.base+at, voices)
		h.mic.Played(at, both)
	}
	for _, do := range h.pending {
		do()
	}
	h.pending = nil
}

// listen takes what the microphone has delivered.
func (h *headset) listen() {
	if h.card == nil {
		return
	}
	s := h.seat
	at, samples := h.card.Listen()
	if s.room.clock.paused || !h.hasMicrophone() {
		return
	}
	at -= h.clock.base
	for _, report := range h.mic.Feed(at, samples[:max(0, min(len(samples), audio.Samples(s.world.Now())-at))]) {
		s.world.Apply(report)
	}
	if h.mic.Heard() == 0 {
		return
	}
	if period := s.world.Now().Truncate(lagPeriod); period != h.period {
		h.period, h.lags = period, [2]time.Duration{0, h.lags[0]}
	}
	h.lags[0] = max(h.lags[0], s.world.Now()-h.mic.Heard())
	// A frame can be played once the last of it has come from the microphone.
	h.ear.Shortest = (max(h.lags[0], h.lags[1]) + audio.FrameTime + s.world.Scenario.Codec.Delay + tick).Round(time.Millisecond)
}

func (h *headset) monitored(t *event.Spurt, listener *event.Member, target, achieved time.Duration) {
	s := h.seat
	h.pending = append(h.pending, func() {
		s.note(action.Monitor, fmt.Sprintf(action.MonitorFormat, t.ID, stats.Millis(target), stats.Millis(achieved)))
		if achieved > target {
			s.warn(fmt.Sprintf("You heard yourself after %.0f ms, not the %.0f ms of %s: this sound card allows no less",
				stats.Millis(achieved), stats.Millis(target), listener.Name))
		}
	})
}

// faulted records each transmission that had a dead microphone, and warns of the first.
func (h *headset) faulted(cause string) {
	h.pending = append(h.pending, func() {
		h.seat.note(action.SoundFault, cause)
		if !h.muted {
			h.seat.warn("The microphone gives only silence: is it muted, or is its use not permitted?")
		}
		h.muted = true
	})
}

// inspect notices glitches and devices that have gone.
func (h *headset) inspect() {
	if h.card == nil {
		return
	}
	s, was := h.seat, h.status
	h.status = h.card.Status()
	if problem := h.status.OutputProblem; problem != was.OutputProblem && problem != "" {
		s.warn("No sound, so captions only: " + problem)
	}
	if problem := h.status.InputProblem; problem != was.InputProblem && problem != "" {
		s.warn("A synthetic voice speaks for you: " + problem)
	}
	if h.status.InputProblem != was.InputProblem {
		s.note(action.Microphone, strconv.FormatBool(h.hasMicrophone()))
	}
	if glitches := h.status.Glitches - h.earlier + h.clock.slips + h.mic.Late(); glitches != s.facts.Glitches {
		s.facts.Glitches = glitches
		s.note(action.Glitches, fmt.Sprint(glitches))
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
	if n := h.seat.facts.Glitches; n > 0 {
		text = ", " + stats.Count(n, "glitch", "glitches")
	}
	if !h.hasMicrophone() {
		return "no mic: synthetic voice" + text, -1
	}
	return either(h.seat.facts.Calibrated, "calibrated", "uncalibrated") + text, h.mic.Meter()
}
