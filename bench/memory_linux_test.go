package bench

import (
	"os"
	"syscall"
	"testing"
)

func reportMemory(b *testing.B, process *os.ProcessState) {
	if usage, known := process.SysUsage().(*syscall.Rusage); known {
		b.ReportMetric(float64(usage.Maxrss)/1024, "peak-MiB")
	}
}
