package main

import "testing"

func TestEveryFaultStillFitsTheSource(t *testing.T) {
	t.Chdir("../../..")
	faults := readFaults(list)
	if len(faults) < 20 {
		t.Fatalf("only %d faults were read", len(faults))
	}
	for _, f := range faults {
		if files, err := f.apply(); err != nil || len(files) == 0 {
			t.Errorf("%s changes %d files: %v", f.title, len(files), err)
		}
	}
}
