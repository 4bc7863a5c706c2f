package world_test

import (
	"time"

	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/setup"
)

// digest sums up events, to compare two runs.
type digest struct{ sum uint64 }

func (d *digest) mix(n uint64) { d.sum = (d.sum ^ n) * 1099511628211 } // FNV's prime

func (d *digest) add(e event.Event) {
	head := e.Header()
	d.mix(uint64(head.At))
	d.Word("", e.Name())
	for _, m := range [...]*event.Member{head.Member, head.Peer} {
		if m != nil {
			d.Number("", m.Number)
		}
	}
	e.Describe(d)
}

// The methods of event.Fields.

func (d *digest) Number(_ string, n int)                 { d.mix(uint64(n)) }
func (d *digest) Seed(_ string, seed setup.Seed)         { d.mix(uint64(seed)) }
func (d *digest) Millis(_ string, delay time.Duration)   { d.mix(uint64(delay)) }
func (d *digest) Flag(key string)                        { d.Word("", key) }
func (d *digest) Text(_, text string)                    { d.Word("", text) }
func (d *digest) Command(c action.Command)               { d.Word("", c.String()) }
func (d *digest) Members(_ string, list []*event.Member) { d.Number("", len(list)) }

func (d *digest) Numbers(_ string, list []int) {
	for _, n := range list {
		d.Number("", n)
	}
}

func (d *digest) Word(_, word string) {
	for i := range len(word) {
		d.mix(uint64(word[i]))
	}
}
