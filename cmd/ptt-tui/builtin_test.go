package main

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestOwnDrillsHaveNamesLikeBuiltins(t *testing.T) {
	data := t.TempDir()
	t.Setenv("XDG_DATA_HOME", data)
	dir := filepath.Join(data, "ptt-tui", "drills")
	const body = "\nduration: 1s\ngroups: [{members: [A, B]}]\n"
	write(t, filepath.Join(dir, "hydrants.yaml"), "name: Our hydrants\ndescription: Find water"+body)
	write(t, filepath.Join(dir, "three-teams.yaml"), "name: An impostor"+body)
	broken := write(t, filepath.Join(dir, "ladders.yaml"), "name: [")

	listed := strings.Join(strings.Fields(ptt(t, "list")), " ")
	_, _, complaint := try("check", "ladders")
	for _, c := range [][2]string{
		{listed, "hydrants own Find water ladders own ladders.yaml:1:"},
		{ptt(t, "sim", "Hydrants"), "Our hydrants"},
		{ptt(t, "__complete", "run", ""), "hydrants\tFind water"},
		{complaint, broken + ":1:"},
	} {
		if !strings.Contains(c[0], c[1]) {
			t.Errorf("no %q in:\n%s", c[1], c[0])
		}
	}
	if source, err := findSource("three-teams"); err != nil || strings.Contains(string(source.Data), "impostor") {
		t.Errorf("a built-in's name was taken: %v", err)
	}
}
