package drill

import (
	"slices"
	"time"

	"ptt-tui/engine/internal/core"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/mcptt"
)

const (
	// reaction is how long a voice must have been audible before keying over it is the operator's fault.
	reaction = 400 * time.Millisecond
	// arrival is how long after a spurt its last packets are awaited, and verdictWait the microphone's report.
	arrival     = 400 * time.Millisecond
	verdictWait = 2400 * time.Millisecond
)

// watch is the sink that follows the operator, for the director and for the score.
type watch struct {
	d         *Director
	you       *core.Member // the person at the controls
	simulated *core.Member // or the operator, when the script plays that part too
	evidence

	microphone bool
	inputMode  string
	branched   map[branching]int
	unasked    []timedAction
	refused    bool
	clearing   *bool // set if the last action, which would end an emergency, is refused

	voices      []heardVoice
	quietSince  time.Duration
	keyedAt     time.Duration // the operator's last press or release
	utterances  []*utterance
	cutOff      *utterance // until the button is let go
	alerts      map[*core.Member]bool
	silentSince time.Duration
	intrusions  int
}

type timedAction struct {
	at     time.Duration
	action scenario.Action
}

// heardVoice is a spurt that the operator hears, with its delay.
type heardVoice struct {
	*core.Spurt
	delay time.Duration
}

// utterance is one of the operator's spurts, and what the microphone made of it.
type utterance struct {
	*core.Spurt
	turn                 *Turn
	cause                string
	onset, finish, pause time.Duration
	measured, mute       bool
}

// overrun is how long the speech went on after the spurt.
func (u *utterance) overrun() time.Duration { return u.finish - u.Length }

func newWatch(s *core.Session, d *Director) *watch {
	return &watch{d: d, evidence: evidence{session: s}, branched: map[branching]int{}, alerts: map[*core.Member]bool{}, silentSince: -1}
}

func (w *watch) lastKeyed() time.Duration {
	if w.you != nil && w.you.Pressing() {
		return w.session.Now()
	}
	return w.keyedAt
}

// heard gives the voice on the selected call that has been audible for some time, or nil.
func (w *watch) heard(since time.Duration) *core.Spurt {
	now := w.session.Now()
	w.voices = slices.DeleteFunc(w.voices, func(v heardVoice) bool {
		end := v.Start + v.Length + v.delay
		if v.Over && end <= now {
			w.quietSince = max(w.quietSince, end)
		}
		return v.Over && end <= now
	})
	for _, v := range w.voices {
		if v.Call == w.you.Selected() && now >= v.Start+v.delay+since {
			return v.Spurt
		}
	}
	return nil
}

// Audible reports whether the operator can hear someone on the selected call.
func (w *watch) Audible() bool { return w.heard(0) != nil }

// Silence reports whether the operator has been told to stay off the air.
func (w *watch) Silence() bool { return w.silentSince >= 0 }

// Handle implements core.Sink.
func (w *watch) Handle(e *core.Event) {
	switch {
	case e.Kind >= core.Sent, e.Renewed: // what the radio does by itself is not the operator's doing
	case e.Kind == core.Began:
		if w.you = e.Member; w.you == nil && w.session.Scenario.Operator != "" {
			w.simulated = w.session.Member(w.session.Scenario.Operator)
		}
		w.d.begin()
	case e.Kind == core.Input || e.Kind == core.Acted:
		w.action(e)
	case e.Member == nil:
	case e.Kind == core.Refused:
		w.refused = w.refused || e.Member == w.you
		if w.clearing != nil {
			*w.clearing = true
		}
	case e.Member == w.you:
		w.trigger(e)
		w.own(e)
	case e.Member == w.simulated:
		if w.trigger(e); e.Kind == core.Stopped {
			w.d.fire(scenario.Finished)
		}
	}
}

func (w *watch) trigger(e *core.Event) {
	switch {
	case e.Kind == core.Pressed:
		w.keyedAt = e.At
		w.d.fire(scenario.Pressed)
	case e.Kind == core.Released:
		w.keyedAt = e.At
	case e.Kind == core.Talking:
		w.d.fire(scenario.Talking)
	case e.Kind == core.Queued:
		w.d.fire(scenario.Queued)
	case e.Kind == core.Access && e.Outcome == core.Denied:
		w.d.fire(scenario.Denied)
	case e.Kind == core.Stopped && e.Text == string(mcptt.PreEmpted):
		w.d.fire(scenario.PreEmpted)
	}
}

func (w *watch) own(e *core.Event) {
	switch e.Kind {
	case core.Hearing:
		w.heard(0)
		w.voices = append(w.voices, heardVoice{e.Spurt, e.Reception.MouthToEar()})
	case core.Pressed:
		w.notePress(e.Call)
	case core.Released:
		if u := w.cutOff; u != nil {
			w.cutOff = nil
			w.noteYield(u)
		}
	case core.Access:
		if t := w.d.turnFor(e.Call); t != nil && e.Outcome == core.Denied && w.d.leaveBy(t, scenario.IfDenied) {
			w.answered(t)
		}
	case core.Talking:
		w.utterances = append(w.utterances, &utterance{Spurt: e.Spurt, turn: w.d.turnFor(e.Call)})
	case core.Stopped:
		w.stopped(w.utterances[len(w.utterances)-1], e.Text)
	case core.CallUp: // a press answers a ringing call as well as Enter does
		if e.Call.Kind == mcptt.PrivateCall {
			w.session.After(0, func() { w.did(scenario.Action{Do: scenario.Answer}) })
		}
	}
}

func (w *watch) stopped(u *utterance, cause string) {
	u.cause, u.finish = cause, u.Length
	if u.turn == nil {
		u.turn = w.d.turnFor(u.Call)
	}
	if u.turn != nil {
		u.turn.Waiting = true
	}
	if cause == string(mcptt.PreEmpted) {
		w.cutOff = u
	}
	wait := arrival + w.session.Scenario.Network.CoreRoundTrip
	var look func(waited time.Duration)
	look = func(waited time.Duration) {
		if w.microphone && !u.measured && waited < verdictWait {
			w.session.After(glance, func() { look(waited + glance) })
			return
		}
		w.judge(u)
		w.d.spoke(u)
	}
	w.session.After(wait, func() { look(wait) })
}

func (w *watch) judge(u *utterance) {
	w.utterances = slices.DeleteFunc(w.utterances, func(other *utterance) bool { return other == u })
	w.noteSpeech(u)
}

func (w *watch) action(e *core.Event) {
	a, member := *e.Action, e.Member
	w.clearing = nil
	switch a.Do {
	case scenario.Note:
		w.note(a)
	case scenario.SpeechStart, scenario.SpeechPause, scenario.SpeechEnd, scenario.NoSpeech:
		w.speech(a)
	case scenario.Choose:
		w.d.chose(a)
	case scenario.Alert, scenario.Emergency:
		w.mayday(member, a.Do)
	case scenario.CancelAlert, scenario.Downgrade, scenario.ClearAlert:
		w.noteClearing(member, &a)
	}
	if member != nil && member == w.you && e.Kind == core.Input && a.Do.Personal() {
		w.refused = false
		w.session.After(0, func() {
			if !w.refused {
				w.did(a)
			}
		})
	}
}

func (w *watch) did(a scenario.Action) {
	if !w.d.acted(a) && a.Do != scenario.Press && a.Do != scenario.Release {
		w.unasked = append(w.unasked[max(0, len(w.unasked)-4):], timedAction{w.session.Now(), a})
	}
}

// noteClearing ends the emergency that an action clears, once it is known not to have been refused.
func (w *watch) noteClearing(by *core.Member, a *scenario.Action) {
	refused := new(bool)
	w.clearing = refused
	w.session.After(0, func() {
		switch {
		case *refused:
		case a.Do == scenario.ClearAlert:
			w.mayday(w.session.Member(a.Target()), scenario.CancelAlert)
		default:
			w.mayday(by, a.Do)
		}
	})
}

// mayday has a drill's crew clear the air while anyone's emergency stands.
func (w *watch) mayday(m *core.Member, verb scenario.Verb) {
	if verb.Declares() {
		w.alerts[m] = true
	} else if verb == scenario.Downgrade && !w.alerts[m] {
		clear(w.alerts)
	} else {
		delete(w.alerts, m)
	}
	if m == w.you || m == w.simulated {
		w.d.fire(map[scenario.Verb]scenario.Trigger{scenario.Alert: scenario.Alerted, scenario.Emergency: scenario.Upgraded}[verb])
	}
	if w.session.Scenario.Drill != nil {
		w.session.After(reaction, func() { w.session.Hush(len(w.alerts) > 0 || w.Silence()) })
	}
}

func (w *watch) note(a scenario.Action) {
	switch {
	case len(a.To) != 2:
	case a.To[0] == "microphone":
		w.microphone = a.To[1] == "true"
	case a.To[0] == "input-mode":
		w.inputMode = a.To[1]
	case a.To[0] == "trainee":
		w.trainee = a.To[1]
	}
}

func (w *watch) speech(a scenario.Action) {
	id, offset := core.ReadSpeechReport(&a)
	for _, u := range w.utterances {
		switch {
		case u.ID != id:
		case a.Do == scenario.SpeechStart:
			u.onset = offset
		case a.Do == scenario.SpeechPause:
			u.pause = offset
		case a.Do == scenario.SpeechEnd:
			u.finish, u.measured = offset, true
		default:
			u.mute, u.measured = true, true
		}
	}
}

func (w *watch) keepSilence(on bool) {
	if on == w.Silence() {
		return
	}
	if w.session.Hush(on || len(w.alerts) > 0); on {
		w.silentSince, w.intrusions = w.session.Now(), 0
		return
	}
	w.endSilence()
	w.d.shown = ""
}
