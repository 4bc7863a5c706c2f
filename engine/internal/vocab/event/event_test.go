package event_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/engine/internal/vocab/topic"
	"ptt-tui/mcptt"
)

const ms = time.Millisecond

// line spells an event as key=value.
type line struct{ strings.Builder }

func (l *line) Word(key, word string)              { fmt.Fprintf(l, " %s=%s", key, word) }
func (l *line) Number(key string, n int)           { l.Word(key, fmt.Sprint(n)) }
func (l *line) Numbers(key string, list []int)     { l.Word(key, fmt.Sprint(list)) }
func (l *line) Seed(key string, seed setup.Seed)   { l.Word(key, fmt.Sprint(seed)) }
func (l *line) Millis(key string, d time.Duration) { l.Number(key, int(d/ms)) }
func (l *line) Flag(key string)                    { l.Word(key, "true") }
func (l *line) Command(c action.Command)           { l.Word("action", c.String()) }

func (l *line) Members(key string, list []*event.Member) { l.Number(key, len(list)) }

func (l *line) Text(key, text string) {
	if text != "" {
		l.Word(key, text)
	}
}

func member(name string, status field.Status) *event.Member {
	return &event.Member{Member: &setup.Member{Name: name, Number: 258}, Status: status}
}

// message is a mcptt.Message that has only a name.
type message struct{ mcptt.Message }

func (message) Name() string { return "Floor Idle" }

func TestEachEventGivesItsNameAndParticulars(t *testing.T) {
	a, b := member("A", field.Status{Location: "Roof"}), member("B", field.Status{})
	spurt := &event.Spurt{ID: 7, Planned: 900 * ms}
	stray := &event.Spurt{ID: 8, Stray: true, Skip: 60 * ms, Words: &setup.Words{Text: "Go", File: "go.wav"}}
	whole := &event.Reception{Network: 70 * ms, Codec: 1 * ms, Link: 2 * ms, Buffer: 4 * ms, Gateway: 8 * ms, Extra: 100 * ms, Frames: 9}
	torn := &event.Reception{LostStart: 20 * ms, LostEnd: 40 * ms, LostFrames: 3, Frames: 9, Cause: event.LostLate, Gaps: []int{0, 1}}
	join := action.By("A", &action.Join{})
	for want, e := range map[string]event.Event{
		"session version=1 seed=5":                     &event.Began{Seed: 5, Humans: []*event.Member{a}},
		"session version=1 seed=5 seats=2":             &event.Began{Seed: 5, Humans: []*event.Member{a, b}},
		"end":                                          &event.Ended{},
		"input action=join":                            &event.Input{Command: join},
		"step action=join":                             &event.Acted{Command: join},
		"refused action=join text=no":                  &event.Refused{Command: join, Reason: "no"},
		"cue text=Go":                                  &event.Cue{Text: "Go"},
		"service topic=tone text=5":                    &event.Service{Topic: topic.Tone, Text: "5"},
		"press priority=3":                             &event.Pressed{Priority: 3},
		"press priority=7 renewed=true text=emergency": &event.Pressed{Priority: 7, Renewed: true, Type: mcptt.Emergency},
		"release":                                      &event.Released{},
		"access outcome=D access_ms=80 text=busy":      &event.Access{Outcome: event.Denied, Delay: 80 * ms, Cause: "busy"},
		"queued position=2":                            &event.Queued{Position: 2},
		"offered":                                      &event.Offered{},
		"talk spurt=7 planned_ms=900":                  &event.Talking{Spurt: spurt},
		"stop spurt=7 text=pre-empted":                 &event.Stopped{Spurt: spurt, Cause: mcptt.PreEmpted},
		"time-warning":                                 &event.Warned{},
		"floor-taken":                                  &event.Taken{},
		"floor-idle":                                   &event.Idle{},
		"double-talk":                                  &event.DoubleTalk{},
		"ringing":                                      &event.Ringing{},
		"ringing-back":                                 &event.RingingBack{},
		"call-up text=normal":                          &event.CallUp{},
		"call-down text=over":                          &event.CallDown{Cause: "over"},
		"merged":                                       &event.Merged{},
		"split-call":                                   &event.SplitCall{},
		"call-type text=imminent-peril":                &event.Retyped{Type: mcptt.ImminentPeril},
		"selected":                                     &event.Selected{},
		"alert location=Roof":                          &event.AlertRaised{Head: event.Head{Peer: a}},
		"alert-cancelled":                              &event.AlertCancelled{},
		"alert-acknowledged":                           &event.AlertHeard{},
		"declared text=emergency":                      &event.Declared{Type: mcptt.Emergency},
		"stood-down text=emergency":                    &event.StoodDown{Type: mcptt.Emergency},
		"link text=relay":                              &event.Linked{Link: field.Relay},
		"switched gap_ms=700 text=relay":               &event.Switched{Link: field.Relay, Gap: 700 * ms},
		"late-entry late_entry_ms=90":                  &event.LateEntry{Delay: 90 * ms},
		"missed spurt=7 text=A, B, A: out of range":    &event.Missed{Spurt: spurt, Listeners: []*event.Member{a, b, a}, Cause: event.LostOutOfRange},
		"missed spurt=7 text=A, B and 2 more: no coverage": &event.Missed{Spurt: spurt, Listeners: []*event.Member{a, b, a, b}, Cause: event.LostNoCoverage},
		"send message=Floor Idle":                          &event.Sent{Message: message{}},
		"receive message=Floor Idle":                       &event.Got{Message: message{}},
		"state machine=Floor state=on":                     &event.Changed{Machine: "McpttFloor", From: "off", To: "on"},
		"voice-send":                                       &event.VoiceSent{},
		"voice-receive":                                    &event.VoiceGot{},

		"talk spurt=8 planned_ms=0 stray_after_ms=60 say=Go audio=go.wav":         &event.Talking{Spurt: stray},
		"hearing spurt=7 network_ms=70 mouth_to_ear_ms=135 link_ms=2 buffer_ms=4": &event.Hearing{Spurt: spurt, Reception: whole},
		"received spurt=7 lost_start_ms=0 lost_end_ms=0 lost_frames=0 frames=9":   &event.Received{Spurt: spurt, Reception: whole},

		"received spurt=7 lost_start_ms=20 lost_end_ms=40 lost_frames=3 frames=9 lost_cause=arrived too late gaps=[0 1]": &event.Received{Spurt: spurt, Reception: torn},
	} {
		var particulars line
		e.Describe(&particulars)
		testbed.Equal(t, "the event", e.Name()+particulars.String(), want)
		name := e.Name()
		testbed.Equal(t, name+" is traffic", event.IsTraffic(e), name == "send" || name == "receive" || name == "state" || strings.HasPrefix(name, "voice"))
		testbed.Equal(t, name+" is a renewal", event.IsRenewal(e), strings.Contains(want, "renewed"))
	}
	testbed.Equal(t, "a renewed release is a renewal", event.IsRenewal(&event.Released{Renewed: true}), true)
}

func TestALossIsGraveWhenTheSenseIsLost(t *testing.T) {
	for _, c := range []struct {
		lost, of int
		cause    event.Loss
		grave    bool
	}{
		{0, 0, event.NoLoss, false}, {1, 1, event.LostOnLink, true},
		{11, 500, event.LostNoCoverage, false}, {12, 500, event.LostNoCoverage, true},
		{12, 36, event.LostOnLink, false}, {12, 35, event.LostOnLink, true}, {12, 36, event.LostLate, false},
	} {
		r := event.Reception{LostFrames: c.lost, Frames: c.of, Cause: c.cause}
		testbed.Equal(t, fmt.Sprint(c), r.Grave(), c.grave)
	}
}

func TestAnAlertShowsAWithheldLocation(t *testing.T) {
	for want, status := range map[string]field.Status{
		"A":                     {WithholdLocation: true},
		"A (Roof)":              {Location: "Roof"},
		"A (location withheld)": {Location: "Roof", WithholdLocation: true},
		"A (Cellar)":            {Location: "Cellar", WithholdLocation: true, Alerting: true},
	} {
		testbed.Equal(t, "the identity", member("A", status).Identity(), want)
	}
}

func TestAddressesHoldNumbers(t *testing.T) {
	m, call := member("A", field.Status{}), &event.Call{ID: 515, Serial: 3, Kind: mcptt.BroadcastCall}
	testbed.Equal(t, "addresses", fmt.Sprint(m.Address(), call.Multicast(), event.ServerAddress), "10.0.1.2 239.1.2.3 10.1.0.1")
	testbed.Equal(t, "the SSRC", call.SSRC(m), 3*2048+258)
	testbed.Equal(t, "the number in it", event.NumberIn(5*2048+2000), 2000)
}

func TestOutcomesAndStyles(t *testing.T) {
	var granted, refused, passing, standingIn string
	for _, o := range []event.Outcome{event.Immediate, event.AfterWait, event.Denied, event.Failed, event.Abandoned} {
		if o.Granted() {
			granted += o.String()
		}
		if o.Refused() {
			refused += o.String()
		}
	}
	for _, s := range []event.Style{"", event.Announcement, event.System, event.Patch, event.AdHoc, event.Ambient} {
		if s.Passing() {
			passing += string(s) + ";"
		}
		if s.StandsIn() {
			standingIn += string(s) + ";"
		}
	}
	testbed.Equal(t, "outcomes", granted+" "+refused, "IQ DF")
	testbed.Equal(t, "styles", passing+" "+standingIn, "announcement;system call;ambient listening; patch;ad hoc group;")
}

type sink struct{}

func (sink) Handle(event.Event) {}

func TestASinkCanBeSparedSignalling(t *testing.T) {
	spared := struct {
		sink
		event.NoSignalling
	}{}
	testbed.Equal(t, "takes it", [2]bool{event.TakesSignalling(sink{}), event.TakesSignalling(spared)}, [2]bool{true, false})
}
