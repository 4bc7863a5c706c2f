// Package setup is what a scenario sets: its members, groups, network, script and objectives. It knows no file.
package setup

import (
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"slices"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/mcptt"
	"ptt-tui/radio"
)

// Scenario is everything that a session starts from. It is not changed once made, so runs may share it.
type Scenario struct {
	Name, Description string
	Seed              uint64
	Duration          time.Duration
	Operator          string // empty when the file names none

	Codec      audio.Codec
	Scene      audio.Scene
	Playout    Playout
	Network    radio.Config
	ExtraDelay time.Duration
	// MouthToEar, if not 0, is a delay that the playout buffer makes up exactly, where the link allows.
	MouthToEar  time.Duration
	AccessDelay time.Duration // between a press and the radio acting on it
	Loss        float64       // of voice packets at each listener, beyond the link's own
	Incident    Incident
	Timers      mcptt.Timers

	Members []*Member
	Groups  []*Group
	Script  []Step

	Briefing  string
	Drill     *Drill // nil without objectives
	Phrases   Phrases
	Replies   *Replies        // nil if the crew answer only by the script
	Pronounce []Pronunciation // the longest first
	// Seeded is set when the file or an override fixes the seed.
	Seeded bool

	// Resolved is the file with every default written out, and Files what it refers to, by relative path.
	Resolved []byte
	Files    map[string][]byte
	Warnings []string

	// Lines lists everything that the script can say with this seed.
	Lines []*Words
}

// Playout configures the listeners' jitter buffers.
type Playout struct {
	Buffer   time.Duration
	Auto     bool // size the buffer for the link's worst case, in place of Buffer
	Adaptive bool // and from then on by what arrives
}

// DefaultSeat is the member whose place a person takes in a live run: the operator, or else the first member
// whom the script leaves alone.
func (s *Scenario) DefaultSeat() string {
	if s.Operator != "" {
		return s.Operator
	}
	for _, m := range s.Members {
		if !slices.ContainsFunc(s.Script, func(step Step) bool { return step.Who == m.Name }) {
			return m.Name
		}
	}
	return s.Members[0].Name
}

// Together reports whether two different members share a group.
func (s *Scenario) Together(a, b string) bool {
	return a != b && slices.ContainsFunc(s.Groups, func(g *Group) bool { return g.Has(a) && g.Has(b) })
}

// Incident is the network beyond its links' own timing.
type Incident struct {
	CellPriority bool // every member has a mission-critical bearer
	Bearers      int  // how many calls the cell can carry at once; 0 is no limit
	HangTime     time.Duration
	QueueTime    time.Duration // the longest that a call waits for a bearer, or for confirmation
	// How long a radio is silent while it changes cell, or goes over to another link.
	Handover, ToRelay, ToProSe, ToNetwork time.Duration
	OutOfRange                            [][2]string
}

// Gap is how long a radio is silent while it goes over to a link.
func (in *Incident) Gap(to field.Link) time.Duration {
	switch to {
	case field.OnNetwork:
		return in.ToNetwork
	case field.Relay:
		return in.ToRelay
	case field.ProSe:
		return in.ToProSe
	}
	return 0
}

// Seed is a session's seed. Each user of chance derives its own from it, so that nobody's draws depend on another's.
type Seed uint64

// For derives a seed for some names.
func (s Seed) For(names ...string) uint64 {
	h := fnv.New64a()
	fmt.Fprintf(h, "%d%q", uint64(s), names)
	return rand.NewPCG(h.Sum64(), uint64(s)).Uint64()
}

// Stream is the random stream for some names.
func (s Seed) Stream(names ...string) *rand.Rand {
	seed := s.For(names...)
	return rand.New(rand.NewPCG(seed, ^seed))
}
