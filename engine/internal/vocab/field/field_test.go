package field

import (
	"fmt"
	"testing"
	"time"
)

func TestEachRoleOverridesThoseBelowIt(t *testing.T) {
	for role, want := range map[Role]string{
		Responder: "responder 1 0", Supervisor: "supervisor 3 0", Dispatcher: "dispatcher 5 1",
		SupervisingDispatcher: "supervising-dispatcher 6 2", Instructor: "instructor 6 2",
	} {
		if got := fmt.Sprint(role, " ", role.Priority(), role.Authority()); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestOnlyTheCellAndARelayReachTheServer(t *testing.T) {
	for link, want := range map[Link]bool{OnNetwork: true, Relay: true, ProSe: false, NoCoverage: false} {
		if link.Networked() != want {
			t.Errorf("%s is networked: %t", link, !want)
		}
	}
	if got := fmt.Sprint(LinkNames()); got != "[on-network relay prose]" {
		t.Errorf("a group can be on %s", got)
	}
}

func TestDurationsAreSpeltBriefly(t *testing.T) {
	for _, want := range []string{"0s", "250us", "20ms", "1.5s", "10s", "2m", "10m", "1m30s", "1h", "1h30m", "1h0m5s", "1000h"} {
		d, err := time.ParseDuration(want)
		if got := FormatDuration(d); err != nil || got != want {
			t.Errorf("%s is spelt %s (%v)", want, got, err)
		}
	}
}
