//go:build !linux && !darwin

package watch

import "io/fs"

// changeTime is unknown on this system, which leaves the time of modification.
func changeTime(fs.FileInfo) int64 { return 0 }
