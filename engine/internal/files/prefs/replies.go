package prefs

import "path/filepath"

// RepliesPath is where a department's own replies take the place of the standard ones.
func RepliesPath() (string, error) {
	settings, err := path()
	return filepath.Join(filepath.Dir(settings), "replies.yaml"), err
}
