package ui

import (
	"strings"

	"github.com/charmbracelet/x/ansi"

	"ptt-tui/engine/view"
)

// glyphs are five rows of dots each.
var glyphs = map[rune]string{
	'A': ".##. #..# #### #..# #..#", 'B': "###. #..# ###. #..# ###.", 'C': ".### #... #... #... .###", 'D': "###. #..# #..# #..# ###.",
	'E': "#### #... ###. #... ####", 'F': "#### #... ###. #... #...", 'G': ".### #... #.## #..# .###", 'H': "#..# #..# #### #..# #..#",
	'I': "### .#. .#. .#. ###", 'K': "#..# #.#. ##.. #.#. #..#", 'L': "#... #... #... #... ####", 'M': "#...# ##.## #.#.# #...# #...#",
	'N': "#...# ##..# #.#.# #..## #...#", 'O': ".##. #..# #..# #..# .##.", 'P': "###. #..# ###. #... #...", 'Q': ".##.. #..#. #..#. #.##. .##.#",
	'R': "###. #..# ###. #.#. #..#", 'S': ".### #... .##. ...# ###.", 'T': "##### ..#.. ..#.. ..#.. ..#..", 'U': "#..# #..# #..# #..# .##.",
	'V': "#...# #...# #...# .#.#. ..#..", 'W': "#...# #...# #.#.# ##.## #...#", 'Y': "#...# .#.#. ..#.. ..#.. ..#..",
	'0': "### #.# #.# #.# ###", '1': ".#. ##. .#. .#. ###", '2': "### ..# ### #.. ###", '3': "### ..# .## ..# ###", '4': "#.# #.# ### ..# ..#",
	'5': "### #.. ### ..# ###", '6': "### #.. ### #.# ###", '7': "### ..# ..# ..# ..#", '8': "### #.# ### #.# ###", '9': "### #.# ### ..# ###",
	'-': "... ... ### ... ...", ' ': ".. .. .. .. ..",
}

// large draws text three lines high, or gives nil if it has a character that the font lacks.
func large(text string) []string {
	dots := make([]string, 6)
	for _, letter := range text {
		rows := strings.Fields(glyphs[letter])
		if len(rows) == 0 {
			return nil
		}
		dots[0] += strings.Repeat(".", len(rows[0])+1)
		for i, row := range rows {
			dots[i+1] += row + "."
		}
	}
	halves := map[[2]byte]string{{'.', '.'}: " ", {'#', '.'}: "▀", {'.', '#'}: "▄", {'#', '#'}: "█"}
	lines := make([]string, 3)
	for i := range lines {
		for x := range len(dots[0]) {
			lines[i] += halves[[2]byte{dots[2*i][x], dots[2*i+1][x]}]
		}
	}
	return lines
}

// banner shows the radio's state. It keeps its height whatever it says, so that nothing below it jumps.
func banner(state view.State, headline, detail string, width, height int) []string {
	lines := []string{headline}
	if height >= 22 {
		lines = large(headline)
		if lines == nil || ansi.StringWidth(lines[0]) > width {
			lines = []string{"", headline, ""}
		}
	}
	if height >= 30 {
		lines = append(lines, "")
	}
	lines = append(lines, detail)
	for i, line := range lines {
		lines[i] = stateStyle(state).Bold(line == detail).Render(centre(line, width))
	}
	return lines
}
