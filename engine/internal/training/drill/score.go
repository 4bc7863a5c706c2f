package drill

import (
	"cmp"
	"math"
	"slices"

	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/setup"
)

// score adds the person's result in a drill to the summary of a session that has finished.
func (p *Part) score(summary *stats.Summary) {
	drill := p.world.Scenario.Drill
	if drill == nil {
		return
	}
	result := &stats.Drill{Trainee: p.name, PassMark: drill.PassMark, Finished: p.director.finished(), Note: stats.WordsNote}
	result.OutOfTime = !result.Finished && p.world.Now() >= p.world.Scenario.Duration
	p.noteLeftOpen()
	var earned, possible float64
	for _, o := range drill.Objectives {
		result.Objectives = append(result.Objectives, p.mark(o))
		if last := result.Objectives[len(result.Objectives)-1]; last.Status != stats.Unmeasured {
			earned, possible = earned+o.Weight*last.Points, possible+o.Weight
		}
	}
	passed := result.Finished && possible > 0
	for i, o := range drill.Objectives {
		if marked := &result.Objectives[i]; marked.Status != stats.Unmeasured {
			marked.Scale(100 * o.Weight / possible)
			passed = passed && (!o.Required || marked.Status == stats.Met)
		}
	}
	score := int(math.Round(100 * earned / max(possible, 1e-9)))
	summary.Score, summary.Passed, summary.Drill = &score, new(passed && score >= drill.PassMark), result
}

// noteLeftOpen notes whatever the end of the session left open.
func (p *Part) noteLeftOpen() {
	for _, u := range slices.Clone(p.utterances) {
		if u.turn != nil {
			u.turn.attempted = true
		}
		if u.measured || !p.microphone {
			p.judge(u)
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

// mark gives an objective's result, with its points as shares of 1.
func (p *Part) mark(o setup.Objective) stats.Objective {
	result := stats.Objective{
		Check: o.Check.Name, Title: o.Check.Title, Required: o.Required, Status: stats.Unmeasured, Why: "the occasion did not arise",
	}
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
			result.Faults = append(result.Faults, stats.Fault{Seconds: math.Round(seen.at.Seconds()*1000) / 1000, Evidence: seen.text, Advice: advice})
		}
	}
	// Someone who never came on the air when asked to has shown no technique, and cannot pass on the rest.
	if len(p.seen[o.Check]) == 0 && len(p.seen[setup.Answers]) > 0 && len(p.seen[setup.Length]) == 0 {
		result.Chances = 1
		result.Faults = []stats.Fault{{Seconds: p.seen[setup.Answers][0].at.Seconds(), Evidence: "You never came on the air.", Advice: setup.Answers.Advice}}
	}
	if result.Chances == 0 {
		return result
	}
	result.Why, result.Status, result.Possible = "", stats.Met, 1
	result.Points = 1 - float64(len(result.Faults))/float64(result.Chances)
	for i := range result.Faults {
		result.Status, result.Faults[i].Lost = stats.Missed, 1/float64(result.Chances)
	}
	return result
}

// Summaries sums a finished session up for each person, with their score. With nobody there is still one.
func (d *Director) Summaries(c *stats.Collector) (each []*stats.Summary) {
	for _, p := range d.parts {
		summary := c.Summary(p.you)
		p.score(summary)
		each = append(each, summary)
	}
	if each == nil {
		return []*stats.Summary{c.Summary(nil)}
	}
	return each
}
