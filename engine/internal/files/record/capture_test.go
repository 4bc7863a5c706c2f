package record_test

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
	"github.com/pion/rtp"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/mcptt"
)

// capturing is a session in which every sample of speech is 0x0707.
func capturing(t *testing.T, overrides ...string) *session {
	codec := testbed.Scenario(t, "groups: [{members: [A]}]", overrides...).Codec
	s := newSession(t, record.Options{Capture: func(*event.Spurt) *audio.Spurt {
		return audio.NewSpurt(slices.Repeat(audio.Clip{0x0707}, audio.Rate), codec, audio.Scene{}, 1)
	}}, overrides...)
	testbed.Equal(t, "the taps", s.Taps, []*event.Member{nil})
	s.network.Config.ServerPort = 20000
	return s
}

// packets finishes a session, and gives a line for each packet in its capture.
func (s *session) packets(t *testing.T) (lines []string) {
	t.Helper()
	s.finish(t)
	file, err := pcapgo.NewReader(strings.NewReader(testbed.Read(t, s.Dir, "capture.pcap")))
	testbed.Check(t, err)
	testbed.Equal(t, "the longest packet", file.Snaplen(), 65536)
	for {
		data, info, err := file.ReadPacketData()
		if errors.Is(err, io.EOF) {
			return lines
		}
		testbed.Check(t, err)
		packet := gopacket.NewPacket(data, file.LinkType(), gopacket.Default)
		ip, udp := packet.NetworkLayer().(*layers.IPv4), packet.TransportLayer().(*layers.UDP)
		content := string(udp.Payload)
		var voice rtp.Packet
		if voice.Unmarshal(udp.Payload) == nil {
			content = fmt.Sprintf("ssrc %x #%d at %d first %t: %x", voice.SSRC, voice.SequenceNumber, voice.Timestamp, voice.Marker, voice.Payload[len(voice.Payload)-2:])
		}
		lines = append(lines, fmt.Sprintf("%dms %s:%d > %s:%d ttl %d %s", info.Timestamp.UnixMilli(), ip.SrcIP, udp.SrcPort, ip.DstIP, udp.DstPort, ip.TTL, content))
	}
}

func (s *session) talk(at time.Duration, who *event.Member, call *event.Call) *event.Spurt {
	spurt := &event.Spurt{Talker: who, Call: call, Start: at}
	s.Emit(&event.Talking{Head: head(at, who, nil, call), Spurt: spurt})
	return spurt
}

func (s *session) send(spurt *event.Spurt, frame int) {
	s.Emit(&event.VoiceSent{Head: head(spurt.Start+time.Duration(frame+1)*20*ms, spurt.Talker, nil, spurt.Call), Spurt: spurt, Frame: frame})
}

func (s *session) forward(at time.Duration, spurt *event.Spurt, frame int) {
	s.Emit(&event.VoiceSent{Head: head(at, nil, s.c, spurt.Call), Spurt: spurt, Frame: frame})
}

func TestSignallingIsAddressedByItsLink(t *testing.T) {
	s := capturing(t)
	sip, floor := message{name: "sip", port: 5060}, message{name: "floor", port: 9002}
	s.Emit(
		&event.Sent{Head: head(ms, s.b, nil, s.network), Message: sip},
		&event.Sent{Head: head(2*ms, s.b, nil, s.network), Message: floor},
		&event.Sent{Head: head(3*ms, nil, s.c, s.network), Message: floor},
		&event.Sent{Head: head(4*ms, s.b, nil, s.direct), Message: floor},
		&event.Sent{Head: head(5*ms, s.a, nil, variant(s.direct, mcptt.PrivateCall, 9)), Message: floor},
	)
	testbed.Equal(t, "the packets", s.packets(t), []string{
		"1ms 10.0.0.2:5060 > 10.1.0.1:5060 ttl 64 sip",
		"2ms 10.0.0.2:9002 > 10.1.0.1:20002 ttl 64 floor",
		"3ms 10.1.0.1:20002 > 10.0.0.3:9002 ttl 64 floor",
		"4ms 10.0.0.2:9002 > 239.0.0.2:9002 ttl 255 floor",
		"5ms 10.0.0.1:9002 > 10.0.0.2:9002 ttl 255 floor",
	})
}

func TestVoiceIsAnUnbrokenStreamOfRTP(t *testing.T) {
	s := capturing(t)
	first := s.talk(time.Second, s.b, s.network)
	s.send(first, event.OpeningFrame)
	s.send(first, 0)
	s.send(first, 1)
	s.forward(1050*ms, first, 0)
	stray := s.talk(1040*ms, s.b, s.network)
	stray.Stray = true
	s.send(stray, 0)
	s.send(s.talk(1040*ms, s.b, s.network), event.OpeningFrame)
	const up, down = " 10.0.0.2:9000 > 10.1.0.1:20000 ttl 64 ssrc ", " 10.1.0.1:20000 > 10.0.0.3:9000 ttl 64 ssrc "
	testbed.Equal(t, "the packets", s.packets(t), []string{
		"1000ms" + up + "2 #1 at 15680 first true: 0000",
		"1020ms" + up + "2 #2 at 16000 first false: 0707",
		"1040ms" + up + "2 #3 at 16320 first false: 0707",
		"1050ms" + down + "2 #2 at 16000 first false: 0707",
		"1060ms" + up + "80000002 #1 at 16640 first true: 0707",
		"1040ms" + up + "2 #4 at 16336 first true: 0000", // a millisecond on, so that time never stands still
	})
}

func TestTimestampsAreOnTheCodecsClock(t *testing.T) {
	s := capturing(t, "audio.codec=g711")
	s.send(s.talk(time.Second, s.b, s.network), 0)
	testbed.Contains(t, s.packets(t)[0], " at 8000 ")
}

func TestASpurtCanBeForwardedForHalfAMinuteAfterItsEnd(t *testing.T) {
	s := capturing(t)
	ended, open := s.talk(time.Second, s.a, s.network), s.talk(time.Second, s.b, s.network)
	s.send(ended, 0)
	s.send(open, 0)
	ended.Over, ended.Length = true, 2*time.Second
	for _, at := range []time.Duration{33000 * ms, 33001 * ms} {
		s.talk(at, s.c, s.network)
		s.forward(at, ended, 0)
		s.forward(at, open, 0)
	}
	const down = " 10.1.0.1:20000 > 10.0.0.3:9000 ttl 64 ssrc "
	testbed.Equal(t, "the forwarded packets", s.packets(t)[2:], []string{
		"33000ms" + down + "1 #1 at 16000 first true: 0707",
		"33000ms" + down + "2 #1 at 16000 first true: 0707",
		"33001ms" + down + "2 #1 at 16000 first true: 0707",
	})
}
