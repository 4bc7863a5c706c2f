package main

import (
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

func TestEachOperatorGivesItsMutants(t *testing.T) {
	for statement, want := range map[string][]string{
		`x = a < b`:        {`x = a <= b`, `x = a >= b`},
		`x = -a * b`:       {`x = -a / b`, `x = +a * b`},
		`x = a && !b`:      {`x = a || !b`},
		`x <<= 2`:          {`x = 2`, `x >>= 2`},
		`x++`:              {`x--`},
		`for { continue }`: {`for { break }`},
		`x = f(&a, "a<b")`: nil,
	} {
		const opening, closing = "package a; func _() { ", " }"
		mutants, err := mutantsOf("a", "a.go", opening+statement+closing)
		var got []string
		for _, m := range mutants {
			got = append(got, strings.TrimSuffix(strings.TrimPrefix(m.text(), opening), closing))
		}
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%s gives %q, %v; want %q", statement, got, err, want)
		}
	}
}

// enterModule makes a module with four mutants: one for each verdict.
func enterModule(t *testing.T) {
	t.Chdir(t.TempDir())
	files := fstest.MapFS{}
	for path, text := range map[string]string{
		"go.mod": "module m\n",
		"low/low.go": `package low
func Sum(a, b int) int { return a + b }
func Area(a, b int) int { return a * b }
func Both(a, b bool) bool { return a && b }
func Join(a, b string) string { return a + b }`,
		"low/tagged.go":     "//go:build extra\n\npackage low\nconst Two = 1 + 1",
		"low/low_test.go":   `package low; import "testing"; func TestSum(t *testing.T) { if Sum(2, 3) != 5 { t.Fail() } }`,
		"high/high.go":      `package high; import "m/low"; var Area = low.Area`,
		"high/high_test.go": `package high; import "testing"; func TestArea(t *testing.T) { if Area(2, 3) != 6 { t.Fail() } }`,
		"scripts/tool.go":   "package scripts\nconst Two = 1 + 1",
	} {
		files[path] = &fstest.MapFile{Data: []byte(text)}
	}
	if err := os.CopyFS(".", files); err != nil {
		t.Fatal(err)
	}
}

func TestTheSeedAndTheTagsChooseTheDraw(t *testing.T) {
	enterModule(t)
	draw := func(seed uint64, tags string) []mutant {
		mutants, err := shuffled(options{seed: seed, tags: tags, patterns: []string{"./..."}})
		if err != nil {
			t.Fatal(err)
		}
		return mutants
	}
	first := draw(1, "")
	if len(first) != 4 || len(draw(1, "extra")) != 5 {
		t.Errorf("want 4 mutants, and one more with the tag: %v", first)
	}
	if !slices.Equal(first, draw(1, "")) || slices.Equal(first, draw(2, "")) {
		t.Error("the order does not follow the seed")
	}
}

func TestARunSortsMutantsByWhoCatchesThem(t *testing.T) {
	if testing.Short() {
		t.Skip("it links ten test programs")
	}
	enterModule(t)
	var out strings.Builder
	if err := run(options{count: 3, workers: 2, seed: 1, importers: true, patterns: []string{"./..."}}, &out); err != nil {
		t.Fatal(err)
	}
	got := strings.Join(strings.Fields(out.String()), " ")
	for _, want := range []string{
		"SURVIVED low/low.go:4:38: && -> || func Both",
		"caught only by an importer: low/low.go:3:36: * -> /",
		"m/high --- FAIL: TestArea",
		"m/low 3 1 2 All 3 1 (33.3%) 2 (66.7%)",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("%q is missing from:\n%s", want, &out)
		}
	}
}
