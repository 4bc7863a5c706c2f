package ui

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"ptt-tui/engine"
	"ptt-tui/engine/view"
)

func TestOwnDrillsAreOnTheHomeScreen(t *testing.T) {
	const body = "\nduration: 2s\noperator: A\ngroups: [{name: Crew, members: [A, B]}]\n"
	data := t.TempDir()
	t.Setenv("XDG_DATA_HOME", data)
	dir := filepath.Join(data, "ptt-tui", "drills")
	write := func(name, text string) { must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644)) }
	drive(t, func(d *driver) {
		d.app.own.find = engine.OwnDrills
		d.resize(200, 24)
		d.openHome()
		d.sees(dir)

		write("a.yaml", "name: Hydrants\ndescription: Find water"+body)
		write("b.yaml", "name: Ladders"+body+"colour: red")
		write("c.yaml", "name: [")
		write("d.yaml", "name: Roll call"+body)
		write("e.yaml", "name: Pumps"+body)
		d.desk.progress = map[string]view.Progress{"Pumps": {Attempts: 1, Best: 90, Passed: true}}
		d.openHome()
		d.sees("    Hydrants     Find water", "! Ladders      b.yaml:5: unknown key", "! c            c.yaml:1:",
			"! Roll call    Rename it", "✓ Pumps        90, passed")
		d.fitsEverySize()

		d.press("jjj enter")
		d.sees("That did not work", "colour")
		d.press("q")
		write("b.yaml", "name: Ladders"+body)
		d.press("enter")
		d.asked(`start Ladders in ""`)
		d.press("q q")
		d.sees("▸   Ladders      Your own drill")
		must(t, os.Remove(filepath.Join(dir, "b.yaml")))
		d.press("enter")
		d.seesNo("Ladders")
	})
}

func TestAFolderOfDrillsThatCannotBeReadSaysWhy(t *testing.T) {
	drive(t, func(d *driver) {
		d.app.own.find = func() (string, []engine.OwnDrill, error) { return "", nil, errors.New("no entry") }
		d.openHome()
		d.sees("Your own drills cannot be listed: no entry")
	})
}
