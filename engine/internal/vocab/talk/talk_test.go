package talk

import (
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"sort"
	"strings"
	"testing"
	"time"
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
			parsed, err := ParseCDF(name, data)
			if err != nil {
				t.Fatal(err)
			}
			slices.Sort(drawn)
			nist, gap := parsed.(table), 0.0
			for i, x := range nist.seconds {
				gap = max(gap, math.Abs(float64(sort.SearchFloat64s(drawn, x+1e-9))/float64(len(drawn))-nist.shares[i]))
			}
			t.Logf("mean %.3f s against the table's %.3f; largest gap %.4f", mean, nist.Mean().Seconds(), gap)
			if gap > 0.02 || math.Abs(mean/nist.Mean().Seconds()-1) > 0.02 {
				t.Error("the fit is more than 2% from the table")
			}
		})
	}
}

func TestAnAgencysOwnTable(t *testing.T) {
	for _, text := range []string{
		"seconds,cumulative_probability\n1,0\n2.5,0.5\n4,1\n",
		"\ufeffTalk times, 2024\r\n\r\nSeconds;Share\r\n1;0\r\n;\r\n2,5;0,5\r\n4;1\r\n",
		"# our own\ns,p,note\n1,0,checked\n2.5,0.5\n#3,0.6\n4,1,see 2024\n",
		"probability\tseconds\n0%\t1\n50%\t2.5\n100%\t4",
	} {
		lengths, err := ParseCDF("own.csv", []byte(text))
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		if drawn, mean := sample(lengths); lengths.Mean().Seconds() != 2.5 || math.Abs(mean-2.5) > 0.01 || slices.Min(drawn) < 1 {
			t.Errorf("%q: mean %v, drawn %.3f", text, lengths.Mean(), mean)
		}
	}
	for text, want := range map[string]string{
		"s,p\n1,0.5\n2,0.4\n3,1": "own.csv:3: this row is less", "1,0.2\n2,0.9": "own.csv:2: the last cumulative", "1,50\n2,100": "own.csv:1: the cumulative",
		"1,0.5\nx,1": `own.csv:2: "x" is not a number`, "length_ms,p\n100,1": "not in seconds", "title": "no rows",
		"s,p\n#DIV/0!,0\n2,1": `own.csv:2: "#DIV/0!" is not a number`,
		"s,p\nn/a,0\n2,1":     `own.csv:2: "n/a" is not a number`, "1,0.5\n2\n3,1": "own.csv:2: this row has 1",
	} {
		if _, err := ParseCDF("own.csv", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %q", text, err, want)
		}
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
	lengths, err := ParseCDF("f", []byte("2,0.2\n4,0.6\n12,1"))
	if err != nil {
		t.Fatal(err)
	}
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

func TestTheLimitsOfATable(t *testing.T) {
	for text, want := range map[string]string{
		"0,0\n86400,1":              "",
		"1,0.5\n1,0.6\n2,0.6\n3,1":  "",
		"1,1.001":                   "",
		"1,0.999":                   "",
		"0.01,1":                    "",
		"length,p\n5,1":             "",
		"share of s,cdf\n5,1":       "",
		"-1,0\n2,1":                 "f:1: -1 seconds is out of range",
		"86401,1":                   "f:1: 86401 seconds is out of range",
		"1,-0.1\n2,1":               "f:1: the cumulative probability -0.1",
		"2,0.5\n1,1":                "f:2: this row is less",
		"0.009,1":                   "f:1: the mean length is under 10 ms",
		"1,1,1":                     "f:1: a row needs 2 numbers",
		"Title\ncdf,minutes\n1,0.5": `f:2: the column "minutes" is not in seconds`,
	} {
		_, err := ParseCDF("f", []byte(text))
		if (err == nil) != (want == "") || err != nil && !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: %v, want %q", text, err, want)
		}
	}
}

func FuzzParseCDF(f *testing.F) {
	f.Add([]byte("t;p\n1;0\n2,5;1\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if lengths, err := ParseCDF("f", data); err == nil && (lengths.Mean() <= 0 || lengths.Draw(rand.New(rand.NewPCG(1, 1))) < 0) {
			t.Errorf("mean %v", lengths.Mean())
		}
	})
}
