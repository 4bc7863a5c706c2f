package scenario

import (
	"slices"
	"strings"
	"time"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/vocab/setup"
)

// readDrill reads what the script depends on; the objectives, which depend on the script, come after it.
func (r *reader) readDrill(root form.Value) {
	r.readVariables(root.Key("vary"))
	// A briefing may have braces of its own.
	r.Briefing = r.fill(root.Key("briefing").Paragraphs(10*maxLine), strings.Clone)
	r.readPhrases(root.Key("phrases"))
	mark := root.Key("pass_mark")
	if objectives := root.Key("objectives"); objectives.Given() {
		r.Drill = &setup.Drill{PassMark: mark.Int(70, 0, 100)}
		if r.Operator == "" && !root.Key("operator").Given() {
			objectives.Fail("a drill must name its trainee, as in \"operator: Engine 2\"")
		}
	} else if mark.Given() {
		mark.Fail("pass_mark goes with objectives")
	}
}

func (r *reader) readObjectives(v form.Value) {
	if r.Drill == nil {
		return
	}
	items := v.Items(100)
	if len(items) == 0 {
		v.Fail("objectives needs at least one, such as [wait-for-tone, answers]")
	}
	for _, item := range items {
		r.readObjective(item.Short("check"))
	}
	if setup.Content.Needs.MetBy(r.Scenario) && !r.Drill.Scores(setup.Content) {
		v.Warn("steps have expect, but the words earn no points until content is among the objectives")
	}
}

func (r *reader) readObjective(v form.Value) {
	var names []string
	for _, c := range setup.Checks {
		names = append(names, c.Name)
	}
	at := slices.Index(names, v.Key("check").Choice("", names...))
	o := setup.Objective{
		Weight:   v.Key("weight").Number(1, 0.01, 1000),
		Required: v.Key("required").Optional(false),
		Advice:   v.Key("advice").Text("", maxLine),
	}
	limit := v.Key("limit")
	if at < 0 {
		if !v.Key("check").Given() {
			v.Fail("this objective needs a check%s", form.Suggest("", names))
		}
		return
	}
	o.Check = setup.Checks[at]
	if o.Check.Limit > 0 {
		o.Limit = limit.Duration(o.Check.Limit, 0, time.Hour)
	} else if limit.Given() {
		limit.Fail("%s takes no limit", o.Check.Name)
	}
	if !r.misnamed && (!r.recast || o.Check != setup.Content) && !o.Check.Needs.MetBy(r.Scenario) {
		v.Fail("%s can never be scored: the script needs %s", o.Check.Name, o.Check.Needs.What)
	}
	r.Drill.Objectives = append(r.Drill.Objectives, o)
}
