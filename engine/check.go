package engine

import (
	"fmt"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/prefs"
	"ptt-tui/engine/internal/files/replies"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/study"
)

// checked is what Check found in a file that has no faults.
type checked struct {
	File     string   `json:"file"`
	Kind     string   `json:"kind"`
	Holds    string   `json:"holds"`
	Warnings []string `json:"warnings,omitempty"`
	Place    string   `json:"place,omitempty"` // where free practice looks for replies
}

func (c checked) Text() string {
	text := form.Plain(fmt.Sprintf("%s is a good %s: %s.", c.File, c.Kind, c.Holds)) + "\n"
	if c.Place != "" {
		text += form.Plain("Free practice uses it if you save it as "+c.Place) + "\n"
	}
	for _, warning := range c.Warnings {
		text += "Warning: " + form.Plain(warning) + "\n"
	}
	return text
}

// variations is how many seeds Check tries, to see a question whose answer depends on the variables.
const variations = 6

// StandardReplies is the text of the rules by which the crew answer in free practice, for a department to edit.
func StandardReplies() string { return replies.Standard }

func checkReplies(source Source) (Result, error) {
	rules, warnings, err := replies.Parse(source.Name, source.Data)
	if err != nil {
		return nil, err
	}
	holds := stats.Count(len(rules.Rules), "rule", "rules") + ", " + stats.Count(len(rules.Calls), "call", "calls")
	c := checked{File: source.Name, Kind: "file of replies", Holds: holds, Warnings: warnings}
	c.Place, _ = prefs.RepliesPath() // with none, a scenario can still name the file
	return c, nil
}

// Check finds the faults in a scenario, a drill, a study design or a file of the crew's replies.
func Check(source Source) (Result, error) {
	if replies.Is(source.Data) {
		return checkReplies(source)
	}
	if study.IsDesign(source.inner()) {
		d, err := study.Parse(source.inner())
		if err != nil {
			return nil, err
		}
		return checked{File: source.Name, Kind: "study design", Holds: d.Describe(), Warnings: d.Warnings}, nil
	}
	s, err := Load(source)
	for i := 1; err == nil && i < variations && s.checked.Drill != nil; i++ {
		s, err = s.Again()
	}
	if err != nil {
		return nil, err
	}
	sc := s.checked
	c := checked{File: source.Name, Kind: "scenario", Warnings: sc.Warnings, Holds: stats.Count(len(sc.Members), "member", "members") + " in " +
		stats.Count(len(sc.Groups), "group", "groups") + ", " + stats.Count(len(sc.Script), "step", "steps")}
	if sc.Drill != nil {
		c.Kind, c.Holds = "drill", c.Holds+", "+stats.Count(len(sc.Drill.Objectives), "objective", "objectives")
		if !sc.Ends() {
			c.Warnings = append(c.Warnings, "no step has \"do: end\", so the drill runs for its whole duration of "+form.FormatDuration(sc.Duration))
		}
	}
	for _, step := range sc.Script {
		if step.Timed && step.At > sc.Duration {
			c.Warnings = append(c.Warnings, fmt.Sprintf("the step on line %d is at %s, and the duration is %s, so it never happens",
				step.Line, form.FormatDuration(step.At), form.FormatDuration(sc.Duration)))
			break
		}
	}
	return c, nil
}
