package engine_test

import (
	"context"
	"fmt"

	"ptt-tui/engine"
)

func ExampleSimulate() {
	scenario, err := engine.Load(engine.Source{Name: "example", Data: []byte(`
duration: 10s
groups: [{name: Fireground, members: [Command, Engine 2]}]
script:
  - {at: 1s, who: Command, hold: 5s}
  - {at: 3s, who: Engine 2, hold: 1s}
`)}, "network.core_round_trip=100ms")
	if err != nil {
		panic(err)
	}
	summary, err := engine.Simulate(context.Background(), scenario, engine.SimOptions{})
	if err != nil {
		panic(err)
	}
	group := summary.Groups[0]
	fmt.Println(group.Name, "had", group.Presses, "presses")
	// Output: Fireground had 2 presses
}
