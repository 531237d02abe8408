// Package parallel spreads independent pieces of work over all cores.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Workers calls work once on each core, but no more than most times, and waits.
func Workers(most int, work func()) {
	var group sync.WaitGroup
	for range min(most, runtime.GOMAXPROCS(0)) - 1 {
		group.Go(work)
	}
	if most > 0 {
		work()
	}
	group.Wait()
}

// Each calls work for 0 to count-1, in no fixed order, and waits.
func Each(count int, work func(i int)) {
	var next atomic.Int64
	Workers(count, func() {
		for i := int(next.Add(1)) - 1; i < count; i = int(next.Add(1)) - 1 {
			work(i)
		}
	})
}
