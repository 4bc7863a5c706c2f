//go:build portaudio

package device

import (
	"errors"
	"sync"

	"github.com/gordonklaus/portaudio"
)

// library serialises PortAudio's set-up calls, which are not thread-safe.
var library sync.Mutex

func init() { register(backend{name: "portaudio", rank: 1, list: listPortAudio, open: openPortAudio}) }

func withPortAudio(use func([]*portaudio.DeviceInfo, []Info) error) error {
	library.Lock()
	defer library.Unlock()
	muteLibraryLogs()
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
