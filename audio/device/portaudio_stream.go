//go:build portaudio

package device

import (
	"errors"
	"fmt"
	"time"

	"github.com/gordonklaus/portaudio"
)

// bufferTime is the least buffering asked of a device: with less, a busy computer makes gaps.
const bufferTime = 30 * time.Millisecond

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
	e, timing := c.ear, newCallbackClock(c, c.ear.rate)
	stream, err := portaudio.OpenStream(p, func(out []float32, _ portaudio.StreamCallbackTimeInfo, flags portaudio.StreamCallbackFlags) {
		defer c.recoverAsGlitch()
		e.fill(out)
		at, period := timing.tick(e.frames, len(out)/e.channels, flags)
		e.clock.locate(e.frames, e.rate, at+period+time.Duration(e.clock.delay.Load()))
	})
	if err != nil {
		return nil, err
	}
	e.clock.delay.Store(int64(stream.Info().OutputLatency))
	return started(stream)
}

func startCapture(c *Card, device *portaudio.DeviceInfo) (*portaudio.Stream, error) {
	p := parameters(device, nil)
	c.prepareMicrophone(device.Name, int(p.SampleRate), p.Input.Channels)
	m, timing := c.mic, newCallbackClock(c, c.mic.rate)
	stream, err := portaudio.OpenStream(p, func(in []float32, _ portaudio.StreamCallbackTimeInfo, flags portaudio.StreamCallbackFlags) {
		defer c.recoverAsGlitch()
		m.capture(in)
		end := m.captured.Load()
		at, period := timing.tick(end, len(in)/m.channels, flags)
		delay := max(period, time.Duration(m.clock.delay.Load()))
		m.clock.delay.Store(int64(delay))
		m.clock.locate(end, m.rate, at+period-delay)
	})
	if err != nil {
		return nil, err
	}
	if device.HostApi.Type != portaudio.ALSA { // which reports the whole buffer, though each period is passed on as it comes
		m.clock.delay.Store(int64(stream.Info().InputLatency))
	}
	return started(stream)
}

func started(stream *portaudio.Stream) (*portaudio.Stream, error) {
	if err := stream.Start(); err != nil {
		return nil, errors.Join(err, stream.Close())
	}
	return stream, nil
}

// callbackClock times a stream by its callbacks, which can be late but never early. PortAudio's own times
// can wander by milliseconds.
type callbackClock struct {
	card      *Card
	rate      int
	promptest peak
	period    time.Duration
}

func newCallbackClock(c *Card, rate int) *callbackClock {
	return &callbackClock{card: c, rate: rate, promptest: peak{period: 100 * time.Millisecond}}
}

// tick takes a callback of so many frames, up to end. It gives when that would have come had it been as prompt
// as the best of late, and the length of a whole buffer: a reported delay is that of a buffer's start.
func (k *callbackClock) tick(end int64, frames int, flags portaudio.StreamCallbackFlags) (at, period time.Duration) {
	if flags&gapFlags != 0 {
		k.card.noteGlitch()
	}
	now, position := k.card.now(), lengthOf(end, k.rate)
	k.period = max(k.period, lengthOf(int64(frames), k.rate))
	return position - k.promptest.add(now, position-now), k.period
}

// parameters finds a rate and a channel count that one device takes. 48 kHz comes first: sound servers run
// at it, whatever default they claim.
func parameters(in, out *portaudio.DeviceInfo) portaudio.StreamParameters {
	p := portaudio.LowLatencyParameters(in, out)
	var side *portaudio.StreamDeviceParameters
	var native int
	if in != nil {
		side, native = &p.Input, in.MaxInputChannels
	} else {
		side, native = &p.Output, out.MaxOutputChannels
	}
	side.Latency = max(side.Latency, bufferTime)
	// With a fixed size, sound would wait an unknown time for the rest of its buffer.
	p.FramesPerBuffer = portaudio.FramesPerBufferUnspecified
	rates := []float64{48000, p.SampleRate}
	for _, side.Channels = range []int{side.Channels, native} {
		for _, p.SampleRate = range rates {
			if portaudio.IsFormatSupported(p, func([]float32) {}) == nil {
				return p
			}
		}
	}
	return p
}
