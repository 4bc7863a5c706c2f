//go:build !((linux || darwin || windows) && (amd64 || arm64))

package onnx

import "errors"

func lookUp(string, string) (uintptr, error) { return 0, errors.ErrUnsupported }

func bind(any, uintptr) {}
