package recognise

import (
	"math"
	"slices"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/speech/onnx"
)

// Silero's detector takes a frame of 32 ms, after a little of the one before.
const (
	frame   = 512
	overlap = 64
)

// Lengths, in frames.
const (
	leastSpeech  = 4   // that the detector must be sure of
	margin       = 6   // kept on either side of speech
	fade         = 3   // kept as well after it, since a word's end is soft
	trail        = 24  // the most that is kept of a voice that trails off
	longestPiece = 400 // the model loses its place in much more than 13 s
)

const (
	surely  = 0.6 // the detector's likelihood at which speech starts
	perhaps = 0.3 // and that at which it goes on
	// fainter is how far below the speaker a voice is someone else's: 11 dB, in power.
	fainter = 0.08
	// hush is how far below the speaker the pauses are in a quiet room: 35 dB.
	hush = 0.0003
	// loudness is the amplitude that the speaker's loud frames are brought to.
	loudness = 0.1
)

// stretch is the frames from start up to end.
type stretch struct{ start, end int }

// condition takes out any offset and rumble, and fills the last frame.
func condition(clip audio.Clip) []float32 {
	const pole = 0.98 // about 50 Hz
	sound := make([]float32, (len(clip)+frame-1)/frame*frame)
	var out float32
	for i := 1; i < len(clip); i++ {
		out = pole*out + (float32(clip[i])-float32(clip[i-1]))/-math.MinInt16
		if -1e-9 < out && out < 1e-9 {
			out = 0 // denormal numbers are slow
		}
		sound[i] = out
	}
	return sound
}

func powers(sound []float32) []float64 {
	var power []float64
	for samples := range slices.Chunk(sound, frame) {
		sum := 0.0
		for _, s := range samples {
			sum += float64(s * s)
		}
		power = append(power, sum/frame)
	}
	return power
}

// loud gives the power that is held for a syllable or so, which a click does not reach.
func loud(power []float64) float64 {
	const syllable = 5
	sorted := slices.Sorted(slices.Values(power))
	return sorted[max(len(sorted)-syllable, len(sorted)/2)]
}

// normalise scales sound whose loud power is given to the level that the models like.
func normalise(sound []float32, power float64) {
	gain := float32(loudness / math.Sqrt(power))
	for i := range sound {
		sound[i] = max(-1, min(1, sound[i]*gain))
	}
}

// likelihoods gives, for each frame, how likely it is to be speech.
func (r *Recogniser) likelihoods(sound []float32) ([]float32, error) {
	const stateSize = 128
	input := onnx.NewTensor(r.runtime, make([]float32, overlap+frame), 1, overlap+frame)
	state := onnx.NewTensor(r.runtime, make([]float32, 2*stateSize), 2, 1, stateSize)
	rate := onnx.NewTensor(r.runtime, []int64{audio.Rate})
	defer onnx.Free(input, state, rate)
	inputs := map[string]onnx.Tensor{"input": input, "state": state, "sr": rate}
	window, memory := onnx.Values[float32](input), onnx.Values[float32](state)
	var likely []float32
	for samples := range slices.Chunk(sound, frame) {
		if len(window) > 0 {
			copy(window, window[frame:])
			copy(window[overlap:], samples)
		}
		outputs, err := r.detector.Run(inputs, "output", "stateN")
		if err != nil {
			return nil, err
		}
		likely = append(likely, onnx.Values[float32](outputs[0])...)
		copy(memory, onnx.Values[float32](outputs[1]))
		onnx.Free(outputs...)
	}
	if len(likely)*frame != len(sound) {
		return nil, errShape
	}
	return likely, nil
}

// speech gives the speaker's words as pieces of sound that the model can take, with long pauses shortened.
func (r *Recogniser) speech(clip audio.Clip) ([][]float32, error) {
	sound := condition(clip)
	power := powers(sound)
	if len(power) < leastSpeech || loud(power) == 0 {
		return nil, nil
	}
	normalise(sound, loud(power))
	likely, err := r.likelihoods(sound)
	if err != nil {
		return nil, err
	}
	power = powers(sound)
	var pieces [][]float32
	for _, s := range divide(nearest(voiced(likely), power), power) {
		last := len(pieces) - 1
		if last < 0 || len(pieces[last])/frame+s.end-s.start > longestPiece {
			pieces, last = append(pieces, nil), last+1
		}
		pieces[last] = append(pieces[last], sound[s.start*frame:s.end*frame]...)
	}
	return pieces, nil
}

// voiced gives the stretches in which someone speaks.
func voiced(likely []float32) []stretch {
	var found []stretch
	for start := 0; start < len(likely); start++ {
		end, sure := start, 0
		for ; end < len(likely) && likely[end] >= perhaps; end++ {
			if likely[end] >= surely {
				sure++
			}
		}
		if sure >= leastSpeech {
			found = append(found, stretch{start, end})
		}
		start = end
	}
	return found
}

// nearest keeps what is around the loudest voice, and so drops those that talk before, between and after its words.
func nearest(voices []stretch, power []float64) []stretch {
	speaker := 0.0
	for _, s := range voices {
		speaker = max(speaker, loud(power[s.start:s.end]))
	}
	hushed := pauses(power) < speaker*hush
	var kept []stretch
	for _, s := range voices {
		for i := max(s.start-fade, 1); i < min(s.end, len(power)-1); i++ {
			if (power[i-1]+power[i]+power[i+1])/3 < speaker*fainter {
				continue
			}
			around := stretch{max(i-margin, 0), min(i+margin+fade, len(power))}
			if hushed {
				// With nobody else about, what is soft is the speaker's too.
				around = stretch{max(min(around.start, s.start-fade), i-trail, 0), min(max(around.end, s.end+fade), i+trail, len(power))}
			}
			if last := len(kept) - 1; last >= 0 && around.start <= kept[last].end+fade {
				kept[last].end = max(kept[last].end, around.end)
			} else {
				kept = append(kept, around)
			}
		}
	}
	return kept
}

// divide cuts stretches that are too long for the model, each at its quietest.
func divide(stretches []stretch, power []float64) []stretch {
	var short []stretch
	for _, s := range stretches {
		for s.end-s.start > longestPiece {
			from := s.start + longestPiece/2
			later := power[from:min(s.start+longestPiece, s.end-longestPiece/8)]
			cut := from + slices.Index(later, slices.Min(later))
			short, s.start = append(short, stretch{s.start, cut}), cut
		}
		short = append(short, s)
	}
	return short
}

// background gives the level of the pauses in a sound, in decibels from that of its loud syllables.
func background(clip audio.Clip) float64 {
	power := powers(condition(clip))
	if len(power) == 0 || loud(power) == 0 {
		return math.Inf(-1)
	}
	return 10 * math.Log10(pauses(power)/loud(power))
}

// pauses gives the power that the quietest tenth of the frames stay under.
func pauses(power []float64) float64 { return slices.Sorted(slices.Values(power))[len(power)/10] }
