package device

import (
	"encoding/binary"
	"io"
	"math"
	"net"
	"reflect"
	"sync"

	"github.com/jfreymuth/pulse/proto"
)

// pulseVersion is the oldest of the protocol, in which replies have the fewest fields.
const pulseVersion = 8

const commandChannel = math.MaxUint32

var bigEndian = binary.BigEndian

// mockPulse stands in for a sound server.
type mockPulse struct {
	// replies has, by command, a struct, a slice of them, or a proto.Error. Any other command just succeeds.
	replies map[uint32]any

	mutex    sync.Mutex
	commands map[uint32]int
	played   []float32
}

func newMockPulse() *mockPulse {
	return &mockPulse{commands: map[uint32]int{}, replies: map[uint32]any{
		proto.OpAuth:                 proto.AuthReply{Version: pulseVersion},
		proto.OpSetClientName:        proto.SetClientNameReply{},
		proto.OpGetServerInfo:        proto.GetServerInfoReply{DefaultSinkName: "headset", DefaultSourceName: "mic"},
		proto.OpGetSinkInfoList:      []proto.GetSinkInfoReply{{SinkName: "hdmi"}, {SinkName: "headset", Device: "USB"}},
		proto.OpGetSourceInfoList:    []proto.GetSourceInfoReply{{SourceName: "hdmi.monitor"}, {SourceName: "mic"}},
		proto.OpCreatePlaybackStream: proto.CreatePlaybackStreamReply{},
		proto.OpCreateRecordStream:   proto.CreateRecordStreamReply{},
		// 100 ms have been played and 80 recorded, of which 5 are still to be sent.
		proto.OpGetPlaybackLatency: proto.GetPlaybackLatencyReply{Running: true, Latency: 12_000, ReadIndex: 19200},
		proto.OpGetRecordLatency:   proto.GetRecordLatencyReply{Running: true, Latency: 9000, MonitorLatency: 2000, WriteIndex: 15360, ReadIndex: 14400},
	}}
}

func (m *mockPulse) serve(client net.Conn) {
	defer client.Close()
	for header := make([]byte, 20); ; {
		if _, err := io.ReadFull(client, header); err != nil {
			return
		}
		body := make([]byte, bigEndian.Uint32(header))
		if _, err := io.ReadFull(client, body); err != nil {
			return
		}
		if bigEndian.Uint32(header[4:]) != commandChannel {
			m.play(int(bigEndian.Uint64(header[8:])), body)
		} else if _, err := client.Write(m.answer(bigEndian.Uint32(body[1:]), body[5:10])); err != nil {
			return
		}
	}
}

func (m *mockPulse) play(offset int, data []byte) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.played = append(m.played, make([]float32, max(0, (offset+len(data))/4-len(m.played)))...)
	_, _ = binary.Decode(data, binary.LittleEndian, m.played[offset/4:][:len(data)/4]) // it has just been made to fit
}

func (m *mockPulse) answer(command uint32, tag []byte) []byte {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.commands[command]++
	kind := uint32(proto.OpReply)
	if _, failed := m.replies[command].(proto.Error); failed {
		kind = proto.OpError
	}
	body := append(bigEndian.AppendUint32([]byte{'L'}, kind), tag...)
	if reply, ok := m.replies[command]; ok {
		body = appendTagged(body, reflect.ValueOf(reply))
	}
	packet := bigEndian.AppendUint32(bigEndian.AppendUint32(nil, uint32(len(body))), commandChannel)
	return append(append(packet, make([]byte, 12)...), body...)
}

// appendTagged writes a value as the protocol does, each field after a letter for its type.
func appendTagged(data []byte, v reflect.Value) []byte {
	switch value := v.Interface().(type) {
	case string:
		return append(data, "t"+value+"\x00"...)
	case bool:
		if value {
			return append(data, '1')
		}
		return append(data, '0')
	case int64:
		return bigEndian.AppendUint64(append(data, 'r'), uint64(value))
	case proto.Microseconds:
		return bigEndian.AppendUint64(append(data, 'U'), uint64(value))
	case proto.SampleSpec:
		return append(data, "a\x05\x01\x00\x00\xbb\x80"...)
	case proto.Time:
		return append(data, "T\x00\x00\x00\x00\x00\x00\x00\x00"...)
	case proto.ChannelMap:
		return append(data, 'm', 0)
	case proto.ChannelVolumes:
		return append(data, 'v', 0)
	}
	switch v.Kind() {
	case reflect.Slice:
		for _, item := range v.Seq2() {
			data = appendTagged(data, item)
		}
	case reflect.Struct:
		for field, value := range v.Fields() {
			if field.Tag == "" { // a tag is the later version that brought the field in
				data = appendTagged(data, value)
			}
		}
	default:
		data = bigEndian.AppendUint32(append(data, 'L'), uint32(v.Uint()))
	}
	return data
}
