package engine

import (
	"fmt"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/study"
)

// checked is what Check found in a file that has no faults.
type checked struct {
	File     string   `json:"file"`
	Kind     string   `json:"kind"`
	Holds    string   `json:"holds"`
	Warnings []string `json:"warnings,omitempty"`
}

func (c checked) Text() string {
	text := form.Plain(fmt.Sprintf("%s is a good %s: %s.", c.File, c.Kind, c.Holds)) + "\n"
	for _, warning := range c.Warnings {
		text += "Warning: " + form.Plain(warning) + "\n"
	}
	return text
}

// variations is how many seeds Check tries, to see a question whose answer depends on the variables.
const variations = 6

// Check finds the faults in a scenario, a drill or a study design.
func Check(source Source) (Result, error) {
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
