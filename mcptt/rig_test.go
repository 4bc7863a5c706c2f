package mcptt

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"time"
)

// reporter is what the rig needs of testing.T and rapid.T.
type reporter interface {
	Helper()
	Fatalf(format string, args ...any)
}

// rig is a few clients, and on-network their server, on a network that the test controls.
// Every message crosses it as bytes.
type rig struct {
	t      reporter
	now    time.Duration
	agenda []job
	random *rand.Rand
	server *station
	users  []*station

	// route gives a packet's delay, or loses it. An empty name is RTP.
	route     func(from, to *station, name string) (delay time.Duration, lost bool)
	onSend    func(from *station, to uint32, m Message)
	onNotice  func(at *station, n Notice)
	onForward func(talker *station)
	onPlay    func(listener, talker *station)
}

type job struct {
	at time.Duration
	do func()
}

// station is the Host of one client or of the server.
type station struct {
	rig    *rig
	name   string
	ssrc   uint32
	config *Config
	client *Client
	server *Server

	muted   bool
	spurt   int
	arrival map[*station]time.Duration // the last one, to keep packets in order
}

func newRig(t reporter, config Config, seed uint64) *rig {
	r := &rig{t: t, random: rand.New(rand.NewPCG(seed, 1))}
	r.onSend, r.onNotice, r.onForward = func(*station, uint32, Message) {}, func(*station, Notice) {}, func(*station) {}
	r.onPlay = func(_, _ *station) {}
	config.URI, config.Address, config.Codec = "sip:group@test", "10.1.0.1", "AMR-WB/16000"
	add := func(name string, ssrc uint32) *station {
		own := config
		return &station{rig: r, name: name, ssrc: ssrc, config: &own, arrival: map[*station]time.Duration{}}
	}
	for _, user := range config.Users {
		s := add(string(rune('A'+user.SSRC-1)), user.SSRC)
		s.client = NewClient(s.config, user, s)
		r.users = append(r.users, s)
	}
	if !config.OffNetwork {
		r.server = add("server", 0)
		r.server.server = NewServer(r.server.config, r.server)
	}
	return r
}

func testUser(index int, priority uint8) User {
	return User{SSRC: uint32(index + 1), URI: fmt.Sprintf("sip:%c@test", 'a'+index), Address: fmt.Sprintf("10.0.0.%d", index+1), Priority: priority}
}

func (r *rig) at(t time.Duration, do func()) {
	i, _ := slices.BinarySearchFunc(r.agenda, t, func(j job, t time.Duration) int {
		if j.at <= t {
			return -1
		}
		return 1
	})
	r.agenda = slices.Insert(r.agenda, i, job{t, do})
}

func (r *rig) wait(d time.Duration) {
	end := r.now + d
	for len(r.agenda) > 0 && r.agenda[0].at <= end {
		next := r.agenda[0]
		r.agenda, r.now = r.agenda[1:], next.at
		next.do()
	}
	r.now = end
}

func (s *station) Now() time.Duration { return s.rig.now }
func (s *station) Random() float64    { return s.rig.random.Float64() }

func (s *station) WakeAt(t time.Duration) {
	s.rig.at(t, func() {
		if s.server != nil {
			s.server.Tick()
		} else {
			s.client.Tick()
		}
	})
}

func (s *station) Notify(n Notice) {
	if n.Kind == Granted {
		s.spurt++
		spurt := s.spurt
		s.rig.at(s.rig.now, func() { s.speak(spurt) })
	}
	s.rig.onNotice(s, n)
}

func (s *station) Send(to uint32, m Message) {
	r := s.rig
	data, err := m.MarshalBinary()
	if err != nil {
		r.t.Fatalf("%s cannot encode %s: %v", s.name, m.Name(), err)
	}
	decoded, err := Parse(m.Port(), data)
	if err != nil || len(decoded) != 1 || !reflect.DeepEqual(decoded[0], m) {
		r.t.Fatalf("%s changed on the wire (%v):\nsent %+v\n got %+v\n%q", m.Name(), err, m, decoded, data)
	}
	r.onSend(s, to, m)
	s.transmit(to, m.Name(), func(peer *station) {
		if peer.server != nil {
			peer.server.Receive(s.ssrc, decoded[0])
		} else {
			peer.client.Receive(decoded[0])
		}
	})
}

func (s *station) transmit(to uint32, name string, arrive func(*station)) {
	r := s.rig
	peers := r.users
	if to != 0 {
		peers = r.users[to-1 : to]
	} else if r.server != nil {
		peers = []*station{r.server}
	}
	for _, peer := range peers {
		if peer == s {
			continue
		}
		if delay, lost := r.route(s, peer, name); !lost {
			s.arrival[peer] = max(s.arrival[peer], r.now+delay)
			r.at(s.arrival[peer], func() { arrive(peer) })
		}
	}
}

func (s *station) speak(spurt int) {
	r := s.rig
	if !s.client.talking || spurt != s.spurt || s.muted {
		return
	}
	s.client.SentVoice()
	hear := func(listener *station) {
		if listener.client.ReceiveVoice(s.ssrc) {
			r.onPlay(listener, s)
		}
	}
	s.transmit(0, "", func(peer *station) {
		if peer.server == nil {
			hear(peer)
			return
		}
		listeners := peer.server.ReceiveVoice(s.ssrc)
		if len(listeners) > 0 {
			r.onForward(s)
		}
		for _, to := range listeners {
			peer.transmit(to, "", hear)
		}
	})
	r.at(r.now+20*time.Millisecond, func() { s.speak(spurt) })
}
