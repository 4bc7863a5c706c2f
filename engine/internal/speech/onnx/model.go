package onnx

import (
	"errors"
	"runtime"
)

// Model is a network that is ready to run, on the caller's thread alone.
type Model struct {
	runtime *Runtime
	session handle
}

// Open reads the contents of a model's file.
func (r *Runtime) Open(file []byte) (*Model, error) {
	if len(file) == 0 {
		return nil, errors.New("the model is empty")
	}
	var options handle
	if err := r.check(r.createOptions(&options)); err != nil {
		return nil, err
	}
	defer r.releaseOptions(options)
	err := errors.Join(
		r.check(r.setIntraOpThreads(options, 1)),
		r.check(r.setInterOpThreads(options, 1)),
		// Shapes differ from run to run, so memory that is kept for the next would only pile up.
		r.check(r.disablePattern(options)),
		r.check(r.disableArena(options)),
	)
	if err != nil {
		return nil, err
	}
	m := &Model{runtime: r}
	if err := r.check(r.createSession(r.env, &file[0], uintptr(len(file)), options, &m.session)); err != nil {
		return nil, err
	}
	return m, nil
}

// Run gives the named outputs, in order. The caller frees them.
func (m *Model) Run(inputs map[string]Tensor, outputs ...string) ([]Tensor, error) {
	var pinner runtime.Pinner
	defer pinner.Unpin()
	inC := func(name string) *byte {
		text := append([]byte(name), 0)
		pinner.Pin(&text[0])
		return &text[0]
	}
	var inputNames, outputNames []*byte
	var values []handle
	for name, tensor := range inputs {
		if tensor.err != nil {
			return nil, tensor.err
		}
		inputNames, values = append(inputNames, inC(name)), append(values, tensor.value)
	}
	for _, name := range outputs {
		outputNames = append(outputNames, inC(name))
	}
	r, results := m.runtime, make([]handle, len(outputs))
	err := r.check(r.run(m.session, 0, &inputNames[0], &values[0], uintptr(len(values)), &outputNames[0], uintptr(len(outputs)), &results[0]))
	if err != nil {
		return nil, err
	}
	tensors := make([]Tensor, len(results))
	for i, value := range results {
		tensors[i] = Tensor{runtime: r, value: value}
	}
	return tensors, nil
}

// Close frees the model.
func (m *Model) Close() {
	if m != nil && m.session != 0 {
		m.runtime.releaseSession(m.session)
		m.session = 0
	}
}
