package record

import (
	"encoding/csv"
	"strconv"
	"strings"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/observe/stats"
)

const messageRowsHeader = "start_s,member,heard,verdict,missing,wrong\n"

// AddMessage adds a row to messages.csv, if the folder has one.
func (f *Folder) AddMessage(m stats.Message) {
	if f.messages == nil {
		return
	}
	rows := csv.NewWriter(f.messages)
	_ = rows.Write([]string{ // a file keeps its failure for Err
		strconv.FormatFloat(m.Seconds, 'f', 3, 64), form.Cell(m.Member), form.Cell(m.Heard), string(m.Verdict),
		form.Cell(strings.Join(m.Missing, ";")), form.Cell(strings.Join(m.Wrong, ";")),
	})
	rows.Flush()
}
