//go:build !unix

package ui

import tea "charm.land/bubbletea/v2"

// Windows has no job control.

func watchSuspend(*tea.Program) (stop func()) { return func() {} }

func suspend(bool) tea.Cmd { return nil }
