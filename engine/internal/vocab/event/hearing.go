package event

import (
	"fmt"
	"strings"
	"time"
)

// What listeners get. Peer is the talker.

// Hearing is the first packet of a spurt arriving.
type Hearing struct {
	Head
	Spurt     *Spurt
	Reception *Reception
}

func (*Hearing) Name() string { return "hearing" }

func (e *Hearing) Describe(f Fields) {
	r := e.Reception
	f.Number("spurt", e.Spurt.ID)
	f.Millis("network_ms", r.Network)
	f.Millis("mouth_to_ear_ms", r.MouthToEar())
	f.Millis("link_ms", r.Link)
	f.Millis("buffer_ms", r.Buffer)
}

// LateEntry is the member first hearing a spurt in progress, Delay after joining.
type LateEntry struct {
	Head
	Delay time.Duration
}

func (*LateEntry) Name() string { return "late-entry" }

func (e *LateEntry) Describe(f Fields) { f.Millis("late_entry_ms", e.Delay) }

// Received gives a listener's losses, once a spurt is over.
type Received struct {
	Head
	Spurt     *Spurt
	Reception *Reception
}

func (*Received) Name() string { return "received" }

func (e *Received) Describe(f Fields) {
	r := e.Reception
	f.Number("spurt", e.Spurt.ID)
	f.Millis("lost_start_ms", r.LostStart)
	f.Millis("lost_end_ms", r.LostEnd)
	f.Number("lost_frames", r.LostFrames)
	f.Number("frames", r.Frames)
	if r.Cause != NoLoss {
		f.Word("lost_cause", r.Cause.String())
	}
	if r.Gaps != nil {
		f.Numbers("gaps", r.Gaps)
	}
}

// Missed lists those who lost the sense of a spurt, all for one cause. Here Member is the talker.
type Missed struct {
	Head
	Spurt     *Spurt
	Listeners []*Member
	Cause     Loss
}

func (*Missed) Name() string { return "missed" }

func (e *Missed) Describe(f Fields) {
	f.Number("spurt", e.Spurt.ID)
	f.Text("text", e.String())
}

// String names the listeners, or the first few of many, and the cause.
func (e *Missed) String() string {
	const most = 3
	var names []string
	for _, m := range e.Listeners {
		names = append(names, m.Name)
	}
	if len(names) > most {
		return fmt.Sprintf("%s and %d more: %s", strings.Join(names[:most-1], ", "), len(names)-most+1, e.Cause)
	}
	return strings.Join(names, ", ") + ": " + e.Cause.String()
}
