// Mkbank synthesises the voice bank with flite and packs it with lame. scripts/voices runs it.
package main

import (
	"archive/zip"
	"bytes"
	"fmt"
	"log"
	"os"
	"os/exec"
	"strconv"

	"ptt-tui/audio"
	"ptt-tui/audio/voice/internal/speech"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: mkbank FOLDER, the folder of lines.txt and cast.txt")
	}
	if err := build(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func build(dir string) error {
	lines, err := os.ReadFile(dir + "/lines.txt")
	if err != nil {
		return err
	}
	cast, err := os.ReadFile(dir + "/cast.txt")
	if err != nil {
		return err
	}
	var file bytes.Buffer
	bank := zip.NewWriter(&file)
	for _, line := range speech.BankLines(string(lines), string(cast)) {
		if err := add(bank, line); err != nil {
			return fmt.Errorf("%q in voice %s: %w", line.Text, line.Voice, err)
		}
	}
	if err := bank.Close(); err != nil {
		return err
	}
	return os.WriteFile(dir+"/bank.zip", file.Bytes(), 0o644)
}

func add(bank *zip.Writer, line speech.Line) error {
	clip, err := speech.Synthesise("flite", line.Voice, line.Text)
	if err != nil {
		return err
	}
	// The silence at the end flushes the last of the speech through the decoder.
	lame := exec.Command("lame", "--quiet", "-t", "-q", "2", "-b", "32", "--resample", "16", "-", "-")
	lame.Stdin = bytes.NewReader(append(clip, make(audio.Clip, audio.FrameSamples)...).WAV())
	packed, err := lame.Output()
	if err != nil {
		return err
	}
	entry, err := bank.CreateHeader(&zip.FileHeader{Name: line.Key(), Comment: strconv.Itoa(len(clip))})
	if err != nil {
		return err
	}
	_, err = entry.Write(packed)
	return err
}
