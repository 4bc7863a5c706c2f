package drill

import (
	"slices"
	"time"

	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/message"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/engine/internal/world"
	"ptt-tui/engine/view"
	"ptt-tui/mcptt"
)

const (
	// reaction is how long a voice must have been audible before keying over it is the person's fault.
	reaction = 400 * time.Millisecond
	// arrival is how long after a spurt its last packets are awaited, and verdictWait the microphone's report.
	arrival     = 400 * time.Millisecond
	verdictWait = 2400 * time.Millisecond
	// promptTime is how long a prompt that asks for nothing stays on show.
	promptTime = 12 * time.Second
	// keptTold is how many of the crew's lines are remembered beside the last, to tell a read-back from a report.
	keptTold = 3
)

// Part is one person's share in a script: their turns, what they were seen to do, and their score.
type Part struct {
	director *Director
	world    *world.World
	you      *event.Member

	// What the session has said of the person and their equipment.
	name         string
	microphone   bool
	inputMode    string
	mode         setup.Mode // "" in a session from before there were modes, and outside a drill
	recogniser   bool
	noRecogniser string // the reason
	soundFault   bool
	spokeUnheard bool // a built-in voice has spoken in their place

	turns   []*turn // open ones, oldest first
	asking  *question
	unasked []timedCommand // the last few that no turn had asked for
	shown   string         // the latest prompt of a step that is no turn
	shownAt time.Duration

	voices      []heardVoice
	quietSince  time.Duration
	utterances  []*utterance
	cutOff      *utterance    // until the button is let go
	silentSince time.Duration // negative outside radio silence
	intrusions  int

	told      []string // the last few of the crew's lines, since the person's last turn
	gist      string   // of their last message
	expecting int      // how many turns have expected something
	messages  []stats.Message
	unspoken  []stats.Fault // turns that expected something, and got no message
	unjudged  bool          // such a turn had a message, and nothing to recognise it
	last      *view.Message

	seen   map[*setup.Check][]observation
	result *stats.Summary // the score, once the session has finished
}

func newPart(d *Director, you *event.Member) *Part {
	return &Part{director: d, world: d.world, you: you, silentSince: -1, seen: map[*setup.Check][]observation{}}
}

type timedCommand struct {
	at      time.Duration
	command action.Command
}

// heardVoice is a spurt that the person hears, with its delay.
type heardVoice struct {
	*event.Spurt
	delay time.Duration
}

// utterance is one of the person's spurts, and what the microphone made of it.
type utterance struct {
	*event.Spurt
	turn                 *turn
	cause                mcptt.Cause // why it was cut off, or "" if the person let go
	onset, finish, pause time.Duration
	measured, mute       bool

	listened bool // a recogniser was given it
	heard    *message.Heard
	finding  message.Finding
	release  func() // set while the channel is kept for the crew's answer
}

// overrun is how long the speech went on after the spurt.
func (u *utterance) overrun() time.Duration { return u.finish - u.Length }

// heard gives the voice on the selected call that has been audible for some time, or nil.
func (p *Part) heard(since time.Duration) *event.Spurt {
	now := p.world.Now()
	p.voices = slices.DeleteFunc(p.voices, func(v heardVoice) bool {
		end := v.Start + v.Length + v.delay
		if v.Over && end <= now {
			p.quietSince = max(p.quietSince, end)
		}
		return v.Over && end <= now
	})
	for _, v := range p.voices {
		if v.Call == p.you.Selected() && now >= v.Start+v.delay+since {
			return v.Spurt
		}
	}
	return nil
}

func (p *Part) hearsSomeone() bool { return p.heard(0) != nil }

func (p *Part) inSilence() bool { return p.silentSince >= 0 }

// watch follows what happens at the person's radio.
func (p *Part) watch(e event.Event) {
	switch e := e.(type) {
	case *event.Hearing:
		p.heard(0) // which forgets those that are over
		p.voices = append(p.voices, heardVoice{e.Spurt, e.Reception.MouthToEar()})
		if words := e.Spurt.Words; words != nil {
			p.told = append(p.told[max(0, len(p.told)-keptTold):], words.Text)
		}
	case *event.Pressed:
		p.notePress(e.Call)
	case *event.Released:
		p.noteYield()
	case *event.Access:
		if t := p.turnFor(e.Call); t != nil && e.Outcome == event.Denied && p.leaveBy(t, setup.IfDenied) {
			p.noteAnswered(t)
		}
	case *event.Talking:
		p.utterances = append(p.utterances, &utterance{Spurt: e.Spurt, turn: p.turnFor(e.Call)})
		p.spokeUnheard = p.spokeUnheard || !p.microphone
		p.last = nil
	case *event.Stopped:
		p.stopped(p.utterances[len(p.utterances)-1], e.Cause)
	case *event.CallUp: // a press answers a ringing call as well as Enter does
		if e.Call.Kind == mcptt.PrivateCall {
			p.world.After(0, func() { p.did(action.Command{Action: &action.Answer{}}) })
		}
	}
}

func (p *Part) stopped(u *utterance, cause mcptt.Cause) {
	u.cause, u.finish = cause, u.Length
	if u.turn == nil {
		u.turn = p.turnFor(u.Call)
	}
	if u.turn != nil {
		u.turn.waiting = true
	}
	if cause == mcptt.PreEmpted {
		p.cutOff = u
	}
	u.listened = p.recognises()
	if u.listened {
		p.last = &view.Message{Pending: true}
	}
	if answerer := p.director.answerer; answerer.awaits(p, u) {
		p.world.After(0, func() { u.release = answerer.reserve() })
	}
	wait := arrival + p.world.Scenario.Network.CoreRoundTrip
	p.world.After(wait, func() { p.awaitVerdict(u, wait) })
}

func (p *Part) awaitVerdict(u *utterance, waited time.Duration) {
	if p.microphone && !u.measured && waited < verdictWait || p.awaitsWords(u) && waited < recognitionWait+u.Length {
		p.world.After(lookEvery, func() { p.awaitVerdict(u, waited+lookEvery) })
		return
	}
	p.judge(u)
	p.spoke(u)
}

func (p *Part) judge(u *utterance) {
	p.utterances = slices.DeleteFunc(p.utterances, func(other *utterance) bool { return other == u })
	p.settleWords(u)
	p.noteSpeech(u)
}

// input follows what the person does, and what their seat reports.
func (p *Part) input(c action.Command) {
	switch a := c.Action.(type) {
	case *action.Note:
		p.note(a)
	case *action.Choose:
		p.chose(a.Number)
	case *action.SpeechStart:
		p.measure(a.Spurt, func(u *utterance) { u.onset = a.Offset })
	case *action.SpeechPause:
		p.measure(a.Spurt, func(u *utterance) { u.pause = a.Offset })
	case *action.SpeechEnd:
		p.measure(a.Spurt, func(u *utterance) { u.finish, u.measured = a.Offset, true })
	case *action.NoSpeech:
		p.measure(a.Spurt, func(u *utterance) { u.mute, u.measured = true, true })
	case *action.Recognised:
		p.measure(a.Spurt, func(u *utterance) { p.recognised(u, a.Heard) })
	}
	if c.Personal() {
		p.director.unlessRefused(func() { p.did(c) })
	}
}

// keptUnasked is how many commands are remembered, in case a turn is about to ask for one.
const keptUnasked = 5

func (p *Part) did(c action.Command) {
	if !p.acted(c) && !action.Is[*action.Press](c) && !action.Is[*action.Release](c) {
		p.unasked = append(p.unasked, timedCommand{p.world.Now(), c})
		p.unasked = p.unasked[max(0, len(p.unasked)-keptUnasked):]
	}
}

func (p *Part) note(note *action.Note) {
	switch note.Topic {
	case action.Microphone:
		p.microphone = note.Text == "true"
	case action.InputMode:
		p.inputMode = note.Text
	case action.Trainee:
		p.name = note.Text
	case action.Mode:
		p.mode = setup.Mode(note.Text)
	case action.Recogniser:
		p.recogniser, p.noRecogniser = note.Text == "true", note.Text
	case action.SoundFault:
		p.soundFault = true
	}
}

func (p *Part) measure(spurt int, note func(*utterance)) {
	if u := p.utterance(spurt); u != nil {
		note(u)
	}
}

// utterance gives one that is still to be judged, or nil.
func (p *Part) utterance(spurt int) *utterance {
	for _, u := range p.utterances {
		if u.ID == spurt {
			return u
		}
	}
	return nil
}
