package room

import (
	"fmt"
	"strings"

	"ptt-tui/engine/internal/observe/narrate"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/world"
	"ptt-tui/engine/view"
	"ptt-tui/mcptt"
)

// console is the whole incident, as a dispatcher sees it.
func (b *board) console() *view.Console {
	w, c := b.world, new(view.Console)
	for _, call := range w.Calls() {
		if call.Kind == mcptt.GroupCall && !call.Closed {
			c.Groups = append(c.Groups, b.groupRow(call))
		}
	}
	for _, d := range b.declared {
		c.Attention = append(c.Attention, narrate.Shout(d.callType)+": "+d.member.Identity()+" in "+d.call.Name)
	}
	for _, m := range w.Members() {
		if in := b.alerts[m]; in != nil {
			c.Attention = append(c.Attention, "ALERT: "+m.Identity()+" in "+in.Name)
		}
		if where := m.Whereabouts(); where != "" || m.Status.Inhibited || !m.Home().Place(m).Link.Networked() {
			c.Locations = append(c.Locations, b.locate(m))
		}
	}
	for _, r := range w.Requests() {
		when := stats.Clock(r.At.Seconds())
		if r.For == world.HigherPriority {
			c.Attention = append(c.Attention, fmt.Sprintf("%s %s asks for priority %d", when, r.From.Name, r.Priority))
		} else if r.To == b.you {
			c.Attention = append(c.Attention, fmt.Sprintf("%s %s asks to be called back", when, r.From.Name))
		}
	}
	return c
}

func (b *board) locate(m *event.Member) string {
	facts := []string{m.Whereabouts()}
	if link := m.Home().Place(m).Link; link != field.OnNetwork {
		facts = append(facts, narrate.Link(link))
	}
	if m.Status.Inhibited {
		facts = append(facts, "inhibited")
	}
	return m.Name + ": " + strings.TrimPrefix(strings.Join(facts, ", "), ", ")
}

func (b *board) groupRow(call *event.Call) view.Group {
	row, waiting := view.Group{Name: call.Name, Selected: call == b.you.Selected(), Activity: "quiet"}, 0
	var marks []string
	if patch := b.world.PatchOf(call); patch != nil {
		marks = append(marks, "patched")
	}
	urgency := ""
	for _, m := range call.Members {
		st := b.of(call, m)
		if call.Place(m).Affiliated {
			row.Members++
		}
		if st.callType != mcptt.Normal {
			urgency = strings.ToUpper(st.callType.String())
		}
		switch st.state {
		case view.Talk:
			row.Activity, row.Busy = m.Identity(), true
		case view.Queued:
			waiting++
		}
	}
	if waiting > 0 {
		marks = append(marks, fmt.Sprint(waiting, " queued"))
	}
	row.Urgent = urgency != ""
	if row.Urgent {
		marks = append([]string{urgency}, marks...)
	}
	if rank, _ := b.you.Attention(call); !call.Has(b.you) || rank == 0 {
		marks = append(marks, "not heard")
	}
	row.Notes = strings.Join(marks, ", ")
	return row
}
