package record_test

import (
	"testing"
	"time"

	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/mcptt"
)

const ms = time.Millisecond

// session is a folder that is being written from events which the test makes up.
type session struct {
	testbed.Stream
	*record.Folder
	a, b, c         *event.Member
	network, direct *event.Call
}

func newSession(t *testing.T, o record.Options, overrides ...string) *session {
	t.Helper()
	w := testbed.World(t, "groups: [{name: Net, members: [A, B, C]}, {name: Direct, link: prose, members: [A, B]}]", overrides...)
	members, groups := w.Members(), w.Groups()
	s := &session{a: members[0], b: members[1], c: members[2], network: groups[0], direct: groups[1]}
	var err error
	s.Folder, err = record.Create(t.TempDir(), &s.Stream, w.Scenario, o)
	testbed.Check(t, err)
	return s
}

func (s *session) finish(t *testing.T) {
	t.Helper()
	testbed.Check(t, s.Close(nil))
}

func head(at time.Duration, who, peer *event.Member, call *event.Call) event.Head {
	return event.Head{At: at, Member: who, Peer: peer, Call: call}
}

// variant is a call of another kind between the same members.
func variant(c *event.Call, kind mcptt.Kind, serial int) *event.Call {
	other := *c
	other.Kind, other.Serial = kind, serial
	return &other
}

// message is signalling whose bytes are its name.
type message struct {
	mcptt.Message
	name string
	port uint16
}

func (m message) Name() string                   { return m.name }
func (m message) TraceName() string              { return m.name }
func (m message) Port() uint16                   { return m.port }
func (m message) MarshalBinary() ([]byte, error) { return []byte(m.name), nil }

// bare is the least scenario that a folder can be made for.
func bare(files map[string][]byte) *setup.Scenario {
	return &setup.Scenario{Resolved: []byte("name: bare\n"), Files: files}
}
