package kit

import (
	"archive/tar"
	"archive/zip"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/zstd"
)

const licencesFolder = "licences"

// unpack takes a part's files and licences from its archive, which has been checked, into the part's folder in dir.
func (p part) unpack(archive *os.File, dir string) error {
	whole := io.NewSectionReader(archive, 0, p.archive.size)
	if p.source.registry == npm {
		unzipped, err := gzip.NewReader(whole)
		if err != nil {
			return err
		}
		return p.untar(unzipped, dir)
	}
	// A .conda file is a zip of two tars: the package, and the facts about it.
	zipped, err := zip.NewReader(whole, whole.Size())
	if err != nil {
		return err
	}
	for _, inner := range zipped.File {
		if strings.HasSuffix(inner.Name, ".tar.zst") {
			err = errors.Join(err, p.untarZstd(inner, dir))
		}
	}
	return err
}

func (p part) untarZstd(inner *zip.File, dir string) error {
	packed, err := inner.Open()
	if err != nil {
		return err
	}
	defer packed.Close()
	unpacked, err := zstd.NewReader(packed)
	if err != nil {
		return err
	}
	defer unpacked.Close()
	return p.untar(unpacked, dir)
}

func (p part) untar(from io.Reader, dir string) error {
	members := tar.NewReader(from)
	for {
		header, err := members.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		name, wanted := p.keptAs(header.Name)
		if !wanted || header.Typeflag != tar.TypeReg {
			continue
		}
		if err := save(filepath.Join(dir, p.folder, name), members); err != nil {
			return err
		}
	}
}

// keptAs gives a member's name in the part's folder.
func (p part) keptAs(member string) (name string, wanted bool) {
	if slices.ContainsFunc(p.files, func(f file) bool { return f.member == member }) {
		return path.Base(member), true
	}
	if member != "package/LICENSE" && !strings.HasPrefix(member, "info/licenses/") {
		return "", false
	}
	// The libraries inside ONNX Runtime each have a folder, with a file of the same name.
	name = path.Base(member)
	if library, inside := strings.CutSuffix(path.Base(path.Dir(member)), "-src"); inside {
		name = library + "-" + name
	}
	return filepath.Join(licencesFolder, name), true
}

// save writes a file that every user of the computer may read, and waits until the disk has it.
func save(name string, from io.Reader) error {
	if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
		return err
	}
	out, err := os.Create(name)
	if err != nil {
		return err
	}
	_, err = io.Copy(out, from)
	return errors.Join(err, out.Sync(), out.Close())
}
