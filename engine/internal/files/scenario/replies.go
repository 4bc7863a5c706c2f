package scenario

import (
	"os"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/prefs"
	"ptt-tui/engine/internal/files/replies"
)

// readReplies reads the file of the crew's answers. The session keeps a copy, so that it replays the same when
// the standard ones have changed.
func (r *reader) readReplies(v form.Value) {
	if !v.Given() {
		return
	}
	path, data := r.findReplies(v)
	if data == nil {
		return
	}
	rules, warnings, err := replies.Parse(path, data)
	r.Replies = rules
	r.Warnings = append(r.Warnings, warnings...)
	if err != nil {
		r.fileFault = err
	}
}

func (r *reader) findReplies(v form.Value) (path string, data []byte) {
	if form.Fold(v.Path(maxLine)) != "standard" {
		return r.attach(v, form.MaxText)
	}
	if own, err := prefs.RepliesPath(); err == nil {
		if _, err := os.Stat(own); err == nil {
			return own, r.attachFrom(own, v, form.MaxText)
		}
	}
	const name = "replies.yaml"
	return name, r.keep(name, []byte(replies.Standard), v)
}
