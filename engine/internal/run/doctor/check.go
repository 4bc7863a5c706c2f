package doctor

import (
	"sync"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/observe/acoustics"
	"ptt-tui/engine/internal/run/fault"
	"ptt-tui/engine/internal/run/sound"
	"ptt-tui/engine/view"
)

const (
	longestTest = 20 * audio.Rate
	// playbackPause lets the last word arrive from the microphone.
	playbackPause = audio.Rate / 3
	// deadAfter is how long a microphone may give no more than a dead one does before that is remarked on.
	deadAfter = audio.Rate / 2
)

// Check is a running sound check: a level meter, and a recording that is played back.
type Check struct {
	stop, done chan struct{}
	facts      []view.Finding

	mutex     sync.Mutex
	recording bool
	picture   view.SoundCheck
}

// StartCheck takes the sound card until Stop.
func StartCheck(opening *sound.Card) *Check {
	c := &Check{stop: make(chan struct{}), done: make(chan struct{}), facts: machine()}
	c.picture = view.SoundCheck{Level: -1, Findings: c.facts}
	go c.run(opening)
	return c
}

// Record starts a recording, or ends it and plays it back.
func (c *Check) Record(on bool) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.recording = on
}

// Snapshot is the check as it stands.
func (c *Check) Snapshot() view.SoundCheck {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.picture
}

// Stop ends the check.
func (c *Check) Stop() {
	close(c.stop)
	<-c.done
}

func (c *Check) show(picture view.SoundCheck) (recording bool) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	picture.Findings = append(picture.Findings, c.facts...)
	c.picture = picture
	return c.recording
}

func (c *Check) run(opening *sound.Card) {
	defer close(c.done)
	fail := func(err error) {
		c.show(view.SoundCheck{Level: -1, Settled: true, Findings: []view.Finding{noSound(err)}})
	}
	defer fault.Catch(fail)
	select {
	case <-opening.Ready():
	case <-c.stop:
		return
	}
	card, err := opening.Wait()
	if err != nil {
		fail(err)
		return
	}
	defer card.Rest()
	var (
		detector         audio.SpeechDetector
		take             audio.Clip
		recording        bool
		playFrom, silent int
	)
	leak := newLeakTest(card.Due(), card.Status().Input != "")
	ticker := time.NewTicker(5 * time.Millisecond)
	defer ticker.Stop()
	for at, began := leak.origin, time.Now(); ; {
		heardAt, heard := card.Listen()
		leak.hear(heardAt, heard)
		detector.Hear(heard)
		silent += len(heard)
		if !acoustics.Faint(heard) {
			silent = -longestTest
		}
		if (recording || at < playFrom) && len(take) < longestTest {
			take = append(take, heard...)
		}
		block := make([]int16, max(0, card.Due()-at))
		if !recording {
			take.Read(block, at-playFrom)
		}
		leak.play(at, block, recording)
		card.Play(at, block)
		at += len(block)

		status := card.Status()
		picture := view.SoundCheck{
			Level: -1, Playing: !recording && at < playFrom+len(take), Settled: time.Since(began) > time.Second,
			Findings: devices(status, opening.Calibrated(), silent > deadAfter),
		}
		if status.Input != "" {
			picture.Level = detector.Meter()
		}
		if status.Input != "" && status.InputProblem+status.OutputProblem == "" {
			picture.Findings = append(picture.Findings, leak.finding(silent > deadAfter))
			picture.Settled = leak.over
		}
		switch wanted := c.show(picture); {
		case wanted && !recording:
			recording, take = true, nil
			card.Tone(audio.Permit)
		case recording && !wanted:
			recording, playFrom = false, at+playbackPause
		}
		select {
		case <-ticker.C:
		case <-c.stop:
			return
		}
	}
}
