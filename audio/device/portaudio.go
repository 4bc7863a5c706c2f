//go:build portaudio

package device

import (
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/gordonklaus/portaudio"
)

const (
	callbackTime = 5 * time.Millisecond
	// bufferTime is the least buffering asked of a device: with less, a busy computer makes gaps.
	bufferTime = 20 * time.Millisecond
)

const gapFlags = portaudio.InputUnderflow | portaudio.InputOverflow | portaudio.OutputUnderflow | portaudio.OutputOverflow

// library serialises PortAudio's set-up calls, which are not thread-safe.
var library sync.Mutex

func init() { register(backend{name: "portaudio", rank: 1, list: listPortAudio, open: openPortAudio}) }

func withPortAudio(use func([]*portaudio.DeviceInfo, []Info) error) error {
	library.Lock()
	defer library.Unlock()
	hushLibraries()
	if err := portaudio.Initialize(); err != nil {
		return err
	}
	devices, err := portaudio.Devices()
	if err == nil {
		in, _ := portaudio.DefaultInputDevice() // nil when there is none
		out, _ := portaudio.DefaultOutputDevice()
		var infos []Info
		for _, d := range devices {
			if d.MaxInputChannels > 0 {
				infos = append(infos, Info{Name: d.Name, Input: true, Default: d == in})
			}
			if d.MaxOutputChannels > 0 {
				infos = append(infos, Info{Name: d.Name, Output: true, Default: d == out})
			}
		}
		err = use(devices, infos)
	}
	return errors.Join(err, portaudio.Terminate())
}

func listPortAudio() (list []Info, err error) {
	err = withPortAudio(func(_ []*portaudio.DeviceInfo, infos []Info) error {
		list = infos
		return nil
	})
	return list, err
}

func openPortAudio(c *Card, o Options) (stop func(), err error) {
	var streams []*portaudio.Stream
	err = withPortAudio(func(devices []*portaudio.DeviceInfo, infos []Info) error {
		find := func(name string, input bool) (*portaudio.DeviceInfo, error) {
			info, err := Choose(infos, name, input)
			for _, d := range devices {
				if err == nil && d.Name == info.Name && (input && d.MaxInputChannels > 0 || !input && d.MaxOutputChannels > 0) {
					return d, nil
				}
			}
			return nil, err
		}
		out, err := find(o.Output, false)
		if err != nil {
			return err
		}
		in, err := find(o.Input, true)
		if err != nil {
			c.noMicrophone(err)
		} else if o.NoInput {
			in = nil
		}
		if streams, err = startStreams(c, in, out); err != nil {
			return err
		}
		return portaudio.Initialize() // a second hold on the library, for the streams
	})
	return func() {
		library.Lock()
		defer library.Unlock()
		for _, s := range streams {
			_ = s.Abort() // nothing can be done about a device that will not close
			_ = s.Close()
		}
		_ = portaudio.Terminate()
	}, err
}

// startStreams prefers one duplex stream, and so one clock, when one device does both.
func startStreams(c *Card, in, out *portaudio.DeviceInfo) ([]*portaudio.Stream, error) {
	if in == out {
		if duplex, err := startStream(c, in, out); err == nil {
			return []*portaudio.Stream{duplex}, nil
		}
	}
	playback, err := startStream(c, nil, out)
	if err != nil {
		return nil, fmt.Errorf("%s is busy or cannot be used: %w", out.Name, err)
	}
	if in == nil {
		return []*portaudio.Stream{playback}, nil
	}
	capture, err := startStream(c, in, nil)
	if err != nil {
		c.noMicrophone(fmt.Errorf("the microphone %s is busy or cannot be used: %w", in.Name, err))
		return []*portaudio.Stream{playback}, nil
	}
	return []*portaudio.Stream{playback, capture}, nil
}

func startStream(c *Card, in, out *portaudio.DeviceInfo) (*portaudio.Stream, error) {
	p := portaudio.LowLatencyParameters(in, out)
	p.Input.Latency, p.Output.Latency = max(p.Input.Latency, bufferTime), max(p.Output.Latency, bufferTime)
	p = supported(p)
	p.FramesPerBuffer = int(p.SampleRate * callbackTime.Seconds())
	s := &paStream{card: c}
	if in != nil {
		c.prepareMicrophone(in.Name, int(p.SampleRate), p.Input.Channels)
		s.mic = c.mic
	}
	if out != nil {
		c.prepareEarpiece(out.Name, int(p.SampleRate), p.Output.Channels)
		s.ear = c.ear
	}
	stream, err := portaudio.OpenStream(p, s.callback)
	if err != nil {
		return nil, err
	}
	s.reported = *stream.Info()
	// For ALSA's input PortAudio reports the whole buffer, but the callback takes each period as it comes.
	if in != nil && in.HostApi.Type == portaudio.ALSA {
		s.reported.InputLatency = min(s.reported.InputLatency, callbackTime)
	}
	if err := stream.Start(); err != nil {
		return nil, errors.Join(err, stream.Close())
	}
	return stream, nil
}

// supported finds a rate and channel counts that the device takes. 48 kHz comes first: sound servers run
// at it, whatever default they claim.
func supported(p portaudio.StreamParameters) portaudio.StreamParameters {
	native := p
	if d := p.Input.Device; d != nil {
		native.Input.Channels = d.MaxInputChannels
	}
	if d := p.Output.Device; d != nil {
		native.Output.Channels = d.MaxOutputChannels
	}
	for _, try := range []portaudio.StreamParameters{p, native} {
		for _, try.SampleRate = range []float64{48000, p.SampleRate} {
			if portaudio.IsFormatSupported(try, func(_, _ []float32) {}) == nil {
				return try
			}
		}
	}
	return p
}

type paStream struct {
	card     *Card
	mic      *microphone
	ear      *earpiece
	reported portaudio.StreamInfo
}

func (s *paStream) callback(in, out []float32, times portaudio.StreamCallbackTimeInfo, flags portaudio.StreamCallbackFlags) {
	defer s.card.survive()
	now := s.card.now()
	inDelay, outDelay := times.CurrentTime-times.InputBufferAdcTime, times.OutputBufferDacTime-times.CurrentTime
	// Some host APIs give no times. A duplex stream needs none: its round trip is constant to the sample,
	// while its times wander by milliseconds.
	if times.CurrentTime == 0 || s.mic != nil && s.ear != nil {
		inDelay, outDelay = s.reported.InputLatency, s.reported.OutputLatency
	}
	if m := s.mic; m != nil {
		m.clock.delay.Store(int64(inDelay))
		m.clock.locate(m.captured.Load(), m.rate, now-inDelay)
		m.capture(in)
	}
	if e := s.ear; e != nil {
		e.clock.delay.Store(int64(outDelay))
		e.clock.locate(e.frames, e.rate, now+outDelay)
		e.fill(out)
	}
	if flags&gapFlags != 0 {
		s.card.noteGap()
	}
}
