package review

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/record"
)

const (
	stampStart = "<!-- made from "
	// largestReport is more than the limits on a page's rows and sound allow.
	largestReport = 512 << 20
)

// stamp ends a report. It changes with the page's text, and with what the page was made from.
func (s *Session) stamp(page []byte) string {
	hash := sha256.New()
	_ = json.NewEncoder(hash).Encode(s.Result) // which was read from JSON
	fmt.Fprintln(hash, s.Length, len(s.Moments), s.Has(record.VoiceFile), s.Has(record.HeardFile), s.notices(), styles, reportPage)
	hash.Write(page)
	return fmt.Sprintf("%s%x -->\n", stampStart, hash.Sum(nil))
}

// RefreshReport writes the report, unless the one that is there is of the session as it stands, and has not been edited.
func (s *Session) RefreshReport(path string) error {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		old, _ := form.ReadFile(path, largestReport) // what cannot be read is not fresh
		end := bytes.LastIndex(old, []byte(stampStart))
		if end >= 0 && string(old[end:]) == s.stamp(old[:end]) {
			return nil
		}
	}
	return s.WriteReport(path)
}
