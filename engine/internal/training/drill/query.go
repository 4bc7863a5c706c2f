package drill

import (
	"cmp"
	"slices"
	"strings"

	"ptt-tui/engine/internal/speech/judge"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/message"
	"ptt-tui/engine/internal/vocab/setup"
)

// leaveBySaid ends a turn by the first of its branches whose phrase was said.
func (p *Part) leaveBySaid(t *turn, u *utterance) bool {
	for _, said := range t.Said {
		if u.heard != nil && judge.Says(u.heard.Text, said.Phrase) && p.director.jump(t.index, setup.Branch(said.Phrase), said.Goto) {
			p.closeTurn(t)
			return true
		}
	}
	return false
}

// query has the partner ask about a message that was not right, if they have patience left.
func (p *Part) query(t *turn, u *utterance) bool {
	switch {
	case t.Partner == "":
		return false
	case u.finding.Verdict == message.Unsure && t.unsure < t.Retries:
		t.unsure++
		t.copied = append(t.copied, u.finding.Found...)
		p.askAgain(t, t.SayAgain)
	case u.finding.Verdict == message.Wrong && t.wrong < t.Retries && !u.mute:
		t.wrong++
		t.copied = without(append(t.copied, u.finding.Found...), func(name string) bool { return slices.Contains(u.finding.Wrong, name) })
		t.waiting = true
		partner := p.world.Member(t.Partner)
		p.director.voice(partner, address(p.objection(t, u), p.you.Name, t.Partner), func(line *setup.Words) { p.askAgain(t, line) })
	default:
		return false
	}
	return true
}

// objection words what the partner says to a wrong message. They correct only what they have told the person
// themselves: what the person alone can know, they can only ask for.
func (p *Part) objection(t *turn, u *utterance) string {
	f, phrases := u.finding, &p.world.Scenario.Phrases
	gist := gistOf(u.heard.Text, p.callSigns(u.Call))
	var told, right []string
	for _, item := range t.Expect {
		if phrase := p.toldOf(item); phrase != "" && slices.Contains(f.Wrong, item.Name) {
			told, right = append(told, item.Name), append(right, phrase)
		}
	}
	switch {
	case told != nil:
		return strings.NewReplacer(setup.ItemMark, listOf(told), setup.RightMark, strings.Join(right, ", ")).Replace(phrases.Correct)
	case f.Wrong != nil:
		instead := cmp.Or(f.Instead[f.Wrong[0]], gist)
		return strings.NewReplacer(setup.ItemMark, listOf(slices.Concat(f.Wrong, f.Missing)), setup.HeardMark, instead).Replace(phrases.Confirm)
	case f.Found == nil && t.copied == nil && gist != "":
		return strings.ReplaceAll(phrases.NotUnderstood, setup.HeardMark, gist)
	}
	readBack := ""
	if f.Found != nil && gist != "" {
		readBack = strings.ReplaceAll(phrases.ReadBack, setup.HeardMark, gist)
	}
	return strings.NewReplacer(setup.ItemMark, listOf(f.Missing), setup.HeardMark, readBack).Replace(phrases.AskFor)
}

// toldOf gives the phrase in which the crew have lately given an item, or "".
func (p *Part) toldOf(item message.Item) string {
	for _, phrase := range item.Phrases {
		if slices.ContainsFunc(p.told, func(line string) bool { return judge.Mentions(line, phrase) }) {
			return phrase
		}
	}
	return ""
}

// askAgain has the partner say a line, after which the turn begins again.
func (p *Part) askAgain(t *turn, line *setup.Words) {
	t.waiting = true
	step := setup.Step{Command: action.Command{Who: t.Partner, Group: t.Group}, Words: line}
	p.world.After(p.director.between(leastPause, mostPause)/2, func() {
		if slices.Contains(p.turns, t) { // the person may have put it right by themselves
			p.director.play(step, func() { t.waiting, t.idle, t.began = false, 0, p.world.Now() })
		}
	})
}
