//go:build amd64 || arm64

package onnx

import (
	"github.com/ebitengine/purego"
	"golang.org/x/sys/windows"
)

func lookUp(library, symbol string) (uintptr, error) {
	// What the library needs is looked for beside it first. Windows has an older ONNX Runtime of its own.
	handle, err := windows.LoadLibraryEx(library, 0, windows.LOAD_WITH_ALTERED_SEARCH_PATH)
	if err != nil {
		return 0, err
	}
	return windows.GetProcAddress(handle, symbol)
}

var bind = purego.RegisterFunc
