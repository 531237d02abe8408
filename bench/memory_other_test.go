//go:build !linux

package bench

import (
	"os"
	"testing"
)

// Peak memory is measured on Linux only.
func reportMemory(*testing.B, *os.ProcessState) {}
