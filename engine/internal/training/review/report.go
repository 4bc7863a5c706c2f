package review

import (
	"bytes"
	"cmp"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/draw/page"
	"ptt-tui/engine/internal/draw/plot"
	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/view"
)

//go:embed report.html
var reportPage string

//go:embed styles.html
var styles string

// Limits that keep a page small enough to open.
const (
	mostRows  = 1000
	mostAudio = 10 * time.Minute
	mostClips = 30
)

// report is what report.html is filled from.
type report struct {
	*Session
	When           string
	Tone           string
	Remarks        []remark
	Cards          []card
	Lesson         lesson
	Lanes          []lane
	Ticks          []tick
	TimelineHeight int
	Audio          template.URL
	AudioNote      string
	Charts         []plot.Chart
	Rows           []reportRow
	Omitted        int
}

type reportRow struct {
	Entry
	You       bool
	Reception string
	Audio     template.URL
}

type lane struct {
	Name string
	Y    int
	Bars []bar
}

type bar struct {
	X, Width float64
	Talks    bool
	Mark     string
}

// marks stand on the timeline in place of bars.
var marks = map[view.State]string{view.Denied: "×", view.PreEmpted: "!"}

type tick struct {
	X     float64
	Label string
}

// WriteReport writes the session as one HTML page. It replaces only an earlier page.
func (s *Session) WriteReport(path string) error {
	if err := page.Replaceable(path); err != nil {
		return err
	}
	r := &report{Session: s, When: "simulated", Charts: s.charts(), Tone: tone(s.word()), Remarks: s.remarks()}
	if s.Summary == nil {
		r.When = "cut off"
	} else if s.Summary.Live != nil {
		r.When = s.Summary.Live.Started.Format("2 January 2006, 15:04")
	}
	r.addCards()
	r.chooseLesson()
	r.drawTimeline()
	r.addAudio()
	r.addRows()
	var text bytes.Buffer
	if err := page.New(styles+reportPage).Execute(&text, r); err != nil {
		return err
	}
	return record.WriteFile(path, append(text.Bytes(), s.stamp(text.Bytes())...))
}

func (r *report) drawTimeline() {
	const left, width, laneHeight = 130, 840, 24
	length := max(r.Length, time.Second)
	x := func(t time.Duration) float64 { return math.Round(10*(left+width*float64(t)/float64(length))) / 10 }
	step := 5 * time.Second
	for _, factor := range []time.Duration{2, 3, 2, 5, 2, 3, 2, 10, 10} {
		if length/step > 12 {
			step *= factor
		}
	}
	for t := time.Duration(0); t <= length; t += step {
		r.Ticks = append(r.Ticks, tick{x(t), strings.TrimSuffix(stats.Clock(t.Seconds()), ".0")})
	}
	for _, m := range r.Scenario.Members {
		l := lane{Name: fmt.Sprintf("%.18s", m.Name), Y: laneHeight * (len(r.Lanes) + 1)}
		turns := r.Turns(m.Name)
		for _, t := range turns[:min(len(turns), 4*mostRows)] {
			l.Bars = append(l.Bars, bar{X: x(t.From), Width: math.Round(10*(x(t.To)-x(t.From))) / 10, Talks: t.State == view.Talk, Mark: marks[t.State]})
		}
		if l.Bars != nil || len(r.Scenario.Members) <= 12 {
			r.Lanes = append(r.Lanes, l)
		}
	}
	r.TimelineHeight = laneHeight * (len(r.Lanes) + 1)
}

func dataURL(clip audio.Clip) template.URL {
	return template.URL("data:audio/wav;base64," + base64.StdEncoding.EncodeToString(clip.WAV()))
}

func (r *report) addAudio() {
	length, seat := min(r.Length, mostAudio), cmp.Or(r.Human, r.Scenario.DefaultSeat())
	var clip audio.Clip
	r.AudioNote = "The session, as " + seat + " heard and spoke it"
	if r.Human != "" && r.Has(record.HeardFile) {
		clip = r.track(record.HeardFile, 0, audio.Samples(length))
		for i, s := range r.track(record.VoiceFile, 0, len(clip)) {
			clip[i] = audio.Clamp(float64(clip[i]) + float64(s))
		}
	} else {
		clip = r.Render(seat, 0, length)
	}
	r.Audio = dataURL(clip)
	if length < r.Length {
		r.AudioNote += " (the first ten minutes)"
	}
}

func (r *report) addRows() {
	clips := 0
	for i, entry := range r.Transcript().Moments[:min(len(r.Moments), mostRows)] {
		m, row := r.Moments[i], reportRow{Entry: entry}
		row.You = m.Who == r.Human && m.Text == ""
		if row.You && m.Talk != nil && len(m.Talk.Heard) > 0 {
			listeners := slices.Collect(maps.Keys(m.Talk.Heard))
			slices.SortFunc(listeners, func(a, b string) int { return r.number(a) - r.number(b) })
			row.Reception = m.Reception(listeners[0])
			if clips < mostClips && (!m.Talk.Microphone || r.Has(record.VoiceFile)) {
				row.Audio, clips = dataURL(r.Sound(m, listeners[0])), clips+1
			}
		}
		r.Rows = append(r.Rows, row)
	}
	r.Omitted = len(r.Moments) - len(r.Rows)
}

func (s *Session) number(name string) int {
	if m := s.member(name); m != nil {
		return m.Number
	}
	return math.MaxInt32
}

// charts plots the two latencies against their targets, a curve for each of the first few calls.
func (s *Session) charts() (charts []plot.Chart) {
	access, delay := map[string]*stats.Histogram{}, map[string]*stats.Histogram{}
	add := func(to map[string]*stats.Histogram, call string, d time.Duration) {
		if to[call] == nil && len(to) < 7 {
			to[call] = new(stats.Histogram)
		}
		if to[call] != nil {
			to[call].Add(d)
		}
	}
	for _, m := range s.Moments {
		if m.Outcome == "I" {
			add(access, m.Call, m.Access)
		}
		if m.Talk != nil {
			for _, h := range m.Talk.Heard {
				add(delay, m.Call, millis(h.MouthToEar))
			}
		}
	}
	for i, calls := range []map[string]*stats.Histogram{access, delay} {
		chart := []plot.Chart{
			{Title: "Access time of immediate grants", Rules: []plot.Rule{{X: 300, Label: "3GPP; TIA should"}, {X: 500, Label: "TIA shall"}}},
			{Title: "Mouth-to-ear", Rules: []plot.Rule{{X: 150, Label: "TIA should"}, {X: 300, Label: "TIA shall"}}},
		}[i]
		chart.XLabel, chart.YLabel, chart.X, chart.Y = "ms", "share, %", []float64{0}, []float64{0, 100}
		for colour, call := range slices.Sorted(maps.Keys(calls)) {
			chart.Series = append(chart.Series, plot.Series{Name: fmt.Sprintf("%.20s", call), Colour: colour, Points: plot.Cumulative(calls[call].Spread().Curve)})
		}
		if chart.Series != nil {
			charts = append(charts, chart)
		}
	}
	return charts
}
