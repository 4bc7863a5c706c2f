package mcptt

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"ptt-tui/mcptt/internal/wire"
)

// TestTranscripts plays testdata/*.txt, which follow NIST's conformance scenarios (NISTIR 8236 and the
// tests of its ns-3 model) and add our own. The lines are:
//
//	# title                   a new case
//	with off group A B:7 ...  the network, the kind of call, users:priority, options, timer=value
//	given A press; wait 1s    steps whose messages are not checked
//	> A release; wait 1s      steps; the lines up to the next step list every message sent, in order
//	A Floor Request x3        a message, here three times; "server>B" is the server's to B
//	= A O: silence            one of A's machines is in this state
//	~ A S2 S3                 during the step one of A's machines entered just these states
//	! A denied the queue      during the step A's user was told this
//	- A denied                and nothing that starts so
//	^ A B C                   during the step A heard just these talkers; "nobody" for none
//	+ A Floor Request: Priority:7   during the step A sent such a message, with these fields or, for SIP, texts
func TestTranscripts(t *testing.T) {
	files, _ := filepath.Glob("testdata/*.txt")
	if len(files) == 0 {
		t.Fatal("no transcripts")
	}
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for _, c := range strings.Split("\n"+string(text), "\n# ")[1:] {
			lines := strings.Split(strings.TrimSpace(c), "\n")
			t.Run(strings.TrimSuffix(filepath.Base(file), ".txt")+"/"+lines[0], func(t *testing.T) { play(t, lines[1:]) })
		}
	}
}

type transcript struct {
	*rig
	t       *testing.T
	show    uint16 // the port whose messages are listed; 0 for all
	drops   map[string]int
	cut     map[string]bool
	states  map[string]map[string]string
	entered map[string]map[string][]string
	told    []string
	sent    []string
	bodies  map[string][]string // by the line that lists the message
	heard   map[string][]string
	delay   time.Duration
}

func play(t *testing.T, lines []string) *transcript {
	s := newTranscript(t, strings.Fields(lines[0])[1:])
	var step string
	var want []string
	compare := func() {
		if got := foldRepeats(s.sent); step != "" && !slices.Equal(got, want) {
			t.Fatalf("after %q\n got: %s\nwant: %s", step, strings.Join(got, "\n      "), strings.Join(want, "\n      "))
		}
		step, want, s.sent, s.told, s.entered = "", nil, nil, nil, map[string]map[string][]string{}
		s.bodies, s.heard = map[string][]string{}, map[string][]string{}
	}
	for _, line := range lines[1:] {
		mark, rest, _ := strings.Cut(line, " ")
		switch mark {
		case "given", ">":
			compare()
			if mark == ">" {
				step = rest
			}
			for command := range strings.SplitSeq(rest, ";") {
				s.do(strings.Fields(command))
			}
		case "=", "~", "!", "^":
			s.check(mark, rest)
		case "-":
			s.checkNotTold(rest)
		case "+":
			s.checkSent(rest)
		default:
			want = append(want, line)
		}
	}
	compare()
	return s
}

func newTranscript(t *testing.T, words []string) *transcript {
	s := &transcript{t: t, delay: 52 * time.Millisecond, drops: map[string]int{}, cut: map[string]bool{}, states: map[string]map[string]string{}}
	config := Config{Timers: Timers{Durations: map[string]time.Duration{}, Limits: map[string]int{}}}
	options := map[string]*bool{
		"off": &config.OffNetwork, "on": new(bool), "queueing": &config.Queueing, "keep-place": &config.KeepPlace,
		"dual": &config.DualFloor, "cut-in": &config.CutIn, "acks": &config.Acknowledge, "confirm": &config.Confirm,
	}
	for _, word := range words {
		name, value, isSetting := strings.Cut(word, "=")
		number, notNumber := strconv.Atoi(value)
		switch kind := slices.Index([]string{"group", "broadcast", "private"}, word); {
		case kind >= 0:
			config.Kind = Kind(kind)
		case options[word] != nil:
			*options[word] = true
		case name == "show":
			s.show = map[string]uint16{"floor": wire.FloorPort, "call": wire.CallPort, "sip": wire.SIPPort}[value]
		case name == "limit":
			config.QueueLimit = number
		case isSetting && notNumber == nil:
			config.Timers.Limits[name] = number
		case isSetting:
			config.Timers.Durations[name] = s.duration(value)
		default:
			_, value, _ = strings.Cut(word, ":")
			priority, _ := strconv.Atoi(value)
			user := testUser(len(config.Users), uint8(max(priority, 1)))
			user.ReceiveOnly = value == "listens"
			if value == "dispatches" {
				user.Authority = 1
			}
			config.Users = append(config.Users, user)
		}
	}
	s.rig = newRig(t, config, 1)
	s.route = func(from, to *station, name string) (time.Duration, bool) {
		apart := s.cut[from.name] || s.cut[to.name] || s.cut[from.name+to.name] || s.cut[to.name+from.name]
		return s.delay, apart || name != "" && s.drops[from.name+" "+name] > 0
	}
	s.onSend, s.onNotice = s.noteSend, s.noteNotice
	s.onPlay = func(listener, talker *station) { s.heard[listener.name] = append(s.heard[listener.name], talker.name) }
	return s
}

func (s *transcript) noteSend(from *station, to uint32, m Message) {
	line, key := from.name, from.name+" "+m.Name()
	if to != 0 {
		line += ">" + s.users[to-1].name
	}
	line += " " + m.Name()
	s.bodies[line] = append(s.bodies[line], bodyOf(m))
	if floor, ok := m.(*wire.Floor); ok && floor.Cause != 0 {
		line += fmt.Sprint(" ", floor.Cause)
	} else if ok && floor.Indicator&wire.DualFloor != 0 {
		line += " (dual)"
	}
	if s.drops[key] > 0 {
		line += " (lost)"
		s.at(s.now, func() { s.drops[key]-- })
	}
	if s.show == 0 || s.show == m.Port() {
		s.sent = append(s.sent, line)
	}
}

// bodyOf is a SIP message's text, or another's fields, each as " Name:value ".
func bodyOf(m Message) string {
	if _, ok := m.(*wire.SIP); ok {
		text, _ := m.MarshalBinary() // the rig has checked it
		return string(text)
	}
	fields := fmt.Sprintf("%+v", m)
	if floor, ok := m.(*wire.Floor); ok {
		fields += fmt.Sprintf(" bits:%04x ", floor.Indicator)
	}
	return strings.NewReplacer("{", " ", "}", " ").Replace(fields)
}

func (s *transcript) checkSent(claim string) {
	s.t.Helper()
	line, parts, _ := strings.Cut(claim, ":")
	hasAll := func(body string) bool {
		return !slices.ContainsFunc(strings.Fields(parts), func(part string) bool {
			if strings.Contains(body, "SIP/2.0") {
				return !strings.Contains(body, part)
			}
			return !slices.Contains(strings.Fields(body), part)
		})
	}
	if !slices.ContainsFunc(s.bodies[line], hasAll) {
		s.t.Errorf("at %v, + %s: saw %q", s.now, claim, s.bodies[line])
	}
}

func (s *transcript) checkNotTold(start string) {
	s.t.Helper()
	if slices.ContainsFunc(s.told, func(line string) bool { return strings.HasPrefix(line, start) }) {
		s.t.Errorf("at %v, - %s: saw %q", s.now, start, s.told)
	}
}

var noticeWords = strings.Fields(`state granted denied failed abandoned queued offered revoked warning taken idle
	ringing ringing-back up down merged type alert alert-cancelled alert-heard`)

func (s *transcript) noteNotice(at *station, n Notice) {
	if n.Kind == StateChanged {
		if s.states[at.name] == nil {
			s.states[at.name] = map[string]string{}
		}
		if s.entered[at.name] == nil {
			s.entered[at.name] = map[string][]string{}
		}
		key := fmt.Sprint(n.Machine, n.Peer)
		s.states[at.name][key] = n.To
		s.entered[at.name][key] = append(s.entered[at.name][key], numberedState.ReplaceAllString(n.To, "$1"))
		return
	}
	line := fmt.Sprintf("%s %s %s", at.name, noticeWords[n.Kind], n.Cause)
	switch {
	case n.Peer != 0:
		line += " " + s.users[n.Peer-1].name
	case n.Position != 0:
		line += strconv.Itoa(n.Position)
	case n.Kind == TypeChanged || n.Kind == CallUp:
		line += n.Type.String()
	}
	s.told = append(s.told, strings.Join(strings.Fields(line), " "))
}

var numberedState = regexp.MustCompile(`^([A-Z]\d):.*`)

func (s *transcript) check(mark, claim string) {
	s.t.Helper()
	who, want, _ := strings.Cut(claim, " ")
	var seen []string
	switch mark {
	case "=":
		for _, state := range s.states[who] {
			seen = append(seen, numberedState.ReplaceAllString(state, "$1"))
		}
	case "~":
		for _, path := range s.entered[who] {
			seen = append(seen, strings.Join(path, " "), strings.Join(path, ", "))
		}
	case "!":
		seen, want = s.told, claim
	case "^":
		talkers := slices.Compact(slices.Sorted(slices.Values(s.heard[who])))
		seen = []string{cmp.Or(strings.Join(talkers, " "), "nobody")}
	}
	if !slices.Contains(seen, want) {
		s.t.Errorf("at %v, %s %s: saw %q", s.now, mark, claim, seen)
	}
}

func (s *transcript) do(words []string) {
	switch words[0] {
	case "wait":
		s.wait(s.duration(words[1]))
		return
	case "delay":
		s.delay = s.duration(words[1])
		return
	case "apart", "together":
		s.cut[words[1]+words[2]] = words[0] == "apart"
		return
	case "revoke":
		s.server.server.Revoke(NoResources)
		return
	case "gate":
		s.setGate(words[1])
		return
	case "lose":
		s.drops[strings.Join(words[2:], " ")], _ = strconv.Atoi(words[1])
		return
	}
	u := s.users[words[0][0]-'A']
	c := u.client
	action := map[string]func(){
		"press": c.Press, "release": c.Release, "withdraw": c.Withdraw, "leave": c.Leave, "position": c.AskPosition,
		"call": func() {
			c.Call(CallOptions{ManualAnswer: slices.Contains(words, "manual"), NoFloorControl: slices.Contains(words, "duplex")})
		},
		"accept": func() { c.Answer(true) }, "reject": func() { c.Answer(false) },
		"emergency": func() { c.SetType(Emergency) }, "peril": func() { c.SetType(ImminentPeril) }, "downgrade": func() { c.SetType(Normal) },
		"alert": func() { c.Alert(true) }, "cancel": func() { c.Alert(false) },
		"mute": func() { u.muted = true }, "asks": func() { u.config.AskUser = true },
		"away": func() { s.cut[u.name] = true }, "back": func() { s.cut[u.name] = false },
		"rejoin": c.Rejoin, "invite": func() { s.server.server.Invite(u.ssrc) },
		"deregisters": func() { s.server.server.SetAway(u.ssrc, true) }, "registers": func() { s.server.server.SetAway(u.ssrc, false) },
		"priority": func() { s.setPriority(u, words[2]) },
		"restart":  func() { u.client = NewClient(u.config, c.user, u) },
		"miscoded": func() { u.config.Codec = "PCMU/8000" },
	}[words[1]]
	if action == nil {
		s.t.Fatalf("unknown step %q", words)
	}
	action()
}

// setGate has the server's gate wait, refuse A, or open.
func (s *transcript) setGate(mode string) {
	s.server.config.Gate = func(ssrc uint32) (wait bool, refusal Cause) {
		if mode == "refuses" && ssrc == 1 {
			return false, "not on this cell"
		}
		return mode == "waits", ""
	}
	s.server.server.Reconsider()
}

func (s *transcript) setPriority(u *station, text string) {
	priority, err := strconv.ParseUint(text, 10, 8)
	if err != nil {
		s.t.Fatal(err)
	}
	u.client.SetPriority(uint8(priority))
	if s.server != nil {
		s.server.server.SetPriority(u.ssrc, uint8(priority))
	}
}

func (s *transcript) duration(text string) time.Duration {
	d, err := time.ParseDuration(text)
	if err != nil {
		s.t.Fatal(err)
	}
	return d
}

func foldRepeats(lines []string) (folded []string) {
	for i := 0; i < len(lines); {
		n := 1
		for i+n < len(lines) && lines[i+n] == lines[i] {
			n++
		}
		folded = append(folded, lines[i])
		if n > 1 {
			folded[len(folded)-1] += fmt.Sprint(" x", n)
		}
		i += n
	}
	return folded
}
