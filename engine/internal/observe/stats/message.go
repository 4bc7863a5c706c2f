package stats

import "ptt-tui/engine/internal/vocab/message"

// Message is one transmission by a person, and what was made of its words.
type Message struct {
	Seconds float64 `json:"start_s"`
	Length  float64 `json:"length_s"`
	Member  string  `json:"member"`
	Spurt   int     `json:"spurt"`
	// Turn numbers the drill's turns that expect something, from 1. A message that is given again has the same one.
	Turn int `json:"turn,omitempty"`
	// Recognised is false if nothing listened to the words.
	Recognised bool            `json:"recognised"`
	Heard      string          `json:"heard"`
	Verdict    message.Verdict `json:"verdict,omitempty"`
	Missing    []string        `json:"missing,omitempty"`
	Wrong      []string        `json:"wrong,omitempty"`
	Model      string          `json:"model_answer,omitempty"`
	Coaching   []string        `json:"coaching,omitempty"` // the most useful first
}
