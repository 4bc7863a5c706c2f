package live

import (
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/run/fault"
)

// Play plays a clip in the background, once the card is open. The result stops it, and must be called
// before the card is put to any other use.
func (s *Sound) Play(clip audio.Clip) (stop func()) {
	stopping, done := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(done)
		defer fault.Catch(func(err error) { s.playErr.Store(&err) })
		select {
		case <-s.ready:
		case <-stopping:
			return
		}
		if s.err != nil {
			return
		}
		defer s.card.Rest()
		const ahead = audio.Rate / 10
		for start, at := s.card.Due(), 0; at < len(clip)+2*ahead; {
			block := make([]int16, max(0, s.card.Due()+ahead-start-at))
			clip.Read(block, at)
			s.card.Play(start+at, block)
			at += len(block)
			select {
			case <-time.After(4 * beat):
			case <-stopping:
				return
			}
		}
	}()
	return func() {
		close(stopping)
		<-done
	}
}

// Silent says why there is no sound, if that is known yet.
func (s *Sound) Silent() error {
	if !s.opened() {
		return nil
	}
	if err := s.playErr.Load(); err != nil {
		return *err
	}
	return s.err
}
