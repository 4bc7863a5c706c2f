package mcptt

import "time"

// Timers holds timer values and counter limits by the standard's names.
type Timers struct {
	Durations map[string]time.Duration
	Limits    map[string]int
}

// DefaultTimers gives every timer and counter at its default: the standard's where it has one, else
// that of NIST's ns-3 model. TFG2 is the refresh interval, TFG6 the longest call, and SIP_T1 and SIP_T2
// are RFC 3261's retransmission timers.
func DefaultTimers() Timers {
	const ms, s = time.Millisecond, time.Second
	return Timers{
		Durations: map[string]time.Duration{
			"T100": s, "T101": s, "T103": 4 * s, "T104": s, "T132": 2 * s,
			"T1": 4 * s, "T2": 30 * s, "T3": 3 * s, "T4": 30 * s, "T7": s, "T8": s, "T9": 5 * s,
			"T11": 4 * s, "T12": 30 * s, "T20": s,
			"T201": 40 * ms, "T203": 4 * s, "T204": 80 * ms, "T205": 80 * ms, "T206": 27 * s, "T207": 3 * s,
			"T230": 600 * s, "T233": 3 * s,
			"TFG1": 150 * ms, "TFG2": 10 * s, "TFG3": 40 * ms, "TFG4": 30 * s, "TFG5": 30 * s, "TFG6": 65535 * s,
			"TFG11": s, "TFG12": s, "TFG13": 255 * s, "TFG14": 255 * s,
			"TFB1": 300 * s, "TFB2": 3 * s, "TFB3": 30 * s,
			"TFP1": 40 * ms, "TFP2": 30 * s, "TFP3": 40 * ms, "TFP4": 40 * ms, "TFP5": 255 * s, "TFP6": 40 * ms,
			"TFP7": s, "TFP8": 180 * s,
			"TFE1": 30 * s, "TFE2": 5 * s,
			"SIP_T1": 500 * ms, "SIP_T2": 4 * s,
		},
		Limits: map[string]int{
			"C100": 3, "C101": 3, "C104": 3, "C7": 10, "C20": 3, "C201": 3, "C204": 3, "C205": 4,
			"CFG11": 5, "CFG12": 5, "CFP1": 3, "CFP3": 3, "CFP4": 3, "CFP6": 3,
		},
	}
}

var defaultTimers = DefaultTimers()

func (t Timers) duration(name string) time.Duration {
	if d, ok := t.Durations[name]; ok {
		return d
	}
	return defaultTimers.Durations[name]
}

func (t Timers) limit(name string) int {
	if n, ok := t.Limits[name]; ok {
		return n
	}
	return defaultTimers.Limits[name]
}

// node is what a client and a server have in common: a host, a configuration and a set of timers.
type node struct {
	host   Host
	config *Config
	timers []*timer
	// wakes holds the outstanding WakeAt times, earliest last. Media restarts timers 50 times a second;
	// a later deadline then costs nothing until an earlier wake-up finds it.
	wakes []time.Duration
}

func (n *node) wakeAt(t time.Duration) {
	if len(n.wakes) == 0 || t < n.wakes[len(n.wakes)-1] {
		n.wakes = append(n.wakes, t)
		n.host.WakeAt(t)
	}
}

// tick fires every timer that is due, earliest first.
func (n *node) tick() {
	now := n.host.Now()
	for len(n.wakes) > 0 && n.wakes[len(n.wakes)-1] <= now {
		n.wakes = n.wakes[:len(n.wakes)-1]
	}
	for {
		var next *timer
		for _, t := range n.timers {
			if t.running && (next == nil || t.deadline < next.deadline) {
				next = t
			}
		}
		if next == nil {
			return
		}
		if next.deadline > now {
			n.wakeAt(next.deadline)
			return
		}
		next.running = false
		next.expired()
	}
}

type timer struct {
	node     *node
	value    time.Duration
	deadline time.Duration
	running  bool
	expired  func()
}

func (n *node) timer(name string, expired func()) *timer {
	t := &timer{node: n, value: n.config.Timers.duration(name), expired: expired}
	n.timers = append(n.timers, t)
	return t
}

func (t *timer) start() { t.startFor(t.value) }

func (t *timer) startFor(d time.Duration) {
	t.running, t.deadline = true, t.node.host.Now()+max(d, 0)
	t.node.wakeAt(t.deadline)
}

func (t *timer) startUnlessRunning() {
	if !t.running {
		t.start()
	}
}

// left is the time to expiry, or the full value for a timer that has not started.
func (t *timer) left() time.Duration {
	if !t.running {
		return t.value
	}
	return t.deadline - t.node.host.Now()
}

func stop(timers ...*timer) {
	for _, t := range timers {
		t.running = false
	}
}

// repeater is a timer with its counter: it sends, repeats up to the limit, and then gives up.
type repeater struct {
	*timer
	count, limit int
	send         func()
}

func (n *node) repeater(timerName, counterName string, send, giveUp func()) *repeater {
	r := &repeater{limit: n.config.Timers.limit(counterName), send: send}
	r.timer = n.timer(timerName, func() {
		if r.count >= r.limit {
			giveUp()
			return
		}
		r.count++
		r.start()
		send()
	})
	return r
}

// begin sends for the first time.
func (r *repeater) begin() {
	r.recount()
	r.send()
}

// recount sets the counter to 1 and restarts the timer, sending nothing.
func (r *repeater) recount() {
	r.count = 1
	r.start()
}

// echoes is how often urgent off-network news is repeated, and echoEvery how many times TFG3 apart.
const (
	echoes    = 4
	echoEvery = 3
)

// echo makes a repeater for urgent off-network news.
//
// Departure: the standard sends it once, and again only seconds later. A radio that is talking misses about one
// message in six, being deaf while it sends.
func (n *node) echo(send func()) *repeater {
	r := n.repeater("TFG3", "", send, nothing)
	r.value, r.limit = echoEvery*r.value, 1+echoes
	return r
}

func nothing() {}

type state string

const startStop state = "Start-stop"

// machine is a state with a name, so that its changes can be traced.
type machine struct {
	host  Host
	name  string
	peer  uint32
	state state
}

func (m *machine) enter(next state) {
	if previous := m.state; next != previous {
		m.state = next
		m.host.Notify(Notice{Kind: StateChanged, Peer: m.peer, Machine: m.name, From: string(previous), To: string(next)})
	}
}
