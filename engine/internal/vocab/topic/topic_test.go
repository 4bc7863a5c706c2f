package topic

import (
	"fmt"
	"testing"
)

// Users' scripts look for these words in events.jsonl.
func TestTheWordsStayAsTheyAre(t *testing.T) {
	got := fmt.Sprint([]Topic{
		Receipt, NoAnswer, Alone, Tone, Members, CallBack, PrivateCall, Emergency, AlertCleared, Patch, Regroup,
		Priority, PriorityRequest, PriorityRefused, Listening, Ambient, RadioCheck, Inhibit,
	})
	const want = "[receipt no-answer alone tone members call-back private-call emergency alert-cleared patch regroup " +
		"priority priority-request priority-refused listening ambient radio-check inhibit]"
	if got != want {
		t.Errorf("the topics are %s", got)
	}
}
