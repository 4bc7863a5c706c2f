package fault

import (
	"strings"
	"testing"
)

func caught(work func()) (err error) {
	defer Catch(func(cause error) { err = cause })
	work()
	return nil
}

func TestAPanicBecomesAnErrorWithItsStack(t *testing.T) {
	err := caught(func() { panic("tripped") })
	if err == nil || !strings.HasPrefix(err.Error(), "internal error: tripped\n") || !strings.Contains(err.Error(), "fault_test.go") {
		t.Errorf("got %v", err)
	}
}

func TestNothingIsReportedWithoutAPanic(t *testing.T) {
	if err := caught(func() {}); err != nil {
		t.Error(err)
	}
}
