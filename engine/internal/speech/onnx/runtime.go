// Package onnx runs models on ONNX Runtime's shared library, through its C interface and with no C compiler.
package onnx

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"unsafe"
)

const (
	apiVersion = 17
	logFatal   = 4 // anything less would be written over the screen
)

// handle points to one of the library's objects, and status to an error of its own, or is 0.
type (
	handle uintptr
	status uintptr
)

// api is the part of the library's table of functions that is used.
type api struct {
	errorMessage     func(status) string
	createEnv        func(level int32, name string, env *handle) status
	disableTelemetry func(env handle) status
	createSession    func(env handle, model *byte, size uintptr, options handle, session *handle) status
	run              func(session, options handle, inputNames **byte, inputs *handle, inputCount uintptr,
		outputNames **byte, outputCount uintptr, outputs *handle) status
	createOptions     func(options *handle) status
	disablePattern    func(options handle) status
	disableArena      func(options handle) status
	setIntraOpThreads func(options handle, threads int32) status
	setInterOpThreads func(options handle, threads int32) status
	createTensor      func(allocator handle, shape *int64, rank uintptr, element int32, tensor *handle) status
	tensorData        func(tensor handle, data *unsafe.Pointer) status
	tensorInfo        func(tensor handle, info *handle) status
	elementType       func(info handle, element *int32) status
	elementCount      func(info handle, count *uintptr) status
	defaultAllocator  func(allocator *handle) status
	releaseEnv        func(handle)
	releaseStatus     func(status)
	releaseSession    func(handle)
	releaseTensor     func(handle)
	releaseInfo       func(handle)
	releaseOptions    func(handle)
}

// table is struct OrtApi of onnxruntime_c_api.h, whose entries never move.
type table [101]uintptr

func (a *api) bind(t *table) {
	for place, function := range map[int]any{
		2: &a.errorMessage, 3: &a.createEnv, 6: &a.disableTelemetry, 8: &a.createSession, 9: &a.run,
		10: &a.createOptions, 17: &a.disablePattern, 19: &a.disableArena, 24: &a.setIntraOpThreads, 25: &a.setInterOpThreads,
		48: &a.createTensor, 51: &a.tensorData, 60: &a.elementType, 64: &a.elementCount, 65: &a.tensorInfo,
		78: &a.defaultAllocator, 92: &a.releaseEnv, 93: &a.releaseStatus, 95: &a.releaseSession, 96: &a.releaseTensor,
		99: &a.releaseInfo, 100: &a.releaseOptions,
	} {
		bind(function, t[place])
	}
}

func (a *api) check(s status) error {
	if s == 0 {
		return nil
	}
	defer a.releaseStatus(s)
	return errors.New(strings.TrimSpace(a.errorMessage(s)))
}

// Runtime is the loaded library.
type Runtime struct {
	api
	env, allocator handle
}

// Load opens the library at a path, and turns its telemetry off.
func Load(path string) (*Runtime, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	entry, err := lookUp(path, "OrtGetApiBase")
	if err != nil {
		return nil, fmt.Errorf("cannot load %s: %w", path, err)
	}
	var base func() *uintptr
	bind(&base, entry)
	var tableOf func(version uint32) *table
	bind(&tableOf, *base())
	functions := tableOf(apiVersion)
	if functions == nil {
		return nil, fmt.Errorf("%s is older than ONNX Runtime 1.%d", path, apiVersion)
	}
	r := new(Runtime)
	r.bind(functions)
	if err := r.check(r.createEnv(logFatal, "ptt-tui", &r.env)); err != nil {
		return nil, err
	}
	if err := errors.Join(r.check(r.disableTelemetry(r.env)), r.check(r.defaultAllocator(&r.allocator))); err != nil {
		r.Close()
		return nil, err
	}
	return r, nil
}

// Close must follow that of every model and tensor. The library itself stays loaded.
func (r *Runtime) Close() {
	if r != nil && r.env != 0 {
		r.releaseEnv(r.env)
		r.env = 0
	}
}
