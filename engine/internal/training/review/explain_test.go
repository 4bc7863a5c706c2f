package review

import (
	"path/filepath"
	"testing"
	"time"

	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/testbed"
)

// talked is a press in G that was granted at once. Its times are in ms.
func talked(who string, from, to time.Duration) *Moment {
	return &Moment{At: from * ms, Who: who, Call: "G", Priority: 5, Outcome: "I", Talk: &Talk{Start: from * ms, End: to * ms}}
}

// pressed is a press in G whose outcome came after 100 ms.
func pressed(who string, at time.Duration, priority int, outcome, cause string) *Moment {
	return &Moment{At: at * ms, Who: who, Call: "G", Priority: priority, Outcome: outcome, Cause: cause, Access: 100 * ms}
}

func (m *Moment) with(change func(*Moment)) *Moment {
	change(m)
	return m
}

func cutOffBy(cause string) func(*Moment) { return func(m *Moment) { m.Talk.CutOff = cause } }

func TestEachOutcomeHasItsHeadlineAndReason(t *testing.T) {
	queued := func(m *Moment) { m.Position, m.Access = 2, 700*ms }
	for _, c := range []struct {
		moment        *Moment
		headline, why string
	}{
		{&Moment{Text: "Prompt"}, "Prompt", ""},
		{pressed("A", 0, 1, "A", ""), "let go first", "A let go after 100 ms, before being given the floor."},
		{pressed("A", 0, 1, "D", "the queue is full"), "denied: the queue is full", "Not granted, after 100 ms: the queue is full."},
		{pressed("A", 0, 1, "F", "B has the floor"), "failed: B has the floor", "Not granted, after 100 ms: B has the floor."},
		{talked("A", 500, 2000).with(func(m *Moment) { m.Talk.Say, m.Cause = "Hello", "x" }), "talked 1.5 s: “Hello”", "Granted after 0 ms."},
		{talked("A", 500, 2000).with(func(m *Moment) { m.Talk.Say, m.Talk.Microphone = "Hello", true }), "talked 1.5 s", "Granted after 0 ms."},
		{talked("A", 0, 1000).with(queued), "queued, then talked 1.0 s", "Queued at position 2 until the network could take the call, and granted after 700 ms."},
		{
			talked("A", 0, 1000).with(cutOffBy("talked too long")), "talked 1.0 s, cut off",
			"Granted after 0 ms. Cut off at the talk-time limit, which keeps a stuck button from blocking the channel.",
		},
	} {
		s := &Session{Moments: []*Moment{c.moment}}
		testbed.Equal(t, "the words", []string{c.moment.Headline(), s.Why(c.moment)}, []string{c.headline, c.why})
	}
	s := &Session{Moments: []*Moment{talked("B", 0, 5000), talked("A", 1000, 9000).with(queued)}}
	testbed.Equal(t, "behind a talker", s.Why(s.Moments[1]), "Queued at position 2, and granted after 700 ms. B had the floor with priority 5; A had priority 5.")
}

func TestADenialNamesWhoHadTheFloor(t *testing.T) {
	const byB, unknown = "B had the floor with priority 5; A had priority 1.", "Someone else had the floor."
	grantedAt := func(at time.Duration) func(*Moment) { return func(m *Moment) { m.Talk.Start = at * ms } }
	for name, c := range map[string]struct {
		others []*Moment
		want   string
	}{
		"the first of two talkers": {[]*Moment{talked("B", 0, 9000), talked("C", 1000, 9000)}, byB},
		"in an emergency": {
			[]*Moment{talked("B", 0, 9000).with(func(m *Moment) { m.Urgency = "emergency" })},
			"B had the floor with an emergency call at priority 5; A had priority 1.",
		},
		"who had only just stopped":    {[]*Moment{talked("B", 0, 1750)}, byB},
		"who had stopped before that":  {[]*Moment{talked("B", 0, 1749)}, unknown},
		"who pressed at the denial":    {[]*Moment{talked("B", 2100, 9000)}, byB},
		"who pressed after it":         {[]*Moment{talked("B", 2101, 9000)}, unknown},
		"who heard of the grant later": {[]*Moment{talked("B", 0, 9000).with(grantedAt(3100))}, byB},
		"who was granted much later":   {[]*Moment{talked("B", 0, 9000).with(grantedAt(3101))}, unknown},
		"in another call":              {[]*Moment{talked("B", 0, 9000).with(func(m *Moment) { m.Call = "H" })}, unknown},
		"a stray talker":               {[]*Moment{talked("B", 0, 9000).with(func(m *Moment) { m.Text = "stray" })}, unknown},
		"oneself":                      {[]*Moment{talked("A", 0, 9000)}, unknown},
		"who only asked":               {[]*Moment{pressed("C", 1900, 9, "A", ""), talked("B", 1950, 9000)}, byB},
	} {
		denied := pressed("A", 2000, 1, "D", "someone else has the floor")
		s := &Session{Moments: append([]*Moment{denied}, c.others...)}
		testbed.Equal(t, name, s.Why(denied), "Denied. "+c.want+
			" Only one's own emergency, a dispatcher's role or a higher priority pre-empts, in that order, and there was no queue to wait in.")
	}
}

func TestACutOffNamesWhoPreEmpted(t *testing.T) {
	const byC, unknown = "Cut off because C pressed with priority 7, which outranks priority 5.", "Cut off: pre-empted."
	for name, c := range map[string]struct {
		others []*Moment
		want   string
	}{
		"answered at the cut":   {[]*Moment{pressed("C", 1900, 7, "I", "")}, byC},
		"answered before it":    {[]*Moment{pressed("C", 1899, 7, "I", "")}, unknown},
		"denied":                {[]*Moment{pressed("C", 1950, 7, "D", "")}, unknown},
		"the higher of two":     {[]*Moment{pressed("C", 1950, 7, "I", ""), pressed("B", 1960, 6, "Q", "")}, byC},
		"the later of two ties": {[]*Moment{pressed("B", 1950, 7, "Q", ""), pressed("C", 1960, 7, "I", "")}, byC},
	} {
		s := &Session{Moments: append([]*Moment{talked("A", 0, 2000).with(cutOffBy("pre-empted"))}, c.others...)}
		testbed.Equal(t, name, s.Why(s.Moments[0]), "Granted after 0 ms. "+c.want)
	}
}

func TestEachListenersReceptionIsTold(t *testing.T) {
	m := talked("A", 0, 1000)
	m.Talk.Unheard = map[string]string{"Far": "out of range"}
	m.Talk.Heard = map[string]*Hearing{
		"Whole": {MouthToEar: 119.6}, "Clipped": {MouthToEar: 90, LostStart: 20, LostEnd: 20}, "Gappy": {MouthToEar: 90, LostFrames: 2, Cause: "no coverage"},
	}
	for listener, want := range map[string]string{
		"A":       "",
		"Whole":   "Whole heard it 120 ms late, whole.",
		"Clipped": "Clipped heard it 90 ms late; lost: 20 ms at the start, 20 ms at the end, 0 frames.",
		"Gappy":   "Gappy heard it 90 ms late; lost: 0 ms at the start, 0 ms at the end, 2 frames (no coverage).",
		"Far":     "Far heard none of it (out of range).",
		"Absent":  "Absent heard none of it.",
	} {
		testbed.Equal(t, listener, m.Reception(listener), want)
	}
}

func TestAnExplanationSaysIfAVoiceWasNotKept(t *testing.T) {
	person := talked("A", 0, 1000).with(func(m *Moment) { m.Talk.Microphone = true })
	s := &Session{Dir: t.TempDir(), Moments: []*Moment{person, talked("B", 0, 1000), {Text: "Prompt"}}}
	explains := func(index int, want string) {
		t.Helper()
		why, _ := s.Explain(index, "B")
		testbed.Equal(t, "the explanation", why, want)
	}
	explains(0, "Granted after 0 ms. B heard none of it. The voice was not recorded.")
	explains(1, "Granted after 0 ms.")
	explains(2, "Prompt")
	testbed.Write(t, filepath.Join(s.Dir, record.VoiceFile), "")
	explains(0, "Granted after 0 ms. B heard none of it.")
}

func TestALadderOnTheNetwork(t *testing.T) {
	s := sessionOf(t, `
		0.999 send A "message":"Before"
		1 press A
		1 send A "message":"Request"
		1.01 send A "message":"Elsewhere","call":"H"
		1.01 send B "message":"Request"
		1.02 receive - "peer":"B","message":"Request"
		1.02 receive - "peer":"A","message":"Request","call":"H"
		1.02 receive - "peer":"A","message":"Other"
		1.03 receive - "peer":"A","message":"Request"
		1.04 send - "peer":"B","message":"Deny"
		1.04 send - "peer":"A","message":"Deny"
		1.05 receive B "message":"Deny"
		1.08 receive A "message":"Deny"
		1.08 send A "message":"Ack"
		1.08 access A "outcome":"D","access_ms":80
		1.081 send A "message":"After"
		4.08 receive - "peer":"A","message":"Ack"`)
	testbed.Equal(t, "the ladder", s.Ladder(s.Moments[0]), []string{
		"    +0 ms  A ──Request──▶ server (took 30 ms)",
		"   +40 ms  server ──Deny──▶ A (took 40 ms)",
		"   +80 ms  A ──Ack──▶ all (never arrived)",
	})
}

func TestALadderOffTheNetwork(t *testing.T) {
	s := sessionOf(t, `
		1 press A
		1 send A "message":"Request"
		1.01 send A "message":"Request"
		1.02 receive B "peer":"A","message":"Request"
		1.03 receive C "peer":"A","message":"Request"
		1.05 receive B "peer":"A","message":"Request"
		1.06 send B "message":"Deny"
		1.07 receive C "peer":"B","message":"Deny"
		1.09 receive A "peer":"B","message":"Deny"
		1.09 access A "outcome":"D","access_ms":90`)
	testbed.Equal(t, "the ladder", s.Ladder(s.Moments[0]), []string{
		"    +0 ms  A ──Request──▶ all (took 20 ms)",
		"   +10 ms  A ──Request──▶ B (took 40 ms)",
		"   +60 ms  B ──Deny──▶ all (took 30 ms)",
	})
}

func TestALadderGoesOnAroundACutOff(t *testing.T) {
	for press, want := range map[string][]string{
		`4.7 press B`: {"    +0 ms  A ──Request──▶ all (never arrived)", " +3700 ms  B ──Pre-empt──▶ all (never arrived)"},
		"":            {"    +0 ms  A ──Request──▶ all (never arrived)"},
	} {
		s := sessionOf(t, `
			1 press A
			1 send A "message":"Request"
			1 access A "outcome":"I"
			1 talk A "spurt":1
			4.6 send A "message":"Before"
			`+press+`
			4.7 send B "message":"Pre-empt"
			4.8 send - "peer":"A","message":"Revoke"
			5 stop A "spurt":1,"text":"pre-empted"
			5.1 access B "outcome":"I","access_ms":400
			5.2 send A "message":"Release"
			5.201 send A "message":"After"`)
		want = append(want, " +3800 ms  server ──Revoke──▶ A (never arrived)", " +4200 ms  A ──Release──▶ all (never arrived)")
		testbed.Equal(t, "the ladder", s.Ladder(s.Moments[0]), want)
	}
	s := sessionOf(t, `
		1 press A
		1 send A "message":"Request"
		1.1 send A "message":"Ack"
		1.1 access A "outcome":"I","access_ms":100
		1.1 talk A "spurt":1
		1.15 stop A "spurt":1,"text":"pre-empted"`)
	testbed.Equal(t, "the rungs, each once, of a turn that was cut off at once", len(s.Ladder(s.Moments[0])), 2)
}
