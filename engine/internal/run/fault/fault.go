// Package fault turns a panic into an error. Unless it is caught, a panic on a goroutine of the engine's
// ends the program with the session unfinished and the terminal unrestored.
package fault

import (
	"fmt"
	"runtime/debug"
)

// Catch, when deferred, passes any panic to report.
func Catch(report func(error)) {
	if cause := recover(); cause != nil {
		report(fmt.Errorf("internal error: %v\n%s", cause, debug.Stack()))
	}
}
