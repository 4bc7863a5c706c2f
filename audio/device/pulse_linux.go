package device

import (
	"encoding/binary"
	"fmt"
	"math"
	"strings"
	"sync/atomic"
	"time"

	"github.com/jfreymuth/pulse/proto"

	"ptt-tui/audio"
)

// The server converts from this rate, and from mono, to whatever its devices need.
const (
	pulseRate   = 48000
	pulseSecond = 4 * pulseRate // bytes
	// pulseBlock is how much the server is asked to move to or from a device at once.
	pulseBlock = pulseSecond * 10 / 1000
	// pulseQueue is how far ahead of the server's need a tone is put. Voices are a margin further ahead.
	pulseQueue = 25 * time.Millisecond
	// pulsePoll is out of step with every usual block size, so that the answers' errors average out.
	pulsePoll = 26180 * time.Microsecond
)

// Where a sound server runs it comes first: PortAudio reaches it through an ALSA plug-in, and after a long
// stall that pair can spin a whole core.
func init() { register(backend{name: "pulse", rank: 0, list: listPulse, open: openPulse}) }

// pulseStreams does not wait to be asked for sound. It sends the server all that has been played, so that
// the whole of the margin and the queue rides out a stall, whichever program has it.
type pulseStreams struct {
	*pulseConnection
	card             atomic.Pointer[Card] // set once both streams are prepared
	playback, record uint32
	in, out          [chunk]float32
	bytes            [4 * chunk]byte
}

func listPulse() ([]Info, error) {
	p, err := connectPulse(func(any) {})
	if err != nil {
		return nil, err
	}
	defer p.close()
	return p.devices()
}

func openPulse(c *Card, o Options) (stop func(), err error) {
	p := new(pulseStreams)
	if p.pulseConnection, err = connectPulse(p.handle); err != nil {
		return nil, err
	}
	if err := p.start(c, o); err != nil {
		p.close()
		return nil, err
	}
	closed := make(chan struct{})
	go p.run(c, closed)
	return func() {
		close(closed)
		p.close()
	}, nil
}

func (p *pulseStreams) start(c *Card, o Options) error {
	devices, err := p.devices()
	if err != nil {
		return err
	}
	if err := p.createPlayback(c, devices, o.Output); err != nil {
		return err
	}
	if !o.NoInput {
		if err := p.createRecord(c, devices, o.Input); err != nil {
			c.noMicrophone(err)
		}
	}
	p.card.Store(c)
	if err := p.Request(&proto.CorkPlaybackStream{StreamIndex: p.playback}, nil); err != nil || c.mic == nil {
		return err
	}
	return p.Request(&proto.CorkRecordStream{StreamIndex: p.record}, nil)
}

var pulseSpec = proto.SampleSpec{Format: proto.FormatFloat32LE, Channels: 1, Rate: pulseRate}

// Neither stream may be moved to another device when its own is unplugged: its delay would change unseen.
// With no prebuffering the stream runs on through an underrun, so that later sound is no later for it.
func (p *pulseStreams) createPlayback(c *Card, devices []Info, name string) error {
	sink, err := Choose(devices, name, false)
	if err != nil {
		return err
	}
	c.prepareEarpiece(sink.Name, pulseRate, 1)
	var reply proto.CreatePlaybackStreamReply
	err = p.Request(&proto.CreatePlaybackStream{
		SampleSpec: pulseSpec, ChannelMap: proto.ChannelMap{proto.ChannelMono}, SinkIndex: proto.Undefined, SinkName: sink.Name,
		// Servers give the device half of what the target length has beyond two requests.
		BufferMaxLength: proto.Undefined, BufferTargetLength: 4 * pulseBlock, BufferMinimumRequest: pulseBlock, BufferPrebufferLength: 0,
		ChannelVolumes: proto.ChannelVolumes{0x10000}, Corked: true, AdjustLatency: true, NoMove: true,
		Properties: proto.PropList{"media.name": proto.PropListString("earpiece")},
	}, &reply)
	p.playback = reply.StreamIndex
	return err
}

func (p *pulseStreams) createRecord(c *Card, devices []Info, name string) error {
	source, err := Choose(devices, name, true)
	if err != nil {
		return err
	}
	if name == "" && strings.HasSuffix(source.Name, ".monitor") { // the default when there is no microphone: the earpiece's own sound
		return errNoMicrophone
	}
	c.prepareMicrophone(source.Name, pulseRate, 1)
	var reply proto.CreateRecordStreamReply
	if err := p.Request(&proto.CreateRecordStream{
		SampleSpec: pulseSpec, ChannelMap: proto.ChannelMap{proto.ChannelMono}, SourceIndex: proto.Undefined, SourceName: source.Name,
		BufferMaxLength: proto.Undefined, BufferFragSize: pulseBlock, DirectOnInputIndex: proto.Undefined,
		ChannelVolumes: proto.ChannelVolumes{0x10000}, Corked: true, AdjustLatency: true, NoMove: true,
		Properties: proto.PropList{"media.name": proto.PropListString("microphone")},
	}, &reply); err != nil {
		return fmt.Errorf("the microphone %s is busy or cannot be used: %w", source.Name, err)
	}
	p.record = reply.StreamIndex
	return nil
}

// handle runs on the connection's goroutine, which is the microphone's callback.
func (p *pulseStreams) handle(message any) {
	c := p.card.Load()
	if c == nil {
		return
	}
	defer c.recoverAsGlitch()
	switch m := message.(type) {
	case *proto.DataPacket:
		for data := m.Data; len(data) >= 4 && c.mic != nil; {
			samples := p.in[:min(chunk, len(data)/4)]
			for i := range samples {
				samples[i], data = math.Float32frombits(binary.LittleEndian.Uint32(data)), data[4:]
			}
			c.mic.capture(samples)
		}
	case *proto.Underflow, *proto.Overflow:
		c.noteGlitch()
	}
}

// run sends sound as it is played, and keeps asking where both streams are. It ignores errors: a dead
// server shows as a stalled device.
func (p *pulseStreams) run(c *Card, closed <-chan struct{}) {
	defer c.recoverAsGlitch()
	poll := time.NewTicker(pulsePoll)
	defer poll.Stop()
	for {
		select {
		case <-closed:
			return
		case <-c.ear.changed:
			p.send(c)
		case <-poll.C:
			p.locate(c)
			p.send(c)
		}
	}
}

func (p *pulseStreams) send(c *Card) {
	if !c.ear.clock.known.Load() || c.ear.clock.stalled(c.now()) {
		return
	}
	for from, to := c.ear.unsent(); from < to; from += chunk {
		samples := p.out[:min(chunk, to-from)]
		c.ear.convert(samples)
		for i, v := range samples {
			binary.LittleEndian.PutUint32(p.bytes[4*i:], math.Float32bits(v))
		}
		_ = p.writeAt(p.playback, 4*from, p.bytes[:4*len(samples)])
	}
}

func (p *pulseStreams) locate(c *Card) {
	microseconds := func(v proto.Microseconds) time.Duration { return time.Duration(v) * time.Microsecond }
	bytes := func(n int64) time.Duration { return audio.Duration(int(n / (pulseSecond / audio.Rate))) }
	// ask gives the middle of the exchange, which is about when the server looked.
	ask := func(request proto.RequestArgs, reply proto.Reply) (time.Duration, bool) {
		before := c.now()
		err := p.Request(request, reply)
		return (before + c.now()) / 2, err == nil
	}
	var out proto.GetPlaybackLatencyReply
	if at, ok := ask(&proto.GetPlaybackLatency{StreamIndex: p.playback}, &out); ok && out.Running {
		c.ear.demand(bytes(out.ReadIndex) + pulseQueue)
		c.ear.clock.locate(out.ReadIndex/4, pulseRate, at+microseconds(out.Latency))
		c.ear.clock.delay.Store(c.ear.clock.origin.Load() + c.ear.lead.Load())
	}
	if c.mic == nil {
		return
	}
	var in proto.GetRecordLatencyReply
	if at, ok := ask(&proto.GetRecordLatency{StreamIndex: p.record}, &in); ok && in.Running {
		delay := microseconds(in.Latency) - microseconds(in.MonitorLatency)
		c.mic.clock.locate(in.WriteIndex/4, pulseRate, at-delay)
		c.mic.clock.delay.Store(int64(delay + bytes(in.WriteIndex-in.ReadIndex)))
	}
}
