package validation

import (
	"fmt"
	"strings"

	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/world"
)

// queueCount follows the presses of a team with queueing.
type queueCount struct {
	outcomes           map[event.Outcome]int
	waiting            map[*event.Member]bool
	presses            int
	behind, doubleTalk int
}

func (c *queueCount) Handle(e event.Event) {
	switch e := e.(type) {
	case *event.Queued:
		if !c.waiting[e.Member] && e.Position > 1 {
			c.behind++
		}
		c.waiting[e.Member] = true
	case *event.Access:
		c.presses++
		c.outcomes[e.Outcome]++
		delete(c.waiting, e.Member)
	case *event.DoubleTalk:
		c.doubleTalk++
	}
}

func (c *queueCount) percent(n int) float64 { return 100 * float64(n) / float64(c.presses) }

// busyTeam runs the ProSe team of the three teams at another size, with queueing.
func busyTeam(size int, seed uint64) *queueCount {
	names := make([]string, size)
	for i := range names {
		names[i] = fmt.Sprint("Rescue ", i+1)
	}
	sc := mustParse(fmt.Sprintf(`
duration: 20000s
groups:
  - link: prose
    queueing: yes
    members: [%s]
    pushers: {mode: automatic, gap: {mean: 10s, stddev: 2.236s}, hold: {mean: 1s, stddev: 1s}}`, strings.Join(names, ", ")))
	s, c := world.New(sc.Scenario, seed), &queueCount{outcomes: map[event.Outcome]int{}, waiting: map[*event.Member]bool{}}
	s.Subscribe(c)
	s.Start()
	s.AdvanceTo(sc.Duration)
	return c
}

// busyTeams counts, beside the outcomes, the presses that join a queue behind another, since ns-3 fails those.
func (r *Report) busyTeams() {
	const failedInNS3 = 2 // % of the presses of a team of four
	sizes := []int{4, 8, 12}
	counts := each(len(sizes), func(i int) *queueCount { return busyTeam(sizes[i], r.seed) })
	r.row("busy", "Members", "I", "Q", "D", "F", "A", "Queued behind another", "Began over another talker")
	for i, c := range counts {
		cells := []int{
			c.outcomes[event.Immediate], c.outcomes[event.AfterWait], c.outcomes[event.Denied], c.outcomes[event.Failed],
			c.outcomes[event.Abandoned], c.behind, c.doubleTalk,
		}
		r.row("busy", label(fmt.Sprint(sizes[i]), cells, func(_, n int) string { return fmt.Sprintf("%.1f", c.percent(n)) })...)
	}
	r.absolute("those queued behind another are the ones that ns-3 fails", "%.1f", counts[0].percent(counts[0].behind), failedInNS3, 1)
}
