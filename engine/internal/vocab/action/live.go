package action

import (
	"time"

	"ptt-tui/engine/internal/vocab/message"
)

// What a live session finds out or asks for. It is recorded, so that a replay knows it too.

// NoteTopic says what a Note is about.
type NoteTopic string

// The topics.
const (
	Warning    NoteTopic = "warning"
	Trainee    NoteTopic = "trainee"    // the person's name
	InputMode  NoteTopic = "input-mode" // how the button works
	Microphone NoteTopic = "microphone" // "true" while there is one
	Sound      NoteTopic = "sound"
	Glitches   NoteTopic = "glitches"
	Monitoring NoteTopic = "monitoring"
	Monitor    NoteTopic = "monitor" // the delay at which the person heard their own spurt
	Paused     NoteTopic = "paused"
	SoundFault NoteTopic = "sound-fault" // why a transmission had a dead microphone
	Mode       NoteTopic = "mode"        // of a drill
	Recogniser NoteTopic = "recogniser"  // "true" while there is one, and otherwise why there is not
)

// MonitorFormat is the text of a Monitor note.
const MonitorFormat = "spurt=%d target_ms=%g achieved_ms=%g"

// Speech is what the microphone found in a spurt. Offset is from the grant.
type Speech struct {
	Spurt  int
	Offset time.Duration
}

func (s *Speech) operand() Operand { return several{aNumber{&s.Spurt}, anOffset{&s.Offset}} }

// Contend has the lowest of the crew press.
type Contend struct{}

var _ = register[Contend]()

func (*Contend) Form() Form { return Form{Verb: "contend", Live: true} }

// PreEmpt has the highest of the crew press, in an emergency if need be.
type PreEmpt struct{}

var _ = register[PreEmpt]()

func (*PreEmpt) Form() Form { return Form{Verb: "pre-empt", Live: true} }

// Choose answers a question, by the answer's number from 1.
type Choose struct{ Number int }

var _ = register[Choose]()

func (a *Choose) Form() Form {
	return Form{Verb: "choose", Subject: Nobody, Live: true, To: aNumber{&a.Number}}
}

// Note puts a fact about the real world in the record.
type Note struct {
	Topic NoteTopic
	Text  string
}

var _ = register[Note]()

func (a *Note) Form() Form {
	return Form{Verb: "note", Subject: Nobody, Live: true, To: several{AText{Text: (*string)(&a.Topic)}, AText{Text: &a.Text}}}
}

// SpeechStart says when a person's speech began.
type SpeechStart struct{ Speech }

var _ = register[SpeechStart]()

func (a *SpeechStart) Form() Form {
	return Form{Verb: "speech-start", Subject: Nobody, Live: true, To: a.operand()}
}

// SpeechEnd says when it ended.
type SpeechEnd struct{ Speech }

var _ = register[SpeechEnd]()

func (a *SpeechEnd) Form() Form {
	return Form{Verb: "speech-end", Subject: Nobody, Live: true, To: a.operand()}
}

// SpeechPause gives, as its Offset, the longest pause within it.
type SpeechPause struct{ Speech }

var _ = register[SpeechPause]()

func (a *SpeechPause) Form() Form {
	return Form{Verb: "speech-pause", Subject: Nobody, Live: true, To: a.operand()}
}

// NoSpeech says that there was none.
type NoSpeech struct{ Speech }

var _ = register[NoSpeech]()

func (a *NoSpeech) Form() Form {
	return Form{Verb: "no-speech", Subject: Nobody, Live: true, To: a.operand()}
}

// Recognised gives the words of a person's spurt.
type Recognised struct {
	Spurt int
	Heard message.Heard
}

var _ = register[Recognised]()

func (a *Recognised) Form() Form {
	return Form{Verb: "recognised", Subject: Nobody, Live: true, To: aHearing{&a.Spurt, &a.Heard}}
}

// Voiced says that a line which the crew made up has its sound, and how long that is. Lines count from 1.
type Voiced struct {
	Line   int
	Length time.Duration
}

var _ = register[Voiced]()

func (a *Voiced) Form() Form {
	return Form{Verb: "voiced", Subject: Nobody, Live: true, To: several{aNumber{&a.Line}, anOffset{&a.Length}}}
}
