//go:build portaudio && unix

package device

import (
	"os"
	"runtime/debug"
	"sync"

	"golang.org/x/sys/unix"
)

// muteLibraryLogs sends file descriptor 2 nowhere, for good: ALSA and JACK write there at start-up and at
// every gap, straight over the screen. Go's own output moves to a copy of the descriptor.
var muteLibraryLogs = sync.OnceFunc(func() {
	null, err := os.OpenFile(os.DevNull, os.O_WRONLY, 0)
	if err != nil {
		return
	}
	defer null.Close()
	if unix.Dup2(int(null.Fd()), unix.Stderr) == nil {
		_ = debug.SetCrashOutput(os.Stderr, debug.CrashOptions{}) // at worst a crash is reported only by its exit status
	}
})

// original keeps descriptor 2's first owner alive: collecting it would close the descriptor.
var original = os.Stderr

// The copy is made before any goroutine can be reading os.Stderr.
func init() {
	if copied, err := unix.FcntlInt(original.Fd(), unix.F_DUPFD_CLOEXEC, 3); err == nil {
		os.Stderr = os.NewFile(uintptr(copied), original.Name())
	}
}
