package device

import "golang.org/x/sys/windows"

var waveOutGetNumDevs = windows.NewLazySystemDLL("winmm.dll").NewProc("waveOutGetNumDevs")

// lacksOutput reports whether the system is known to have no sound output.
var lacksOutput = func() bool {
	if waveOutGetNumDevs.Find() != nil {
		return false
	}
	count, _, _ := waveOutGetNumDevs.Call() // it has no error, and gives 0 for one
	return uint32(count) == 0
}
