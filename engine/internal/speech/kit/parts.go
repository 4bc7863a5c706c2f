package kit

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"maps"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"ptt-tui/engine/internal/files/form"
)

// Platform is a system and a processor, as Go names them.
type Platform string

// Here is the platform that this program runs on.
const Here = Platform(runtime.GOOS + "/" + runtime.GOARCH)

// Kit lists what one platform needs.
type Kit struct {
	model    part // its files are the encoder, the decoder and the script, in that order
	detector part
	runtime  part // its first file is the library
}

// For gives a platform's kit.
func For(platform Platform) (Kit, error) {
	library, known := runtimes[platform]
	if !known {
		return Kit{}, form.Errorf("none is made for %s, only for %s", platform, strings.Join(Platforms(), ", "))
	}
	return Kit{model: moonshine, detector: silero, runtime: library}, nil
}

// Platforms names those that have a kit.
func Platforms() (names []string) {
	for _, platform := range slices.Sorted(maps.Keys(runtimes)) {
		names = append(names, string(platform))
	}
	return names
}

func (k Kit) parts() []part { return []part{k.model, k.detector, k.runtime} }

// part is what is kept of one published package. Its folder's name holds its version and platform, so that kits of
// several can share a folder.
type part struct {
	title, folder string
	credit        string // who made it, and under what licence
	source        source
	archive       pin
	files         []file
}

// source is where a package is published.
type source struct {
	registry      registry
	name, version string
	subdir, build string // conda-forge's
}

// file is a member of a package. It is kept under the last part of its name.
type file struct {
	member string
	pin
}

// pin says exactly what some bytes must be.
type pin struct {
	size   int64
	sha256 string
}

func (p part) path(dir string, f file) string {
	return filepath.Join(dir, p.folder, path.Base(f.member))
}

func (p part) verify(dir string) error {
	for _, f := range p.files {
		if err := f.check(p.path(dir, f)); err != nil {
			return err
		}
	}
	return nil
}

func (p pin) check(name string) error {
	in, err := os.Open(name)
	if err != nil {
		return err
	}
	defer in.Close()
	if err := p.copy(io.Discard, in); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}

// copy fails unless what it copied is what is pinned. It stops just past the pinned size.
func (p pin) copy(to io.Writer, from io.Reader) error {
	hash := sha256.New()
	size, err := io.Copy(io.MultiWriter(to, hash), io.LimitReader(from, p.size+1))
	got := hex.EncodeToString(hash.Sum(nil))
	switch {
	case err != nil:
		return err
	case size < p.size:
		return fmt.Errorf("it is not the published file: it has %d bytes of %d", size, p.size)
	case got != p.sha256:
		return fmt.Errorf("it is not the published file: its SHA-256 is not %s", p.sha256)
	}
	return nil
}
