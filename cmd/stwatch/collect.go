package main

import (
	"math"
	"os"
	"runtime"
	"runtime/debug"
)

// deferCollection puts off the first garbage collection until the heap is large.
// Most runs end before that, and would else spend a core on collecting a few
// megabytes again and again. GOGC and GOMEMLIMIT, if set, have the last word.
func deferCollection() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	const firstCollection = 96 << 20
	debug.SetMemoryLimit(firstCollection)
	usual := debug.SetGCPercent(-1)
	runtime.AddCleanup(new(*byte), func(percent int) {
		debug.SetGCPercent(percent)
		debug.SetMemoryLimit(math.MaxInt64)
	}, usual)
}
