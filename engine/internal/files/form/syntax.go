package form

import (
	"regexp"
	"strings"
)

var (
	tightDash = regexp.MustCompile(`^\s*-[^\s\d-]`)
	// opensWithMark is text whose first character YAML takes for one of its own.
	opensWithMark = regexp.MustCompile(`^[\s-]*\w+: +([@&'\x60]|[-?>|] +\pL|(\[[^\]]*\]|"[^"]*") *\pL)`)
	blockKey      = regexp.MustCompile(`^( *)\S.*: *[|>][+-]? *$`)
)

// explainSyntax adds the likely slip to the parser's message. The parser may stop a line after it.
func explainSyntax(file string, lines []string, line int, message string) *Problem {
	at := func(n int) string {
		if n < 1 || n > len(lines) {
			return ""
		}
		return lines[n-1]
	}
	oddQuotes := func(n int) bool { return countQuotes(at(n))%2 == 1 }
	hint := "check the indentation, quotes and brackets here and just above"
	switch block := blockKey.FindStringSubmatch(at(line - 1)); {
	case strings.Contains(message, "already defined"):
		hint = "keep one of them"
	case tightDash.MatchString(at(line)):
		hint = "put a space after the dash"
	case block != nil && !strings.HasPrefix(at(line), block[1]+" "):
		hint = "indent the text further than the key above it"
	case oddQuotes(line) || oddQuotes(line-1):
		hint = `this line has a double quote with no partner; close it, or write an inch mark as \"`
		if !oddQuotes(line) {
			line--
		}
	case opensWithMark.MatchString(at(line)):
		hint = `if this is text, ` + quoteIt + `, and write any within it as \"`
	case strings.Contains(message, "mapping value is not allowed"):
		hint = "check the indentation, and put text that has a colon in double quotes"
	}
	return &Problem{File: file, Line: line, Cause: message + "; " + hint}
}
