package drill

import (
	"math"
	"slices"
	"time"

	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/speech/judge"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/message"
	"ptt-tui/engine/view"
)

// recognitionWait, with the spurt's own length, is how long the crew wait for the recogniser. It allows for a slow
// machine that is still loading it.
const recognitionWait = 10 * time.Second

// Expected is what the recogniser may know of one of the person's spurts.
func (p *Part) Expected(spurt *event.Spurt) message.Expected {
	if u := p.utterance(spurt.ID); u != nil {
		return p.expected(u)
	}
	return message.Expected{From: p.you.Name}
}

func (p *Part) expected(u *utterance) message.Expected {
	want := message.Expected{From: p.you.Name, Names: p.callSigns(u.Call)}
	t := u.turn
	if t == nil {
		want.Likely = p.director.answerer.phrases()
		return want
	}
	want.Items, want.To = t.Expect, t.Partner
	if t.Words != nil {
		want.Model = t.Words.Text
	}
	for _, said := range t.Said {
		want.Likely = append(want.Likely, said.Phrase)
	}
	return want
}

// mostCallSigns keeps a call of hundreds from swamping the words that the recogniser favours.
const mostCallSigns = 40

func (p *Part) callSigns(call *event.Call) []string {
	names := []string{p.you.Name}
	for _, m := range call.Members {
		if m != p.you && len(names) < mostCallSigns {
			names = append(names, m.Name)
		}
	}
	return names
}

// recognised takes the recogniser's result. The person sees it at once; the crew wait until the spurt has arrived.
func (p *Part) recognised(u *utterance, heard message.Heard) {
	if !u.Over || u.heard != nil {
		return
	}
	u.heard = &heard
	if u.judgeable() {
		u.finding = u.turn.allowFor(judge.Message(heard, p.expected(u)))
	}
	p.showMessage(u)
}

// judgeable reports whether an utterance is an attempt at a message. One that was cut off by someone else is not,
// and nor is a touch of the button.
func (u *utterance) judgeable() bool {
	return u.turn != nil && u.turn.Expect != nil && u.cause == "" && u.Length >= wordLength
}

// allowFor lets a person who is asked for one item leave out those that the crew have already.
func (t *turn) allowFor(f message.Finding) message.Finding {
	copied := func(name string) bool { return slices.Contains(t.copied, name) }
	if t.copied == nil || f.Found == nil && f.Wrong == nil {
		return f
	}
	f.Missing = without(f.Missing, copied)
	f.Doubtful = without(f.Doubtful, copied)
	switch {
	case f.Wrong != nil || f.Missing != nil:
	case f.Doubtful != nil:
		f.Verdict = message.Unsure
	default:
		f.Verdict = message.Right
	}
	return f
}

func without(names []string, drop func(string) bool) (kept []string) {
	for _, name := range names {
		if !drop(name) {
			kept = append(kept, name)
		}
	}
	return kept
}

// awaitsWords reports whether a recogniser has yet to report on an utterance.
func (p *Part) awaitsWords(u *utterance) bool { return u.listened && p.recognises() && u.heard == nil }

func (p *Part) recognises() bool { return p.recogniser && p.microphone }

// settleWords closes the judging of an utterance, with or without the recogniser's result.
func (p *Part) settleWords(u *utterance) {
	switch {
	case u.heard != nil:
		u.mute = u.mute || u.heard.Text == ""
	case p.awaitsWords(u) && u.judgeable(): // which is no fault of the person's
		u.finding = message.Finding{Verdict: message.Unsure}
	case u.judgeable():
		p.unjudged = true
	}
	m := p.message(u)
	p.messages = append(p.messages, m)
	said := m.Heard
	if !m.Recognised {
		said = m.Model
	}
	p.gist = gistOf(said, p.callSigns(u.Call))
	if p.director.OnMessage != nil {
		p.director.OnMessage(m)
	}
	if u.listened {
		p.showMessage(u)
	}
}

func roundedSeconds(d time.Duration) float64 { return math.Round(d.Seconds()*1000) / 1000 }

func (p *Part) message(u *utterance) stats.Message {
	m := stats.Message{
		Seconds: roundedSeconds(u.Start), Length: roundedSeconds(u.Length), Member: p.you.Name, Spurt: u.ID,
		Verdict: u.finding.Verdict, Missing: u.finding.Missing, Wrong: u.finding.Wrong,
	}
	want := p.expected(u)
	m.Model = want.Model
	if u.judgeable() {
		m.Turn = u.turn.number
	}
	if u.heard == nil {
		return m
	}
	m.Recognised, m.Heard = true, u.heard.Text
	if u.cause == "" && m.Heard != "" {
		m.Coaching = judge.Coach(*u.heard, want, min(u.finish, u.Length)-max(u.onset, 0))
	}
	return m
}

func (p *Part) showMessage(u *utterance) {
	if u.Spurt != p.you.LastSpurt() {
		return
	}
	m := p.message(u)
	p.last = &view.Message{Heard: m.Heard, Verdict: string(m.Verdict), Missing: m.Missing, Wrong: m.Wrong, Coaching: m.Coaching}
}

// LastMessage is what was made of the person's last transmission, or nil.
func (p *Part) LastMessage() *view.Message { return p.last }

// Unjudged says why the person's words are not being recognised, or gives "".
func (p *Part) Unjudged() string {
	switch {
	case !p.recogniser:
		return p.noRecogniser
	case !p.microphone:
		return "there is no microphone"
	}
	return ""
}
