package drill

import (
	"cmp"
	"math"
	"slices"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/observe/stats"
)

// lessons gives each check its title and its line of advice.
var lessons = map[scenario.Check][2]string{
	scenario.WaitForTone:     {"Wait for the tone", "Press, wait for the three beeps, and only then speak."},
	scenario.HoldToTheEnd:    {"Hold to the end", "Finish your last word, then let go."},
	scenario.ClearChannel:    {"Listen before you key", "Wait until the other person has finished before you press."},
	scenario.InTurn:          {"Speak in turn", "Check your selected call, and speak when you are called."},
	scenario.Answers:         {"Answer every call", "Always answer, even if only to say stand by."},
	scenario.ReplyTime:       {"Reply promptly", "Know what you will say, and answer as soon as the channel is clear."},
	scenario.Length:          {"Keep it short", "Think first, say it once, and free the channel."},
	scenario.DeadAir:         {"No dead air", "If you need to think, let go: an open microphone blocks everyone."},
	scenario.Yield:           {"Yield when pre-empted", "At the low tone let go at once, and listen."},
	scenario.EmergencyButton: {"Use the emergency button", "Press the emergency button first: it gets you the floor."},
	scenario.KeepSilence:     {"Keep radio silence", "During emergency traffic stay off the air unless you are called."},
	scenario.Actions:         {"Work the radio", "Learn where each control is before you need it."},
	scenario.Questions:       {"Understand the traffic", "Listen to all traffic, not only to calls for you."},
}

// Score adds a drill's result to the summary of a session that has finished.
func (d *Director) Score(summary *stats.Summary) {
	drill := d.session.Scenario.Drill
	if drill == nil || d.you == nil {
		return
	}
	result := &stats.Drill{Trainee: d.trainee, PassMark: drill.PassMark, Finished: d.finished(), Note: stats.WordsNote}
	result.OutOfTime = !result.Finished && d.session.Now() >= d.session.Scenario.Duration
	d.closeBooks()
	var earned, possible float64
	for _, o := range drill.Objectives {
		result.Objectives = append(result.Objectives, d.mark(o))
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

// finished reports whether the drill ran to its end, rather than being left.
func (d *Director) finished() bool {
	sc := d.session.Scenario
	return d.ended || !sc.Ends() && d.session.Now() >= sc.Duration
}

// closeBooks notes whatever the end of the session left open.
func (d *Director) closeBooks() {
	for _, u := range slices.Clone(d.utterances) {
		if u.turn != nil {
			u.turn.attempted = true
		}
		if u.measured || !d.microphone {
			d.judge(u)
		}
	}
	for _, t := range d.turns {
		d.missed(t)
	}
	if d.turns = nil; d.asking != nil {
		d.noteAnswer(d.asking.Question, -1)
	}
	if d.endSilence(); d.cutOff != nil {
		d.noteYield(d.cutOff)
	}
}

// mark gives an objective's result, with its points as shares of 1.
func (d *Director) mark(o scenario.Objective) stats.Objective {
	result := stats.Objective{
		Check: string(o.Check), Title: lessons[o.Check][0], Required: o.Required, Status: stats.Unmeasured, Why: "the occasion did not arise",
	}
	advice := cmp.Or(o.Advice, lessons[o.Check][1])
	for _, seen := range d.seen[o.Check] {
		if seen.unmeasured {
			result.Why = seen.text
			continue
		}
		if result.Chances++; seen.fault || seen.value > o.Limit {
			if !seen.fault && o.Check != scenario.WaitForTone && o.Check != scenario.HoldToTheEnd {
				seen.text += " The limit is " + form.FormatDuration(o.Limit) + "."
			}
			result.Faults = append(result.Faults, stats.Fault{Seconds: math.Round(seen.at.Seconds()*1000) / 1000, Evidence: seen.text, Advice: advice})
		}
	}
	// Someone who never came on the air when asked to has shown no technique, and cannot pass on the rest.
	if len(d.seen[o.Check]) == 0 && len(d.seen[scenario.Answers]) > 0 && len(d.seen[scenario.Length]) == 0 {
		result.Chances = 1
		result.Faults = []stats.Fault{{Seconds: d.seen[scenario.Answers][0].at.Seconds(), Evidence: "You never came on the air.", Advice: lessons[scenario.Answers][1]}}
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
