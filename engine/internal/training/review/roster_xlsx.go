package review

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// propertiesPart of a workbook holds the digest of its other parts.
const propertiesPart = "docProps/core.xml"

// workbook is the roster for Excel.
func (s rosterSheet) workbook() ([]byte, error) {
	file := excelize.NewFile()
	defer file.Close()
	err := errors.Join(file.SetSheetName("Sheet1", "Attempts"), s.attemptsSheet(file), s.bestSheet(file), s.skillsSheet(file))
	if err != nil {
		return nil, err
	}
	unsigned, err := file.WriteToBuffer()
	if err != nil {
		return nil, err
	}
	digest, _ := workbookDigest(unsigned.Bytes())
	if err := file.SetDocProps(&excelize.DocProperties{Title: "Class roster", Creator: "ptt-tui", Identifier: digest}); err != nil {
		return nil, err
	}
	signed, err := file.WriteToBuffer()
	if err != nil {
		return nil, err
	}
	return signed.Bytes(), nil
}

// workbookDigest changes whenever a spreadsheet program saves the file, even if only a colour was changed.
func workbookDigest(data []byte) (digest string, properties []byte) {
	parts, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return "no workbook", nil
	}
	var sums []string
	for _, part := range parts.File {
		if part.Name != propertiesPart {
			sums = append(sums, fmt.Sprint(part.Name, part.CRC32, part.UncompressedSize64))
		} else if part.UncompressedSize64 < 1<<20 {
			properties, _ = fs.ReadFile(parts, propertiesPart) // what cannot be read holds no digest
		}
	}
	slices.Sort(sums)
	return fmt.Sprintf("%x", sha256.Sum256([]byte(strings.Join(sums, "\n")))), properties
}

func untouchedWorkbook(data []byte) bool {
	digest, properties := workbookDigest(data)
	return bytes.Contains(properties, []byte(digest))
}

func (s rosterSheet) attemptsSheet(file *excelize.File) error {
	w := newWorksheet(file, "Attempts", "Trainee", "Drill", "Attempt", "Started", "Mode", "Score", "Passed", "Result", "Words", "Machine's score",
		"Machine's result", "Signed off by", "Signed off", "Report", "Notes", "Missed", "Unmeasured", "Folder")
	for _, a := range s.Attempts {
		w.nextRow()
		w.text(a.Trainee, a.Drill)
		w.number(&a.Attempt)
		w.date(a.Started)
		w.text(string(a.Mode))
		w.number(a.Score)
		w.flag(a.Passed)
		w.text(a.Result, a.Words)
		w.number(a.MachineScore)
		w.text(a.MachineResult, a.SignedOffBy)
		w.date(a.SignedOff)
		w.link("report", string(s.Link(a.Report)))
		w.text(strings.Join(a.Notes, "; "), a.Missed, a.Unmeasured, a.Folder)
	}
	return w.finish()
}

func (s rosterSheet) bestSheet(file *excelize.File) error {
	w := newWorksheet(file, "Best scores", "Trainee", "Drill", "Attempts", "Best score", "Result", "Report", "Notes")
	for _, standing := range s.Class() {
		for i, drill := range s.Drills() {
			b := standing.Best[i]
			w.nextRow()
			w.text(standing.Trainee, drill)
			w.number(&b.Attempts)
			w.number(b.Score)
			if b.Attempts == 0 {
				w.text("not taken")
				continue
			}
			w.text(b.Result)
			w.link("report", string(s.Link(b.Report)))
			w.text(b.Remark())
		}
	}
	return w.finish()
}

func (s rosterSheet) skillsSheet(file *excelize.File) error {
	w := newWorksheet(file, "Skills", "Trainee", "Skill", "Right at first, %", "Right now, %", "Chances now")
	skills := s.Skills()
	for _, standing := range s.Class() {
		for i, l := range standing.Levels {
			if l.Chances > 0 {
				w.nextRow()
				w.text(standing.Trainee, skills[i].Title)
				w.number(&l.First, &l.Latest, &l.Chances)
			}
		}
	}
	return w.finish()
}
