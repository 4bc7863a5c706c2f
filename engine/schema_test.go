package engine

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/goccy/go-yaml"
	"github.com/santhosh-tekuri/jsonschema/v6"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/study"
	"ptt-tui/engine/internal/testbed"
)

func need[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// learn reads every sample, and gives the samples and the shape of each format.
func learn(t *testing.T) (map[string][]scenario.Source, map[string]*form.Shape) {
	samples, shapes := map[string][]scenario.Source{}, map[string]*form.Shape{"scenario": {}, "study": {}}
	for _, path := range append(need(filepath.Glob("../scripts/*/*.yaml")), need(filepath.Glob("testdata/*.yaml"))...) {
		source, format := need(scenario.Read(path)), "scenario"
		var err error
		if study.IsDesign(source) {
			format, source.Shape = "study", shapes["study"]
			_, err = study.Parse(source)
		} else {
			source.Shape = shapes[format]
			_, err = scenario.Parse(source)
		}
		samples[format] = append(samples[format], source)
		if err != nil {
			t.Fatal(err)
		}
	}
	return samples, shapes
}

func TestTheSchemasAreThoseOfTheReaders(t *testing.T) {
	samples, shapes := learn(t)
	for format, shape := range shapes {
		schema, path := shape.Schema(), "../schema/"+format+".schema.json"
		schema.Dialect, schema.Title = "http://json-schema.org/draft-07/schema#", "ptt-tui "+format+", version 1"
		text := append(need(json.Marshal(schema)), '\n')
		if *testbed.Update {
			need(0, os.WriteFile(path, text, 0o644))
		}
		if !bytes.Equal(need(os.ReadFile(path)), text) {
			t.Errorf("%s is out of date; run go test ./engine -update", path)
		}

		reference := need(os.ReadFile("../docs/" + map[string]string{"scenario": "files.md", "study": "studies.md"}[format]))
		readers := need(filepath.Glob(map[string]string{"scenario": "internal/files/scenario", "study": "internal/study"}[format] + "/*.go"))
		if readers == nil {
			t.Errorf("the reader of a %s has moved", format)
		}
		for _, file := range readers {
			for _, m := range regexp.MustCompile(`Key\("(\w+)"\)`).FindAllSubmatch(need(os.ReadFile(file)), -1) {
				if key := string(m[1]); filepath.Base(file) != "simulate.go" && // which reads a flag
					(!bytes.Contains(text, []byte(`"`+key+`":`)) || !regexp.MustCompile("[`.]"+key+"[`.]").Match(reference)) {
					t.Errorf("%s reads %s, which the docs or the samples in testdata lack", file, key)
				}
			}
		}

		compiled := need(jsonschema.NewCompiler().Compile(path))
		validate := func(data []byte) error {
			return compiled.Validate(need(jsonschema.UnmarshalJSON(bytes.NewReader(need(yaml.YAMLToJSON(data))))))
		}
		for _, source := range samples[format] {
			if err := validate(source.Data); err != nil {
				t.Errorf("%s: %v", source.Name, err)
			}
		}
		for _, wrong := range []string{"colour: x", "seed: many"} {
			if validate([]byte(wrong)) == nil {
				t.Errorf("the %s schema accepts %q", format, wrong)
			}
		}
	}
}
