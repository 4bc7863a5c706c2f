package onnx

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"ptt-tui/engine/internal/speech/kit"
)

func load(t *testing.T) (*Runtime, kit.Files) {
	files, err := kit.Find()
	if err != nil && os.Getenv("CI") == "" {
		t.Skip(err)
	}
	r, err := Load(files.Runtime)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(r.Close)
	return r, files
}

func TestWhatIsNotALibraryIsRefused(t *testing.T) {
	path := filepath.Join(t.TempDir(), "library")
	if err := os.WriteFile(path, []byte("not a library"), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := Load(path); err == nil {
		t.Error("it was loaded")
	}
}

func TestATensorHoldsItsValuesInTheirOwnType(t *testing.T) {
	r, _ := load(t)
	values := []int64{1, 2, 3, 4, 5, 6}
	tensor := NewTensor(r, values, 2, 3)
	defer Free(tensor)
	if got := Values[int64](tensor); !slices.Equal(got, values) || Values[float32](tensor) != nil {
		t.Errorf("it holds %v, or as floats %v", got, Values[float32](tensor))
	}
}

func TestTheLibrarysComplaintsAreErrors(t *testing.T) {
	r, files := load(t)
	file, err := os.ReadFile(files.Detector)
	if err != nil {
		t.Fatal(err)
	}
	for _, damaged := range [][]byte{nil, file[:len(file)/2]} {
		if _, err := r.Open(damaged); err == nil {
			t.Errorf("%d bytes of a model were opened", len(damaged))
		}
	}
	model, err := r.Open(file)
	if err != nil {
		t.Fatal(err)
	}
	defer model.Close()
	for _, input := range []Tensor{NewTensor(r, []bool{true}, 1), NewTensor[float32](r, nil, -1)} {
		if _, err := model.Run(map[string]Tensor{"input": input}, "output"); err == nil {
			t.Error("the model ran on a bad input")
		}
		Free(input)
	}
}
