//go:build amrwb

package audio

/*
#cgo pkg-config: vo-amrwbenc opencore-amrwb
#include <vo-amrwbenc/enc_if.h>
#include <opencore-amrwb/dec_if.h>
*/
import "C"

import (
	"runtime"
	"unsafe"
)

const (
	amrMode       = 8    // 23.85 kbit/s
	noModeRequest = 0xf0 // RFC 4867's CMR byte
	// speechLost is the header of frame type 14, which makes the decoder conceal.
	speechLost = 14 << 3
)

// amr is AMR-WB by the vo-amrwbenc and opencore-amr libraries.
type amr struct {
	encoder, decoder unsafe.Pointer
	payload          *[amrBytes]byte
}

var newAMR = func() Coder {
	c := &amr{encoder: C.E_IF_init(), decoder: C.D_IF_init(), payload: &[amrBytes]byte{noModeRequest}}
	runtime.AddCleanup(c, func(state [2]unsafe.Pointer) {
		C.E_IF_exit(state[0])
		C.D_IF_exit(state[1])
	}, [2]unsafe.Pointer{c.encoder, c.decoder})
	return c
}

func (c *amr) Encode(in *Frame) []byte {
	speech := *in // cgo would otherwise check the whole object that holds the frame
	C.E_IF_encode(c.encoder, amrMode, (*C.short)(&speech[0]), (*C.uchar)(&c.payload[1]), 0)
	runtime.KeepAlive(c)
	return c.payload[:]
}

func (c *amr) Decode(out *Frame, payload []byte) {
	bits := [amrBytes]byte{1: speechLost}
	copy(bits[:], payload)
	var speech Frame
	C.D_IF_decode(c.decoder, (*C.uchar)(&bits[1]), (*C.short)(&speech[0]), 0)
	runtime.KeepAlive(c)
	*out = speech
}
