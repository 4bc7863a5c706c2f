package record

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"
)

// On Windows a file cannot be replaced while another program has it open. A virus scanner or a backup soon
// lets go, and a spreadsheet does not.
const (
	replaceTries = 10
	replacePause = 50 * time.Millisecond
)

// replace puts a file in another's place with rename, which is os.Rename outside tests.
func replace(rename func(from, to string) error, from, to string) error {
	for try := 1; ; try++ {
		err := rename(from, to)
		if err == nil {
			return nil
		}
		if info, statErr := os.Stat(to); statErr != nil || info.IsDir() {
			return err
		}
		if try == replaceTries {
			if link, ok := errors.AsType[*os.LinkError](err); ok { // which names a temporary file
				err = link.Err
			}
			return fmt.Errorf("%s cannot be replaced (%w); close it, if a spreadsheet or another program has it open", to, err)
		}
		time.Sleep(replacePause)
	}
}

// WriteFile puts a whole file in place at once, readable by its owner only.
func WriteFile(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	temporary, err := os.CreateTemp(filepath.Dir(path), ".new-*")
	if err != nil {
		return err
	}
	defer os.Remove(temporary.Name())
	_, err = temporary.Write(data)
	if err := errors.Join(err, temporary.Sync(), temporary.Close()); err != nil {
		return err
	}
	return replace(os.Rename, temporary.Name(), path)
}

// WriteJSON is WriteFile for a value.
func WriteJSON[T any](path string, value T) error {
	text, err := json.MarshalIndent(value, "", "  ")
	if err != nil {
		return err
	}
	return WriteFile(path, append(text, '\n'))
}
