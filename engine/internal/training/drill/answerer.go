package drill

import (
	"cmp"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"ptt-tui/engine/internal/speech/judge"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/mcptt"
)

const (
	// comeback is how long the crew leave the channel to a person whom they have just spoken to.
	comeback = 5 * time.Second
	// longestSilence ends a silence that a rule began and none has ended.
	longestSilence = 2 * time.Minute
	// mostAnswering is how many answer a call to all units.
	mostAnswering = 8
)

var allUnits = []string{"all units", "all stations", "all companies", "all crews", "everyone"}

// answerer plays the crew outside the script, by the scenario's replies. With none it does nothing.
type answerer struct {
	director *Director
	replies  *setup.Replies
	random   *rand.Rand

	last        map[*Part]exchange
	open        int // exchanges that have the channel
	silentUntil time.Duration
	calls       int // made so far
}

// exchange is what the crew last said to a person.
type exchange struct {
	id string
	by *event.Member
}

func newAnswerer(d *Director) *answerer {
	return &answerer{director: d, replies: d.world.Scenario.Replies, random: d.world.Seed.Stream("replies"), last: map[*Part]exchange{}}
}

// phrases lists what the rules listen for.
func (a *answerer) phrases() (all []string) {
	if a.replies == nil {
		return nil
	}
	for _, rule := range a.replies.Rules {
		all = append(all, rule.Hear...)
	}
	for _, name := range slices.Sorted(maps.Keys(a.replies.Lists)) {
		all = append(all, a.replies.Lists[name]...)
	}
	return append(all, allUnits...)
}

// holdsTheAir reports whether the crew's own traffic must wait.
func (a *answerer) holdsTheAir() bool { return a.open > 0 || a.director.world.Now() < a.silentUntil }

// reserve keeps the channel for an exchange, until release is called.
func (a *answerer) reserve() (release func()) {
	a.open++
	a.director.clearTheAir()
	return func() {
		a.open--
		a.director.clearTheAir()
	}
}

// awaits reports whether the crew may have to answer an utterance that has just ended.
func (a *answerer) awaits(p *Part, u *utterance) bool {
	return a.replies != nil && u.turn == nil && u.cause == "" && p.microphone && u.Length >= wordLength
}

// answer has the crew answer an utterance, and then calls done.
func (a *answerer) answer(p *Part, u *utterance, done func()) {
	crew := slices.DeleteFunc(a.crewOf(u.Call), func(m *event.Member) bool { return !u.SoFar(m).Heard })
	if len(crew) == 0 || u.mute || !u.measured && u.heard == nil {
		done()
		return
	}
	dispatch := a.dispatchOf(u.Call)
	rule, speakers := setup.Rule{Say: a.replies.Unrecognised}, []*event.Member{cmp.Or(a.last[p].by, dispatch)}
	if u.heard != nil {
		party, called := a.addressee(u, dispatch)
		rule = a.match(p, u, party)
		speakers = a.speakers(p, rule, called, dispatch, crew)
	}
	// Someone who did not hear it cannot answer, whether or not they were called.
	speakers = slices.DeleteFunc(speakers, func(m *event.Member) bool { return !slices.Contains(crew, m) })
	if rule.Say == "" || len(speakers) == 0 {
		done()
		return
	}
	if lost := u.SoFar(speakers[0]); float64(lost.LostFrames) > brokenShare*float64(u.Frames) {
		rule, speakers = setup.Rule{ID: a.last[p].id, Say: a.director.world.Scenario.Phrases.SayAgain}, speakers[:1]
	}
	a.keepSilence(rule.Silence)
	a.say(p, u.Call, rule, speakers, done)
}

func (a *answerer) crewOf(call *event.Call) []*event.Member {
	return slices.DeleteFunc(slices.Clone(call.Members), func(m *event.Member) bool { return m.Human })
}

// dispatchOf is the one of the crew who runs a call, or nil if it has no crew.
func (a *answerer) dispatchOf(call *event.Call) *event.Member {
	crew := a.crewOf(call)
	if len(crew) == 0 {
		return nil
	}
	for _, name := range a.replies.Dispatch {
		if at := slices.IndexFunc(crew, func(m *event.Member) bool { return strings.EqualFold(m.Name, name) }); at >= 0 {
			return crew[at]
		}
	}
	return slices.MaxFunc(crew, func(x, y *event.Member) int {
		return cmp.Or(cmp.Compare(x.Role, y.Role), cmp.Compare(call.Place(x).Priority, call.Place(y).Priority))
	})
}

// addressee is whom a message names first.
func (a *answerer) addressee(u *utterance, dispatch *event.Member) (party setup.Party, called *event.Member) {
	party = setup.Nobody
	first, longest := -1, 0
	consider := func(name string, as setup.Party, m *event.Member) {
		at := judge.Index(u.heard.Text, name)
		if at >= 0 && (first < 0 || at < first || at == first && len(name) > longest) {
			first, longest, party, called = at, len(name), as, m
		}
	}
	for _, m := range u.Call.Members {
		if m != u.Talker {
			consider(m.Name, a.partyOf(m, dispatch), m)
		}
	}
	for _, name := range a.replies.Dispatch {
		consider(name, setup.Dispatch, dispatch)
	}
	for _, name := range allUnits {
		consider(name, setup.AllUnits, nil)
	}
	if first < 0 && u.Call.Kind == mcptt.PrivateCall {
		return a.partyOf(dispatch, nil), dispatch
	}
	return party, called
}

func (a *answerer) partyOf(m, dispatch *event.Member) setup.Party {
	named := slices.ContainsFunc(a.replies.Dispatch, func(name string) bool { return strings.EqualFold(m.Name, name) })
	if m == dispatch || named || m.Role >= field.Dispatcher {
		return setup.Dispatch
	}
	return setup.Unit
}

// match gives the first rule that fits, with what was heard filled into its line; or a rule with no line.
func (a *answerer) match(p *Part, u *utterance, party setup.Party) setup.Rule {
	text := u.heard.Text
	gist := gistOf(text, slices.Concat(p.callSigns(u.Call), a.replies.Dispatch, allUnits))
	for _, rule := range a.replies.Rules {
		fits := (rule.Hear == nil || slices.ContainsFunc(rule.Hear, func(phrase string) bool { return judge.Says(text, phrase) })) &&
			(rule.To == nil || slices.Contains(rule.To, party)) &&
			(rule.After == "" || rule.After == a.last[p].id)
		if !fits {
			continue
		}
		rule.Say = setup.Placeholder.ReplaceAllStringFunc(rule.Say, func(mark string) string {
			value := a.valueOf(mark, gist)
			fits = fits && value != ""
			return value
		})
		if fits {
			return rule
		}
	}
	return setup.Rule{}
}

// valueOf fills a placeholder from a message's gist. Of a list's phrases it gives the one that was said first.
func (a *answerer) valueOf(mark, gist string) (value string) {
	switch mark {
	case setup.OperatorMark, setup.MeMark:
		return mark
	case setup.HeardMark:
		return gist
	}
	first := -1
	for _, phrase := range a.replies.Lists[mark] {
		if at := judge.Index(gist, phrase); judge.Says(gist, phrase) && (first < 0 || at < first) {
			first, value = at, phrase
		}
	}
	return value
}

func (a *answerer) speakers(p *Part, rule setup.Rule, called, dispatch *event.Member, crew []*event.Member) []*event.Member {
	units := slices.DeleteFunc(slices.Clone(crew), func(m *event.Member) bool { return a.partyOf(m, dispatch) == setup.Dispatch })
	switch {
	case rule.By == setup.AllUnits:
		return units[:min(len(units), mostAnswering)]
	case rule.By == setup.Unit && len(units) > 0 && !slices.Contains(units, called):
		return []*event.Member{units[a.random.IntN(len(units))]}
	case rule.By == setup.Dispatch && (called == nil || a.partyOf(called, dispatch) != setup.Dispatch):
		return []*event.Member{dispatch}
	case called == nil && rule.After != "":
		return []*event.Member{a.last[p].by}
	}
	return []*event.Member{cmp.Or(called, dispatch)}
}

func (a *answerer) keepSilence(on *bool) {
	w := a.director.world
	switch {
	case on == nil:
	case *on:
		a.silentUntil = w.Now() + longestSilence
		w.After(longestSilence, a.director.clearTheAir)
	default:
		a.silentUntil = 0
	}
}

// say has some members say a rule's line to a person, one after another.
func (a *answerer) say(p *Part, call *event.Call, rule setup.Rule, speakers []*event.Member, done func()) {
	d := a.director
	if len(speakers) == 0 {
		d.world.After(comeback, done)
		return
	}
	m := speakers[0]
	a.last[p] = exchange{rule.ID, m}
	d.voice(m, address(rule.Say, p.you.Name, m.Name), func(words *setup.Words) {
		step := setup.Step{Command: action.Command{Who: m.Name, Group: groupFor(m, call)}, Words: words}
		d.say(step, lineTries, func() { a.say(p, call, rule, speakers[1:], done) })
	})
}

// groupFor names the group in which a member speaks to be heard in a call. It gives "" for their selected call.
func groupFor(m *event.Member, call *event.Call) string {
	for _, c := range m.Calls() {
		if c.Group != nil && m.CallFor(action.Command{Group: c.Name}) == call {
			return c.Name
		}
	}
	return ""
}

// fillSilence calls a person whenever their channel has been quiet for long.
func (a *answerer) fillSilence(p *Part, quiet time.Duration) {
	const look = time.Second
	call := p.you.Selected()
	quiet += look
	if call.Busy() || call.Kind != mcptt.GroupCall || p.you.Pressing() || p.nextTurn() != nil || a.director.airIsHeld() {
		quiet = 0
	}
	if dispatch := a.dispatchOf(call); quiet >= a.replies.Quiet && dispatch != nil {
		rule := a.replies.Calls[a.calls%len(a.replies.Calls)]
		a.calls++
		a.say(p, call, rule, a.speakers(p, rule, nil, dispatch, a.crewOf(call)), a.reserve())
	}
	a.director.world.After(look, func() { a.fillSilence(p, quiet) })
}
