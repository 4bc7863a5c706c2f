package ui

import (
	"testing"

	tea "charm.land/bubbletea/v2"

	"ptt-tui/engine/view"
)

// openActions opens the menu of a dispatcher with three groups and two other members.
func (d *driver) openActions() {
	d.openSession()
	commands := []view.Command{{ID: "grant", Label: "Grant priority to Truck 1", Action: "Grant priority to …", Objects: [2]string{"Truck 1"}}}
	for _, pair := range [][2]string{{"Fire", "Police"}, {"Fire", "Rescue"}, {"Police", "Rescue"}} {
		label := "Patch " + pair[0] + " and " + pair[1]
		commands = append(commands, view.Command{ID: view.CommandID(label), Label: label, Action: "Patch … and …", Objects: pair})
	}
	for _, verb := range []string{"Private call to ", "Inhibit "} {
		for _, name := range []string{"Command", "Truck 1"} {
			commands = append(commands, view.Command{ID: view.CommandID(verb + name), Label: verb + name, Action: verb + "…", Objects: [2]string{name}})
		}
	}
	s := d.app.screen.(*sessionScreen)
	s.actions = newActionMenu(append(commands, view.Command{ID: "leave", Label: "Leave the call"}), s.live.Do, s.closeActions)
}

func TestAnActionIsChosenAndThenItsObjects(t *testing.T) {
	drive(t, func(d *driver) {
		d.openActions()
		d.sees("▸ Grant priority to Truck 1\n  Patch … and …\n  Private call to …\n  Inhibit …\n  Leave the call\n\n")
		d.press("down enter")
		d.sees("Patch … and …  Search: ▏\n▸ Fire\n  Police\n  Rescue\n\n")
		d.press("end enter")
		d.sees("Patch Rescue and …  Search: ▏\n▸ Fire\n  Police\n\n")
		d.fitsEverySize()
		d.press("esc")
		d.sees("▸ Rescue")
		d.press("esc")
		d.sees("▸ Patch … and …")
		d.asked("")
	})
}

func TestTheKeysThatReachACommand(t *testing.T) {
	for keys, want := range map[string]string{
		"com enter":                       "Private call to Command",
		"grant enter":                     "grant",
		"inh enter tru enter":             "Inhibit Truck 1",
		"patch enter res enter pol enter": "Patch Police and Rescue",
		"patch enter enter enter":         "Patch Fire and Police",
	} {
		drive(t, func(d *driver) {
			d.openActions()
			d.press(keys)
			d.asked(want)
			d.seesNo("Search:")
		})
	}
	drive(t, func(d *driver) {
		d.openActions()
		d.send(tea.PasteMsg{Content: "patch rescue fire"})
		d.press("enter")
		d.asked("Patch Fire and Rescue")
	})
}
