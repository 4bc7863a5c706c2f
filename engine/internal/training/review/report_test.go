package review

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/draw/plot"
	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/testbed"
)

func pageOf(t *testing.T, s *Session) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "report.html")
	testbed.Check(t, s.WriteReport(path))
	return testbed.Read(t, path)
}

func TestAReportSaysWhenAndHowItWent(t *testing.T) {
	s := spoken(t, "[]")
	s.Trainee = "<b>Name"
	testbed.Contains(t, pageOf(t, s), "<title>Fire: &lt;b&gt;Name</title>", "as A · cut off · 0:02.0 long", `<tr class="you">`,
		"B heard it 100 ms late, whole. <audio", "The session, as A heard and spoke it</p>", "Access time of immediate grants")

	s.Summary = new(stats.Summary)
	testbed.Contains(t, pageOf(t, s), "· simulated ·")
	s.Summary = new(scored("", 60, false))
	testbed.Contains(t, pageOf(t, s), `<p class="box missed">NOT PASSED: 60 of 100`)
	s.Summary = new(scored("", 90, true))
	s.Summary.Live = &stats.Live{Started: time.Date(2030, 3, 4, 17, 6, 0, 0, time.UTC)}
	testbed.Contains(t, pageOf(t, s), `<p class="box met">PASSED: 90 of 100`, "· 4 March 2030, 17:06 ·")
}

func TestTheTimelineHasALaneForEachMember(t *testing.T) {
	r := &report{Session: sessionOf(t, `
		1 press A
		2 access A "outcome":"I","access_ms":1000
		2 talk A "spurt":1
		4 press C
		4 access C "outcome":"D"
		5.01 stop A "spurt":1,"text":"pre-empted"
		10 end -`)}
	r.drawTimeline()
	// Ten seconds run from 130 to 970.
	testbed.Equal(t, "the ticks", r.Ticks, []tick{{130, "0:00"}, {550, "0:05"}, {970, "0:10"}})
	testbed.Equal(t, "the lanes", r.Lanes, []lane{
		{"A", 24, []bar{{X: 214, Width: 84}, {X: 298, Width: 252.8, Talks: true}, {X: 550.8, Mark: "!"}}},
		{"B", 48, nil},
		{"C", 72, []bar{{X: 466}, {X: 466, Mark: "×"}}},
	})
	testbed.Equal(t, "the height", r.TimelineHeight, 96)
}

func TestTheTicksThinOutAsASessionGrows(t *testing.T) {
	s := sessionOf(t, "")
	for length, second := range map[time.Duration]string{
		64 * time.Second: "0:05", 65 * time.Second: "0:10", 5 * time.Minute: "0:30", 10 * time.Minute: "1:00", time.Hour: "5:00",
		2 * time.Hour: "10:00", 6 * time.Hour: "30:00", 12 * time.Hour: "60:00", 100 * time.Hour: "600:00", 1000 * time.Hour: "6000:00",
	} {
		s.Length = length
		r := &report{Session: s}
		r.drawTimeline()
		testbed.Equal(t, fmt.Sprint("the second tick of ", length), r.Ticks[1].Label, second)
	}
}

func TestALargeCrewHasLanesOnlyForThoseWhoPressed(t *testing.T) {
	for members, want := range map[string]int{"A,B,C,D,E,F,G,H,I,J,K,L": 12, "A,B,C,D,E,F,G,H,I,J,K,L,M": 1} {
		r := &report{Session: mustOpen(t, writeSession(t, t.TempDir(), "groups: [{members: ["+members+"]}]", "1 press B"))}
		r.drawTimeline()
		testbed.Equal(t, "the lanes", len(r.Lanes), want)
	}
}

func TestTheSessionsSoundIsTheRecordedOneIfThereIsOne(t *testing.T) {
	s := spoken(t, "[]")
	sounds := func(what string, want audio.Clip) {
		t.Helper()
		r := &report{Session: s}
		r.addAudio()
		testbed.Equal(t, "whether the sound is "+what, r.Audio == dataURL(want), true)
	}
	sounds("rendered", s.Render("A", 0, 2*time.Second))
	testbed.Write(t, filepath.Join(s.Dir, record.HeardFile), string(audio.Clip{5, -7}.WAV()))
	want := ramp(2 * time.Second)
	want[0], want[1] = 5, -7
	sounds("what was heard and said", want)
	s.Human, s.Scenario.Operator = "", "B"
	sounds("the operator's, with no person", s.Render("B", 0, 2*time.Second))
	testbed.Equal(t, "a data URL", dataURL(nil)[:30], "data:audio/wav;base64,UklGRiQA")
}

func TestOnlyYourOwnTurnsHaveAReceptionAndAClip(t *testing.T) {
	heardBy := func(who string, microphone bool, listeners ...string) *Moment {
		return talked(who, 0, 0).with(func(m *Moment) {
			m.Talk.Microphone, m.Talk.Heard = microphone, map[string]*Hearing{}
			for _, listener := range listeners {
				m.Talk.Heard[listener] = new(Hearing)
			}
		})
	}
	s := sessionOf(t, "")
	s.Moments = []*Moment{
		heardBy("A", false, "Stranger", "C", "B"), heardBy("A", true, "C"), heardBy("A", false), pressed("A", 0, 1, "A", ""),
		heardBy("B", false, "A"), {Who: "A", Text: "Prompt"},
	}
	r := &report{Session: s}
	r.addRows()
	var got []string
	for _, row := range r.Rows {
		got = append(got, fmt.Sprintf("%t %.7s %t", row.You, row.Reception, row.Audio != ""))
	}
	testbed.Equal(t, "the rows", got, []string{"true B heard true", "true C heard false", "true  false", "true  false", "false  false", "false  false"})

	s.Human = "Stranger" // who has no voice to render
	s.Moments = slices.Repeat([]*Moment{heardBy("Stranger", false, "B")}, 1003)
	r = &report{Session: s}
	r.addRows()
	r.Scenario.Members[0].Name = "Stranger"
	r.drawTimeline()
	clips := slices.IndexFunc(r.Rows, func(row reportRow) bool { return row.Audio == "" })
	testbed.Equal(t, "the rows, those left out, the clips and the bars", []int{len(r.Rows), r.Omitted, clips, len(r.Lanes[0].Bars)}, []int{1000, 3, 30, 2006})
}

func TestTheChartsHaveACurveForEachOfSevenCalls(t *testing.T) {
	s := &Session{Moments: []*Moment{pressed("A", 0, 1, "D", "")}}
	testbed.Equal(t, "the charts of no grant", s.charts(), nil)
	for i, call := range strings.Split("gfedcbazg", "") {
		s.Moments = append(s.Moments, talked("A", 0, 0).with(func(m *Moment) {
			m.Call, m.Access, m.Talk.Heard = call, time.Duration(i)*ms, map[string]*Hearing{"B": {MouthToEar: float64(100 + i)}}
		}))
	}
	var got []string
	for _, chart := range s.charts() {
		text := fmt.Sprint(chart.Title, chart.Rules)
		for _, series := range chart.Series {
			text += fmt.Sprintf(" %s%d:%g", series.Name, series.Colour, series.Points[len(series.Points)-1].X)
		}
		got = append(got, text)
		testbed.Equal(t, "the axes", plot.Chart{XLabel: chart.XLabel, X: chart.X, Y: chart.Y}, plot.Chart{XLabel: "ms", X: []float64{0}, Y: []float64{0, 100}})
	}
	testbed.Equal(t, "the charts", got, []string{
		"Access time of immediate grants[{300 3GPP; TIA should} {500 TIA shall}] a0:6 b1:5 c2:4 d3:3 e4:2 f5:1 g6:8",
		"Mouth-to-ear[{150 TIA should} {300 TIA shall}] a0:106 b1:105 c2:104 d3:103 e4:102 f5:101 g6:108",
	})
}
