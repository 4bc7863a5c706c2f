//go:build !amrwb

package audio

var newAMR func() Coder
