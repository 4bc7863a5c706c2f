package overlay

import (
	"errors"
	"os"
	"strings"
	"testing"
	"testing/fstest"
)

func TestTheTestsSeeTheAlteredSourceAndTheFileStays(t *testing.T) {
	const source = "package m; const answer = 42"
	t.Chdir(t.TempDir())
	err := os.CopyFS(".", fstest.MapFS{
		"go.mod":    {Data: []byte("module m\n")},
		"m.go":      {Data: []byte(source)},
		"m_test.go": {Data: []byte(`package m; import "testing"; func Test(t *testing.T) { if answer != 42 { t.Fatal("got", answer) } }`)},
	})
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		source, output string
		passed         bool
		err            error
	}{
		{"package m; const answer = 6 * 7", "ok", true, nil},
		{"package m; const answer = 41", "got 41", false, nil},
		{"package m", "undefined: answer", false, ErrBuild},
	} {
		output, passed, err := Test(map[string]string{"m.go": c.source}, ".")
		if !strings.Contains(output, c.output) || passed != c.passed || !errors.Is(err, c.err) {
			t.Errorf("%s: passed %v, error %v, output %s", c.source, passed, err, output)
		}
	}
	if after, err := os.ReadFile("m.go"); string(after) != source {
		t.Errorf("the file now holds %q: %v", after, err)
	}
}
