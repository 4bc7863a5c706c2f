package record

import (
	"fmt"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/core"
)

const (
	messagesHeader = "#  time(s) nodeid callid ssrc selected  rx/tx bytes  message\n"
	rtpHeader      = 12
)

var statesHeader = fmt.Sprintf("#%9s%7s%7s%9s%38s%36s%36s\n", "time(s)", "userid", "callid", "selected", "typeid", "oldstate", "newstate")

// traces writes messages.dat and states.dat in ns-3's layout. The server is node 0.
type traces struct {
	messages, states *file
	codec            audio.Codec
}

func number(m *core.Member) int {
	if m == nil {
		return 0
	}
	return m.Number
}

func selected(e *core.Event, yes, no string) string {
	switch {
	case e.Member == nil:
		return "N/A"
	case e.Member.Selected() == e.Call:
		return yes
	}
	return no
}

func (t *traces) Handle(e *core.Event) {
	switch e.Kind {
	case core.Sent, core.Got:
		t.signalling(e)
	case core.VoiceSent, core.VoiceGot:
		t.row(e).number(6, e.Spurt.Talker.Number)
		t.finish(e, rtpHeader+t.codec.Bytes, "McpttMediaMsg")
	case core.Changed:
		chosen := selected(e, "True", "False")
		if e.Machine == "McpttCallTypeMachineGrpBasic" {
			chosen = selected(e, "1", "0")
		}
		t.states.begin(e.At).number(6, number(e.Member)).number(6, e.Call.ID).text(9, chosen).
			text(40, e.Machine).text(36, "'"+e.From+"'").text(36, "'"+e.To+"'").end()
	}
}

func (t *traces) signalling(e *core.Event) {
	data, _ := e.Message.MarshalBinary() // our own messages always encode
	sender, name := e.Peer, e.Message.TraceName()
	if e.Kind == core.Sent {
		sender = e.Member
	}
	switch name[:6] {
	case "McpttF":
		t.row(e).number(6, number(sender))
	case "McpttC":
		t.row(e).text(5, "N/A")
	default:
		t.row(e).text(6, "N/A")
	}
	t.finish(e, len(data), name)
}

func (t *traces) row(e *core.Event) *file {
	return t.messages.begin(e.At).number(6, number(e.Member)).number(6, e.Call.ID)
}

func (t *traces) finish(e *core.Event, size int, name string) {
	direction := "RX"
	if e.Kind == core.Sent || e.Kind == core.VoiceSent {
		direction = "TX"
	}
	t.messages.text(9, selected(e, "True", "False")).text(6, direction).number(6, size).text(len(name)+4, name).end()
}
