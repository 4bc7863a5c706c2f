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

func TestOnlyAnswersAreRoutine(t *testing.T) {
	for topic, want := range map[Topic]bool{Receipt: true, Members: true, RadioCheck: true, NoAnswer: false, "new": false} {
		if topic.Routine() != want {
			t.Errorf("%s is routine: %t", topic, !want)
		}
	}
}
