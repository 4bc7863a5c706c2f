package recognise

import (
	"strings"

	"ptt-tui/engine/internal/speech/judge"
)

// spellings takes English letters, with $ for a word's end, roughly to sounds. Capitals are the sounds of ch, sh and th.
var spellings = strings.NewReplacer(
	"^one$", "wun", "^two$", "tu", "eigh", "a", "ough", "o", "igh", "i", "tch", "C", "ch", "C", "sh", "S", "tion", "Sun",
	"th", "T", "ph", "f", "wh", "w", "wr", "r", "^kn", "n", "qu", "kw", "q", "k", "x", "ks", "ck", "k", "ced$", "st",
	"ce$", "s", "ce", "se", "ci", "si", "cy", "si", "c", "k", "z", "s", "ow", "o", "er$", "e", "ee$", "i", "ee", "i", "ea", "i",
	"^y", "y", "y", "i", "é", "e", "'", "", "^", "", "$", "")

func vowel(sound byte) bool { return strings.IndexByte("aeiou", sound) >= 0 }

// sounds gives a rough pronunciation of a word in lower case, a byte for each sound.
func sounds(word string) string {
	var all []byte
	for _, said := range judge.InWords(word) {
		spelled := spellings.Replace("^" + said + "$")
		if len(said) > 3 && strings.HasSuffix(said, "e") {
			spelled = strings.TrimSuffix(spelled, "e")
		}
		for i := range len(spelled) {
			if i == 0 || spelled[i] != spelled[i-1] && (!vowel(spelled[i]) || !vowel(spelled[i-1])) {
				all = append(all, spelled[i])
			}
		}
	}
	return string(all)
}

// likeness holds, for two sounds, how easily one is taken for the other: from 0 to 1.
var likeness = func() *[256][256]float32 {
	table := new([256][256]float32)
	for _, row := range []struct {
		groups string
		like   float32
	}{{"pbtdkg fvsTSh aeiourlw", 0.3}, {"pb td kg kC ptk bdg sS SCj gj fvT Td Tt bv mn lrw iy", 0.6}, {"aeiou", 0.75}} {
		for group := range strings.FieldsSeq(row.groups) {
			for _, a := range group {
				for _, b := range group {
					table[a][b] = row.like
				}
			}
		}
	}
	for sound := range table {
		table[sound][sound] = 1
	}
	return table
}()

// resemblance tells how alike two runs of sounds are, from 0 to 1.
func resemblance(a, b string) float64 {
	row := make([]float32, len(b)+1)
	for i := range len(a) {
		diagonal := float32(0)
		for j := range len(b) {
			best := max(row[j], row[j+1], diagonal+likeness[a[i]][b[j]])
			diagonal, row[j+1] = row[j+1], best
		}
	}
	return float64(row[len(b)]) / float64(max(len(a), len(b), 1))
}
