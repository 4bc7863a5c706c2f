// Package scripts holds the built-in scenarios, drills and studies. Its folder also has the project's
// shell scripts.
package scripts

import "embed"

// Files has a folder of YAML files for each kind of built-in. A file's name is the built-in's, after a
// number that sets the order. The folder starters holds what ptt-tui new writes.
//
//go:embed scenarios drills studies starters
var Files embed.FS
