package ui

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"time"

	"ptt-tui/engine"
	"ptt-tui/engine/view"
)

// calls notes what the screens ask of the stand-ins for the engine.
type calls struct {
	mutex sync.Mutex
	noted []string
}

func (c *calls) note(format string, args ...any) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.noted = append(c.noted, fmt.Sprintf(format, args...))
}

// take gives the calls since it was last called.
func (c *calls) take() string {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	text := strings.Join(c.noted, ", ")
	c.noted = nil
	return text
}

type fakeDesk struct {
	*calls
	preferences engine.Preferences
	past        []view.PastSession
	progress    map[string]view.Progress
	sound       view.SoundCheck
	live        *fakeLive // the latest
	err         error     // of whatever can fail
}

func newFakeDesk() *fakeDesk {
	return &fakeDesk{
		calls:       &calls{},
		preferences: engine.Preferences{Name: "Sam", Volume: new(0.0), Gain: new(6.0), RecordVoice: new(true)},
		sound:       view.SoundCheck{Level: 0.5, Findings: []view.Finding{{Topic: "Earpiece", Text: "headset"}}},
	}
}

func (d *fakeDesk) Preferences() engine.Preferences { return d.preferences }
func (d *fakeDesk) Close()                          { d.note("close desk") }

func (d *fakeDesk) Remember(p engine.Preferences) error {
	if d.err != nil {
		return d.err
	}
	for name, value := range map[string]string{"name": p.Name, "input": p.Input, "output": p.Output, "key": p.Key, "button": p.Button} {
		if value != "" {
			d.note("remember %s %s", name, value)
		}
	}
	now := &d.preferences
	now.Name = cmp.Or(p.Name, now.Name)
	now.Volume = cmp.Or(p.Volume, now.Volume)
	now.Gain = cmp.Or(p.Gain, now.Gain)
	now.RecordVoice = cmp.Or(p.RecordVoice, now.RecordVoice)
	return nil
}

func (d *fakeDesk) History() ([]view.PastSession, func(string) view.Progress) {
	return d.past, func(drill string) view.Progress { return d.progress[drill] }
}

func (d *fakeDesk) Start(s *engine.Scenario, o engine.LiveOptions) (engine.Live, error) {
	if d.err != nil {
		return nil, d.err
	}
	d.note("start %s in %q", s.Name(), o.Out)
	d.live = newFakeLive(d.calls)
	d.live.summary.Scenario = s.Name()
	return d.live, nil
}

func (d *fakeDesk) Review(dir string) (*engine.Review, error) { return new(engine.Desk).Review(dir) }

func (d *fakeDesk) OpenStudy(design engine.Source, participant, _ string) (*engine.Study, error) {
	return nil, fmt.Errorf("%s cannot take %s without sound", participant, design.Name)
}

func (d *fakeDesk) CheckSound() engine.SoundCheck {
	d.note("check")
	return fakeCheck{d}
}

func (d *fakeDesk) NextDevice(input bool) (string, error) {
	switch {
	case d.err != nil:
		return "", errors.New("there is no device")
	case input:
		return "boom", nil
	}
	return "speaker", nil
}

func (d *fakeDesk) Calibrate(ctx context.Context) (engine.Result, error) {
	select {
	case <-time.After(10 * time.Second):
		return textResult("Round trip 31 ms\n"), d.err
	case <-ctx.Done():
		d.note("abort calibration")
		return nil, ctx.Err()
	}
}

type textResult string

func (r textResult) Text() string { return string(r) }

type fakeCheck struct{ desk *fakeDesk }

func (c fakeCheck) Record(on bool)            { c.desk.note("record %t", on) }
func (c fakeCheck) Snapshot() view.SoundCheck { return c.desk.sound }
func (c fakeCheck) Stop()                     { c.desk.note("stop check") }

type fakeLive struct {
	*calls
	snapshot view.Snapshot
	changed  chan struct{}
	finish   func()
	summary  *engine.Summary
	err      error
	dir      string
}

func newFakeLive(c *calls) *fakeLive {
	l := &fakeLive{calls: c, snapshot: fireground(), changed: make(chan struct{}, 1), summary: &engine.Summary{}, dir: "sessions/one"}
	l.finish = sync.OnceFunc(func() { close(l.changed) })
	return l
}

func (l *fakeLive) Snapshot() *view.Snapshot  { return new(l.snapshot) }
func (l *fakeLive) Changed() <-chan struct{}  { return l.changed }
func (l *fakeLive) Do(id view.CommandID)      { l.note("%s", id) }
func (l *fakeLive) NoteInputMode(mode string) { l.note("mode %s", mode) }
func (l *fakeLive) Dir() string               { return l.dir }

func (l *fakeLive) Commands() []view.Command {
	return []view.Command{
		{ID: "call-command", Label: "Private call to Command"},
		{ID: "call-truck", Label: "Private call to Truck 1"},
		{ID: "quiet", Label: "Request quiet"},
		{ID: "leave", Label: "Leave the call"},
	}
}

func (l *fakeLive) Stop() (*engine.Summary, error) {
	l.note("stop")
	l.finish()
	return l.summary, l.err
}

func turn(state view.State, from, to float64) view.Turn {
	return view.Turn{State: state, From: time.Duration(from * float64(time.Second)), To: time.Duration(to * float64(time.Second))}
}

// fireground is a session with something in every part of the screen.
func fireground() view.Snapshot {
	return view.Snapshot{
		Title: "Warehouse fire", You: "Engine 2", Call: "Fireground", Now: 65 * time.Second, End: 10 * time.Minute,
		Settings: []string{"on-network", "queueing on"}, Sound: "pulse", Level: 0.3,
		State: view.Receiving, Headline: "BUSY", Detail: "Receiving from Command",
		Crew: []view.Member{
			{Name: "Command", Link: "on-network", State: "talking", Priority: 7, Active: true, Turns: []view.Turn{turn(view.Talk, 61, 65)}},
			{Name: "Engine 2", Link: "relay", State: "queued", Priority: 3, You: true, Turns: []view.Turn{
				turn(view.Requesting, 50, 51), turn(view.Talk, 51, 55), turn(view.PreEmpted, 55, 55), turn(view.Queued, 63, 65),
			}},
			{Name: "Ladder Truck 12", Link: "ProSe", State: "listening", Priority: 3, Turns: []view.Turn{turn(view.Denied, 53, 53.5)}},
		},
		Queue: []string{"Engine 2", "Ladder Truck 12"}, OtherCalls: []string{"Rescue", "Police"},
		Access: "77 ms", Latency: "212 ms", LatencyParts: "capture 20 + uplink 38 + core 30 + downlink 44 + playout 80",
		Log: []view.Line{
			{At: 51 * time.Second, Text: "You: granted"},
			{At: 55 * time.Second, Text: "You: cut off", Warning: true},
			{At: 61 * time.Second, Caption: true, Text: "Command: All units, the roof is sagging on the north side, so clear the building and report to me."},
		},
	}
}
