//go:build unix

package db

import (
	"io/fs"
	"os"
	"syscall"
)

// keepOwner keeps root from locking a service out of its store by compacting it.
// Others may not give a file away, and then it is theirs.
func keepOwner(path string, original fs.FileInfo) {
	if stat, ok := original.Sys().(*syscall.Stat_t); ok {
		_ = os.Chown(path, int(stat.Uid), int(stat.Gid))
	}
}
