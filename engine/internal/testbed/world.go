// Package testbed is for tests alone. It makes worlds from YAML, and has the few assertions that the engine's tests share.
package testbed

import (
	"testing"

	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/training/drill"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/world"
)

// PCM is the override that gives a scenario the same codec in every build.
const PCM = "audio.codec=pcm"

// Source is YAML as the file test.yaml.
func Source(yaml string) scenario.Source {
	return scenario.Source{Name: "test.yaml", Data: []byte(yaml)}
}

// Scenario reads a scenario that has no faults. Its codec is PCM unless an override names another.
func Scenario(t testing.TB, yaml string, overrides ...string) *scenario.Scenario {
	t.Helper()
	sc, err := scenario.Parse(Source(yaml), append([]string{PCM}, overrides...)...)
	Check(t, err)
	return sc
}

// World is a Scenario's world, not yet started.
func World(t testing.TB, yaml string, overrides ...string) *world.World {
	t.Helper()
	sc := Scenario(t, yaml, overrides...)
	return world.New(sc.Scenario, sc.Seed)
}

// Play runs a world's script from start to end.
func Play(w *world.World) {
	drill.Direct(w)
	w.Start()
	w.AdvanceTo(w.End())
	w.Finish()
}

// Stream is an event.Source whose events the test makes up.
type Stream struct {
	Taps  []*event.Member
	sinks []event.Sink
}

// Subscribe implements event.Source.
func (s *Stream) Subscribe(sink event.Sink) { s.sinks = append(s.sinks, sink) }

// Tap implements event.Source.
func (s *Stream) Tap(m *event.Member) { s.Taps = append(s.Taps, m) }

// Emit gives each event to every sink.
func (s *Stream) Emit(events ...event.Event) {
	for _, e := range events {
		for _, sink := range s.sinks {
			sink.Handle(e)
		}
	}
}
