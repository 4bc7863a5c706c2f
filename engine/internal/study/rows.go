package study

import (
	"encoding/csv"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/observe/stats"
)

// Row is one run of one trial, by column. A value that does not apply is empty.
type Row map[string]string

func (r Row) flag(name string) bool { return r[name] == "1" }

func (r Row) hasFlag(name string) bool { return r[name] == "0" || r[name] == "1" }

// value reports whether a cell holds a number.
func (r Row) value(name string) (float64, bool) {
	v, err := strconv.ParseFloat(r[name], 64)
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
		return 0, false
	}
	return v, true
}

// number is for a cell that is known to hold one, or where none may count as 0.
func (r Row) number(name string) float64 {
	v, _ := r.value(name)
	return v
}

// right reports whether a forced choice was. Where correct has been struck out, the choice still tells.
func (r Row) right() (right, known bool) {
	if r.hasFlag("correct") {
		return r.flag("correct"), true
	}
	return r["choice"] == r["longer_interval"], r.number("choice") > 0 && r.number("longer_interval") > 0
}

// counts reports whether the row belongs in an analysis.
func (r Row) counts() bool { return r.flag("valid") && !r.flag("practice") }

func (r Row) setFlag(name string, on bool) {
	r[name] = "0"
	if on {
		r[name] = "1"
	}
}

func (r Row) setNumber(name string, v float64) { r[name] = stats.Cell(math.Round(1000*v)/1000, true) }

func (r Row) setMean(name string, values []float64) {
	if values != nil {
		r.setNumber(name, stat.Mean(values, nil))
	}
}

type column struct{ name, meaning string }

var columns = []column{
	{"participant", "The participant's ID."},
	{"participant_number", "From 1. It picks the row of a Latin square."},
	{"simulated", "1 if the participant is a simulation, not a person."},
	{"order", "The trial's place in this participant's sequence, from 1, practice included."},
	{"attempt", "1, or more when the trial was run again after a glitch."},
	{"practice", "1 for a practice trial."},
	{"valid", "0 if a glitch or an unreliable button spoiled this attempt. Analyse the rows where valid is 1 and practice is 0."},
	{"glitches", "Gaps in the sound during the attempt."},
	{"condition", "The condition's name."},
	{"repetition", "Of the condition, from 1 (ratings)."},
	{"staircase", "Which staircase the trial belongs to, from 1 (forced choice)."},
	{"added_ms", "The delay added in the longer interval (forced choice)."},
	{"longer_interval", "1 or 2: the interval that had it (forced choice)."},
	{"intended_ms", "The mouth-to-ear target. In a forced choice this and the next three are of the longer interval. Empty if the condition sets none."},
	{"achieved_ms", "The mean mouth-to-ear of the spurts, in both directions; for own-voice, the delay at which the voice was played."},
	{"access_delay_ms", "The delay added to access time."},
	{"access_ms", "The participant's mean access time, of immediate grants."},
	{"reference_achieved_ms", "achieved_ms of the other interval (forced choice)."},
	{"reference_access_ms", "access_ms of the other interval (forced choice)."},
	{"choice", "1 or 2: the interval that the participant took for the longer (forced choice)."},
	{"correct", "1 if that was right (forced choice)."},
	{"response_ms", "From the first question's showing to its answer."},
	{"task_s", "From the first prompt to the end of the last words. This and the rest cover both intervals of a forced choice."},
	{"turn_gap_ms", "Mean time from the end of the partner's words at the ear to the participant's press; negative if the press came first."},
	{"partner_reply_ms", "Mean of the partner's drawn reply times: from hearing the participant's release to pressing."},
	{"heard_gap_ms", "Mean time from the participant's release to the partner's voice at the ear: both delays, the reply time and the access time."},
	{"simultaneous_presses", "Presses made while the other's button was down."},
	{"denials", "The participant's presses that were denied."},
	{"clipped_ms", "The participant's speech that never reached the partner, at the starts and ends of spurts."},
	{"lost_frames", "Voice frames lost, in both directions."},
	{"input_mode", "How the button was worked: hold, mouse or simulated; anything else makes the attempt invalid."},
	{"calibrated", "1 if the sound card had been calibrated."},
	{"started", "When the attempt began (RFC 3339); empty for a simulation."},
}

// Every other column holds a number.
var (
	textColumns = []string{"participant", "condition", "input_mode", "started"}
	flagColumns = []string{"simulated", "practice", "valid", "correct", "calibrated"}
)

const columnsHeading = "# Columns of trials.csv\n"

func (d *Design) header() (names []string) {
	for _, c := range columns {
		names = append(names, c.name)
		if c.name == "correct" {
			for _, q := range d.Questions {
				names = append(names, q.ID)
			}
		}
	}
	return names
}

// columnsPage defines each column.
func (d *Design) columnsPage() string {
	var b strings.Builder
	b.WriteString(columnsHeading + "\nThere is a row for each attempt at a trial. Times are in the unit that ends the name. An empty cell does not apply.\n" +
		"The partner is simulated, and its voice synthetic.\n\n| Column | Meaning |\n|---|---|\n")
	for _, c := range columns {
		fmt.Fprintf(&b, "| `%s` | %s |\n", c.name, c.meaning)
	}
	plain := strings.NewReplacer("|", `\|`, "<", `\<`, "[", `\[`)
	for _, q := range d.Questions {
		choices := slices.Clone(q.Choices)
		for i, value := range q.Values {
			choices[i] = fmt.Sprint(value, " = ", choices[i])
		}
		fmt.Fprintf(&b, "| `%s` | %s |\n", q.ID, plain.Replace("The answer to “"+q.Text+"”: "+strings.Join(choices, ", ")+"."))
	}
	return b.String()
}

func (d *Design) csv(t trials) []byte {
	records := [][]string{append(d.header(), t.added...)}
	for _, row := range t.rows {
		record := make([]string, len(records[0]))
		for i, name := range records[0] {
			record[i] = row[name]
		}
		records = append(records, record)
	}
	var text strings.Builder
	_ = csv.NewWriter(&text).WriteAll(records) // a strings.Builder takes everything
	return []byte(text.String())
}

// record puts an answer in a row, by its index among the choices.
func (q Question) record(row Row, choice int) {
	if q.Values != nil {
		row[q.ID] = strconv.Itoa(q.Values[choice])
	} else {
		row[q.ID] = form.Cell(q.Choices[choice])
	}
}

// newRow describes an attempt by what its sessions measured. The answers come after.
func (p *plan) newRow(t *Trial, intervals []*scenario.Scenario, measured []*behaviour) Row {
	row := Row{"participant": p.participant, "participant_number": strconv.Itoa(p.number), "condition": form.Cell(t.Condition.Name)}
	row.setFlag("practice", t.Practice)
	for name, n := range map[string]int{"order": t.Order, "attempt": t.Attempt, "repetition": t.Repetition, "staircase": t.Track, "longer_interval": t.Longer} {
		if n > 0 {
			row[name] = strconv.Itoa(n)
		}
	}
	test := max(0, t.Longer-1)
	if sc := intervals[test]; sc.MouthToEar > 0 {
		row.setNumber("intended_ms", stats.Millis(sc.MouthToEar+sc.ExtraDelay))
	}
	row.setNumber("access_delay_ms", stats.Millis(intervals[test].AccessDelay))
	row.setMean("achieved_ms", measured[test].mouthToEar)
	row.setMean("access_ms", measured[test].access)
	if t.Longer > 0 {
		row.setNumber("added_ms", stats.Millis(t.Added))
		row.setMean("reference_achieved_ms", measured[1-test].mouthToEar)
		row.setMean("reference_access_ms", measured[1-test].access)
	}
	var all behaviour
	var spent time.Duration
	for _, b := range measured {
		all.turnGaps, all.replyTimes = append(all.turnGaps, b.turnGaps...), append(all.replyTimes, b.replyTimes...)
		all.heardGaps, all.clipped = append(all.heardGaps, b.heardGaps...), append(all.clipped, b.clipped...)
		all.simultaneous, all.denials, all.lost, spent = all.simultaneous+b.simultaneous, all.denials+b.denials, all.lost+b.lost, spent+b.ended-b.began
	}
	row.setMean("turn_gap_ms", all.turnGaps)
	row.setMean("partner_reply_ms", all.replyTimes)
	row.setMean("heard_gap_ms", all.heardGaps)
	for name, v := range map[string]float64{
		"task_s": spent.Seconds(), "clipped_ms": floats.Sum(all.clipped),
		"simultaneous_presses": float64(all.simultaneous), "denials": float64(all.denials), "lost_frames": float64(all.lost),
	} {
		row.setNumber(name, v)
	}
	return row
}

// added is the difference between a forced choice's two intervals, as it came out.
func (d *Design) added(row Row) (ms float64, known bool) {
	test, reference := "achieved_ms", "reference_achieved_ms"
	if d.Staircase.Access {
		test, reference = "access_ms", "reference_access_ms"
	}
	if row[test] == "" || row[reference] == "" {
		return row.value("added_ms")
	}
	return max(0.1, row.number(test)-row.number(reference)), true
}
