package engine_test

import (
	"encoding/json"
	"math"
	"slices"
	"testing"

	"ptt-tui/engine"
	"ptt-tui/engine/internal/testbed"
)

func TestTheCellIsSharedByWeight(t *testing.T) {
	result, err := engine.ModelCell(30, []float64{2, 1}, "Weighted Fair")
	testbed.Check(t, err)
	testbed.Equal(t, "the text", result.Text(), "weight   Mbit/s\n     2    20.00\n     1    10.00\n")
	text, err := json.Marshal(result)
	testbed.Check(t, err)
	testbed.Equal(t, "the JSON", string(text), `{"mbps":[20,10]}`)
}

func TestTheCellModelHasItsLimits(t *testing.T) {
	const capacity, weights = "--capacity must be from 0.1 to 1000 Mbit/s", "--weights needs from 1 to 200 numbers between 0.01 and 1000"
	one := []float64{1}
	for _, c := range []struct {
		mbps    float64
		weights []float64
		fault   string
	}{
		{0.09, one, capacity}, {1001, one, capacity}, {math.NaN(), one, capacity}, {0.1, nil, weights}, {1000, nil, weights},
		{1, slices.Repeat(one, 201), weights}, {1, []float64{1, 0.009}, weights}, {1, []float64{1001}, weights}, {1, []float64{math.NaN()}, weights},
	} {
		_, err := engine.ModelCell(c.mbps, c.weights, "proportional-fair")
		testbed.Refused(t, err, c.fault)
	}
	_, err := engine.ModelCell(0.1, slices.Repeat([]float64{0.01, 1000}, 100), "fifo")
	testbed.Check(t, err)
	_, err = engine.ModelCell(1, one, "fife")
	testbed.Refused(t, err, `--scheduler cannot be "fife"; did you mean "fifo"?`)
}

func TestTheAccessModelTakesAScenariosKeys(t *testing.T) {
	result, err := engine.ModelAccess(1, "timers.TFG1=777ms")
	testbed.Check(t, err)
	testbed.Contains(t, result.Text(), "777.0") // a new call takes just that timer
	for _, members := range []int{0, 1001} {
		_, err = engine.ModelAccess(members)
		testbed.Refused(t, err, "--members must be from 1 to 1000")
	}
	_, err = engine.ModelAccess(1000, "network.sidelink.period=1ms")
	testbed.Refused(t, err, "period must be")
}
