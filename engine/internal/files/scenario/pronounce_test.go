package scenario

import (
	"testing"

	"ptt-tui/engine/internal/vocab/setup"
)

func TestLinesAreSpelledAsTheyAreSpoken(t *testing.T) {
	own := []setup.Pronunciation{{Written: "St John's Wood", Spoken: "sinjons wood"}, {Written: "Worcester", Spoken: "Wooster"}, {Written: "Ave", Spoken: "ah vay"}}
	for written, want := range map[string]string{
		"Go to 12 Sunset Blvd, Apt 4.":  "Go to 12 Sunset boulevard, apartment 4.",
		"Oak St and 5th St, by St Anne": "Oak street and 5th street, by saint Anne",
		"Ask for Dr Lee on Elm Dr.":     "Ask for doctor Lee on Elm drive.",
		"WORCESTER, not Worcestershire": "Wooster, not Worcestershire",
		"At St John's Wood, Ave Maria":  "At sinjons wood, ah vay Maria",
		"That is apt. Stay. Café Blvds": "That is apt. Stay. Café Blvds",
	} {
		if got := pronounced(written, own); got != want {
			t.Errorf("%q is spoken as %q, not %q", written, got, want)
		}
	}
}
