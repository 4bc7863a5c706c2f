// Package overlay runs the tests on altered source, without touching the files.
package overlay

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// ErrBuild marks altered source that does not compile.
var ErrBuild = errors.New("the altered source does not build")

// Test runs go test with some arguments, as if each of the files had the text given.
func Test(files map[string]string, args ...string) (output string, passed bool, err error) {
	dir, err := os.MkdirTemp("", "overlay")
	if err != nil {
		return "", false, err
	}
	defer os.RemoveAll(dir)
	replace := map[string]string{}
	for path, text := range files {
		replace[path] = filepath.Join(dir, fmt.Sprint(len(replace), ".go"))
		if err := os.WriteFile(replace[path], []byte(text), 0o600); err != nil {
			return "", false, err
		}
	}
	index, err := json.Marshal(struct{ Replace map[string]string }{replace})
	if err != nil {
		return "", false, err
	}
	indexFile := filepath.Join(dir, "overlay.json")
	if err := os.WriteFile(indexFile, index, 0o600); err != nil {
		return "", false, err
	}
	out, err := exec.Command("go", append([]string{"test", "-vet=off", "-overlay", indexFile}, args...)...).CombinedOutput()
	if strings.Contains(string(out), "[build failed]") || strings.Contains(string(out), "[setup failed]") {
		return string(out), false, fmt.Errorf("%w:\n%s", ErrBuild, out)
	}
	if exit := new(exec.ExitError); errors.As(err, &exit) {
		return string(out), false, nil
	}
	return string(out), err == nil, err
}
