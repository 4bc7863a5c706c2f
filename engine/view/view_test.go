package view

import "testing"

func TestProgressInWords(t *testing.T) {
	for progress, want := range map[Progress]string{
		{}:                                    "",
		{Attempts: 1, Best: 40}:               "40, not passed (1×)",
		{Attempts: 3, Best: 95, Passed: true}: "95, passed (3×)",
	} {
		if got := progress.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAnAnswerIsChosenByItsNumber(t *testing.T) {
	if got, want := Choose(12), CommandID(`{"do":"choose","to":["12"]}`); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
