//go:build portaudio

package device

import (
	"errors"
	"fmt"
	"time"

	"github.com/gordonklaus/portaudio"
)

const (
	callbackTime = 10 * time.Millisecond
	// bufferTime is the least buffering asked of a device: with less, a busy computer makes gaps.
	bufferTime = 30 * time.Millisecond
)

const gapFlags = portaudio.InputUnderflow | portaudio.InputOverflow | portaudio.OutputUnderflow | portaudio.OutputOverflow

// startStreams gives each direction a stream of its own. In a duplex stream a stall can leave recorded sound
// waiting, which lengthens the round trip for good, and neither its flags nor its times reliably say so.
func startStreams(c *Card, in, out *portaudio.DeviceInfo) ([]*portaudio.Stream, error) {
	playback, err := startPlayback(c, out)
	if err != nil {
		return nil, fmt.Errorf("%s is busy or cannot be used: %w", out.Name, err)
	}
	if in == nil {
		return []*portaudio.Stream{playback}, nil
	}
	capture, err := startCapture(c, in)
	if err != nil {
		c.noMicrophone(fmt.Errorf("the microphone %s is busy or cannot be used: %w", in.Name, err))
		return []*portaudio.Stream{playback}, nil
	}
	return []*portaudio.Stream{playback, capture}, nil
}

func startPlayback(c *Card, device *portaudio.DeviceInfo) (*portaudio.Stream, error) {
	p := parameters(nil, device)
	c.prepareEarpiece(device.Name, int(p.SampleRate), p.Output.Channels)
	e, prompt := c.ear, newPromptClock(c)
	stream, err := portaudio.OpenStream(p, func(out []float32, times portaudio.StreamCallbackTimeInfo, flags portaudio.StreamCallbackFlags) {
		defer c.survive()
		// The times, where the host gives them, show a queue that a stall has left longer.
		if delay := times.OutputBufferDacTime - times.CurrentTime; times.CurrentTime != 0 && delay > 0 {
			e.clock.delay.Store(int64(delay))
			e.clock.locate(e.frames, e.rate, c.now()+delay)
		} else {
			e.clock.locate(e.frames, e.rate, prompt(e.frames, e.rate)+time.Duration(e.clock.delay.Load()))
		}
		if e.fill(out); flags&gapFlags != 0 {
			c.noteGlitch()
		}
	})
	if err != nil {
		return nil, err
	}
	e.clock.delay.Store(int64(stream.Info().OutputLatency))
	return started(stream)
}

func startCapture(c *Card, device *portaudio.DeviceInfo) (*portaudio.Stream, error) {
	p := parameters(device, nil)
	// With a fixed size, sound would wait an unknown time for the rest of its buffer.
	p.FramesPerBuffer = portaudio.FramesPerBufferUnspecified
	c.prepareMicrophone(device.Name, int(p.SampleRate), p.Input.Channels)
	m, prompt := c.mic, newPromptClock(c)
	// The times given for input wander by milliseconds, so they are not used.
	stream, err := portaudio.OpenStream(p, func(in []float32, _ portaudio.StreamCallbackTimeInfo, flags portaudio.StreamCallbackFlags) {
		defer c.survive()
		m.capture(in)
		end := m.captured.Load() // the delay is that of a buffer's start
		m.clock.locate(end, m.rate, prompt(end, m.rate)+callbackTime-time.Duration(m.clock.delay.Load()))
		if flags&gapFlags != 0 {
			c.noteGlitch()
		}
	})
	if err != nil {
		return nil, err
	}
	delay := max(callbackTime, stream.Info().InputLatency)
	if device.HostApi.Type == portaudio.ALSA { // it reports the whole buffer, but the callback takes each period as it comes
		delay = callbackTime
	}
	m.clock.delay.Store(int64(delay))
	return started(stream)
}

func started(stream *portaudio.Stream) (*portaudio.Stream, error) {
	if err := stream.Start(); err != nil {
		return nil, errors.Join(err, stream.Close())
	}
	return stream, nil
}

// newPromptClock tells when the callback for a frame would have come, had it been as prompt as the best of
// late. A callback can be late, but never early.
func newPromptClock(c *Card) func(frame int64, rate int) time.Duration {
	promptest := peak{period: 100 * time.Millisecond}
	return func(frame int64, rate int) time.Duration {
		now, position := c.now(), lengthOf(frame, rate)
		return position - promptest.add(now, position-now)
	}
}

// parameters finds a rate and a channel count that one device takes. 48 kHz comes first: sound servers run
// at it, whatever default they claim.
func parameters(in, out *portaudio.DeviceInfo) portaudio.StreamParameters {
	p := portaudio.LowLatencyParameters(in, out)
	side, native := &p.Input, 0
	if in != nil {
		native = in.MaxInputChannels
	} else {
		side, native = &p.Output, out.MaxOutputChannels
	}
	side.Latency = max(side.Latency, bufferTime)
	rates := []float64{48000, p.SampleRate}
	for _, side.Channels = range []int{side.Channels, native} {
		for _, p.SampleRate = range rates {
			p.FramesPerBuffer = int(p.SampleRate * callbackTime.Seconds())
			if portaudio.IsFormatSupported(p, func([]float32) {}) == nil {
				return p
			}
		}
	}
	return p
}
