package world_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/world"
)

const incident = `
duration: 1m
groups:
  - {name: Fire, members: [{name: Dispatch, role: dispatcher}, {name: Engine 2, max_priority: 4}, Truck 1, {name: Chief, priority: 3}]}
  - {name: Police, members: [Dispatch, Unit 12]}
  - {name: Medical, members: [Dispatch, Medic 5]}
  - {name: Rescue, link: relay, members: [Rescue 1, Rescue 2]}
`

// session is a world with a person in it.
type session struct {
	*world.World
	you  *event.Member
	told story
}

func sit(t *testing.T, as string, overrides ...string) *session {
	s := &session{World: testbed.World(t, incident, overrides...)}
	s.you = s.Member(as)
	s.Subscribe(&s.told)
	s.Start(s.you)
	return s
}

// do applies an input, and lets a second pass.
func (s *session) do(who string, a action.Action) {
	s.Apply(action.By(who, a))
	s.AdvanceTo(s.Now() + time.Second)
}

func TestInputsThatNoFileCouldGiveAreRefused(t *testing.T) {
	s := sit(t, "Dispatch")
	for want, c := range map[string]action.Command{
		`there is no other member "Nobody"`:   action.By("Dispatch", &action.RadioCheck{Member: "Nobody"}),
		`there is no other member "Dispatch"`: action.By("Dispatch", &action.Inhibit{Member: "Dispatch"}),
		`there is no member "Ghost"`:          action.By("Dispatch", &action.Regroup{Members: []string{"Ghost"}}),
		`there is no group "Air"`:             action.By("Dispatch", &action.Patch{Groups: []string{"Fire", "Air"}}),
		`there is no group "Sea"`:             action.By("Dispatch", &action.Announce{Group: "Sea"}),
		`there is no group "Land"`:            action.By("Dispatch", &action.Unpatch{Group: "Land"}),
		`Dispatch is not in "Rescue"`:         {Action: &action.Press{}, Who: "Dispatch", Group: "Rescue"},
		"not a member of that group":          action.By("Dispatch", &action.Affiliate{Group: "Rescue"}),
		"damaged":                             action.By("Dispatch", &action.Unreadable{Reason: errors.New("damaged")}),
	} {
		s.Apply(c)
		testbed.Equal(t, "the last event", s.told[len(s.told)-1].text, "Dispatch: refused, "+want)
	}
	if s.Do(action.By("Nobody", &action.Press{})) {
		t.Error("someone who is not there pressed")
	}
}

func TestAMicrophoneSaysWhatSpeechWasLost(t *testing.T) {
	const ms = time.Millisecond
	for want, reports := range map[string][]action.Action{
		"0s 0s ":                              nil,
		"300ms 0s spoken outside the turn":    {&action.SpeechStart{Speech: action.Speech{Spurt: 1, Offset: -300 * ms}}},
		"0s 400ms spoken outside the turn":    {&action.SpeechEnd{Speech: action.Speech{Spurt: 1, Offset: 1400 * ms}}},
		"0s 0s  after silence":                {&action.SpeechEnd{Speech: action.Speech{Spurt: 1, Offset: 1400 * ms}}, &action.NoSpeech{Speech: action.Speech{Spurt: 1}}},
		"0s 0s  after a report of some other": {&action.SpeechStart{Speech: action.Speech{Spurt: 2, Offset: -300 * ms}}},
	} {
		s := sit(t, "Engine 2")
		s.do("Engine 2", &action.Press{})
		s.AdvanceTo(s.you.LastSpurt().Start + time.Second)
		s.do("Engine 2", &action.Release{})
		for _, report := range reports {
			s.Apply(action.By("Engine 2", report))
		}
		r := s.you.LastSpurt().SoFar(s.Member("Truck 1"))
		wanted, _, _ := strings.Cut(want, " after")
		testbed.Equal(t, want, fmt.Sprint(r.LostStart, " ", r.LostEnd, " ", r.Cause), wanted)
		testbed.Equal(t, "heard by a stranger", s.you.LastSpurt().SoFar(s.Member("Unit 12")).Heard, false)
	}
}

func TestTheCrewCanBeMadeToContendAndPreEmpt(t *testing.T) {
	s := sit(t, "Engine 2")
	s.do("Engine 2", &action.Press{})
	s.do("Engine 2", &action.Contend{})
	s.do("Engine 2", &action.PreEmpt{})
	s.AdvanceTo(10 * time.Second)
	testbed.Contains(t, s.told.String(), "1.00 Truck 1: press", "Truck 1: access in Fire, D", "2.00 Dispatch: press", "6.00 Dispatch: release", "Engine 2: stop in Fire, pre-empted")

	// Nobody outranks a dispatcher, so the highest of the others declares an emergency, and ends it afterwards.
	s = sit(t, "Dispatch")
	s.do("Dispatch", &action.Press{})
	s.do("Dispatch", &action.PreEmpt{})
	s.AdvanceTo(10 * time.Second)
	testbed.Contains(t, s.told.String(), "Chief: press in Fire, priority 7, emergency", "Dispatch: stood-down Chief")

	s = sit(t, "Rescue 1")
	s.do("Rescue 2", &action.Press{})
	s.do("Rescue 1", &action.Contend{})
	testbed.Contains(t, s.told.String(), "nobody in the crew is free to press")
}

func TestAPersonsMicrophoneIsNeverOpenedUnseen(t *testing.T) {
	s := sit(t, "Engine 2")
	s.do("Dispatch", &action.AmbientListen{Member: "Engine 2"})
	testbed.Contains(t, s.told.String(), "Dispatch: refused, a real person's microphone is never opened unseen")
}

func TestRequestsWaitForADispatcherWhoIsAPerson(t *testing.T) {
	s := sit(t, "Dispatch")
	engine, truck := s.Member("Engine 2"), s.Member("Truck 1")
	s.do("Engine 2", &action.RequestPriority{Priority: 2})
	s.do("Engine 2", &action.RequestPriority{})
	s.do("Truck 1", &action.CallBack{Member: "Dispatch"})
	waiting := s.Requests()
	testbed.Equal(t, "the requests", waiting, []world.Request{
		{For: world.HigherPriority, From: engine, At: waiting[0].At, Priority: 4}, {For: world.CallBack, From: truck, To: s.you, At: 2 * time.Second},
	})
	s.do("Dispatch", &action.SetPriority{Member: "Engine 2", Priority: 3})
	testbed.Equal(t, "requests left", len(s.Requests()), 1)
	s.do("Dispatch", &action.PrivateCall{Member: "Truck 1"})
	testbed.Equal(t, "requests left", len(s.Requests()), 0)
	testbed.Equal(t, "the priority", engine.Home().Place(engine).Priority, 3)
}

func TestTheWorldSaysHowItStands(t *testing.T) {
	s := sit(t, "Dispatch", "network.extra_delay=50ms")
	names := func(calls []*event.Call) (text string) {
		for _, c := range calls {
			text += c.Name + ";"
		}
		return text
	}
	fire, rescue := s.Groups()[0], s.Groups()[3]
	testbed.Equal(t, "the relay", rescue.Place(s.Member("Rescue 1")), event.Place{Link: field.Relay, Relays: true, Priority: 1, Affiliated: true})
	testbed.Equal(t, "the remote relays", rescue.Place(s.Member("Rescue 2")).Relays, false)
	testbed.Equal(t, "a stranger's link", fire.Place(s.Member("Rescue 2")).Link, field.Relay)
	testbed.Equal(t, "the delay", s.ExtraDelay(), 50*time.Millisecond)
	s.do("Dispatch", &action.Patch{Groups: []string{"Fire", "Police"}})
	s.do("Dispatch", &action.Regroup{Members: []string{"Medic 5"}})
	s.do("Truck 1", &action.Coverage{To: "none"})
	s.do("", &action.SetCellLoad{Share: 0.5})
	s.do("", &action.SetCellPriority{On: false})
	testbed.Equal(t, "the calls", names(s.Calls()), "Fire;Police;Medical;Rescue;Fire + Police;Ad hoc;")
	testbed.Equal(t, "those of Medic 5", names(s.Member("Medic 5").Calls()), "Medical;Ad hoc;")
	testbed.Equal(t, "the patch and the ad hoc group", names([]*event.Call{s.PatchOf(fire), s.AdHocGroup()}), "Fire + Police;Ad hoc;")
	testbed.Equal(t, "Rescue is patched", s.PatchOf(rescue) != nil, false)
	testbed.Equal(t, "the links", fire.Links(), "on-network, none")
	testbed.Equal(t, "the cell", fmt.Sprint(s.Cell()), "0.5 false")
}

func TestAnEarAttendsToEmergenciesThenItsOwnCallThenItsScanList(t *testing.T) {
	s := sit(t, "Dispatch")
	order := func() (text string) {
		calls := s.you.Calls()
		slices.SortStableFunc(calls, func(a, b *event.Call) int {
			x, _ := s.you.Attention(a)
			y, _ := s.you.Attention(b)
			return y - x
		})
		for _, c := range calls {
			switch rank, foreground := s.you.Attention(c); {
			case foreground:
				text += strings.ToUpper(c.Name) + ";"
			case rank > 0:
				text += c.Name + ";"
			}
		}
		return text
	}
	testbed.Equal(t, "at first", order(), "FIRE;Police;Medical;")
	s.do("Dispatch", &action.Scan{Groups: []string{"Medical", "Police"}})
	testbed.Equal(t, "with a list", order(), "FIRE;Medical;Police;")
	s.do("Dispatch", &action.Scan{Groups: []string{"Police"}})
	s.do("Truck 1", &action.PrivateCall{Member: "Dispatch"})
	s.do("Dispatch", &action.Select{Call: "Fire"})
	testbed.Equal(t, "with a private call", order(), "DISPATCH + TRUCK 1;FIRE;Police;")
	s.do("Unit 12", &action.Emergency{})
	testbed.Equal(t, "in an emergency", order(), "POLICE;DISPATCH + TRUCK 1;FIRE;")
}

func TestAnEndStopsTheClockAtOnce(t *testing.T) {
	s := sit(t, "Engine 2")
	s.do("Engine 2", &action.Press{})
	s.After(time.Second, func() { s.Do(action.Command{Action: &action.End{}}) })
	s.After(time.Second+1, func() { t.Error("a task ran after the end") })
	s.AdvanceTo(time.Hour)
	s.Finish()
	s.Finish()
	testbed.Equal(t, "the clock", fmt.Sprint(s.Now(), s.End(), s.Over()), "2s 2s true")
	// What is still on its way is not lost.
	testbed.Equal(t, "whole receptions", strings.Count(s.told.String(), "received Engine 2 in Fire, whole"), 3)
}

func TestPushersCanBeSilenced(t *testing.T) {
	s := sit(t, "Engine 2", "groups.Fire.pushers={gap: 100ms, hold: 3s}")
	s.AdvanceTo(time.Second)
	busy := s.you.Selected().Busy()
	s.SilencePushers(true)
	before := len(s.told)
	s.AdvanceTo(10 * time.Second)
	if !busy || s.you.Selected().Busy() || strings.Contains(s.told[before:].String(), ": press") {
		t.Errorf("busy at first: %t\n%s", busy, s.told)
	}
	s.SilencePushers(false)
	s.AdvanceTo(15 * time.Second)
	testbed.Contains(t, s.told[before:].String(), ": press")
	testbed.Equal(t, "presses of the person's", strings.Count(s.told.String(), "Engine 2: press"), 0)
}
