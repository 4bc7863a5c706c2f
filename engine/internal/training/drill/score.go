package drill

import (
	"cmp"
	"slices"

	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/setup"
)

// results scores each person in a drill that has finished, and gives the events that put that on the record.
func (d *Director) results() (events []event.Event) {
	for _, p := range d.parts {
		p.noteLeftOpen()
		if d.world.Scenario.Drill == nil {
			continue
		}
		p.score()
		// A session from before there were modes had no such event, and must replay as it was.
		if p.mode != "" {
			r := p.result
			events = append(events, &event.Result{
				Head: event.Head{Member: p.you}, Score: *r.Score, Passed: *r.Passed, Mode: p.mode, Withheld: string(r.Drill.Withheld),
			})
		}
	}
	return events
}

func (p *Part) score() {
	drill := p.world.Scenario.Drill
	result := &stats.Drill{Trainee: p.name, PassMark: drill.PassMark, Finished: p.director.finished(), Mode: p.mode}
	result.OutOfTime = !result.Finished && p.world.Now() >= p.world.Scenario.Duration
	result.WordsJudged = drill.Scores(setup.Content) && p.recogniser && !p.unjudged && !p.spokeUnheard
	result.Note = p.wordsNote(result.WordsJudged)
	unconfirmed := false
	for _, o := range drill.Objectives {
		marked := stats.Objective{
			Check: o.Check.Name, Title: o.Check.Title, Required: o.Required, Weight: o.Weight, Status: stats.Unmeasured, Why: "the occasion did not arise",
		}
		if o.Check == setup.Content {
			unconfirmed = p.markContent(&marked, o)
		} else {
			p.mark(&marked, o)
		}
		result.Objectives = append(result.Objectives, marked)
	}
	score := result.Total()
	result.Withheld = p.withheld(unconfirmed)
	p.result = &stats.Summary{Score: &score, Passed: new(result.GoodEnough(score) && result.Withheld == ""), Drill: result}
}

func (p *Part) wordsNote(judged bool) string {
	switch {
	case judged:
		return "The words were judged by speech recognition, which can mishear. An instructor can overrule it."
	case !p.world.Scenario.Drill.Scores(setup.Content):
		return "The words were not judged: this drill does not score them. Timing, the button and the level of speech are measured."
	}
	return "The words were not judged: " + p.whyUnjudged() + ". Timing, the button and the level of speech are measured."
}

func (p *Part) whyUnjudged() string {
	return cmp.Or(p.Unjudged(), "there was no microphone or no recogniser for some of them")
}

func (p *Part) withheld(unconfirmed bool) stats.Withheld {
	speaks := setup.Answers.Needs.MetBy(p.world.Scenario)
	switch {
	case p.mode == "":
		return ""
	case p.soundFault:
		return stats.SoundFault
	case p.spokeUnheard || speaks && !p.microphone:
		return stats.NoMicrophone
	case p.mode != setup.Test:
		return stats.Practice
	case unconfirmed:
		return stats.Unconfirmed
	}
	return ""
}

func (p *Part) markContent(marked *stats.Objective, o setup.Objective) (unconfirmed bool) {
	heard := slices.ContainsFunc(p.messages, func(m stats.Message) bool { return m.Recognised })
	if !heard && !p.recognises() {
		marked.Why = "the words were not judged"
		return false
	}
	marked.Faults = p.unspoken
	unconfirmed = stats.MarkContent(marked, p.messages, o.Advice)
	if unconfirmed && marked.Status == stats.Unmeasured {
		marked.Why = "no message could be made out"
	}
	return unconfirmed
}

// noteLeftOpen notes whatever the end of the session left open.
func (p *Part) noteLeftOpen() {
	for _, u := range slices.Clone(p.utterances) {
		if u.turn != nil {
			u.turn.attempted, u.turn.judged = true, true
		}
		if u.measured || !p.microphone {
			p.judge(u)
		} else {
			p.settleWords(u)
		}
	}
	for _, t := range p.turns {
		p.noteMissed(t)
	}
	p.turns = nil
	if p.asking != nil {
		p.noteChoice(p.asking.Question, noChoice)
	}
	p.endSilence()
	p.noteYield()
}

// mark fills in an objective's result, with its points as shares of 1.
func (p *Part) mark(result *stats.Objective, o setup.Objective) {
	advice := cmp.Or(o.Advice, o.Check.Advice)
	for _, seen := range p.seen[o.Check] {
		if seen.unmeasured {
			result.Why = seen.text
			continue
		}
		result.Chances++
		if seen.fault || seen.value > o.Limit {
			if !seen.fault && !o.Check.LimitUnsaid {
				seen.text += " The limit is " + field.FormatDuration(o.Limit) + "."
			}
			result.Faults = append(result.Faults, stats.Fault{Seconds: roundedSeconds(seen.at), Evidence: seen.text, Advice: advice})
		}
	}
	// Someone who never came on the air when asked to has shown no technique, and cannot pass on the rest.
	if len(p.seen[o.Check]) == 0 && len(p.seen[setup.Answers]) > 0 && len(p.seen[setup.Length]) == 0 {
		result.Chances = 1
		result.Faults = []stats.Fault{{Seconds: p.seen[setup.Answers][0].at.Seconds(), Evidence: "You never came on the air.", Advice: setup.Answers.Advice}}
	}
	if result.Chances == 0 {
		return
	}
	result.Why, result.Status, result.Possible = "", stats.Met, 1
	result.Points = 1 - float64(len(result.Faults))/float64(result.Chances)
	for i := range result.Faults {
		result.Status, result.Faults[i].Lost = stats.Missed, 1/float64(result.Chances)
	}
}

// Summaries sums a finished session up for each person, with their score. With nobody there is still one.
func (d *Director) Summaries(c *stats.Collector) (each []*stats.Summary) {
	for _, p := range d.parts {
		summary := c.Summary(p.you)
		summary.Messages = p.messages
		if r := p.result; r != nil {
			summary.Score, summary.Passed, summary.Drill = r.Score, r.Passed, r.Drill
		}
		each = append(each, summary)
	}
	if each == nil {
		return []*stats.Summary{c.Summary(nil)}
	}
	return each
}
