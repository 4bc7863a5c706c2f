package action

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/message"
)

// Operand is what follows an action's "to". It is one of the types below, each of which points at a field of the action.
type Operand interface {
	// spell and read are how a recorded session keeps it.
	spell() []string
	read(words []string) error
}

// The operands that are names.
type (
	// AMember is another member, or with OrSelf any.
	AMember struct {
		Name   *string
		OrSelf bool
	}
	// AGroup is any group, or with Own one of the member's.
	AGroup struct {
		Name *string
		Own  bool
	}
	// Members is one member or more.
	Members struct{ Names *[]string }
	// Groups is two groups or more.
	Groups struct{ Names *[]string }
	// AScanList is any number of the member's groups, in order of priority.
	AScanList struct{ Names *[]string }
)

// The operands that are values.
type (
	// AText is any text.
	AText struct {
		Text     *string
		Optional bool
	}
	// AChoice is one of some words.
	AChoice struct {
		Word    *string
		Choices []string
	}
	// ATone is alert, evacuation, or some telephone keys.
	ATone struct{ Name *string }
	// ASwitch is on or off.
	ASwitch struct{ On *bool }
	// APriority is a floor priority, or 0 if it is left out.
	APriority struct{ Priority *int }
	// ADelay is at most field.MaxExtraDelay.
	ADelay struct{ Delay *time.Duration }
	// ALoad is a share of a cell's capacity.
	ALoad struct{ Share *float64 }
	// AMemberAndPriority is a member, and with the key "priority" a number.
	AMemberAndPriority struct {
		AMember
		Priority *int
	}
)

// The operands that only a live session gives.
type (
	aNumber  struct{ n *int }
	anOffset struct{ offset *time.Duration }
	aHearing struct {
		spurt *int
		heard *message.Heard
	}
	// several is operands of one word each.
	several []Operand
)

var errOneWord = errors.New("it takes one word")

func readWord(to *string, words []string) error {
	if len(words) != 1 {
		return errOneWord
	}
	*to = words[0]
	return nil
}

func readParsed[T any](to *T, words []string, parse func(string) (T, error)) (err error) {
	if len(words) != 1 {
		return errOneWord
	}
	*to, err = parse(words[0])
	return err
}

func readList(to *[]string, words []string, least int) error {
	if len(words) < least {
		return fmt.Errorf("it takes %d names or more", least)
	}
	*to = append([]string{}, words...)
	return nil
}

func (o AMember) spell() []string           { return []string{*o.Name} }
func (o AMember) read(words []string) error { return readWord(o.Name, words) }

func (o AGroup) spell() []string           { return []string{*o.Name} }
func (o AGroup) read(words []string) error { return readWord(o.Name, words) }

func (o Members) spell() []string           { return *o.Names }
func (o Members) read(words []string) error { return readList(o.Names, words, 1) }

func (o Groups) spell() []string           { return *o.Names }
func (o Groups) read(words []string) error { return readList(o.Names, words, 2) }

func (o AScanList) spell() []string           { return append([]string{}, *o.Names...) }
func (o AScanList) read(words []string) error { return readList(o.Names, words, 0) }

func (o ATone) spell() []string           { return []string{*o.Name} }
func (o ATone) read(words []string) error { return readWord(o.Name, words) }

func (o ASwitch) spell() []string           { return []string{strconv.FormatBool(*o.On)} }
func (o ASwitch) read(words []string) error { return readParsed(o.On, words, strconv.ParseBool) }

func (o aNumber) spell() []string           { return []string{strconv.Itoa(*o.n)} }
func (o aNumber) read(words []string) error { return readParsed(o.n, words, strconv.Atoi) }

func (o anOffset) spell() []string           { return []string{field.FormatDuration(*o.offset)} }
func (o anOffset) read(words []string) error { return readParsed(o.offset, words, time.ParseDuration) }

func (o AText) spell() []string {
	if o.Optional && *o.Text == "" {
		return nil
	}
	return []string{*o.Text}
}

func (o AText) read(words []string) error {
	if o.Optional && len(words) == 0 {
		return nil
	}
	return readWord(o.Text, words)
}

func (o AChoice) spell() []string { return []string{*o.Word} }

func (o AChoice) read(words []string) error {
	if len(words) == 1 && !slices.Contains(o.Choices, words[0]) {
		return fmt.Errorf("it takes %s", o.Example())
	}
	return readWord(o.Word, words)
}

// Example lists the choices as a sentence does.
func (o AChoice) Example() string {
	last := len(o.Choices) - 1
	return strings.Join(o.Choices[:last], ", ") + " or " + o.Choices[last]
}

func (o APriority) spell() []string {
	if *o.Priority == 0 {
		return nil
	}
	return aNumber{o.Priority}.spell()
}

func (o APriority) read(words []string) error {
	if len(words) == 0 {
		return nil
	}
	return readPriority(o.Priority, words)
}

func readPriority(to *int, words []string) error {
	return readParsed(to, words, func(word string) (int, error) {
		priority, err := strconv.ParseUint(word, 10, 8)
		return int(priority), err
	})
}

func (o ADelay) spell() []string { return anOffset{o.Delay}.spell() }

func (o ADelay) read(words []string) error {
	err := anOffset{o.Delay}.read(words)
	*o.Delay = max(0, min(*o.Delay, field.MaxExtraDelay))
	return err
}

func (o ALoad) spell() []string { return []string{strconv.FormatFloat(*o.Share, 'f', -1, 64)} }

func (o ALoad) read(words []string) error {
	return readParsed(o.Share, words, func(word string) (float64, error) {
		share, err := strconv.ParseFloat(word, 64)
		if err == nil && share >= 0 && share <= field.MaxLoad {
			return share, nil
		}
		return 0, fmt.Errorf("the load cannot be %q", word)
	})
}

func (o AMemberAndPriority) spell() []string { return []string{*o.Name, strconv.Itoa(*o.Priority)} }

func (o AMemberAndPriority) read(words []string) error {
	if len(words) != 2 {
		return errors.New("it takes a member and a priority")
	}
	*o.Name = words[0]
	return readPriority(o.Priority, words[1:])
}

func (o aHearing) spell() []string { return append(aNumber{o.spurt}.spell(), o.heard.Spell()...) }

func (o aHearing) read(words []string) error {
	if len(words) == 0 {
		return errors.New("it takes a spurt and its words")
	}
	return errors.Join(aNumber{o.spurt}.read(words[:1]), o.heard.Read(words[1:]))
}

func (o several) spell() (words []string) {
	for _, each := range o {
		words = append(words, each.spell()...)
	}
	return words
}

func (o several) read(words []string) error {
	if len(words) != len(o) {
		return fmt.Errorf("it takes %d words", len(o))
	}
	for i, each := range o {
		if err := each.read(words[i : i+1]); err != nil {
			return err
		}
	}
	return nil
}
