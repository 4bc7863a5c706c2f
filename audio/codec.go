package audio

import (
	"encoding/binary"
	"math"
	"time"

	"github.com/zaf/g711"
)

// Codec describes a speech codec.
type Codec struct {
	Name   string
	RTPMap string        // its name and clock rate in SDP
	Clock  int           // RTP timestamp units a second
	Delay  time.Duration // of encoder and decoder together, beyond the frame's own length
	Bytes  int           // of RTP payload for a frame
	// New starts a talk spurt. It is nil for a codec that this build lacks.
	New func() Coder
}

// Coder carries one talk spurt, frame by frame in order.
type Coder interface {
	// Encode gives the frame's RTP payload, which lasts until the next call.
	Encode(in *Frame) []byte
	// Decode conceals a lost frame when payload is nil.
	Decode(out *Frame, payload []byte)
}

// Codecs lists every codec, best first.
func Codecs() []Codec {
	return []Codec{
		{Name: "amr-wb", RTPMap: "AMR-WB/16000", Clock: Rate, Delay: Duration(amrDelay), Bytes: amrBytes, New: newAMR},
		{Name: "pcm", RTPMap: "L16/16000", Clock: Rate, Bytes: 2 * FrameSamples, New: func() Coder { return new(pcm) }},
		{Name: "g711", RTPMap: "PCMU/8000", Clock: Rate / 2, Delay: Duration(halfBandTaps - 1), Bytes: FrameSamples / 2,
			New: func() Coder { return new(muLaw) }},
	}
}

const (
	// amrDelay is AMR-WB's 5 ms of look-ahead and 0.94 ms of resampling filters (TS 26.190).
	amrDelay = 95
	// amrBytes is a frame at 23.85 kbit/s behind RFC 4867's octet-aligned header: the 60 bytes of NIST's examples.
	amrBytes = 62
)

type pcm struct {
	payload [2 * FrameSamples]byte
	concealer
}

func (c *pcm) Encode(in *Frame) []byte {
	for i, s := range in {
		binary.BigEndian.PutUint16(c.payload[2*i:], uint16(s))
	}
	return c.payload[:]
}

func (c *pcm) Decode(out *Frame, payload []byte) {
	if payload == nil {
		c.conceal(out)
		return
	}
	for i := range out {
		out[i] = int16(binary.BigEndian.Uint16(payload[2*i:]))
	}
	c.remember(out)
}

// muLaw is G.711 at 8 kHz.
type muLaw struct {
	payload  [FrameSamples / 2]byte
	down, up halfBand
	concealer
}

func (c *muLaw) Encode(in *Frame) []byte {
	narrow := *in
	c.down.filter(&narrow, 1)
	for i := range c.payload {
		c.payload[i] = g711.EncodeUlawFrame(max(narrow[2*i], -math.MaxInt16)) // the library negates its input
	}
	return c.payload[:]
}

func (c *muLaw) Decode(out *Frame, payload []byte) {
	if payload == nil {
		c.up = halfBand{}
		c.conceal(out)
		return
	}
	for i, b := range payload {
		out[2*i], out[2*i+1] = g711.DecodeUlawFrame(b), 0
	}
	c.up.filter(out, 2)
	c.remember(out)
}

const halfBandTaps = 49

// halfBandKernel passes the telephone band, up to 3.5 kHz.
var halfBandKernel = func() (kernel [halfBandTaps]float64) {
	const cutoff, middle = 2 * 3500.0 / Rate, halfBandTaps / 2
	kernel[middle] = cutoff
	for i := 1; i <= middle; i++ {
		x := math.Pi * float64(i)
		kernel[middle+i] = math.Sin(cutoff*x) / x * (0.54 + 0.46*math.Cos(x/middle))
		kernel[middle-i] = kernel[middle+i]
	}
	return kernel
}()

type halfBand struct {
	samples [halfBandTaps - 1 + FrameSamples]int16
}

func (h *halfBand) filter(f *Frame, gain float64) {
	copy(h.samples[:], h.samples[FrameSamples:])
	copy(h.samples[halfBandTaps-1:], f[:])
	for i := range f {
		sum := 0.0
		for k, weight := range &halfBandKernel {
			sum += weight * float64(h.samples[i+k])
		}
		f[i] = Clamp(gain * sum)
	}
}
