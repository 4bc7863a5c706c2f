package record

import (
	"fmt"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/mcptt"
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

func number(m *event.Member) int {
	if m == nil {
		return 0
	}
	return m.Number
}

func selected(e *event.Head, yes, no string) string {
	switch {
	case e.Member == nil:
		return "N/A"
	case e.Member.Selected() == e.Call:
		return yes
	}
	return no
}

// Handle implements event.Sink.
func (t *traces) Handle(e event.Event) {
	switch e := e.(type) {
	case *event.Sent:
		t.signalling(&e.Head, sending, e.Member, e.Message)
	case *event.Got:
		t.signalling(&e.Head, receiving, e.Peer, e.Message)
	case *event.VoiceSent:
		t.voice(&e.Head, sending, e.Spurt)
	case *event.VoiceGot:
		t.voice(&e.Head, receiving, e.Spurt)
	case *event.Changed:
		chosen := selected(&e.Head, "True", "False")
		if e.Machine == "McpttCallTypeMachineGrpBasic" {
			chosen = selected(&e.Head, "1", "0")
		}
		t.states.begin(e.At).number(6, number(e.Member)).number(6, e.Call.ID).text(9, chosen).
			text(40, e.Machine).text(36, "'"+e.From+"'").text(36, "'"+e.To+"'").end()
	}
}

type direction string

const (
	sending   direction = "TX"
	receiving direction = "RX"
)

func (t *traces) voice(e *event.Head, way direction, spurt *event.Spurt) {
	t.row(e).number(6, spurt.Talker.Number)
	t.finish(e, way, rtpHeader+t.codec.Bytes, "McpttMediaMsg")
}

func (t *traces) signalling(e *event.Head, way direction, sender *event.Member, message mcptt.Message) {
	data, _ := message.MarshalBinary() // our own messages always encode
	name := message.TraceName()
	switch name[:6] {
	case "McpttF":
		t.row(e).number(6, number(sender))
	case "McpttC":
		t.row(e).text(5, "N/A")
	default:
		t.row(e).text(6, "N/A")
	}
	t.finish(e, way, len(data), name)
}

func (t *traces) row(e *event.Head) *file {
	return t.messages.begin(e.At).number(6, number(e.Member)).number(6, e.Call.ID)
}

func (t *traces) finish(e *event.Head, way direction, size int, name string) {
	t.messages.text(9, selected(e, "True", "False")).text(6, string(way)).number(6, size).text(len(name)+4, name).end()
}
