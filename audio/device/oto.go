//go:build darwin || windows || (linux && portaudio)

package device

import (
	"encoding/binary"
	"math"
	"sync"
	"time"

	"github.com/ebitengine/oto/v3"
)

// otoBuffer sizes both of oto's buffers: its defaults add half a second.
const (
	otoBuffer = 20 * time.Millisecond
	otoRate   = 48000
)

var otoDevices = []Info{{Name: "default", Output: true, Default: true}}

func init() {
	register(backend{name: "oto", rank: 2, open: openOto, list: func() ([]Info, error) {
		_, err := audibleContext()
		return otoDevices, err
	}})
}

// audibleContext asks the system first, since on Windows oto plays into nothing, with no error, if there is no output.
func audibleContext() (*oto.Context, error) {
	if lacksOutput() {
		return nil, errNoEarpiece
	}
	return otoContext()
}

// otoContext is made once, which is all that the library allows.
var otoContext = sync.OnceValues(func() (*oto.Context, error) {
	muteLibraryLogs()
	context, ready, err := oto.NewContext(&oto.NewContextOptions{
		SampleRate: otoRate, ChannelCount: 2, Format: oto.FormatFloat32LE, BufferSize: otoBuffer,
	})
	if err != nil {
		return nil, err
	}
	<-ready
	if context.Err() != nil { // its text is a page of ALSA's device names
		return nil, errNoEarpiece
	}
	return context, nil
})

func openOto(c *Card, o Options) (stop func(), err error) {
	if _, err := Choose(otoDevices, o.Output, false); err != nil {
		return nil, err
	}
	context, err := audibleContext()
	if err != nil {
		return nil, err
	}
	c.status.InputProblem = "this sound back end (oto) has no microphone"
	c.prepareEarpiece("default", otoRate, 2)
	ear := c.ear
	ear.clock.delay.Store(int64(2 * otoBuffer))
	player := context.NewPlayer(&otoReader{ear: ear})
	player.SetBufferSize(8 * int(otoRate*otoBuffer.Seconds()))
	player.Play()
	return player.Pause, nil
}

type otoReader struct {
	ear     *earpiece
	samples [2 * chunk]float32
}

func (r *otoReader) Read(p []byte) (int, error) {
	defer r.ear.card.recoverAsGlitch()
	samples := r.samples[:min(len(r.samples), len(p)/8*2)]
	r.ear.fill(samples)
	for i, v := range samples {
		binary.LittleEndian.PutUint32(p[4*i:], math.Float32bits(v))
	}
	return 4 * len(samples), nil
}
