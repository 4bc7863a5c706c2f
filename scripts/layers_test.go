package scripts

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
)

// layer is a row of the table in docs/architecture.md. Its packages may import one another, and those of the
// layers that it knows.
type layer struct {
	name    string
	folders []string // each with all that is under it, unless another layer names a folder in there
	knows   []string
}

const internal = "engine/internal/"

var layers = []layer{
	{"foundations", []string{"mcptt", "radio", "audio"}, nil},
	{"vocabulary", []string{internal + "vocab", "engine/view"}, []string{"foundations"}},
	{"speech", []string{internal + "speech"}, []string{"foundations", "vocabulary", "around"}},
	{"world", []string{internal + "world"}, []string{"foundations", "vocabulary"}},
	{"around", []string{internal + "files", internal + "observe", internal + "draw"}, []string{"foundations", "vocabulary"}},
	{"review", []string{internal + "training/review"}, []string{"foundations", "vocabulary", "around"}},
	{"drill", []string{internal + "training/drill"}, []string{"foundations", "vocabulary", "speech", "world", "around"}},
	{"running", []string{internal + "run"}, []string{"foundations", "vocabulary", "speech", "world", "around", "drill"}},
	{"uses", []string{internal + "study", internal + "models", internal + "testbed"}, []string{"foundations", "vocabulary", "world", "around", "drill", "running"}},
	{"engine", []string{"engine"}, []string{"foundations", "vocabulary", "speech", "around", "review", "running", "uses"}},
	{"screens", []string{"ui"}, []string{"vocabulary", "engine"}},
	{"command", []string{"cmd", "scripts"}, []string{"vocabulary", "engine", "screens"}},
}

// layerOf gives the layer that names a package most closely. A new folder of the engine's is in none.
func layerOf(pkg string) (found *layer) {
	longest := 0
	for i, l := range layers {
		for _, folder := range l.folders {
			within := pkg == folder || folder != "engine" && strings.HasPrefix(pkg, folder+"/")
			if within && len(folder) > longest {
				found, longest = &layers[i], len(folder)
			}
		}
	}
	return found
}

func mayImport(from, to string) bool {
	a, b := layerOf(from), layerOf(to)
	return a != nil && b != nil && (a == b || slices.Contains(a.knows, b.name))
}

func TestImportsPointOneWay(t *testing.T) {
	root, checked := os.DirFS(".."), 0
	err := fs.WalkDir(root, ".", func(file string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(file, ".go") || strings.HasSuffix(file, "_test.go") || strings.Contains(file, "testdata/") {
			return err
		}
		parsed, err := parser.ParseFile(token.NewFileSet(), path.Join("..", file), nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		if layerOf(path.Dir(file)) == nil {
			t.Errorf("%s is in no layer", file)
		}
		for _, spec := range parsed.Imports {
			target, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), "ptt-tui/")
			if !ours {
				continue
			}
			checked++
			if !mayImport(path.Dir(file), target) || target == internal+"testbed" {
				t.Errorf("%s must not import %s", file, target)
			}
		}
		return nil
	})
	if err != nil || checked < 300 {
		t.Errorf("%d imports were checked: %v", checked, err)
	}
}

func TestTheLayersForbidWhatTheyShould(t *testing.T) {
	for _, pair := range [][2]string{
		{internal + "world", internal + "files/scenario"},
		{internal + "files/record", internal + "world"},
		{internal + "observe/ear", internal + "world"},
		{internal + "training/review", internal + "training/drill"},
		{internal + "vocab/setup", internal + "files/form"},
		{internal + "run/room", internal + "study"},
		{"mcptt", "engine/view"},
		{internal + "new", "radio"},
	} {
		if mayImport(pair[0], pair[1]) {
			t.Errorf("%s may import %s", pair[0], pair[1])
		}
	}
}

func TestEveryPackageHasTests(t *testing.T) {
	tested := map[string]bool{}
	err := fs.WalkDir(os.DirFS(".."), ".", func(file string, _ fs.DirEntry, err error) error {
		dir := path.Dir(file)
		if strings.HasSuffix(file, ".go") && !strings.Contains(file, "testdata/") {
			tested[dir] = tested[dir] || strings.HasSuffix(file, "_test.go")
		}
		return err
	})
	if err != nil || len(tested) < 30 {
		t.Fatalf("%d packages were found: %v", len(tested), err)
	}
	for dir, has := range tested {
		if !has {
			t.Errorf("%s has no tests", dir)
		}
	}
}
