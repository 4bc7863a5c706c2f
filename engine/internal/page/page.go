// Package page makes self-contained HTML pages that print well.
package page

import (
	"bytes"
	_ "embed"
	"html/template"

	"ptt-tui/engine/internal/plot"
	"ptt-tui/engine/internal/record"
	"ptt-tui/engine/internal/stats"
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

// Write fills a page in and saves it, readable by its owner only.
func Write[T any](path string, page *template.Template, content T) error {
	var out bytes.Buffer
	if err := page.Execute(&out, content); err != nil {
		return err
	}
	return record.WriteFile(path, out.Bytes())
}
