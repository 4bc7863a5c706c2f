package recognise

import (
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"ptt-tui/engine/internal/speech/kit"
)

func installed(t testing.TB) kit.Files {
	files, err := kit.Find()
	switch {
	case err != nil && os.Getenv("CI") == "":
		t.Skip(err)
	case err != nil:
		t.Fatal(err)
	}
	return files
}

var openOnce = sync.OnceValues(func() (*Recogniser, error) {
	files, err := kit.Find()
	if err != nil {
		return nil, err
	}
	return Open(files)
})

// shared gives the one recogniser that the tests take turns with.
func shared(t testing.TB) *Recogniser {
	installed(t)
	r, err := openOnce()
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestADamagedFileIsNamed(t *testing.T) {
	files := installed(t)
	files.Dir = ""
	for _, path := range []*string{&files.Decoder, &files.Runtime, &files.Script} {
		*path = filepath.Join(t.TempDir(), "damaged")
		if err := os.WriteFile(*path, []byte("PHVuaz4KPHM+Cjwvcz4K "+embedding), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := Open(files); err == nil || !strings.Contains(err.Error(), *path) {
			t.Errorf("opening %s gives %v", *path, err)
		}
	}
}
