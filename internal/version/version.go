// Package version says which build of stwatch this is.
package version

import (
	"runtime/debug"
	"strings"
)

// stamp is set by the Makefile, through the linker.
var stamp string

// String returns the version: the one that make stamped in, or else the one that
// the go command derived from git, or else "devel".
func String() string {
	if stamp != "" {
		return stamp
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		if version, known := strings.CutPrefix(info.Main.Version, "v"); known {
			return version
		}
	}
	return "devel"
}
