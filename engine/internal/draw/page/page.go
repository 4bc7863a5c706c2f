// Package page makes self-contained HTML pages that print well.
package page

import (
	"bytes"
	_ "embed"
	"errors"
	"html/template"
	"io"
	"io/fs"
	"os"

	"ptt-tui/engine/internal/draw/plot"
	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/observe/stats"
)

//go:embed frame.html
var frame string

// New parses a page, which defines the templates "title" and "body".
func New(text string) *template.Template {
	return template.Must(template.Must(template.New("frame").Funcs(template.FuncMap{
		"clock": stats.Clock, "percent": stats.Percent,
		"chart": func(c plot.Chart) template.HTML { return template.HTML(c.SVG()) }, // which escapes its text
	}).Parse(frame)).Parse(text))
}

// policy is near the top of every page that any version has written.
const policy = `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; media-src data:">`

// Replaceable refuses a path that holds anything but an earlier page of ours.
func Replaceable(path string) error {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	defer file.Close()
	top, _ := io.ReadAll(io.LimitReader(file, 512)) // what cannot be read is not ours
	if bytes.Contains(top, []byte(policy)) {
		return nil
	}
	return &form.Problem{File: path, Cause: "this is not a page that ptt-tui wrote, so it is not overwritten; move it, or choose another place"}
}

// Write fills a page in and saves it, readable by its owner only. It replaces only an earlier page.
func Write[T any](path string, page *template.Template, content T) error {
	if err := Replaceable(path); err != nil {
		return err
	}
	var out bytes.Buffer
	if err := page.Execute(&out, content); err != nil {
		return err
	}
	return record.WriteFile(path, out.Bytes())
}
