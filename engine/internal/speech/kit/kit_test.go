package kit

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/klauspost/compress/zstd"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/testbed"
)

func pinOf(data []byte) pin { return pin{int64(len(data)), fmt.Sprintf("%x", sha256.Sum256(data))} }

// writeTar gives each member its own name as its text.
func writeTar(t *testing.T, to io.WriteCloser, members ...string) {
	w := tar.NewWriter(to)
	for _, name := range members {
		testbed.Check(t, w.WriteHeader(&tar.Header{Name: name, Size: int64(len(name)), Mode: 0o644}))
		_, err := io.WriteString(w, name)
		testbed.Check(t, err)
	}
	testbed.Check(t, errors.Join(w.Close(), to.Close()))
}

// mirror is a registry on loopback, which publishes a small kit.
type mirror struct {
	kit      Kit
	archives map[string][]byte // by path
	requests atomic.Int32
	url      string
	fault    func(http.ResponseWriter, *http.Request) (answered bool)
}

func (m *mirror) publish(t *testing.T, p *part, path string) {
	var members []string
	p.files = append([]file(nil), p.files...)
	for i, f := range p.files {
		p.files[i].pin = pinOf([]byte(f.member))
		members = append(members, f.member)
	}
	var archive bytes.Buffer
	if p.source.registry == npm {
		writeTar(t, gzip.NewWriter(&archive), append(members, "package/LICENSE", "package/index.js", "../outside")...)
	} else {
		zipped := zip.NewWriter(&archive)
		for name, members := range map[string][]string{"pkg-a.tar.zst": members, "info-a.tar.zst": {"info/licenses/LICENSE", "info/licenses/deps/re2-src/LICENSE"}} {
			inner, err := zipped.Create(name)
			testbed.Check(t, err)
			packed, err := zstd.NewWriter(inner)
			testbed.Check(t, err)
			writeTar(t, packed, members...)
		}
		testbed.Check(t, zipped.Close())
	}
	p.archive = pinOf(archive.Bytes())
	m.archives[path] = archive.Bytes()
}

const detectorPath = "/npm/@ricky0123/vad-web/-/vad-web-0.0.31.tgz"

func newMirror(t *testing.T) *mirror {
	isolate(t)
	m := &mirror{archives: map[string][]byte{}, kit: Kit{moonshine, silero, runtimes["linux/amd64"]}}
	m.publish(t, &m.kit.model, "/npm/@moonshine-ai/moonshine-js/-/moonshine-js-0.1.29.tgz")
	m.publish(t, &m.kit.detector, detectorPath)
	m.publish(t, &m.kit.runtime, "/conda/conda-forge/linux-64/onnxruntime-cpp-1.20.1-h641f3bf_0_cpu.conda")
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		m.requests.Add(1)
		if m.fault == nil || r.URL.Path != detectorPath || !m.fault(w, r) {
			_, _ = w.Write(m.archives[r.URL.Path])
		}
	}))
	t.Cleanup(server.Close)
	m.url = server.URL
	t.Setenv("npm_config_registry", strings.Replace(m.url, "//", "//ann:secret@", 1)+"/npm/")
	t.Setenv("CONDA_CHANNEL_ALIAS", m.url+"/conda")
	return m
}

func isolate(t *testing.T) (home string) {
	home = testbed.Isolate(t)
	t.Setenv("USERPROFILE", home)
	for _, setting := range os.Environ() {
		name, _, _ := strings.Cut(setting, "=")
		if strings.HasPrefix(strings.ToLower(name), "npm_config_") || name == "CONDA_CHANNEL_ALIAS" || name == Variable {
			t.Setenv(name, "")
		}
	}
	return home
}

func (m *mirror) install(t *testing.T, in Installer, want int) {
	t.Helper()
	added, err := in.Install(t.Context(), m.kit)
	if err = errors.Join(err, m.kit.Verify(in.Dir)); err != nil || added != want {
		t.Fatalf("%d parts were added, want %d: %v", added, want, err)
	}
}

func says(t *testing.T, err error, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("no %q in: %v", want, err)
		}
	}
}

func TestAnInstalledKitIsFound(t *testing.T) {
	m := newMirror(t)
	_, err := m.kit.Find()
	says(t, err, "ptt-tui speech install")
	if !errors.Is(err, ErrAbsent) {
		t.Errorf("%v is not ErrAbsent", err)
	}

	home, err := Home()
	testbed.Check(t, err)
	var last Progress
	m.install(t, Installer{Dir: home, Progress: func(p Progress) {
		if p.Done < last.Done || p.Done > p.Total {
			t.Errorf("%v follows %v", p, last)
		}
		last = p
	}}, 3)
	if last.Done == 0 || last.Done != last.Total {
		t.Errorf("the bar stops at %v", last)
	}
	files, err := m.kit.Find()
	testbed.Check(t, err)
	for path, want := range map[string]string{
		files.Runtime: "lib/libonnxruntime.so", files.Encoder: "encoder_model", files.Decoder: "decoder_model", files.Script: "min.js", files.Detector: "silero",
		filepath.Join(home, moonshine.folder, "licences", "LICENSE"):         "package/LICENSE",
		filepath.Join(home, m.kit.runtime.folder, "licences", "re2-LICENSE"): "re2-src",
		filepath.Join(home, silero.folder, "ORIGIN.txt"):                     "MIT",
	} {
		if text, err := os.ReadFile(path); !strings.Contains(string(text), want) {
			t.Errorf("%s holds %q, %v; want %q", path, text, err, want)
		}
	}
	if got := testbed.List(t, filepath.Dir(files.Detector)); got != "ORIGIN.txt licences silero_vad_v5.onnx" {
		t.Errorf("it kept %s", got)
	}

	for value, want := range map[string]string{Off: "turns it off", t.TempDir(): Variable + " names"} {
		t.Setenv(Variable, value)
		_, err = m.kit.Find()
		says(t, err, ErrAbsent.Error(), want)
	}
	isolate(t)
	t.Setenv(Variable, home)
	if found, err := m.kit.Find(); found != files {
		t.Errorf("from another home it finds %v, %v", found, err)
	}
}

func TestAKitBesideTheProgramIsFound(t *testing.T) {
	m := newMirror(t)
	beside := places()[1]
	t.Cleanup(func() { _ = os.RemoveAll(beside) })
	m.install(t, Installer{Dir: beside}, 3)
	program, _ := os.Executable()
	files, err := m.kit.Find()
	testbed.Check(t, err)
	if _, err := os.Stat(filepath.Join(files.Dir, "..", filepath.Base(program))); err != nil {
		t.Error(err)
	}
}

func TestOnlyWhatIsDamagedIsFetchedAgain(t *testing.T) {
	m := newMirror(t)
	in := Installer{Dir: t.TempDir()}
	m.install(t, in, 3)
	m.install(t, in, 0)
	encoder := m.kit.files(in.Dir).Encoder
	testbed.Check(t, os.WriteFile(encoder, make([]byte, m.kit.model.files[0].size), 0o600))
	says(t, m.kit.Verify(in.Dir), encoder, "SHA-256")
	m.install(t, in, 1)
	if got := m.requests.Load(); got != 4 {
		t.Errorf("%d requests, want 4", got)
	}
}

func TestAFailedDownloadLeavesNoHalfKit(t *testing.T) {
	for want, fault := range map[string]func(archive []byte, w http.ResponseWriter, r *http.Request){
		"404 Not Found": func(_ []byte, w http.ResponseWriter, r *http.Request) { http.NotFound(w, r) },
		"SHA-256":       func(a []byte, w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(make([]byte, len(a))) },
		"is not the":    func(a []byte, w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(bytes.Repeat(a, 2)) },
		"9 bytes of":    func(a []byte, w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(a[:9]) },
		"nothing came":  func(_ []byte, _ http.ResponseWriter, r *http.Request) { <-r.Context().Done() },
	} {
		t.Run(want, func(t *testing.T) {
			m := newMirror(t)
			in := Installer{Dir: t.TempDir()}
			t.Setenv(Variable, in.Dir)
			_, err := in.Install(t.Context(), Kit{m.kit.model, m.kit.model, m.kit.model})
			testbed.Check(t, err)
			m.fault = func(w http.ResponseWriter, r *http.Request) bool {
				fault(m.archives[r.URL.Path], w, r)
				return true
			}
			failing := in
			if want == "nothing came" {
				failing.Patience = 20 * time.Millisecond
			}
			_, err = failing.Install(t.Context(), m.kit)
			says(t, err, want, "the speech detector", m.url+detectorPath, "--from")
			if strings.Contains(fmt.Sprint(err), "secret") {
				t.Errorf("the password is shown: %v", err)
			}
			if got := testbed.List(t, in.Dir); got != ".ptt-tui-lock "+moonshine.folder {
				t.Errorf("it left %s", got)
			}
			_, err = m.kit.Find()
			says(t, err, ErrAbsent.Error())
		})
	}
}

func TestAnInterruptedInstallationGoesOn(t *testing.T) {
	m := newMirror(t)
	ctx, interrupt := context.WithCancel(t.Context())
	in := Installer{Dir: t.TempDir(), Progress: func(p Progress) {
		if p.Part == silero.title {
			interrupt()
		}
	}}
	if _, err := in.Install(ctx, m.kit); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	m.install(t, in, 2)
}

func TestInstallersAtOnceFetchEachPartOnce(t *testing.T) {
	m := newMirror(t)
	in := Installer{Dir: t.TempDir()}
	var all sync.WaitGroup
	for range 3 {
		all.Go(func() {
			if _, err := in.Install(t.Context(), m.kit); err != nil {
				t.Error(err)
			}
		})
	}
	all.Wait()
	if err := m.kit.Verify(in.Dir); err != nil || m.requests.Load() != 3 {
		t.Errorf("%d requests: %v", m.requests.Load(), err)
	}
}

func TestInstallingWithNoNetwork(t *testing.T) {
	m := newMirror(t)
	windows := Kit{m.kit.model, m.kit.detector, runtimes["windows/amd64"]}
	m.publish(t, &windows.runtime, "/npm/sherpa-onnx-win-x64/-/sherpa-onnx-win-x64-1.13.8.tgz")
	stick, archives := t.TempDir(), t.TempDir()
	pack := filepath.Join(stick, folderName)
	if added, err := (Installer{Dir: pack}).Install(t.Context(), m.kit, windows); added != 4 {
		t.Fatalf("%d parts were packed: %v", added, err)
	}
	for path, archive := range m.archives {
		testbed.Check(t, os.WriteFile(filepath.Join(archives, "renamed-"+filepath.Base(path)), archive, 0o600))
	}
	m.requests.Store(0)
	for _, from := range []string{pack, stick, archives} {
		dir := t.TempDir()
		m.install(t, Installer{Dir: dir, From: from}, 3)
		if got := testbed.List(t, filepath.Join(dir, moonshine.folder, licencesFolder)); got != "LICENSE" {
			t.Errorf("the licences are %q", got)
		}
	}

	testbed.Check(t, os.WriteFile(m.kit.files(pack).Detector, []byte("cut"), 0o600))
	for from, want := range map[string]string{pack: "copy it again", t.TempDir(): "does not hold the speech model", pack + "x": "is not a folder"} {
		_, err := Installer{Dir: t.TempDir(), From: from}.Install(t.Context(), m.kit)
		says(t, err, want)
		if !errors.Is(err, form.ErrBadInput) {
			t.Errorf("%v is not the user's to mend", err)
		}
	}
	if m.requests.Load() != 0 {
		t.Error("it used the network")
	}
}

func TestTheUsersRegistryIsUsed(t *testing.T) {
	const detector, library = "/@ricky0123/vad-web/-/vad-web-0.0.31.tgz", "/conda-forge/linux-64/onnxruntime-cpp-1.20.1-h641f3bf_0_cpu.conda"
	for _, c := range []struct {
		part                       part
		file, text, variable, want string
	}{
		{silero, ".npmrc", "; registry=https://old.test\n", "", "https://registry.npmjs.org" + detector},
		{silero, ".npmrc", "\ufeffregistry = \"https://a.test/npm/\" ; ours\r\n", "", "https://a.test/npm" + detector},
		{silero, ".npmrc", "registry=https://${MIRROR}/\n", "", "https://m.test" + detector},
		{silero, ".npmrc", "registry=https://a.test\n", "NPM_CONFIG_REGISTRY", "https://env.test" + detector},
		{silero, ".npmrc", "@ricky0123:registry=https://s.test\n@other:registry=https://o.test", "npm_config_registry", "https://s.test" + detector},
		{silero, ".npmrc", "registry=a.test", "", "is not an address"},
		{runtimes["linux/amd64"], ".condarc", "channels: [other]\n", "", "https://conda.anaconda.org" + library},
		{runtimes["linux/amd64"], ".condarc", "channel_alias: https://c.test/x\n", "", "https://c.test/x" + library},
	} {
		testbed.Check(t, os.WriteFile(filepath.Join(isolate(t), c.file), []byte(c.text), 0o600))
		t.Setenv("MIRROR", "m.test")
		if c.variable != "" {
			t.Setenv(c.variable, "https://env.test")
		}
		if got := fmt.Sprintln(c.part.source.address()); !strings.Contains(got, c.want) {
			t.Errorf("%q gives %s, want %s", c.text, got, c.want)
		}
	}
}

func TestAPlatformWithNoKitIsToldWhichHaveOne(t *testing.T) {
	_, err := For("plan9/386")
	says(t, err, "plan9/386", "windows/amd64")
}
