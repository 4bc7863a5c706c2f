// Package message has the terms in which a person's words are judged: what a message must hold, what was heard,
// and what was found.
package message

// Item is one thing that a message must hold.
type Item struct {
	Name    string
	Phrases []string // any of them will do
	Rivals  []string // other values that the item is known to take, which would be wrong here
}

// Expected is what is known of a message before it is spoken.
type Expected struct {
	Items    []Item   // none where any words will do
	Model    string   // a good wording, or ""
	From, To string   // the call signs of the speaker and of whom they should call; To may be ""
	Names    []string // every call sign on the air
	Likely   []string // other phrases that may well be said
}

// Verdict is what is made of a message. It is empty where nothing was expected, or nothing could judge.
type Verdict string

// The verdicts.
const (
	Right  Verdict = "right"
	Wrong  Verdict = "wrong"
	Unsure Verdict = "unsure"
)

// Finding is a verdict with its grounds. Each expected item's name is in exactly one of the lists.
type Finding struct {
	Verdict  Verdict
	Found    []string
	Missing  []string // not said
	Wrong    []string // said with another value, denied, or hedged with other values
	Doubtful []string // perhaps said
	// Instead gives, for a wrong item, the words that were said in its place, if those are known.
	Instead map[string]string
}
