// Package kit fetches, checks and finds the files that speech recognition needs.
package kit

// Files are the paths of an installed kit.
type Files struct {
	Runtime          string // ONNX Runtime's shared library
	Encoder, Decoder string // Moonshine's
	Script           string // Moonshine's script, which holds its vocabulary
	Detector         string // Silero's speech detector
}
