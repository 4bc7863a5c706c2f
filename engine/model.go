package engine

import (
	"fmt"
	"math"
	"slices"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/models/access"
	"ptt-tui/radio"
)

// ModelAccess works out off-network access times for a call that has so many members. The overrides set a
// scenario's network.sidelink and timers.
func ModelAccess(members int, overrides ...string) (Result, error) {
	if members < 1 || members > 1000 {
		return nil, form.Errorf("--members must be from 1 to 1000, not %d", members)
	}
	s, err := Load(Source{Name: "model", Data: []byte("groups: [{members: [A, B]}]")}, overrides...)
	if err != nil {
		return nil, err
	}
	return access.Solve(s.checked, members), nil
}

// cellModel is what ModelCell found.
type cellModel struct {
	Mbps    []float64 `json:"mbps"`
	weights []float64
}

func (m cellModel) Text() string {
	text := "weight   Mbit/s\n"
	for i, rate := range m.Mbps {
		text += fmt.Sprintf("%6g %8.2f\n", m.weights[i], rate)
	}
	return text
}

// ModelCell runs the cell's scheduler for users of some weights who always have more to send, and gives
// their throughputs. The scheduler is named as in a scenario.
func ModelCell(mbps float64, weights []float64, scheduler string) (Result, error) {
	discipline := slices.IndexFunc(radio.Disciplines, func(name string) bool { return form.Fold(name) == form.Fold(scheduler) })
	switch {
	case discipline < 0:
		return nil, form.Errorf("--scheduler cannot be %q%s", scheduler, form.Suggest(scheduler, radio.Disciplines))
	case !(mbps >= 0.1 && mbps <= 1000):
		return nil, form.Errorf("--capacity must be from 0.1 to 1000 Mbit/s, not %g", mbps)
	case len(weights) == 0 || len(weights) > 200 || slices.ContainsFunc(weights, func(w float64) bool { return !(w >= 0.01 && w <= 1000) }):
		return nil, form.Errorf("--weights needs from 1 to 200 numbers between 0.01 and 1000, such as 4,2,1")
	}
	m := cellModel{radio.Throughputs(radio.Discipline(discipline), mbps, weights), weights}
	for i := range m.Mbps {
		m.Mbps[i] = math.Round(1000*m.Mbps[i]) / 1000
	}
	return m, nil
}
