package sound

import (
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/run/fault"
)

// Play plays a clip in the background, once the card is open. The result stops it, and must be called
// before the card is put to any other use.
func (c *Card) Play(clip audio.Clip) (stop func()) {
	stopping, done := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(done)
		defer fault.Catch(func(err error) { c.playErr.Store(&err) })
		select {
		case <-c.ready:
		case <-stopping:
			return
		}
		if c.err != nil {
			return
		}
		defer c.device.Rest()
		const ahead = audio.Rate / 10
		for start, at := c.device.Due(), 0; at < len(clip)+2*ahead; {
			block := make([]int16, max(0, c.device.Due()+ahead-start-at))
			clip.Read(block, at)
			c.device.Play(start+at, block)
			at += len(block)
			select {
			case <-time.After(20 * time.Millisecond):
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
func (c *Card) Silent() error {
	if !c.opened() {
		return nil
	}
	if err := c.playErr.Load(); err != nil {
		return *err
	}
	return c.err
}
