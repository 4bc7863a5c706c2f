package mcptt_test

import (
	"fmt"
	"time"

	"ptt-tui/mcptt"
)

// network delivers each message 30 ms after the one before. Nothing is lost, so no timer needs to fire.
type network struct {
	now      time.Duration
	server   *mcptt.Server
	clients  map[uint32]*mcptt.Client
	inFlight []func()
}

// station is the mcptt.Host of a user, or with an SSRC of 0 of the server.
type station struct {
	*network
	ssrc uint32
}

func (s station) Now() time.Duration   { return s.now }
func (s station) WakeAt(time.Duration) {}
func (s station) Random() float64      { return 0.5 }

func (s station) Send(to uint32, m mcptt.Message) {
	s.inFlight = append(s.inFlight, func() {
		if to == 0 {
			s.server.Receive(s.ssrc, m)
		} else {
			s.clients[to].Receive(m)
		}
	})
}

func (s station) Notify(n mcptt.Notice) {
	switch n.Kind {
	case mcptt.Granted:
		fmt.Println("user", s.ssrc, "may talk")
	case mcptt.Denied:
		fmt.Println("user", s.ssrc, "is denied")
	}
}

func Example() {
	config := &mcptt.Config{
		URI: "sip:fireground@example.org", Address: "192.0.2.1", Codec: "AMR-WB/16000", Timers: mcptt.DefaultTimers(),
		Users: []mcptt.User{{SSRC: 1, URI: "sip:command@example.org"}, {SSRC: 2, URI: "sip:engine2@example.org"}},
	}
	n := &network{clients: map[uint32]*mcptt.Client{}}
	n.server = mcptt.NewServer(config, station{n, 0})
	for _, user := range config.Users {
		n.clients[user.SSRC] = mcptt.NewClient(config, user, station{n, user.SSRC})
	}
	for _, user := range config.Users {
		for n.clients[user.SSRC].Press(); len(n.inFlight) > 0; n.inFlight = n.inFlight[1:] {
			n.now += 30 * time.Millisecond
			n.inFlight[0]()
		}
	}
	// Output:
	// user 1 may talk
	// user 2 is denied
}
