package world

import (
	"time"

	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/topic"
)

// handset implements action.Radio.
type handset struct {
	world  *World
	member *member
}

func (h handset) Name() string                { return h.member.Name }
func (h handset) Identity() string            { return h.member.Identity() }
func (h handset) Status() *field.Status       { return &h.member.Status }
func (h handset) Now() time.Duration          { return h.world.now }
func (h handset) Of(name string) action.Radio { return handset{h.world, h.world.byName[name]} }

func (h handset) Send(to action.Radio, arrived func()) {
	h.world.post.send(h.member, to.(handset).member, arrived)
}

func (h handset) Tell(about topic.Topic, other action.Radio, text string) {
	peer, _ := other.(handset)
	h.world.tell(h.member, peer.member, about, "%s", text)
}
