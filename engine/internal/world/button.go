package world

import (
	"errors"
	"time"

	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/mcptt"
)

// buttons turns presses into requests for the floor, and holds simulated members' buttons for them.
type buttons struct {
	world    *World
	silenced bool // the pushers stay off the air
}

// keying is what a member is doing with their button.
type keying struct {
	press   *press
	backlog []func() // scripted lines that wait for the last to end
}

// press is one push of a member's button, and what a simulated member means to do with it.
type press struct {
	participant *participant
	// words are spoken from the grant, and the button let go at their end.
	words *setup.Words
	// until is when a timed press ends; 0 leaves it to someone else.
	until time.Duration
	// steady presses are held whatever the floor does. Others are let go when refused or cut off.
	steady bool
	// lengthAfterWait, if set, keeps a press down past its time while it is queued, and gives its length from the grant.
	lengthAfterWait func() time.Duration
	overtime        bool
	delayed         bool // the client has yet to hear of it
	scripted        bool
	done            func()

	grants    int
	rollCall  bool // it waits for a confirmed call's members, not in the queue
	timedOut  bool // the talk-time limit has ended it
	insisting bool
	renewedAt time.Duration
}

// push presses a member's button, letting go of any earlier press first.
func (b *buttons) push(pr *press) {
	m := pr.participant.member
	if m.press != nil {
		b.lift(m.press)
	}
	if pr.participant.call.Kind == mcptt.GroupCall && !pr.participant.present() { // it has changed while the line waited its turn
		pr.participant = pr.participant.group().route()
	}
	m.press = pr
	b.request(pr, false)
	b.insist(pr)
}

// request is the radio acting on its button.
func (b *buttons) request(pr *press, renewed bool) {
	w := b.world
	p, m := pr.participant, pr.participant.member
	w.emit(&event.Pressed{Head: p.head(), Priority: int(p.ownRank().priority), Type: p.urgency(), Renewed: renewed})
	if !p.asking {
		p.asking, p.pressedAt = true, w.now
	}
	pr.delayed = true
	delay := w.Scenario.AccessDelay + max(0, m.gapUntil-w.now)
	if m.Gateway != nil {
		delay += m.Gateway.Access
	}
	if delay == 0 || p.barred() != "" {
		p.act(pr)
		return
	}
	asked := p.pressedAt
	w.After(delay, func() {
		if m.press == pr && pr.participant == p && pr.delayed && p.asking && p.pressedAt == asked {
			p.act(pr)
		}
	})
}

// act passes a press on, once the radio's own delays are over.
func (p *participant) act(pr *press) {
	if cause := p.barred(); cause != "" {
		p.Notify(mcptt.Notice{Kind: mcptt.Failed, Cause: cause})
		return
	}
	p.left = false
	p.world.emergencies.underAlert(p)
	if !p.queued && p.needsRollCall() {
		p.callRoll(pr)
	} else {
		p.submit(pr)
	}
}

func (p *participant) submit(pr *press) {
	pr.delayed = false
	rank, call := p.world.emergencies.prepare(p)
	p.client.SetUrgency(rank, call)
	p.client.Press()
}

// urgency is the type of call that a press would make.
func (p *participant) urgency() mcptt.CallType {
	_, t := p.world.emergencies.prepare(p)
	return max(t, p.ownRank().urgency)
}

// hold is push, and a release after d.
func (b *buttons) hold(pr *press, d time.Duration) {
	pr.until = b.world.now + d
	b.push(pr)
	b.world.After(d, func() {
		pr.overtime = pr.lengthAfterWait != nil && pr.participant.queued
		if !pr.overtime {
			b.lift(pr)
		}
	})
}

// lift lets a press go, unless it is over already.
func (b *buttons) lift(pr *press) {
	if pr == nil || pr.participant.member.press != pr {
		return
	}
	p, m := pr.participant, pr.participant.member
	m.press = nil
	b.world.emit(&event.Released{Head: p.head()})
	if p.spurt != nil {
		p.spurt.stop("", nil)
	}
	if pr.steady {
		p.client.Release()
	} else {
		p.client.Withdraw() // nobody would be there to take a kept place
	}
	keepsPlace := p.queued && p.call.on.KeepPlace && pr.steady && !pr.rollCall
	if pr.delayed && !keepsPlace {
		p.Notify(mcptt.Notice{Kind: mcptt.Abandoned})
	}
	if pr.done != nil {
		pr.done()
	}
	if len(m.backlog) > 0 {
		b.world.After(linePause, m.nextLine)
	}
}

// linePause is the pause between two scripted lines of one member.
const linePause = 300 * time.Millisecond

func (m *member) nextLine() {
	if len(m.backlog) > 0 && (m.press == nil || !m.press.scripted) {
		line := m.backlog[0]
		m.backlog = m.backlog[1:]
		line()
	}
}

// refuse makes a simulated member let go when the floor is refused, or taken away after so much was spoken.
// Someone behind a gateway cannot be stopped: the rest of what they say goes to the dispatchers.
func (p *participant) refuse(spoken time.Duration, cause mcptt.Cause) {
	pr, w := p.member.press, p.world
	if pr == nil || pr.participant != p {
		return
	}
	pr.timedOut = cause == mcptt.TalkedTooLong
	switch {
	case p.member.Gateway != nil && !pr.delayed:
		w.After(0, func() {
			if p.member.press == pr && pr.participant == p && p.spurt == nil && !p.asking {
				stray := &event.Spurt{Stray: true, Planned: w.buttons.plan(pr)}
				if pr.words != nil {
					stray.Skip, stray.Planned = spoken, max(0, stray.Planned-spoken)
				}
				p.startSpurt(stray)
			}
		})
	case !pr.steady:
		w.After(0, func() {
			w.buttons.insist(pr)
			if pr.participant == p && !p.asking && (!pr.insisting || pr.timedOut) {
				w.buttons.lift(pr)
			}
		})
	default:
		w.After(0, func() { w.buttons.insist(pr) })
	}
}

// plan says for how long a member who has just been granted the floor will talk, or gives 0 if that is
// up to someone else.
func (b *buttons) plan(pr *press) time.Duration {
	w := b.world
	var length time.Duration
	switch {
	case pr.words != nil:
		length = pr.words.Length + w.Scenario.Codec.Delay
	case pr.overtime:
		length = pr.lengthAfterWait()
	default:
		return max(0, pr.until-w.now)
	}
	pr.grants++
	grant := pr.grants
	w.After(length, func() {
		// A line that was cut short and is being asked for again will be said from its beginning.
		if pr.grants == grant && !pr.participant.asking && (pr.participant.spurt != nil || !pr.insisting) {
			b.lift(pr)
		}
	})
	return length
}

// press is a person's press, or a script's, which is held until it is released.
func (b *buttons) press(p *participant) {
	if m := p.member; m.press == nil || !m.press.steady {
		b.push(&press{participant: p, steady: true, scripted: true})
	}
}

// withdraw lets go, and gives up even a kept place in the queue of one call.
func (b *buttons) withdraw(p *participant) {
	b.lift(p.member.press)
	p.client.Withdraw()
}

func (p *participant) askPosition() error {
	if !p.queued {
		return errors.New("not in the queue")
	}
	p.client.AskPosition()
	return nil
}
