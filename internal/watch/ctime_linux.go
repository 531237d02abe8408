package watch

import (
	"io/fs"
	"syscall"
)

// changeTime shows a write even after cp -p or rsync has put the old time back.
func changeTime(info fs.FileInfo) int64 {
	return info.Sys().(*syscall.Stat_t).Ctim.Nano()
}
