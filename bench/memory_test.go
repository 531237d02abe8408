package bench

import (
	"fmt"
	"os"
	"strings"
	"time"
)

// watchMemory samples a process's peak resident size until the function that it
// returns is called. That gives zero for a short run, and off Linux. The figure in
// the exit status would not do: it includes the size of the parent.
func watchMemory(pid int) (peakMiB func() float64) {
	stop, result := make(chan struct{}), make(chan float64)
	go func() {
		var kibibytes float64
		for ticks := time.Tick(50 * time.Millisecond); ; {
			select {
			case <-stop:
				result <- kibibytes / 1024
				return
			case <-ticks:
				status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
				if _, rest, found := strings.Cut(string(status), "VmHWM:"); found {
					_, _ = fmt.Sscan(rest, &kibibytes) // the last good sample stays
				}
			}
		}
	}()
	return func() float64 { close(stop); return <-result }
}
