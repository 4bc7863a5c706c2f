package device

import (
	"bytes"
	"math"
	"net"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/jfreymuth/pulse/proto"
)

func TestAServerThatHangsUpIsAPlainError(t *testing.T) {
	path := filepath.Join(t.TempDir(), "s")
	server, err := net.Listen("unix", path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = server.Close() }()
	go func() {
		if client, err := server.Accept(); err == nil {
			_, _ = client.Read(make([]byte, 4096))
			_ = client.(*net.UnixConn).CloseWrite()
			t.Cleanup(func() { _ = client.Close() })
		}
	}()
	t.Setenv("PULSE_SERVER", path+"-absent unix:"+path)
	if _, err := Open(Options{Backend: "pulse"}); err == nil || !strings.Contains(err.Error(), "does not answer") {
		t.Errorf("got %v", err)
	}
}

func TestServerAddresses(t *testing.T) {
	for text, want := range map[string]string{
		"/run/pulse":             "unix /run/pulse",
		"{1f3a}unix:/run/pulse":  "unix /run/pulse",
		"localhost":              "tcp localhost:4713",
		"localhost:99":           "tcp localhost:99",
		"tcp4:127.0.0.1":         "tcp4 127.0.0.1:4713",
		"{1f3a}tcp6:[::1]:24713": "tcp6 [::1]:24713",
	} {
		if network, address := pulseAddress(text); network+" "+address != want {
			t.Errorf("%s gives %s %s", text, network, address)
		}
	}
}

// connected gives streams that have been started on a mock server. Within a bubble no request can time out.
func connected(t *testing.T, server *mockPulse, o Options) (*pulseStreams, *room, error) {
	near, far := net.Pipe()
	go server.serve(far)
	p := &pulseStreams{pulseConnection: &pulseConnection{socket: near}}
	p.Callback = p.handle
	p.SetTimeout(time.Second)
	p.Open(near)
	p.SetVersion(pulseVersion)
	t.Cleanup(p.close)
	r := &room{Card: newCard("pulse", o)}
	r.now = func() time.Duration { return r.time }
	return p, r, p.start(r.Card, o)
}

func TestTheServerInPulseServerIsListedAndOpened(t *testing.T) {
	path := filepath.Join(t.TempDir(), "s")
	listener, err := net.Listen("unix", path)
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	t.Setenv("PULSE_SERVER", path)
	t.Setenv("PULSE_COOKIE", path+"-absent")
	serveOne := func(server *mockPulse) {
		if client, err := listener.Accept(); err == nil {
			server.serve(client)
		}
	}
	go serveOne(newMockPulse())
	want := []Info{
		{Name: "hdmi.monitor", Input: true}, {Name: "mic", Input: true, Default: true},
		{Name: "hdmi", Output: true}, {Name: "headset", Label: "USB", Output: true, Default: true},
	}
	if _, got, err := List("pulse"); err != nil || !slices.Equal(got, want) {
		t.Errorf("%+v, %v", got, err)
	}
	go serveOne(newMockPulse())
	if s := opened(t, Options{Backend: "pulse"}).Status(); s.Input != "mic" || s.Output != "headset" {
		t.Errorf("%+v", s)
	}
	refusing := newMockPulse()
	refusing.replies[proto.OpAuth] = proto.ErrAccessDenied
	go serveOne(refusing)
	if _, _, err := List("pulse"); err == nil || !strings.Contains(err.Error(), "refuses this user") {
		t.Error(err)
	}
}

func TestWhichStreamsAreStarted(t *testing.T) {
	monitorFirst := proto.GetServerInfoReply{DefaultSourceName: "hdmi.monitor"}
	for _, c := range []struct {
		Options
		command uint32
		reply   any
		want    string // the error, or the microphone and its problem
	}{
		{Options{}, proto.OpAuth, nil, "mic: "},
		{Options{NoInput: true}, proto.OpAuth, nil, ": "},
		{Options{Input: "zebra"}, proto.OpAuth, nil, ": 0 devices match"},
		{Options{Output: "zebra"}, proto.OpAuth, nil, "0 devices match"},
		{Options{}, proto.OpGetServerInfo, monitorFirst, ": no microphone found"},
		{Options{Input: "monitor"}, proto.OpGetServerInfo, monitorFirst, "hdmi.monitor: "},
		{Options{}, proto.OpCreateRecordStream, proto.ErrAccessDenied, ": the microphone mic is busy"},
		{Options{}, proto.OpCorkPlaybackStream, proto.ErrAccessDenied, proto.ErrAccessDenied.Error()},
		{Options{}, proto.OpGetServerInfo, proto.ErrAccessDenied, "the sound server does not answer"},
		{Options{}, proto.OpGetSourceInfoList, proto.ErrAccessDenied, "the sound server does not answer"},
	} {
		synctest.Test(t, func(t *testing.T) {
			server := newMockPulse()
			server.replies[c.command] = c.reply
			_, r, err := connected(t, server, c.Options)
			got := r.status.Input + ": " + r.status.InputProblem
			if err != nil {
				got = err.Error()
			}
			recording := server.commands[proto.OpCorkRecordStream] == 1
			if !strings.HasPrefix(got, c.want) || recording != (err == nil && r.mic != nil) {
				t.Errorf("%q, want %q; recording %t", got, c.want, recording)
			}
		})
	}
}

func TestTheServersPositionsSetTheClocksAndSoundGoesToItsOffset(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		server := newMockPulse()
		p, r, err := connected(t, server, Options{})
		if err != nil {
			t.Fatal(err)
		}
		r.time = 110 * ms
		r.Play(1600, plateau(400))
		p.send(r.Card) // it does not know yet where the stream is
		if len(server.played) > 0 {
			t.Fatal("sound was sent too soon")
		}
		p.locate(r.Card)
		// Sample 0 was heard at 110 + 12 - 100 ms, and recorded at 110 - 7 - 80. The server needs sound up to 125.
		got := []time.Duration{time.Duration(r.ear.clock.origin.Load()), time.Duration(r.mic.clock.origin.Load()), r.Status().OutputDelay, r.Status().InputDelay}
		if want := []time.Duration{22 * ms, 23 * ms, 37 * ms, 12 * ms}; !slices.Equal(got, want) {
			t.Errorf("origins and delays of %v, want %v", got, want)
		}
		r.Play(2000, plateau(100))
		p.send(r.Card)
		synctest.Wait()
		// The last 19 samples wait for those after them.
		began := slices.IndexFunc(server.played, func(v float32) bool { return v > 0.125 })
		if began != 3*1600-1 || len(server.played) != 3*(2100-19) || math.Abs(float64(server.played[len(server.played)-1])-0.25) > 0.001 {
			t.Errorf("%d frames, with sound from %d", len(server.played), began)
		}
	})
}

func TestAStreamThatIsNotRunningSetsNoClock(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		server := newMockPulse()
		server.replies[proto.OpGetPlaybackLatency] = proto.GetPlaybackLatencyReply{}
		server.replies[proto.OpGetRecordLatency] = proto.GetRecordLatencyReply{}
		p, r, err := connected(t, server, Options{})
		p.locate(r.Card)
		if err != nil || r.ear.clock.known.Load() || r.mic.clock.known.Load() {
			t.Errorf("a clock was set, or %v", err)
		}
	})
}

func TestRecordedSoundAndUnderflowsComeUnasked(t *testing.T) {
	p, r := new(pulseStreams), newRoom(pulseRate, pulseRate)
	r.mic.channels = 1
	r.Play(0, nil)
	p.card.Store(r.Card)
	p.handle(&proto.DataPacket{Data: bytes.Repeat([]byte{0, 0, 0, 0x3f}, chunk+1)})
	if got := r.mic.captured.Load(); got != chunk+1 || r.mic.ring[chunk] != 0.5 || r.Status().Glitches != 0 {
		t.Errorf("%d frames that end in %g", got, r.mic.ring[chunk])
	}
	p.handle(new(proto.Underflow))
	if got := r.Status().Glitches; got != 1 {
		t.Errorf("%d glitches", got)
	}
}
