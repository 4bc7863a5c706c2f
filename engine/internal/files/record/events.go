package record

import (
	"encoding/json"
	"strconv"
	"time"

	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/mcptt"
)

// eventLog writes events.jsonl. It appends by hand: a fast run writes millions of lines a second.
type eventLog struct {
	*file
	members []string // each name as JSON, by number
	calls   []string // each call's keys, by serial
	// Many events share a time, so its digits are kept.
	at    time.Duration
	stamp []byte
}

func newEventLog(f *file, sc *setup.Scenario) *eventLog {
	l := &eventLog{file: f, members: []string{""}, at: -1}
	for _, m := range sc.Members {
		l.members = append(l.members, quote(m.Name))
	}
	return l
}

func quote(text string) string {
	quoted, _ := json.Marshal(text) // a string always encodes
	return string(quoted)
}

// Handle implements event.Sink.
func (l *eventLog) Handle(e event.Event) {
	switch e.(type) {
	case *event.VoiceSent, *event.VoiceGot:
		return
	}
	head := e.Header()
	if head.At != l.at {
		l.at = head.At
		l.stamp = append(appendSeconds(append(l.stamp[:0], `{"t":`...), head.At), `,"event":"`...)
	}
	line := append(append(append(l.data, l.stamp...), e.Name()...), '"')
	if head.Member != nil {
		line = append(append(line, `,"who":`...), l.members[head.Member.Number]...)
	}
	if head.Peer != nil {
		line = append(append(line, `,"peer":`...), l.members[head.Peer.Number]...)
	}
	if head.Call != nil {
		line = append(line, l.call(head.Call)...)
	}
	l.data = line
	e.Describe(l)
	l.data = append(l.data, "}\n"...)
	l.wrote()
}

var kinds = map[mcptt.Kind]string{mcptt.BroadcastCall: `,"kind":"broadcast"`, mcptt.PrivateCall: `,"kind":"private"`}

func (l *eventLog) call(c *event.Call) string {
	for len(l.calls) <= c.Serial {
		l.calls = append(l.calls, "")
	}
	if l.calls[c.Serial] == "" {
		l.calls[c.Serial] = `,"call":` + quote(c.Name) + kinds[c.Kind]
	}
	return l.calls[c.Serial]
}

// key gives the file's buffer, with a key on the end.
func (l *eventLog) key(key string) []byte {
	return append(append(append(l.data, ',', '"'), key...), '"', ':')
}

// The methods of event.Fields.

func (l *eventLog) Number(key string, n int) { l.data = strconv.AppendInt(l.key(key), int64(n), 10) }
func (l *eventLog) Seed(key string, seed setup.Seed) {
	l.data = strconv.AppendUint(l.key(key), uint64(seed), 10)
}
func (l *eventLog) Millis(key string, d time.Duration) { l.data = appendMillis(l.key(key), d) }
func (l *eventLog) Flag(key string)                    { l.data = append(l.key(key), "true"...) }

func (l *eventLog) Word(key, word string) {
	l.data = append(append(append(l.key(key), '"'), word...), '"')
}

func (l *eventLog) Text(key, text string) {
	if text != "" {
		l.data = append(l.key(key), quote(text)...)
	}
}

func (l *eventLog) Numbers(key string, list []int) {
	l.list(key, len(list), func(i int) { l.data = strconv.AppendInt(l.data, int64(list[i]), 10) })
}

func (l *eventLog) Members(key string, list []*event.Member) {
	l.list(key, len(list), func(i int) { l.data = append(l.data, l.members[list[i].Number]...) })
}

func (l *eventLog) list(key string, length int, item func(i int)) {
	l.data = append(l.key(key), '[')
	for i := range length {
		if i > 0 {
			l.data = append(l.data, ',')
		}
		item(i)
	}
	l.data = append(l.data, ']')
}

func (l *eventLog) Command(c action.Command) {
	text, _ := json.Marshal(c) // strings and flags always encode
	l.data = append(l.key("action"), text...)
}
