package engine

import (
	"context"
	"errors"
	"fmt"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/run/listen"
	"ptt-tui/engine/internal/speech/kit"
)

// SpeechStatus says whether the words of a message can be judged on this computer.
type SpeechStatus struct {
	Version   int    `json:"version"`
	Installed bool   `json:"installed"`
	Folder    string `json:"folder,omitempty"`
	Problem   string `json:"problem,omitempty"` // why not, and what to do
}

// Text implements Result.
func (s SpeechStatus) Text() string {
	if !s.Installed {
		return "The words of messages are not judged, because " + form.Plain(s.Problem) + "\n"
	}
	return "The speech recogniser is installed in " + form.Plain(s.Folder) + "\n"
}

// FindSpeech says whether the speech recogniser is installed. It reads no file, so it is quick.
func FindSpeech() SpeechStatus {
	files, err := kit.Find()
	if err != nil {
		return SpeechStatus{Version: 1, Problem: err.Error()}
	}
	return SpeechStatus{Version: 1, Installed: true, Folder: files.Dir}
}

// CheckSpeech is FindSpeech, but also checks that every file is as it was published, and that the recogniser starts.
func CheckSpeech() SpeechStatus {
	status := verifySpeech()
	if !status.Installed {
		return status
	}
	recogniser, err := listen.Installed()
	if err == nil {
		err = recogniser.Load()
	}
	if err != nil {
		status.Installed = false
		status.Problem = fmt.Sprintf("the speech recogniser's files are whole, but it does not start on this computer: %v", err)
	}
	return status
}

func verifySpeech() SpeechStatus {
	status := FindSpeech()
	if !status.Installed {
		return status
	}
	wanted, err := kit.For(kit.Here)
	if err == nil {
		err = wanted.Verify(status.Folder)
	}
	if err != nil {
		status.Installed = false
		status.Problem = fmt.Sprintf("the speech recogniser is damaged (%v); to mend it, run: ptt-tui speech install", err)
	}
	return status
}

// SpeechProgress is how far InstallSpeech or PackSpeech has come.
type SpeechProgress = kit.Progress

// InstallSpeech installs or mends the speech recogniser for this user. It takes the parts from a folder, or with none
// from their registries. progress may be nil.
func InstallSpeech(ctx context.Context, from string, progress func(SpeechProgress)) (SpeechStatus, error) {
	if !verifySpeech().Installed {
		if err := installSpeech(ctx, from, progress); err != nil {
			return SpeechStatus{}, err
		}
	}
	status := CheckSpeech()
	if !status.Installed {
		return status, errors.New(status.Problem)
	}
	return status, nil
}

func installSpeech(ctx context.Context, from string, progress func(SpeechProgress)) error {
	wanted, err := kit.For(kit.Here)
	if err != nil {
		return fmt.Errorf("%w: %w", kit.ErrAbsent, err)
	}
	home, err := kit.Home()
	if err != nil {
		return err
	}
	_, err = kit.Installer{Dir: home, From: from, Progress: progress}.Install(ctx, wanted)
	return err
}

// PackSpeech fills a folder from which InstallSpeech can install with no network, on platforms such as windows/amd64,
// or with none on all of them.
func PackSpeech(ctx context.Context, dir string, platforms []string, progress func(SpeechProgress)) error {
	if len(platforms) == 0 {
		platforms = kit.Platforms()
	}
	var kits []kit.Kit
	for _, platform := range platforms {
		wanted, err := kit.For(kit.Platform(platform))
		if err != nil {
			return fmt.Errorf("%w: %w", kit.ErrAbsent, err)
		}
		kits = append(kits, wanted)
	}
	_, err := kit.Installer{Dir: dir, Progress: progress}.Install(ctx, kits...)
	return err
}
