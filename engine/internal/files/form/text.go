// Package form is the one way in for files that people write: YAML and CSV, as their editors save them.
// Every fault is reported with its file, line, cause and likely fix.
package form

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"
)

// MaxText is the size limit for a file that a person writes, and MaxRecords for a table of our own.
const (
	MaxText    = 2 << 20
	MaxRecords = 128 << 20
)

// ErrBadInput marks faults that the user can mend.
var ErrBadInput = errors.New("bad input")

// Problem is a fault in what the user gave. Line is 0 when it has none.
type Problem struct {
	File  string
	Line  int
	Cause string
}

func (p *Problem) Error() string {
	switch {
	case p.File == "":
		return Plain(p.Cause)
	case p.Line == 0:
		return Plain(p.File + ": " + p.Cause)
	}
	return Plain(fmt.Sprintf("%s:%d: %s", p.File, p.Line, p.Cause))
}

// Is makes every Problem an ErrBadInput.
func (*Problem) Is(target error) bool { return target == ErrBadInput }

// Errorf makes a Problem that belongs to no file.
func Errorf(format string, args ...any) error { return &Problem{Cause: fmt.Sprintf(format, args...)} }

// Cause is the first fault in an error, without its place.
func Cause(err error) string {
	if p := new(Problem); errors.As(err, &p) {
		return p.Cause
	}
	return err.Error()
}

// Plain replaces whatever a terminal would take for a command.
func Plain(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return '�'
		}
		return r
	}, text)
}

// ReadFile reads a file of at most limit bytes.
func ReadFile(path string, limit int64) ([]byte, error) {
	problem := func(err error) error {
		if pathErr := new(fs.PathError); errors.As(err, &pathErr) {
			err = pathErr.Err
		}
		return &Problem{File: path, Cause: err.Error()}
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, problem(err)
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, problem(err)
	} else if !info.Mode().IsRegular() { // a pipe or a device may never end
		limit = min(limit, MaxText)
	}
	tooLarge := problem(fmt.Errorf("the file is larger than the limit of %d MB", limit>>20))
	if info.Size() > limit {
		return nil, tooLarge
	}
	data := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	if _, err := data.ReadFrom(io.LimitReader(file, limit+1)); err != nil {
		return nil, problem(err)
	} else if int64(data.Len()) > limit {
		return nil, tooLarge
	}
	return data.Bytes(), nil
}

// notWestern is what other code pages, and UTF-8, look like when they are read as Windows-1252.
var notWestern = regexp.MustCompile(`[\x{a1}-\x{ff}]{4}|[ÂÃ][\x{a1}-\x{bf}]|[ƒ\x{fffd}]`)

// fence comes along when an example is copied from the manual's source.
var fence = regexp.MustCompile("(?m)^```\\w*$")

// decode gives a file's text with plain line ends, from UTF-8, UTF-16 or Windows-1252.
func decode(file string, data []byte, limit int) (string, error) {
	var from encoding.Encoding
	switch {
	case len(data) > limit:
		return "", &Problem{File: file, Cause: fmt.Sprintf("the file is larger than the limit of %d MB", limit>>20)}
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}), len(data) > 1 && data[0] != 0 && data[1] == 0:
		from = utf16.UTF16(utf16.LittleEndian, utf16.UseBOM)
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}), len(data) > 1 && data[0] == 0 && data[1] != 0:
		from = utf16.UTF16(utf16.BigEndian, utf16.UseBOM)
	case !utf8.Valid(data):
		from = charmap.Windows1252
	}
	if from != nil {
		data, _ = from.NewDecoder().Bytes(data) // these replace what they cannot read
	}
	text := strings.TrimRight(strings.TrimLeft(string(data), "\ufeff"), "\x1a")
	switch {
	case strings.HasPrefix(text, "PK\x03\x04"), strings.HasPrefix(text, `{\rtf`):
		return "", &Problem{File: file, Cause: "this is an office document; save it as plain text"}
	case strings.ContainsRune(text, 0):
		return "", &Problem{File: file, Cause: "this is not a text file; save it as plain text in UTF-8"}
	}
	if at := notWestern.FindStringIndex(text); from == charmap.Windows1252 && at != nil {
		return "", &Problem{File: file, Line: 1 + strings.Count(text[:at[0]], "\n"), Cause: "this line is in an unknown or mixed encoding; save the file as UTF-8"}
	}
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\u00a0", " ", "\u202f", " ").Replace(text)
	return fence.ReplaceAllString(text, ""), nil
}

// Fold is the form in which keys and choices are compared: no capitals, spaces, hyphens or underscores.
func Fold(text string) string {
	return strings.Map(func(r rune) rune {
		if r == '-' || r == '_' || unicode.IsSpace(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, text)
}

// mostCompared keeps a long file that is full of mistakes from taking minutes to refuse.
const mostCompared = 250

// Suggest ends an error message with the likeliest of the choices, or with all of them.
func Suggest(given string, choices []string) string {
	best, least, folded := "", 0, []rune(Fold(given))
	for _, choice := range choices[:min(len(choices), mostCompared)] {
		if d := distance(folded, []rune(Fold(choice))); best == "" || d < least {
			best, least = choice, d
		}
	}
	switch {
	case best != "" && least <= min(2, (len(given)+1)/3):
		return fmt.Sprintf("; did you mean %q?", best)
	case len(choices) == 0:
		return ""
	case len(choices) > 60:
		choices = append(choices[:60:60], "…")
	}
	return "; the choices are " + strings.Join(choices, ", ")
}

// distance is Levenshtein's.
func distance(a, b []rune) int {
	if len(a) > 100 {
		return len(a)
	}
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		diagonal := row[0]
		row[0] = i + 1
		for j := range b {
			swap := diagonal
			if a[i] != b[j] {
				swap++
			}
			diagonal, row[j+1] = row[j+1], min(swap, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}

// Tidy is text on one line, with single spaces and composed accents.
func Tidy(text string) string { return norm.NFC.String(strings.Join(strings.Fields(text), " ")) }
