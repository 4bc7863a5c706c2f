package record_test

import (
	"testing"
	"time"

	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/mcptt"
)

func TestEventsAreWrittenOneToALine(t *testing.T) {
	s := newSession(t, record.Options{}, `groups.Net.members.C.name='Say "C"'`)
	spurt := &event.Spurt{ID: 4}
	s.Emit(
		&event.Began{Head: head(0, s.a, nil, nil), Seed: 1<<64 - 1, Humans: []*event.Member{s.a, s.c}},
		&event.Pressed{Head: head(1500*ms, s.a, nil, s.direct), Priority: 3, Renewed: true, Type: mcptt.Emergency},
		&event.Access{Head: head(1500*ms, s.c, nil, s.network), Outcome: event.Immediate, Delay: 1234499},
		&event.VoiceSent{Head: head(1600*ms, s.a, nil, s.direct), Spurt: spurt},
		&event.VoiceGot{Head: head(1600*ms, s.b, s.a, s.direct), Spurt: spurt},
		&event.Stopped{Head: head(1999999500, s.a, s.b, variant(s.network, mcptt.PrivateCall, 9)), Spurt: spurt, Cause: "a \"b\"\n"},
		&event.Received{Head: head(2000001499, s.b, s.a, s.direct), Spurt: spurt, Reception: &event.Reception{
			LostStart: 1234500, LostFrames: 3, Frames: 9, Cause: event.LostLate, Gaps: []int{0, 2, 5, 6},
		}},
		&event.Idle{Head: head(time.Hour, nil, nil, variant(s.network, mcptt.BroadcastCall, 10))},
		&event.Input{Head: head(time.Hour, s.b, nil, nil), Command: action.By("B", &action.Select{Call: "Net"})},
	)
	s.finish(t)
	testbed.Equal(t, record.EventsFile, testbed.Read(t, s.Dir, record.EventsFile), ``+
		`{"t":0.000000,"event":"session","who":"A","version":1,"seed":18446744073709551615,"seats":["A","Say \"C\""]}
{"t":1.500000,"event":"press","who":"A","call":"Direct","priority":3,"renewed":true,"text":"emergency"}
{"t":1.500000,"event":"access","who":"Say \"C\"","call":"Net","outcome":"I","access_ms":1.234}
{"t":2.000000,"event":"stop","who":"A","peer":"B","call":"Net","kind":"private","spurt":4,"text":"a \"b\"\n"}
{"t":2.000001,"event":"received","who":"B","peer":"A","call":"Direct","spurt":4,"lost_start_ms":1.235,"lost_end_ms":0.000,"lost_frames":3,"frames":9,"lost_cause":"arrived too late","gaps":[0,2,5,6]}
{"t":3600.000000,"event":"floor-idle","call":"Net","kind":"broadcast"}
{"t":3600.000000,"event":"input","who":"B","action":{"do":"select","who":"B","to":["Net"]}}
`)
}
