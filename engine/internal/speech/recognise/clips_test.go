package recognise

import (
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ptt-tui/audio"
)

var (
	fliteVoices  = []string{"slt", "rms", "awb", "kal16"}
	espeakVoices = []string{"en-us", "en-us+f3"}
)

func speak(t testing.TB, voice, words string) audio.Clip {
	path := filepath.Join(t.TempDir(), "speech.wav")
	words = strings.ReplaceAll(words, "PAR", "par")
	command := exec.Command("flite", "-voice", voice, "-t", words, "-o", path)
	if slices.Contains(espeakVoices, voice) {
		command = exec.Command("espeak-ng", "-v", voice, "-w", path, words)
	}
	if command.Err != nil {
		t.Skip(command.Err)
	}
	if err := command.Run(); err != nil {
		t.Fatal(err)
	}
	return readClip(t, path)
}

func readClip(t testing.TB, path string) audio.Clip {
	file, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	clip, err := audio.Decode(file)
	if err != nil {
		t.Fatal(err)
	}
	return clip
}

func scaled(clip audio.Clip, gain float64) audio.Clip {
	out := make(audio.Clip, len(clip))
	for i, s := range clip {
		out[i] = audio.Clamp(float64(s) * gain)
	}
	return out
}

// among mixes a speaker with talkers who together are so many decibels below, each from a random place in a loop.
func among(speaker audio.Clip, talkers []audio.Clip, below float64, random *rand.Rand) audio.Clip {
	babble := make(audio.Clip, len(speaker))
	for _, talker := range talkers {
		offset, gain := random.IntN(len(talker)), audio.SpeechLevel/talker.Level()/float64(len(talkers))
		for i := range babble {
			babble[i] = audio.Clamp(float64(babble[i]) + gain*float64(talker[(offset+i)%len(talker)]))
		}
	}
	gain := speaker.Level() / babble.Level() * math.Pow(10, -below/20)
	for i, s := range speaker {
		babble[i] = audio.Clamp(float64(s) + gain*float64(babble[i]))
	}
	return babble
}

// uncoded is a coder that keeps the frames that it is given.
type uncoded struct{ clip audio.Clip }

func (u *uncoded) Encode(in *audio.Frame) []byte {
	u.clip = append(u.clip, in[:]...)
	return nil
}

func (*uncoded) Decode(*audio.Frame, []byte) {}

func masked(clip audio.Clip) audio.Clip {
	kept := new(uncoded)
	spurt := audio.NewSpurt(clip, audio.Codec{New: func() audio.Coder { return kept }}, audio.Scene{Mask: true}, 1)
	for len(kept.clip) < len(clip) {
		spurt.Next()
	}
	return kept.clip
}

// noises are sounds that hold no words, by name.
func noises(seed uint64) map[string]audio.Clip {
	random := rand.New(rand.NewPCG(seed, 0))
	pitch, rumble := 90+130*random.Float64(), 0.0
	harmonics := func(phase, decay float64) (sum float64) {
		for k := 1.0; k <= 12; k++ {
			sum += math.Sin(2*math.Pi*k*phase) / math.Pow(k, decay)
		}
		return sum
	}
	makers := []struct {
		name   string
		sample func(at float64) float64
	}{
		{"silence", func(float64) float64 { return 0 }},
		{"a quiet room", func(float64) float64 { return random.NormFloat64() / 1000 }},
		{"hiss", func(float64) float64 { return random.NormFloat64() }},
		{"mains hum", func(at float64) float64 { return harmonics(60*at, 1) }},
		{"a hummed tune", func(at float64) float64 {
			note := []float64{1, 1.125, 1.25, 1, 1.5, 1.33}[int(at*2.5)%6]
			return harmonics(pitch*note*at+0.3*math.Sin(30*at), 2) * math.Abs(math.Sin(2.5*math.Pi*at))
		}},
		{"grunts", func(at float64) float64 {
			since := math.Mod(at, 0.7)
			return (harmonics(pitch*since*(1-since/2), 1) + random.NormFloat64()/8) * max(0, math.Sin(min(since/0.25, 1)*math.Pi))
		}},
		{"breath", func(at float64) float64 {
			rumble = 0.9*rumble + random.NormFloat64()
			return rumble * max(0, math.Sin(4*at)) / 2
		}},
	}
	clips := map[string]audio.Clip{}
	for _, maker := range makers {
		clip := make(audio.Clip, 3*audio.Rate)
		for i := range clip {
			clip[i] = audio.Clamp(audio.SpeechLevel * maker.sample(float64(i)/audio.Rate))
		}
		clips[maker.name] = clip
	}
	return clips
}
