package talk

import (
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"sort"
	"testing"
	"time"

	"ptt-tui/engine/internal/files/form"
)

func sample(l Lengths) (drawn []float64, mean float64) {
	random := rand.New(rand.NewPCG(1, 1))
	drawn = make([]float64, 1_000_000)
	for i := range drawn {
		drawn[i] = l.Draw(random).Seconds()
		mean += drawn[i] / float64(len(drawn))
	}
	return drawn, mean
}

func TestTheFitsFollowNIST(t *testing.T) {
	for name, c := range map[string]struct {
		fit  Lengths
		mean float64
	}{"spurt": {Spurts, 4.69}, "session": {Sessions, 8.58}} {
		t.Run(name, func(t *testing.T) {
			drawn, mean := sample(c.fit)
			if math.Abs(mean/c.mean-1) > 0.02 || math.Abs(c.fit.Mean().Seconds()/mean-1) > 0.005 {
				t.Errorf("the draws' mean is %.3f s, Mean %v, NIST's %g s", mean, c.fit.Mean(), c.mean)
			}
			data, err := os.ReadFile("../../../../../shared/data/talk-" + name + "-cdf.csv")
			if err != nil {
				t.Skip("NIST's table is not beside the checkout, so only the mean was checked")
			}
			csv, err := form.ParseTable(name, data)
			if err != nil {
				t.Fatal(err)
			}
			slices.Sort(drawn)
			nist, gap := Table{}, 0.0
			for _, row := range csv.Rows {
				nist.Seconds = append(nist.Seconds, row.Values[0])
				nist.Shares = append(nist.Shares, row.Values[1])
			}
			for i, x := range nist.Seconds {
				gap = max(gap, math.Abs(float64(sort.SearchFloat64s(drawn, x+1e-9))/float64(len(drawn))-nist.Shares[i]))
			}
			t.Logf("mean %.3f s against the table's %.3f; largest gap %.4f", mean, nist.Mean().Seconds(), gap)
			if gap > 0.02 || math.Abs(mean/nist.Mean().Seconds()-1) > 0.02 {
				t.Error("the fit is more than 2% from the table")
			}
		})
	}
}

func TestAMixturesMeanIsItsIntegral(t *testing.T) {
	// A length of exp(z), cut off at e, has the mean sqrt(e) P(z < 0) + e P(z > 1).
	want := math.Sqrt(math.E)*0.5 + math.E*0.158655254
	if got := (mixture{math.E, []logNormal{{1, 1, 1}}}).Mean().Seconds(); math.Abs(got-want) > 1e-6 {
		t.Errorf("%g s, want %g", got, want)
	}
}

func TestNormalDrawsAreNeverNegative(t *testing.T) {
	const n = 20_000
	random, zeros, beyondOneDeviation := rand.New(rand.NewPCG(1, 1)), 0.0, 0.0
	for range n {
		switch d := (Normal{Mean: time.Second, Deviation: time.Second}).Draw(random); {
		case d < 0:
			t.Fatalf("it drew %v", d)
		case d == 0:
			zeros++
		case d > 2*time.Second:
			beyondOneDeviation++
		}
	}
	if math.Abs(zeros/n-0.1587) > 0.01 || math.Abs(beyondOneDeviation/n-0.1587) > 0.01 {
		t.Errorf("the tails hold %g and %g of %d draws", zeros, beyondOneDeviation, n)
	}
}

func TestATableIsStraightBetweenItsPoints(t *testing.T) {
	lengths := Table{Seconds: []float64{2, 4, 12}, Shares: []float64{0.2, 0.6, 1}}
	drawn, _ := sample(lengths)
	drawn = slices.Sorted(slices.Values(drawn[:100_000]))
	for share, want := range map[float64]float64{0.1: 2, 0.4: 3, 0.8: 8} {
		if got := drawn[int(share*float64(len(drawn)))]; math.Abs(got/want-1) > 0.01 {
			t.Errorf("%g of the draws are under %g s, want %g", share, got, want)
		}
	}
	if got, want := lengths.Mean().Seconds(), 0.2*2+0.4*3+0.4*8; math.Abs(got-want) > 1e-6 {
		t.Errorf("the mean is %g s, want %g", got, want)
	}
}
