//go:build darwin || (linux && portaudio)

package device

// lacksOutput reports whether the system is known to have no sound output. Here oto finds that out for itself.
var lacksOutput = func() bool { return false }
