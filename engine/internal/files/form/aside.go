package form

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/goccy/go-yaml/token"
)

// YAML takes some of what a person types in plain text for marks of its own, and leaves it out: a comment,
// a tag or an anchor. What is surely text is refused, and what may be gets a warning.

const quoteIt = "put the whole text in double quotes"

var (
	// label opens a comment that is surely part of the text, as in Stair #B and Apartment #A12.
	label = regexp.MustCompile(`^#(\p{Lu}(\s|[[:punct:]]|$)|\pL{0,2}-?\d)`)
	// spacedLabel may be part of the text too, as in Apartment # 5.
	spacedLabel = regexp.MustCompile(`^ (\pL?\d+\pL?\b|\p{Lu}[[:punct:]]?\s*$)`)
	standardTag = regexp.MustCompile(`^!!(str|int|float|bool|null|map|seq|omap|set|merge|timestamp|binary)$`)
)

func lostAsComment(comment string) string {
	return fmt.Sprintf("%q would be lost as a comment; %s, or a space after the # of a comment", comment, quoteIt)
}

// checkComments refuses a value such as Engine #2, whatever it is read as.
func checkComments(file string, tokens token.Tokens) error {
	for _, t := range tokens {
		if t.Type != token.CommentType || t.Value == "" || t.Value[0] < '0' || t.Value[0] > '9' {
			continue
		}
		if endsLineOf(t) && t.Prev.Type == token.StringType {
			return &Problem{File: file, Line: t.Position.Line, Cause: lostAsComment("#" + t.Value)}
		}
	}
	return nil
}

// endsLineOf reports whether a comment is on the last line of the token before it.
func endsLineOf(comment *token.Token) bool {
	before := comment.Prev
	if before == nil {
		return false
	}
	return before.Position.Line+strings.Count(strings.TrimSpace(before.Origin), "\n") == comment.Position.Line
}

// checkTags refuses a value such as !Mayday mayday. No file of ours has a use for a tag of the writer's own.
func checkTags(file string, tokens token.Tokens) error {
	for _, t := range tokens {
		if t.Type == token.TagType && !standardTag.MatchString(t.Value) {
			return &Problem{File: file, Line: t.Position.Line, Cause: fmt.Sprintf("%q would be lost, since ! is a mark in YAML; %s", t.Value, quoteIt)}
		}
	}
	return nil
}

// findAsides gives each doubtful comment by the token before it, and each anchor that no alias uses by its mark.
func findAsides(tokens token.Tokens) map[*token.Token]string {
	asides, used := map[*token.Token]string{}, map[string]bool{}
	for _, t := range tokens {
		if t.Type == token.AliasType && t.Next != nil {
			used[t.Next.Value] = true
		}
	}
	for _, t := range tokens {
		switch {
		case t.Type == token.AnchorType && t.Next != nil && !used[t.Next.Value]:
			asides[t] = "&" + t.Next.Value
		case t.Type == token.CommentType && endsLineOf(t) && unquoted(t.Prev) && doubtful(t):
			asides[t.Prev] = "#" + strings.TrimRight(t.Value, " ")
		}
	}
	return asides
}

// doubtful reports whether a comment has no space after its mark, or reads on from the text and is not set apart.
func doubtful(comment *token.Token) bool {
	if comment.Value != "" && !strings.ContainsAny(comment.Value[:1], " \t#") {
		return true
	}
	return spacedLabel.MatchString(comment.Value) && !strings.HasSuffix(comment.Prev.Origin, "  ")
}

// unquoted reports whether a token is plain text, or the mark after which that would come.
func unquoted(t *token.Token) bool {
	return t.Indicator == token.NotIndicator || t.Indicator == token.BlockStructureIndicator
}

// checkAside is for a value that is read as text. A comment after a number or a choice can be nothing else.
func (v Value) checkAside() {
	aside := v.node.aside
	v.node.aside = ""
	switch {
	case aside == "":
	case label.MatchString(aside):
		v.Fail("%s", lostAsComment(aside))
	case aside[0] == '#':
		v.Warn("%q is left out as a comment; if it is part of the text, %s", aside, quoteIt)
	default:
		v.Warn("%q is left out, since & is a mark in YAML; if it is part of the text, %s", aside, quoteIt)
	}
}
