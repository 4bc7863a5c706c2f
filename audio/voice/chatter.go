package voice

import (
	_ "embed"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"

	"ptt-tui/audio"
	"ptt-tui/audio/voice/internal/speech"
)

//go:embed lines.txt
var linesFile string

var topics = sync.OnceValue(func() map[string][][]string { return speech.Topics(linesFile) })

// Speaker is a member of the crew.
type Speaker struct {
	CallSign string
	Voice    string
	Crew     []string // the call signs of those who listen
}

var (
	leaders  = strings.Fields("command dispatch dispatcher control chief battalion sergeant supervisor base ic")
	services = []struct {
		name  string
		words []string
	}{
		{"fire", strings.Fields("engine truck ladder tower squad rescue battalion tanker pump hazmat fire attack interior")},
		{"police", strings.Fields("patrol police officer car sergeant adam")},
		{"ems", strings.Fields("medic ambulance triage ems")},
	}
)

func mentions(callSign string, words []string) bool {
	return slices.ContainsFunc(speech.Words(callSign), func(w string) bool { return slices.Contains(words, w) })
}

// service is the speaker's own, or for a call sign such as Command that of the crew.
func (s Speaker) service() string {
	for _, callSign := range append([]string{s.CallSign}, s.Crew...) {
		for _, service := range services {
			if mentions(callSign, service.words) {
				return service.name
			}
		}
	}
	return "any"
}

// addressee is whom the speaker calls: a unit calls its leader, and a leader one of the units.
func (s Speaker) addressee(random *rand.Rand) string {
	for _, i := range random.Perm(len(s.Crew)) {
		if mentions(s.Crew[i], leaders) != mentions(s.CallSign, leaders) {
			return s.Crew[i]
		}
	}
	return ""
}

// drafts is how many messages Chatter tries, to find the one that best fills the time.
const drafts = 10

// Chatter makes up radio traffic that suits the speaker and ends within so many samples. It is empty only
// when there is no time for a word.
func Chatter(s Speaker, samples int, seed uint64) *Utterance {
	random := rand.New(rand.NewPCG(seed, 0))
	best := new(Utterance)
	for range drafts {
		if u := s.draft(samples, random); u.length > best.length {
			best = u
		}
		if samples-best.length < max(samples/12, audio.Rate/8) {
			break
		}
	}
	return best
}

func (s Speaker) draft(samples int, random *rand.Rand) *Utterance {
	u := new(Utterance)
	say := func(pause int, text string, pieces []*piece, spare int) bool {
		length := u.length + spare
		if length > spare {
			length += pause
		}
		for _, p := range pieces {
			length += p.length
		}
		if pieces == nil || length > samples {
			return false
		}
		u.add(pause, pieces...)
		u.Text = strings.TrimSpace(u.Text + " " + text)
		return true
	}
	// The receiver's name comes first, then the sender's, when there is time for them and a message.
	own, pause := s.sign(s.CallSign), sentencePause
	if to := s.addressee(random); own != nil && say(0, to+",", s.sign(to), audio.Rate*5/2) {
		pause = commaPause
	}
	say(pause, s.CallSign+".", own, audio.Rate*6/10)
	opening := len(u.pieces)

	role := " unit"
	if mentions(s.CallSign, leaders) {
		role = " command"
	}
	rows := slices.Clone(topics()["any"+role])
	if service := s.service(); service != "any" {
		rows = append(rows, topics()[service+role]...)
	}
	for _, row := range random.Perm(len(rows)) {
		for _, sentence := range rows[row] {
			if !say(sentencePause, sentence, phrase(s.Voice, sentence), 0) {
				break
			}
		}
	}
	short := topics()["any short"]
	for _, row := range random.Perm(len(short)) {
		if len(u.pieces) == opening {
			say(sentencePause, short[row][0], phrase(s.Voice, short[row][0]), 0)
		}
	}
	return u
}

// sign is a call sign from the bank, or from the synthesiser if Rehearse has made it.
func (s Speaker) sign(callSign string) []*piece {
	if pieces := phrase(s.Voice, callSign); pieces != nil {
		return pieces
	}
	if clip, ok := rehearsed.Load(speech.Line{Voice: s.Voice, Text: callSign}); ok {
		return []*piece{clipPiece(clip.(audio.Clip))}
	}
	return nil
}

var rehearsed sync.Map // of speech.Line to audio.Clip

// Rehearse synthesises the speaker's call sign if the bank lacks it. Until then, or with no synthesiser,
// Chatter leaves the call sign out.
func Rehearse(s Speaker) {
	if s.sign(s.CallSign) != nil {
		return
	}
	if clip, err := Synthesise(s.Voice, s.CallSign); err == nil {
		rehearsed.Store(speech.Line{Voice: s.Voice, Text: s.CallSign}, clip)
	}
}

func clipPiece(clip audio.Clip) *piece { return &piece{samples: clip, length: len(clip)} }
