package room

import (
	"errors"
	"slices"
	"strconv"
	"time"

	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/run/fault"
	"ptt-tui/engine/internal/vocab/action"
)

func (r *Room) run() {
	defer r.close()
	defer fault.Catch(func(err error) { r.err = errors.Join(err, r.folder.Close(nil)) })
	r.awaitSound()
	r.clock.last = time.Now()
	for _, s := range r.seats {
		s.facts.Started = r.clock.last
	}
	alarm := time.NewTimer(0)
	for !r.world.Over() {
		select {
		case <-alarm.C:
			r.turn(nil)
		case order := <-r.orders:
			r.turn(order)
		case <-r.stopping:
			for len(r.orders) > 0 {
				r.turn(<-r.orders)
			}
			r.turn(func() { r.world.EndAt(r.world.Now()) })
		}
		alarm.Reset(r.sleep())
	}
	r.finish()
}

func (r *Room) awaitSound() {
	limit := time.After(soundWait)
	for _, person := range r.options.People {
		select {
		case <-person.Sound.Ready():
		case <-limit:
			return
		case <-r.stopping:
			return
		}
	}
}

// sleep is how long the loop may wait. While someone awaits the floor it wakes for every event, to sound the permit
// tone on time. Waking costs more than all else that it does, so at other times it keeps to its tick.
func (r *Room) sleep() time.Duration {
	const least = 100 * time.Microsecond
	next, due := r.world.Next()
	if due && !r.clock.paused && slices.ContainsFunc(r.seats, (*Seat).awaitingFloor) {
		return max(least, min(tick, next-r.clock.now))
	}
	return tick
}

// turn brings the world, the sound, the screens and the disk up to the present.
func (r *Room) turn(order func()) {
	for _, s := range r.seats {
		s.headset.attach()
	}
	r.noticeMicrophones()
	r.world.AdvanceTo(r.clock.read())
	if order != nil {
		order()
	}
	// Every microphone comes first, since any earpiece may need its sound.
	for _, s := range r.seats {
		s.headset.listen()
	}
	for _, s := range r.seats {
		s.headset.play()
		if order != nil || s.board.urgent || time.Since(s.published) >= refresh {
			s.publish()
		}
	}
	if time.Since(r.flushed) >= flushEvery {
		r.flush()
	}
}

func (r *Room) flush() {
	r.flushed = time.Now()
	for _, s := range r.seats {
		s.headset.inspect()
	}
	r.folder.Flush()
	if err := r.folder.Err(); err != nil && !r.diskFault {
		r.diskFault = true
		for _, s := range r.seats {
			s.board.unsaved = true
		}
		r.seats[0].warn(err.Error())
	}
}

// pause stops or starts the clock for everyone.
func (r *Room) pause(by *Seat, on bool) {
	if on == r.clock.paused {
		return
	}
	for _, s := range r.seats {
		if on {
			s.letGo()
		}
	}
	by.note(action.Paused, strconv.FormatBool(on))
	r.clock.pause(on)
	for _, s := range r.seats {
		if on {
			s.headset.rest()
		}
	}
}

func (r *Room) finish() {
	for _, s := range r.seats {
		s.headset.inspect()
		s.headset.rest()
	}
	r.world.Finish()
	summaries := r.director.Summaries(r.collector)
	for i, s := range r.seats {
		s.summary = summaries[i]
		s.summary.Program, s.summary.Live = r.options.Program, &s.facts
	}
	r.err = r.folder.Close(stats.Together(summaries))
}

func (r *Room) close() {
	close(r.done)
	for _, s := range r.seats {
		close(s.changed)
	}
}
