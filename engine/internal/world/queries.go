package world

import (
	"time"

	"ptt-tui/engine/internal/vocab/event"
)

// What screens and scripts may ask of the world. Members and calls answer for themselves.

// Member finds a member by exact name, or gives nil.
func (w *World) Member(name string) *event.Member { return w.byName[name].public() }

// Members lists everyone, in the scenario's order.
func (w *World) Members() []*event.Member { return convert(w.members, (*member).public) }

// Calls lists those that there are now, with the groups' own first.
func (w *World) Calls() []*event.Call { return convert(w.calls.list, (*call).public) }

// Groups lists the calls of the scenario's groups.
func (w *World) Groups() []*event.Call { return convert(w.calls.groups(), (*call).public) }

// PatchOf is the patch that a group is in, or nil.
func (w *World) PatchOf(group *event.Call) *event.Call {
	return w.dispatch.patchOf(inner(group)).public()
}

// AdHocGroup is the call into which members have been regrouped, or nil.
func (w *World) AdHocGroup() *event.Call { return w.dispatch.adHocGroup().public() }

// Requests lists what members are waiting for others to do, oldest first.
func (w *World) Requests() []Request { return w.dispatch.requests }

// ExtraDelay is what is added to mouth-to-ear at present.
func (w *World) ExtraDelay() time.Duration { return w.spurts.extraDelay }

// Cell gives the load of the cell's other users, and whether members have priority over them.
func (w *World) Cell() (load float64, priority bool) { return w.routes.load, w.routes.cellPriority }

func convert[From, To any](list []From, each func(From) To) []To {
	converted := make([]To, len(list))
	for i, item := range list {
		converted[i] = each(item)
	}
	return converted
}
