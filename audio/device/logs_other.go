//go:build windows || (darwin && !portaudio)

package device

// muteLibraryLogs has nothing to do: only ALSA, JACK and PortAudio on Unix are noisy.
func muteLibraryLogs() {}
