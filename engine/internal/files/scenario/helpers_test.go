package scenario_test

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/testbed"
)

const ms = time.Millisecond

// crew is one line of YAML. A and B are in Fire, and B and C in Police.
const crew = "groups: [{name: Fire, members: [A, B]}, {name: Police, members: [B, C]}]\n"

func TestMain(m *testing.M) {
	os.Setenv("PATH", "") // so that no line waits for a synthesiser
	m.Run()
}

// script is a scenario of the crew, with A as the operator and the first step on line 4.
func script(steps ...string) string {
	return crew + "operator: A\nscript:\n- {" + strings.Join(steps, "}\n- {") + "}\n"
}

// faults gives a file's whole error, without the file's name, or "" if it has none.
func faults(t *testing.T, yaml string, overrides ...string) string {
	t.Helper()
	_, err := scenario.Parse(testbed.Source(yaml), overrides...)
	if err == nil {
		return ""
	}
	if !errors.Is(err, form.ErrBadInput) {
		t.Errorf("%v is not marked as bad input", err)
	}
	return strings.ReplaceAll(err.Error(), "test.yaml:", "")
}

// verdict is a file, and all that is wrong with it as "line: cause".
type verdict struct{ yaml, faults string }

func checkVerdicts(t *testing.T, verdicts []verdict) {
	t.Helper()
	for _, v := range verdicts {
		testbed.Equal(t, fmt.Sprintf("the faults of\n%.400s", v.yaml), faults(t, v.yaml), v.faults)
	}
}
