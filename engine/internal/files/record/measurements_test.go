package record_test

import (
	"testing"
	"time"

	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/event"
)

func TestDelaysAreWrittenInTheColumnsOfNS3(t *testing.T) {
	s := newSession(t, record.Options{})
	s.Emit(
		&event.Access{Head: head(1500*ms, s.c, nil, s.direct), Outcome: event.AfterWait, Delay: 76 * ms},
		&event.Hearing{Head: head(2*time.Second, s.a, s.c, s.direct), Spurt: new(event.Spurt), Reception: &event.Reception{Network: 55 * ms}},
		&event.Access{Head: head(100*time.Hour, s.a, nil, s.network), Outcome: event.Denied, Delay: 99 * time.Hour},
	)
	s.finish(t)
	testbed.Equal(t, "access times", testbed.Read(t, s.Dir, "access-time.dat"), ""+
		"#  time(s) userid callid result latency(s)\n"+
		"  1.500000      3      2     Q     0.076000\n"+
		"360000.000000      1      1     D 356400.000000\n")
	testbed.Equal(t, "latencies", testbed.Read(t, s.Dir, "m2e-latency.dat"), ""+
		"#  time(s) ssrc nodeid callid latency(s)\n"+
		"  2.000000    3      1      2     0.055000\n")
}

func TestEachSpurtHasARowForEachListener(t *testing.T) {
	s := newSession(t, record.Options{}, `groups.Net.members.C.name='=1,"C"'`, `groups.Direct.name='x;y'`)
	spurt := &event.Spurt{Start: 1250 * ms}
	s.Emit(
		&event.Received{Head: head(0, s.b, s.a, s.network), Spurt: spurt, Reception: &event.Reception{Heard: true, Network: 70 * ms, Link: 65 * ms}},
		&event.Received{Head: head(0, s.c, s.a, s.direct), Spurt: spurt, Reception: &event.Reception{
			LostStart: 40 * ms, LostEnd: 60 * ms, LostFrames: 5, Cause: event.LostNoCoverage,
		}},
	)
	s.finish(t)
	testbed.Equal(t, "spurts.csv", testbed.Read(t, s.Dir, "spurts.csv"),
		`talker,listener,group,start_s,network_ms,mouth_to_ear_ms,lost_start_ms,lost_end_ms,lost_frames,lost_cause
A,B,Net,1.250000,70.000,85.000,0.000,0.000,0,
A,"'=1,""C""","x;y",1.250000,,,40.000,60.000,5,no coverage
`)
}

func TestTracesAreWrittenInTheColumnsOfNS3(t *testing.T) {
	s := newSession(t, record.Options{Trace: true})
	spurt := &event.Spurt{Talker: s.c}
	s.Emit(
		&event.Sent{Head: head(ms, s.b, nil, s.network), Message: message{name: "McpttFloorMsgRequest"}},
		&event.Got{Head: head(2*ms, nil, s.b, s.network), Message: message{name: "McpttFloorMsgRequest"}},
		&event.Got{Head: head(3*ms, s.a, s.b, s.direct), Message: message{name: "McpttCallMsgGrpProbe"}},
		&event.Sent{Head: head(4*ms, nil, s.a, s.network), Message: message{name: "SipHeader"}},
		&event.VoiceSent{Head: head(5*ms, s.c, nil, s.network), Spurt: spurt},
		&event.VoiceGot{Head: head(6*ms, s.a, s.c, s.network), Spurt: spurt},
		&event.Changed{Head: head(7*ms, s.b, nil, s.network), Machine: "Floor", From: "a", To: "b"},
		&event.Changed{Head: head(8*ms, s.a, nil, s.direct), Machine: "McpttCallTypeMachineGrpBasic", From: "c", To: "d"},
		&event.Changed{Head: head(9*ms, nil, s.a, s.network), Machine: "Server", From: "e", To: "f"},
	)
	s.finish(t)
	testbed.Equal(t, "the taps", s.Taps, []*event.Member{nil})
	testbed.Equal(t, "messages.dat", testbed.Read(t, s.Dir, "messages.dat"), `#  time(s) nodeid callid ssrc selected  rx/tx bytes  message
  0.001000     2     1     2     True    TX    20    McpttFloorMsgRequest
  0.002000     0     1     2      N/A    RX    20    McpttFloorMsgRequest
  0.003000     1     2  N/A    False    RX    20    McpttCallMsgGrpProbe
  0.004000     0     1   N/A      N/A    TX     9    SipHeader
  0.005000     3     1     3     True    TX   652    McpttMediaMsg
  0.006000     1     1     3     True    RX   652    McpttMediaMsg
`)
	testbed.Equal(t, "states.dat", testbed.Read(t, s.Dir, "states.dat"), ``+
		`#  time(s) userid callid selected                                typeid                            oldstate                            newstate
  0.007000     2     1     True                                   Floor                                 'a'                                 'b'
  0.008000     1     2        0            McpttCallTypeMachineGrpBasic                                 'c'                                 'd'
  0.009000     0     1      N/A                                  Server                                 'e'                                 'f'
`)
}
