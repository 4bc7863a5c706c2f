package device

import (
	"math/rand/v2"
	"testing"
	"time"
)

func TestAStepIsFollowedAndNoiseIsNot(t *testing.T) {
	const every = 26 * ms
	for name, c := range map[string]struct{ sawtooth, step time.Duration }{
		"exact times":      {0, 3 * ms},
		"a 10 ms block":    {10 * ms, -12 * ms},
		"a 21 ms block":    {21 * ms, 21 * ms},
		"a very long loss": {10 * ms, 400 * ms},
	} {
		t.Run(name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(3, 3))
			var d drift
			var now, shift time.Duration
			truth := func() time.Duration { return shift + now/10000 } // 100 parts per million
			run := func(length time.Duration) (steps int) {
				for end := now + length; now < end; now += every {
					reading := truth() + time.Duration((random.Float64()-0.5)*float64(c.sawtooth))
					if now/every%50 == 0 { // an answer that came late
						reading += 20 * ms
					}
					if d.add(now, reading) {
						steps++
					}
				}
				return steps
			}
			if steps := run(2 * time.Minute); steps != 0 {
				t.Errorf("%d steps were found in noise", steps)
			}
			shift = c.step
			if steps := run(500 * ms); steps != 1 {
				t.Errorf("%d steps were found in half a second", steps)
			}
			if steps, off := run(3*time.Second), d.estimate-truth(); steps != 0 || off.Abs() > 1500*time.Microsecond {
				t.Errorf("afterwards there were %d steps, and the estimate is %v out", steps, off)
			}
		})
	}
}
