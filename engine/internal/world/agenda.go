package world

import (
	"time"

	"ptt-tui/radio"
)

// agenda is the virtual clock: a 4-ary heap of tasks by time, and in order of scheduling within a time.
// It is written out because container/heap would box every entry.
type agenda struct {
	now     time.Duration
	entries []entry
	count   uint64
}

type entry struct {
	at    time.Duration
	order uint64
	task  radio.Task
}

func (e *entry) before(other *entry) bool {
	return e.at < other.at || e.at == other.at && e.order < other.order
}

// Now is the virtual time.
func (a *agenda) Now() time.Duration { return a.now }

// At schedules a task.
func (a *agenda) At(t time.Duration, task radio.Task) {
	a.count++
	e, i := entry{max(t, a.now), a.count, task}, len(a.entries)
	a.entries = append(a.entries, e)
	for ; i > 0 && e.before(&a.entries[(i-1)/4]); i = (i - 1) / 4 {
		a.entries[i] = a.entries[(i-1)/4]
	}
	a.entries[i] = e
}

type funcTask func()

func (f funcTask) Run() { f() }

// After calls do after d. With 0 it is how to act on an event, since a sink must not act at once.
func (a *agenda) After(d time.Duration, do func()) { a.At(a.now+d, funcTask(do)) }

// Next is the time of the next task, if there is one.
func (a *agenda) Next() (time.Duration, bool) {
	if len(a.entries) == 0 {
		return 0, false
	}
	return a.entries[0].at, true
}

// step runs the next task if it is due by t.
func (a *agenda) step(t time.Duration) bool {
	if len(a.entries) == 0 || a.entries[0].at > t {
		return false
	}
	first, n := a.entries[0], len(a.entries)-1
	last, i := a.entries[n], 0
	for {
		least := 4*i + 1
		if least >= n {
			break
		}
		for child, end := least+1, min(least+4, n); child < end; child++ {
			if a.entries[child].before(&a.entries[least]) {
				least = child
			}
		}
		if !a.entries[least].before(&last) {
			break
		}
		a.entries[i], i = a.entries[least], least
	}
	a.entries[i], a.entries[n] = last, entry{}
	a.entries, a.now = a.entries[:n], first.at
	first.task.Run()
	return true
}
