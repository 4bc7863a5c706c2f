// Regenerate rewrites the tables and plots of docs/validation.md. scripts/validate runs it from the project's root.
package main

import (
	"log"
	"os"

	"ptt-tui/engine/internal/models/validation"
)

const (
	page   = "docs/validation.md"
	trials = 20000
)

func main() {
	report := validation.Measure(read("scripts/scenarios/4-three-teams.yaml"), trials)
	write(page, report.Fill(string(read(page))))
	for name, chart := range report.Plots {
		write("docs/images/"+name+".svg", chart.SVG())
	}
}

func read(path string) []byte {
	data, err := os.ReadFile(path)
	if err != nil {
		log.Fatal(err)
	}
	return data
}

func write(path, text string) {
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		log.Fatal(err)
	}
}
