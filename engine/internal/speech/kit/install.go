package kit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"ptt-tui/engine/internal/files/form"
)

// Progress is how far an installation has come.
type Progress struct {
	Part        string
	Done, Total int64 // bytes, of all the parts that are needed
}

// Installer puts kits into a folder.
type Installer struct {
	Dir      string
	From     string         // a folder to take the parts from, in place of the network
	Progress func(Progress) // may be nil
	Patience time.Duration  // how long a server may be silent; zero for the usual
}

func (in Installer) patience() time.Duration { return cmp.Or(in.Patience, 15*time.Second) }

// Install adds the parts that are missing or damaged, and says how many there were. A part appears whole or not at
// all, and those that came before a failure are kept for the next try.
func (in Installer) Install(ctx context.Context, kits ...Kit) (added int, err error) {
	if len(in.lacking(kits)) == 0 {
		return 0, nil
	}
	if info, err := os.Stat(in.From); in.From != "" && (err != nil || !info.IsDir()) {
		return 0, form.Errorf("%s is not a folder; give the one that ptt-tui speech pack made", in.From)
	}
	unlock, err := in.lock(ctx)
	if err != nil {
		return 0, fmt.Errorf("the recogniser cannot be put in %s: %w", in.Dir, err)
	}
	defer unlock()

	needed := in.lacking(kits) // another installer may have been at work
	var progress Progress
	for _, p := range needed {
		progress.Total += p.archive.size
	}
	for _, p := range needed {
		progress.Part = p.title
		end := progress.Done + p.archive.size
		advance := func(bytes int64) {
			progress.Done = min(end, progress.Done+bytes)
			if in.Progress != nil {
				in.Progress(progress)
			}
		}
		advance(0)
		if err := in.add(ctx, p, advance); err != nil {
			return added, err
		}
		advance(p.archive.size)
		added++
	}
	return added, nil
}

func (in Installer) lacking(kits []Kit) (parts []part) {
	for _, k := range kits {
		for _, p := range k.parts() {
			listed := slices.ContainsFunc(parts, func(other part) bool { return other.folder == p.folder })
			if !listed && p.verify(in.Dir) != nil {
				parts = append(parts, p)
			}
		}
	}
	return parts
}

func (in Installer) lock(ctx context.Context) (unlock func(), err error) {
	if err := os.MkdirAll(in.Dir, 0o755); err != nil {
		return nil, err
	}
	lock := flock.New(filepath.Join(in.Dir, ".ptt-tui-lock"))
	_, err = lock.TryLockContext(ctx, 50*time.Millisecond)
	return func() { _ = lock.Unlock() }, err
}

// add makes a part beside its place, checks it, and moves it there.
func (in Installer) add(ctx context.Context, p part, advance tally) error {
	stage := filepath.Join(in.Dir, ".ptt-tui-unfinished")
	if err := errors.Join(ctx.Err(), os.RemoveAll(stage), os.Mkdir(stage, 0o755)); err != nil {
		return err
	}
	defer os.RemoveAll(stage)
	var err error
	if in.From != "" {
		err = in.bring(p, stage)
	} else {
		err = in.fetch(ctx, p, stage, advance)
	}
	if err != nil {
		return err
	}
	if err := p.verify(stage); err != nil {
		return err
	}
	if err := save(filepath.Join(stage, p.folder, "ORIGIN.txt"), strings.NewReader(p.origin())); err != nil {
		return err
	}
	place := filepath.Join(in.Dir, p.folder)
	if err := os.RemoveAll(place); err != nil {
		return fmt.Errorf("the damaged copy of %s cannot be removed; close any other ptt-tui and try again: %w", p.title, err)
	}
	return os.Rename(filepath.Join(stage, p.folder), place)
}

func (in Installer) fetch(ctx context.Context, p part, stage string, advance tally) error {
	archive, err := os.Create(filepath.Join(stage, p.source.fileName()))
	if err != nil {
		return err
	}
	defer archive.Close()
	if err := in.download(ctx, p, io.MultiWriter(archive, advance)); err != nil {
		return err
	}
	return p.unpack(archive, stage)
}

// bring takes a part from a folder that holds it as installed, or that holds its published archive under any name.
func (in Installer) bring(p part, stage string) error {
	var damage error
	for _, dir := range []string{in.From, filepath.Join(in.From, folderName)} {
		err := p.verify(dir)
		if err == nil {
			return os.CopyFS(filepath.Join(stage, p.folder), os.DirFS(filepath.Join(dir, p.folder)))
		}
		if !errors.Is(err, fs.ErrNotExist) {
			damage = err
		}
	}
	entries, err := os.ReadDir(in.From)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		name := filepath.Join(in.From, entry.Name())
		info, err := os.Stat(name)
		if err != nil || info.Size() != p.archive.size && entry.Name() != p.source.fileName() {
			continue
		}
		if damage = p.archive.check(name); damage == nil {
			return p.unpackFile(name, stage)
		}
	}
	if damage != nil {
		return form.Errorf("%v; copy it again", damage)
	}
	return form.Errorf("%s does not hold %s (the folder %s, or the file %s). On a computer that is online, run: ptt-tui speech pack DIR --platform %s",
		in.From, p.title, p.folder, p.source.fileName(), Here)
}

func (p part) unpackFile(name, dir string) error {
	archive, err := os.Open(name)
	if err != nil {
		return err
	}
	defer archive.Close()
	return p.unpack(archive, dir)
}

// origin is the note kept with a part, since not every package holds its licence.
func (p part) origin() string {
	return fmt.Sprintf("%s\nTaken unchanged from the %s package %s %s, whose SHA-256 is\n%s.\n",
		p.credit, p.source.registry, p.source.name, p.source.version, p.archive.sha256)
}
