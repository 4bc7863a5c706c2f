package record

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAFileThatIsHeldOpenIsTriedAgain(t *testing.T) {
	for refusals, want := range map[int]string{3: "new", replaceTries: "old"} {
		dir := t.TempDir()
		from, to := filepath.Join(dir, "new"), filepath.Join(dir, "old")
		for _, path := range []string{from, to} {
			if err := os.WriteFile(path, []byte(filepath.Base(path)), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		err := replace(func(from, to string) error {
			if refusals == 0 {
				return os.Rename(from, to)
			}
			refusals--
			return &os.LinkError{Op: "rename", Old: from, New: to, Err: fs.ErrPermission}
		}, from, to)
		got, _ := os.ReadFile(to)
		if advised := err != nil && strings.Contains(err.Error(), "spreadsheet"); string(got) != want || advised != (want == "old") {
			t.Errorf("the file is the %s one, want the %s; %v", got, want, err)
		}
	}
}
