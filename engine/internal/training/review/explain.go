package review

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"strings"
	"time"

	"ptt-tui/engine/internal/observe/narrate"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/view"
	"ptt-tui/mcptt"
)

// Headline says in a few words what a moment was.
func (m *Moment) Headline() string {
	switch t := m.Talk; {
	case m.Text != "":
		return m.Text
	case m.Outcome == "":
		return "pressed"
	case t == nil && m.Cause != "":
		return narrate.Outcome(event.Outcome(m.Outcome[0])) + ": " + m.Cause
	case t == nil:
		return narrate.Outcome(event.Outcome(m.Outcome[0]))
	}
	text := fmt.Sprintf("talked %.1f s", (m.Talk.End - m.Talk.Start).Seconds())
	if m.Position > 0 {
		text = "queued, then " + text
	}
	if m.Talk.CutOff != "" {
		text += ", cut off"
	}
	if m.Talk.Say != "" && !m.Talk.Microphone {
		text += ": “" + m.Talk.Say + "”"
	}
	return text
}

func (m *Moment) rank() string {
	if m.Urgency != "" {
		return fmt.Sprintf("an %s call at priority %d", m.Urgency, m.Priority)
	}
	return fmt.Sprint("priority ", m.Priority)
}

// rival finds the other press that decided this one's fate between two times: the talker, or else the
// last to have asked.
func (s *Session) rival(m *Moment, from, to time.Duration, talking bool) (found *Moment) {
	end := sort.Search(len(s.Moments), func(i int) bool { return s.Moments[i].At > to })
	for _, other := range s.Moments[max(0, end-200):end] {
		if other == m || other.Call != m.Call || other.Text != "" || other.Who == m.Who {
			continue
		}
		if t := other.Talk; talking && t != nil && t.Start <= to+time.Second && t.End >= from && found == nil {
			found = other
		} else if !talking && other.At+other.Access >= from && other.Outcome != "D" && (found == nil || other.Priority >= found.Priority) {
			found = other
		}
	}
	return found
}

// Why explains a press in plain words.
func (s *Session) Why(m *Moment) string {
	if m.Text != "" {
		return ""
	}
	who, holder := m.Who, s.rival(m, m.At-time.Second/4, m.At+m.Access, true)
	busy := "Someone else had the floor."
	if holder != nil {
		busy = fmt.Sprintf("%s had the floor with %s; %s had %s.", holder.Who, holder.rank(), who, m.rank())
	}
	var text string
	switch {
	case m.Outcome == "":
		text = "The session ended before this press was answered."
	case m.Outcome == "A":
		text = fmt.Sprintf("%s let go after %s, before being given the floor.", who, narrate.Millis(m.Access))
	case m.Outcome == "D" && strings.Contains(m.Cause, "has the floor"):
		text = "Denied. " + busy + " Only one's own emergency, a dispatcher's role or a higher priority pre-empts, in that order, and there was no queue to wait in."
	case m.Outcome == "D" || m.Outcome == "F":
		text = fmt.Sprintf("Not granted, after %s: %s.", narrate.Millis(m.Access), m.Cause)
	case m.Position > 0 && holder != nil:
		text = fmt.Sprintf("Queued at position %d, and granted after %s. %s", m.Position, narrate.Millis(m.Access), busy)
	case m.Position > 0:
		text = fmt.Sprintf("Queued at position %d until the network could take the call, and granted after %s.", m.Position, narrate.Millis(m.Access))
	default:
		text = fmt.Sprintf("Granted after %s.", narrate.Millis(m.Access))
	}
	return text + s.whyCutOff(m)
}

func (s *Session) whyCutOff(m *Moment) string {
	switch t := m.Talk; {
	case t == nil || t.CutOff == "":
		return ""
	case t.CutOff == string(mcptt.TalkedTooLong):
		return " Cut off at the talk-time limit, which keeps a stuck button from blocking the channel."
	case t.CutOff == string(mcptt.PreEmpted):
		if by := s.rival(m, t.End, t.End, false); by != nil {
			return fmt.Sprintf(" Cut off because %s pressed with %s, which outranks %s.", by.Who, by.rank(), m.rank())
		}
	}
	return " Cut off: " + m.Talk.CutOff + "."
}

// Reception says how a listener got a moment's speech.
func (m *Moment) Reception(listener string) string {
	if m.Talk == nil || listener == m.Who {
		return ""
	}
	h := m.Talk.Heard[listener]
	if h == nil {
		return listener + " heard none of it" + because(m.Talk.Unheard[listener])
	}
	text := fmt.Sprintf("%s heard it %.0f ms late", listener, h.MouthToEar)
	if h.LostStart+h.LostEnd == 0 && h.LostFrames == 0 {
		return text + ", whole."
	}
	return text + fmt.Sprintf("; lost: %.0f ms at the start, %.0f ms at the end, %d frames", h.LostStart, h.LostEnd, h.LostFrames) + because(h.Cause)
}

// because ends a sentence with a cause, if one is known.
func because(cause string) string {
	if cause == "" {
		return "."
	}
	return " (" + cause + ")."
}

// Ladder lists the messages behind a press: up to its outcome, and around a cut-off.
func (s *Session) Ladder(m *Moment) []string {
	if m.Text != "" {
		return nil
	}
	rungs := s.rungs(m, m.Who, m.At, m.At+m.Access)
	if t := m.Talk; t != nil && t.CutOff != "" {
		other, from := m.Who, t.End-time.Second/5
		if by := s.rival(m, t.End, t.End, false); by != nil {
			other, from = by.Who, by.At
		}
		rungs = append(rungs, s.rungs(m, other, max(from, m.At+m.Access+1), t.End+time.Second/5)...)
	}
	return rungs
}

// transitLimit is the longest that a message is looked for at its receiver.
const transitLimit = 3 * time.Second

func (s *Session) rungs(m *Moment, other string, from, to time.Duration) (rungs []string) {
	name := func(who string) string { return cmp.Or(who, "server") }
	ours := func(who string) bool { return who == m.Who || who == other }
	first := sort.Search(len(s.messages), func(i int) bool { return s.messages[i].at >= from })
	taken := map[int]bool{}
	for i := first; i < len(s.messages) && s.messages[i].at <= to; i++ {
		sent := s.messages[i]
		if !sent.sent || sent.call != m.Call || sent.who == "" && !ours(sent.peer) {
			continue
		}
		var receivers []string
		fate := "never arrived"
		for j := i + 1; j < len(s.messages) && s.messages[j].at < sent.at+transitLimit; j++ {
			got := s.messages[j]
			if !got.sent && !taken[j] && got.call == sent.call && got.name == sent.name && got.peer == sent.who &&
				(sent.who != "" || got.who == sent.peer) && !slices.Contains(receivers, name(got.who)) {
				taken[j] = true
				receivers = append(receivers, name(got.who))
				if len(receivers) == 1 || got.who == m.Who {
					fate = "took " + narrate.Millis(got.at-sent.at)
				}
			}
		}
		if !ours(sent.who) && sent.who != "" && !slices.Contains(receivers, m.Who) {
			continue
		}
		target := cmp.Or(sent.peer, "all")
		if len(receivers) == 1 {
			target = receivers[0]
		}
		rungs = append(rungs, fmt.Sprintf("%+6d ms  %s ──%s──▶ %s (%s)", (sent.at-m.At).Round(time.Millisecond).Milliseconds(), name(sent.who), sent.name, target, fate))
	}
	return rungs
}

// Turns is a member's timeline.
func (s *Session) Turns(member string) (turns []view.Turn) {
	for _, m := range s.Moments {
		if m.Who != member || m.Text != "" {
			continue
		}
		decided := m.At + m.Access
		turns = append(turns, view.Turn{From: m.At, To: decided, State: view.Requesting})
		if m.Position > 0 {
			turns = append(turns, view.Turn{From: m.Queued, To: max(m.Queued, decided), State: view.Queued})
		}
		if m.Outcome == "D" || m.Outcome == "F" {
			turns = append(turns, view.Turn{From: decided, To: decided, State: view.Denied})
		}
		if t := m.Talk; t != nil {
			turns = append(turns, view.Turn{From: t.Start, To: t.End, State: view.Talk})
			if t.CutOff != "" {
				turns = append(turns, view.Turn{From: t.End, To: t.End, State: view.PreEmpted})
			}
		}
	}
	return turns
}
