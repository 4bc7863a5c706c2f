package record

import (
	"strconv"
	"strings"
	"time"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/vocab/event"
)

const (
	accessHeader  = "#  time(s) userid callid result latency(s)\n"
	latencyHeader = "#  time(s) ssrc nodeid callid latency(s)\n"
	spurtsHeader  = "talker,listener,group,start_s,network_ms,mouth_to_ear_ms,lost_start_ms,lost_end_ms,lost_frames,lost_cause\n"
)

// measurements writes access-time.dat and m2e-latency.dat, as ns-3 does, and spurts.csv.
type measurements struct {
	event.NoSignalling
	access, latency, spurts *file
}

func (m *measurements) Handle(e event.Event) {
	switch e := e.(type) {
	case *event.Access:
		m.access.begin(e.At).number(7, e.Member.Number).number(7, e.Call.ID).text(6, e.Outcome.String()).seconds(13, e.Delay).end()
	case *event.Hearing:
		m.latency.begin(e.At).number(5, e.Peer.Number).number(7, e.Member.Number).number(7, e.Call.ID).seconds(13, e.Reception.Network).end()
	case *event.Received:
		m.spurt(e)
	}
}

func (m *measurements) spurt(e *event.Received) {
	b, r := m.spurts.data, e.Reception
	for _, name := range []string{e.Peer.Name, e.Member.Name, e.Call.Name} {
		name = form.Cell(name)
		if strings.ContainsAny(name, `",;`) {
			name = `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
		}
		b = append(append(b, name...), ',')
	}
	b = append(appendSeconds(b, e.Spurt.Start), ',')
	for _, d := range []time.Duration{r.Network, r.MouthToEar()} {
		if r.Heard {
			b = appendMillis(b, d)
		}
		b = append(b, ',')
	}
	b = append(appendMillis(b, r.LostStart), ',')
	b = append(appendMillis(b, r.LostEnd), ',')
	b = append(strconv.AppendInt(b, int64(r.LostFrames), 10), ',')
	m.spurts.data = append(b, r.Cause.String()...)
	m.spurts.end()
}

// The methods below write a row of right-aligned columns. Unlike ns-3's, a wide value never touches its neighbour.

const spaces = "                                                "

func (f *file) begin(t time.Duration) *file {
	var digits [24]byte
	text := appendSeconds(digits[:0], t)
	f.data = append(append(f.data, spaces[:max(0, 10-len(text))]...), text...)
	return f
}

func (f *file) text(width int, text string) *file {
	f.data = append(append(f.data, spaces[:max(1, width-len(text))]...), text...)
	return f
}

func (f *file) number(width, n int) *file { return f.text(width, strconv.Itoa(n)) }

func (f *file) seconds(width int, d time.Duration) *file {
	var digits [24]byte
	return f.text(width, string(appendSeconds(digits[:0], d)))
}

func (f *file) end() {
	f.data = append(f.data, '\n')
	f.wrote()
}
