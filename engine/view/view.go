// Package view is what passes between the engine and its screens: snapshots one way, commands the other.
package view

import (
	"strconv"
	"time"
)

// State is what the operator's radio is doing.
type State uint8

// The states.
const (
	Idle State = iota
	NoCall
	Requesting
	Talk
	Queued
	YourTurn
	Denied
	PreEmpted
	TimedOut
	Receiving
	Ringing
	Calling
	Paused
)

// Snapshot is a live session at one moment. It is never changed once published.
type Snapshot struct {
	Title, You   string
	Now, End     time.Duration
	Call         string // the selected one
	Settings     []string
	State        State
	Headline     string   // the state in a word or two
	Detail       string   // and who, or why
	Alarm        string   // an emergency, or a fault of the network
	Prompt       string   // what the operator is asked to do
	Choices      []string // if the prompt is a question
	Drill        bool
	Console      *Console // for a dispatcher
	Crew         []Member
	Queue        []string
	OtherCalls   []string
	Access       string // the last press
	Latency      string // the last mouth-to-ear
	LatencyParts string
	Log          []Line
	Sound        string   // the sound card, or why it is silent
	Level        float64  // of the microphone, from 0 to 1; negative when there is none
	Mode         string   // of a drill: learn, practise or test
	Words        string   // why the person's words are not being judged, or "" if they are
	Message      *Message // the person's last transmission, or nil
}

// Message is what was made of a person's transmission.
type Message struct {
	Pending        bool   // the recogniser is still at it
	Heard          string // empty if there were no words
	Verdict        string // right, wrong or unsure; empty where nothing was expected
	Missing, Wrong []string
	Coaching       []string // the most useful first
}

// Member is one of the selected call's crew.
type Member struct {
	Name, Link, State string
	Priority          int
	You, Active       bool
	Turns             []Turn
}

// Console is the whole incident.
type Console struct {
	Groups    []Group
	Attention []string // alerts and requests
	Locations []string
}

// Group is one talk group on a Console.
type Group struct {
	Name, Activity, Notes  string
	Members                int
	Selected, Busy, Urgent bool
}

// Turn is a stretch of a member's timeline.
type Turn struct {
	From, To time.Duration
	State    State // Talk, Requesting, Queued, Denied or PreEmpted
}

// Line is a caption or an event.
type Line struct {
	At      time.Duration
	Text    string
	Caption bool
	Warning bool
}

// Command is something that the operator can do now.
type Command struct {
	ID    CommandID
	Label string
	// Commands that differ only in whom or what they act on share an Action. Each has one object, or two whose
	// order does not matter.
	Action  string
	Objects [2]string
}

// CommandID names a command. Beyond the constants, IDs are opaque.
type CommandID string

// The commands that have keys of their own.
const (
	Press          CommandID = "press"
	Release        CommandID = "release"
	NextLink       CommandID = "next-link"
	ToggleQueueing CommandID = "toggle-queueing"
	MoreDelay      CommandID = "more-delay"
	LessDelay      CommandID = "less-delay"
	TogglePause    CommandID = "toggle-pause"
	Pause          CommandID = "pause"
	Contend        CommandID = "contend"
	PreEmpt        CommandID = "pre-empt"
	NextMonitor    CommandID = "next-monitor"
	NextCall       CommandID = "next-call"
	Answer         CommandID = "answer"
	HangUp         CommandID = "hang-up"
	ToggleAlert    CommandID = "toggle-alert"
)

// Choose is the command that gives a question's answer, by its number from 1.
func Choose(number int) CommandID {
	return CommandID(`{"do":"choose","to":["` + strconv.Itoa(number) + `"]}`)
}
