package onnx

import "unsafe"

// Tensor is an array in the library's memory. If it could not be made, running a model on it gives the error.
type Tensor struct {
	runtime *Runtime
	value   handle
	err     error
}

// Element is what a tensor may hold.
type Element interface{ float32 | int64 | bool }

// The library's numbers for the kinds of element.
const (
	floatElement = 1
	int64Element = 7
	boolElement  = 9
)

func elementOf[E Element]() int32 {
	switch any(*new(E)).(type) {
	case float32:
		return floatElement
	case int64:
		return int64Element
	}
	return boolElement
}

// NewTensor makes a tensor of a shape, and copies values into it. Elements beyond those are undefined.
func NewTensor[E Element](r *Runtime, values []E, shape ...int) Tensor {
	sizes := make([]int64, len(shape)+1)
	for i, size := range shape {
		sizes[i] = int64(size)
	}
	t := Tensor{runtime: r}
	t.err = r.check(r.createTensor(r.allocator, &sizes[0], uintptr(len(shape)), elementOf[E](), &t.value))
	if len(values) > 0 {
		copy(Values[E](t), values)
	}
	return t
}

// Values gives a tensor's own elements, which last until it is freed, or none if they are of another type.
func Values[E Element](t Tensor) []E {
	r := t.runtime
	var info handle
	if t.value == 0 || r.check(r.tensorInfo(t.value, &info)) != nil {
		return nil
	}
	defer r.releaseInfo(info)
	var (
		element int32
		count   uintptr
		data    unsafe.Pointer
	)
	if r.check(r.elementType(info, &element)) != nil || element != elementOf[E]() ||
		r.check(r.elementCount(info, &count)) != nil || r.check(r.tensorData(t.value, &data)) != nil {
		return nil
	}
	return unsafe.Slice((*E)(data), count)
}

// Free gives tensors' memory back.
func Free(tensors ...Tensor) {
	for _, t := range tensors {
		if t.value != 0 {
			t.runtime.releaseTensor(t.value)
		}
	}
}
