package stats

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"ptt-tui/engine/internal/draw/plot"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
)

// SummaryVersion is the version of the session folder, which summary.json carries.
const SummaryVersion = event.Version

// Summary is summary.json.
type Summary struct {
	Version  int      `json:"version"`
	Program  string   `json:"program,omitempty"`
	Scenario string   `json:"scenario"`
	Seed     uint64   `json:"seed"`
	Seconds  float64  `json:"duration_s"`
	Codec    string   `json:"codec"`
	Score    *int     `json:"score,omitempty"`
	Passed   *bool    `json:"passed,omitempty"`
	Drill    *Drill   `json:"drill,omitempty"`
	Groups   []*Group `json:"groups"`
	Other    *Group   `json:"other_calls,omitempty"`
	Operator *Group   `json:"operator,omitempty"` // the person's own presses, and how their speech arrived
	Live     *Live    `json:"live,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
	// Messages holds every person's transmissions, in order.
	Messages []Message `json:"messages,omitempty"`
	// Seats is given when there were several people. The score and the operator above are then the first one's.
	Seats []Seat `json:"seats,omitempty"`
}

// Seat is one person's part in a session of several.
type Seat struct {
	Member   string `json:"member"`
	Name     string `json:"name"`
	Score    *int   `json:"score,omitempty"`
	Passed   *bool  `json:"passed,omitempty"`
	Drill    *Drill `json:"drill,omitempty"`
	Operator *Group `json:"operator,omitempty"`
	Live     *Live  `json:"live,omitempty"`
}

// Group is the account of a group's calls.
type Group struct {
	Name     string             `json:"name"`
	Link     string             `json:"link,omitempty"`
	Presses  int                `json:"presses"`
	Outcomes map[string]int     `json:"outcomes"`
	Shares   map[string]float64 `json:"shares"`

	Access     *Spread `json:"access_ms,omitempty"` // outcomes I and Q
	Immediate  *Spread `json:"immediate_ms,omitempty"`
	Queued     *Spread `json:"queued_ms,omitempty"`
	Network    *Spread `json:"network_ms,omitempty"`
	MouthToEar *Spread `json:"mouth_to_ear_ms,omitempty"`
	Gateway    *Spread `json:"gateway_mouth_to_ear_ms,omitempty"`
	LateEntry  *Spread `json:"late_entry_ms,omitempty"`
	Switch     *Spread `json:"switch_gap_ms,omitempty"`
	LostStart  *Spread `json:"lost_start_ms,omitempty"`
	LostEnd    *Spread `json:"lost_end_ms,omitempty"`

	Frames     int            `json:"frames"`
	LostFrames int            `json:"lost_frames"`
	LostBy     map[string]int `json:"lost_frames_by_cause,omitempty"`

	DoubleTalks  int       `json:"double_talks"`
	SplitCalls   int       `json:"split_calls"`
	BusyShare    float64   `json:"busy_share"`
	OverlapShare float64   `json:"overlap_share"`
	Verdicts     []Verdict `json:"verdicts,omitempty"`
}

// Verdict says whether enough of a measure was under a limit, or with a limit of 0 was nothing at all.
type Verdict struct {
	Measure string  `json:"measure"`
	Source  string  `json:"source"`
	Limit   float64 `json:"limit_ms"`
	Needed  float64 `json:"share_needed"`
	Share   float64 `json:"share"`
	Met     bool    `json:"met"`
}

// Live records the conditions under which a person sat.
type Live struct {
	Started    time.Time `json:"started"`
	Person     string    `json:"person"`
	InputMode  string    `json:"input_mode"`
	Backend    string    `json:"backend,omitempty"`
	Microphone string    `json:"microphone,omitempty"`
	Earpiece   string    `json:"earpiece,omitempty"`
	Calibrated bool      `json:"calibrated"`
	RoundTrip  float64   `json:"device_round_trip_ms,omitempty"`
	Shortest   float64   `json:"shortest_mouth_to_ear_ms,omitempty"`
	Glitches   int       `json:"glitches"`
}

// Goal words the target.
func (v Verdict) Goal() string {
	if v.Limit == 0 {
		return "no " + v.Measure
	}
	return fmt.Sprintf("%s under %g ms for %g%%", v.Measure, v.Limit, 100*v.Needed)
}

var measureNames = []string{"access time", "wait in queue", "network latency", "mouth-to-ear", "  by gateway", "late entry", "link switch"}

// Measures lists a group's distributions by name. Empty ones are left out.
func (g *Group) Measures() (names []string, spreads []*Spread) {
	for i, s := range []*Spread{g.Immediate, g.Queued, g.Network, g.MouthToEar, g.Gateway, g.LateEntry, g.Switch} {
		if s != nil {
			names, spreads = append(names, measureNames[i]), append(spreads, s)
		}
	}
	return names, spreads
}

// Text is the summary for a terminal of 80 columns. That of a live session has no plots or verdicts.
func (s *Summary) Text() string {
	brief := s.Live != nil
	var b strings.Builder
	length := time.Duration(s.Seconds * float64(time.Second)).Round(100 * time.Millisecond)
	fmt.Fprintf(&b, "%s: %s, seed %d, codec %s\n", s.Scenario, field.FormatDuration(length), s.Seed, s.Codec)
	if s.Drill != nil {
		s.writeDrill(&b)
		return b.String()
	}
	if s.Operator != nil {
		s.Operator.write(&b, "You ("+s.Operator.Name+")", true)
	}
	for _, g := range s.Groups {
		g.write(&b, g.Name+" ("+g.Link+")", brief)
	}
	if s.Other != nil {
		s.Other.write(&b, s.Other.Name, brief)
	}
	if l := s.Live; l != nil {
		fmt.Fprintf(&b, "\nButton: %s. %s\n", l.InputMode, l.sound())
	}
	return b.String()
}

func (l *Live) sound() string {
	switch {
	case l.Backend == "":
		return "No sound."
	case l.Microphone == "":
		return fmt.Sprintf("Sound: %s, no microphone, %s.", l.Backend, Count(l.Glitches, "glitch", "glitches"))
	case !l.Calibrated:
		return fmt.Sprintf("Sound: %s, uncalibrated, %s.", l.Backend, Count(l.Glitches, "glitch", "glitches"))
	}
	return fmt.Sprintf("Sound: %s, calibrated, %s.", l.Backend, Count(l.Glitches, "glitch", "glitches"))
}

// Count is a number with its noun.
func Count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}

// Percent never rounds a share that is not quite all, or not quite none, to 100% or 0%.
func Percent(share float64) string {
	tenths := math.Round(1000 * share)
	if share > 0 && share < 1 {
		tenths = max(1, min(999, tenths))
	}
	return fmt.Sprintf("%g%%", tenths/10)
}

func (g *Group) write(b *strings.Builder, title string, brief bool) {
	fmt.Fprintf(b, "\n%s: %s\n", title, Count(g.Presses, "press", "presses"))
	if g.Presses == 0 {
		return
	}
	var shares []string
	for _, o := range outcomeOrder {
		if share := g.Shares[o.outcome.String()]; share > 0 {
			shares = append(shares, Percent(share)+" "+o.word)
		}
	}
	fmt.Fprintf(b, "  %s\n", strings.Join(shares, ", "))
	names, spreads := g.Measures()
	for i, s := range spreads {
		if i == 0 {
			fmt.Fprintf(b, "  %-15s%8s%8s%8s%8s%8s%8s%8s\n", "ms", "count", "5%", "25%", "median", "75%", "95%", "99%")
		}
		fmt.Fprintf(b, "  %-15s%8d%8.1f%8.1f%8.1f%8.1f%8.1f%8.1f\n", names[i], s.Count, s.P5, s.P25, s.P50, s.P75, s.P95, s.P99)
	}
	if g.Frames > 0 {
		fmt.Fprintf(b, "  voice frames lost %s; most speech lost: %.0f ms at a start, %.0f ms at an end\n",
			Percent(ratio(g.LostFrames, g.Frames)), g.LostStart.Max, g.LostEnd.Max)
	}
	g.writeLosses(b)
	if g.DoubleTalks+g.SplitCalls > 0 {
		fmt.Fprintf(b, "  two talkers at once: %s; split calls: %d\n", Count(g.DoubleTalks, "time", "times"), g.SplitCalls)
	}
	if !brief {
		g.writePlots(b)
	}
}

// writeLosses lists the causes of lost frames, the greatest first.
func (g *Group) writeLosses(b *strings.Builder) {
	causes := slices.SortedFunc(maps.Keys(g.LostBy), func(x, y string) int { return cmp.Or(g.LostBy[y]-g.LostBy[x], cmp.Compare(x, y)) })
	for _, cause := range causes {
		fmt.Fprintf(b, "    %s of frames: %s\n", Percent(ratio(g.LostBy[cause], g.Frames)), cause)
	}
}

func (g *Group) writePlots(b *strings.Builder) {
	if g.Immediate != nil && g.MouthToEar != nil {
		left, right := plot.CDF("access time", g.Immediate.Curve), plot.CDF("mouth-to-ear", g.MouthToEar.Curve)
		for i := range left {
			b.WriteString(strings.TrimRight("  "+left[i]+"   "+right[i], " ") + "\n")
		}
	}
	for _, v := range g.Verdicts {
		word := "MISSED"
		if v.Met {
			word = "met"
		}
		fmt.Fprintf(b, "  %-7s%-36s%7s  %s\n", word, v.Goal(), Percent(v.Share), v.Source)
	}
}
