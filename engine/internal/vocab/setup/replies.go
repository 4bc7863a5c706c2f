package setup

import (
	"regexp"
	"time"
)

// Phrases are what the crew say to a message that is not right. Beside {operator} and {me}, each has the
// placeholders that its comment names.
type Phrases struct {
	SayAgain, CallAgain string // it was clipped or unclear; it never came
	NotUnderstood       string // nothing of it made sense: {heard}
	Correct             string // a read-back was wrong: {item}, {right}
	Confirm             string // an item was not what it should be: {item}, {heard}
	AskFor              string // items were left out: {item}
	ReadBack            string // goes before AskFor, if some items were there: {heard}
}

// Replies are the rules by which the crew answer a person who is in no script's turn.
type Replies struct {
	Dispatch []string            // the first of these who is in the call runs the channel
	Lists    map[string][]string // by the names of their placeholders
	Rules    []Rule              // the first that fits is used
	// Unrecognised answers speech when there is no recogniser. It may be "".
	Unrecognised string
	// One of the Calls is made whenever the channel has been Quiet for so long.
	Calls []Rule
	Quiet time.Duration
}

// Rule is one thing that the crew say, and when.
type Rule struct {
	ID    string
	Hear  []string // any of these must have been said; with none, anything will do
	To    []Party  // whom the message must have called; with none, anyone or nobody
	After string   // the ID of the rule that was used last
	By    Party    // who speaks; "" is whoever was called, or else dispatch
	Say   string
	// Silence, if not nil, stops the crew's own traffic or lets it go on.
	Silence *bool
}

// Party is a side in an exchange.
type Party string

// The parties.
const (
	Dispatch Party = "dispatch"
	Unit     Party = "unit"
	AllUnits Party = "all"
	Nobody   Party = "nobody"
)

// The placeholders that are filled in as a session runs.
const (
	OperatorMark = "{operator}"
	MeMark       = "{me}"
	HeardMark    = "{heard}"
	ItemMark     = "{item}"
	RightMark    = "{right}"
)

// Placeholder finds a name in braces.
var Placeholder = regexp.MustCompile(`\{[\pL\pN_ -]+\}`)
