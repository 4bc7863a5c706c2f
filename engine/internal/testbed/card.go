package testbed

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"ptt-tui/audio/device"
)

// VirtualCard is Isolate, but with a sound server of the test's own for the back end "pulse". What is played
// to its earpiece "voice" comes to its "microphone".
func VirtualCard(t testing.TB) {
	t.Helper()
	if _, err := exec.LookPath("pulseaudio"); runtime.GOOS != "linux" || err != nil && os.Getenv("CI") == "" {
		t.Skip("this needs Linux and pulseaudio, which scripts/test installs")
	}
	dir, err := os.MkdirTemp("", "card") // short, for the socket's sake
	Check(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	_, thisFile, _, _ := runtime.Caller(0)
	server := exec.Command(filepath.Join(filepath.Dir(thisFile), "../../../scripts/virtual-card"), dir)
	server.Env = []string{"PATH=" + os.Getenv("PATH"), "HOME=" + dir}
	Check(t, server.Start())
	t.Cleanup(func() {
		_ = server.Process.Kill()
		_ = server.Wait()
	})
	Isolate(t)
	t.Setenv("PULSE_SERVER", "unix:"+filepath.Join(dir, "server"))
	Await(t, "the sound server", func() bool {
		_, devices, _ := device.List("pulse") // which fails until it has started
		microphone, _ := device.Choose(devices, "", true)
		return microphone.Name == "microphone"
	})
}

// Await waits for something that happens in real time, and gives up only after far longer than it can need.
func Await(t testing.TB, what string, happened func() bool) {
	t.Helper()
	for limit := time.Now().Add(30 * time.Second); !happened(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(limit) {
			t.Fatal("gave up waiting for " + what)
		}
	}
}
