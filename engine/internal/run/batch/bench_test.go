package batch_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/run/batch"
)

// These benchmarks are for profiling. Those of the command give the figures of docs/performance.md.

func runFlatOut(b *testing.B, text []byte, overrides ...string) {
	sc, err := scenario.Parse(scenario.Source{Data: text}, overrides...)
	if err != nil {
		b.Fatal(err)
	}
	out := filepath.Join(b.TempDir(), "out")
	for b.Loop() {
		if _, err := batch.Run(b.Context(), sc, nil, batch.Options{Out: out}); err != nil {
			b.Fatal(err)
		}
		b.StopTimer()
		if err := os.RemoveAll(out); err != nil {
			b.Fatal(err)
		}
		b.StartTimer()
	}
	b.ReportMetric(float64(b.N)*sc.Duration.Seconds()/b.Elapsed().Seconds(), "x-real-time")
}

func BenchmarkThreeTeams(b *testing.B) {
	text, err := os.ReadFile("../../../../scripts/scenarios/4-three-teams.yaml")
	if err != nil {
		b.Fatal(err)
	}
	runFlatOut(b, text, "duration=4h")
}

func BenchmarkOneGroup(b *testing.B) {
	for _, link := range []string{"on-network", "prose"} {
		for _, size := range []int{25, 250} {
			names := make([]string, size)
			for i := range names {
				names[i] = fmt.Sprint("Unit ", i+1)
			}
			text := fmt.Sprintf("groups: [{link: %s, members: [%s], pushers: automatic}]", link, strings.Join(names, ", "))
			b.Run(fmt.Sprint(link, "-", size), func(b *testing.B) { runFlatOut(b, []byte(text), "duration=5m") })
		}
	}
}
