package mcptt

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"
)

// storm is a seeded run of random inputs over a slow and lossy network, with the rules checked throughout.
type storm struct {
	*rig
	t       *rapid.T
	config  Config
	loss    float64
	open    map[*station]bool // a press awaits its outcome
	arrived map[claim]int     // order of entry to the server's queue, at the present rank
	entries int
	sends   int
}

func newStorm(t *rapid.T, offNetwork bool) *storm {
	s := &storm{t: t, open: map[*station]bool{}, arrived: map[claim]int{}}
	flag := func(name string) bool { return rapid.Bool().Draw(t, name) }
	s.config = Config{
		OffNetwork: offNetwork, Kind: rapid.SampledFrom([]Kind{GroupCall, GroupCall, BroadcastCall, PrivateCall}).Draw(t, "kind"),
		Queueing: flag("queueing"), KeepPlace: flag("keep place"), DualFloor: flag("dual"), Acknowledge: flag("acks"),
		CutIn: flag("cut") && flag("in"), AskUser: flag("ask"), Confirm: flag("confirm"), QueueLimit: rapid.IntRange(0, 3).Draw(t, "limit"),
		Timers: Timers{Durations: map[string]time.Duration{"TFG6": 5 * time.Minute}},
	}
	users := 2
	if s.config.Kind != PrivateCall {
		users = rapid.IntRange(1, 5).Draw(t, "users")
	}
	for i := range users {
		s.config.Users = append(s.config.Users, testUser(i, rapid.Uint8Range(1, 3).Draw(t, "priority")))
	}
	// A gate that now and then refuses, or makes a request wait.
	s.config.Gate = func(uint32) (bool, Cause) {
		draw := s.random.Float64()
		if draw < 0.1 {
			s.at(s.now+time.Second, s.server.server.Reconsider)
		}
		if draw > 0.95 {
			return false, "not now"
		}
		return draw < 0.1, ""
	}
	s.rig = newRig(t, s.config, rapid.Uint64().Draw(t, "seed"))
	s.loss = rapid.SampledFrom([]float64{0, 0.05, 0.3}).Draw(t, "loss")
	longest := rapid.SampledFrom([]float64{10, 80, 400}).Draw(t, "delay") * float64(time.Millisecond)
	s.route = func(*station, *station, string) (time.Duration, bool) {
		return time.Duration(s.random.Float64() * longest), s.random.Float64() < s.loss
	}
	s.onNotice, s.onForward = s.noticed, s.forwarded
	s.onSend = func(*station, uint32, Message) {
		s.sends++
		s.checkQueues()
	}
	return s
}

func (s *storm) noticed(at *station, n Notice) {
	if n.Kind >= Granted && n.Kind <= Abandoned {
		if !s.open[at] {
			s.t.Fatalf("%s got outcome %s with no press open", at.name, noticeWords[n.Kind])
		}
		s.open[at] = false
	}
}

// forwarded checks that the server passes on only the voice of the one user it granted, or of two under dual floor.
func (s *storm) forwarded(talker *station) {
	server := s.server.server
	if !server.offer.Media.Floor {
		return
	}
	var permitted []uint32
	for _, l := range server.legs {
		if l.towards.state == uPermitted || l.towards.state == uPendingRevoke {
			permitted = append(permitted, l.user.SSRC)
		}
	}
	most := 1
	if server.floor.dual.talker != nil && s.config.DualFloor {
		most = 2
	}
	if len(permitted) > most || !slices.Contains(permitted, talker.ssrc) {
		s.t.Fatalf("at %v the server forwards %s while %v are permitted", s.now, talker.name, permitted)
	}
}

func (s *storm) checkQueues() {
	if s.server == nil {
		for _, u := range s.users {
			s.checkOrder(u.client.floor.(*offFloor).queue, nil)
		}
		return
	}
	q := s.server.server.floor.queue
	for c := range s.arrived {
		if !slices.Contains(q, c) {
			delete(s.arrived, c)
		}
	}
	for _, c := range q {
		if s.arrived[c] == 0 {
			s.entries++
			s.arrived[c] = s.entries
		}
	}
	s.checkOrder(q, s.arrived)
}

func (s *storm) checkOrder(q queue, arrived map[claim]int) {
	for i := 1; i < len(q); i++ {
		ahead, behind := q[i-1], q[i]
		if behind.outranks(ahead) || !ahead.outranks(behind) && arrived[ahead] > arrived[behind] || q.position(behind.ssrc) != i+1 {
			s.t.Fatalf("queue out of order: %+v", q)
		}
	}
}

func (s *storm) step() {
	u := rapid.SampledFrom(s.users).Draw(s.t, "user")
	c := u.client
	switch action := rapid.IntRange(0, 19).Draw(s.t, "action"); {
	case action < 7:
		s.open[u] = s.open[u] || !c.talking
		c.Press()
	case action < 12:
		c.Release()
	default:
		yes := rapid.Bool().Draw(s.t, "yes")
		upgrade := ImminentPeril
		if yes {
			upgrade = Emergency
		}
		[]func(){
			c.Leave, c.AskPosition, c.Withdraw, func() { c.Answer(yes) }, func() { c.Alert(yes) },
			func() { c.Call(CallOptions{ManualAnswer: yes && s.config.Kind == PrivateCall}) },
			func() { c.SetType(Normal) },
			func() { c.SetType(upgrade) },
		}[action-12]()
	}
	s.wait(rapid.SampledFrom([]time.Duration{0, 5, 30, 120, 600, 3000}).Draw(s.t, "wait") * time.Millisecond)
}

// finish leaves every button as it is: even a press that is never let go must get its outcome.
func (s *storm) finish() {
	for _, u := range s.users {
		u.client.Alert(false)
	}
	s.wait(20 * time.Minute)
	for _, u := range s.users {
		if s.open[u] {
			s.t.Fatalf("%s's press has no outcome: %s", u.name, describe(u.client))
		}
		u.client.Release()
	}
	for _, u := range s.users { // on-network an emergency stays until it is cleared
		s.wait(time.Minute)
		u.client.SetType(Normal)
	}
	s.wait(20 * time.Minute)
	before := s.sends
	s.wait(48 * time.Hour)
	if s.sends != before {
		s.t.Fatalf("%d messages after the machines should have come to rest", s.sends-before)
	}
	for _, u := range s.users {
		// A client whose every BYE was lost stays in the call, but quietly.
		if c := u.client; c.talking || c.call.status() != noCall && s.loss == 0 {
			s.t.Fatalf("%s is not at rest: %s", u.name, describe(c))
		}
	}
}

func describe(c *Client) string { return fmt.Sprintf("call %+v, floor %+v", c.call, c.floor) }

func runStorm(t *rapid.T, offNetwork bool) {
	s := newStorm(t, offNetwork)
	for range rapid.IntRange(1, 120).Draw(t, "steps") {
		s.step()
	}
	s.finish()
}

func TestOnNetworkRulesHold(t *testing.T)  { rapid.Check(t, func(t *rapid.T) { runStorm(t, false) }) }
func TestOffNetworkRulesHold(t *testing.T) { rapid.Check(t, func(t *rapid.T) { runStorm(t, true) }) }
