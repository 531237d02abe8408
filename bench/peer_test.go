package bench

import (
	"context"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"
	"time"
)

// peerLimit ends a run of the peer. Such a case counts with this time, so its
// ratio is a floor.
const peerLimit = time.Minute

var peerOptimum = regexp.MustCompile(`(?m)^sol_val (\d+)$`)

// BenchmarkPeer runs Weninger and Fukasawa's mstisolver beside stwatch, both as
// cold processes, if MSTISOLVER names its binary.
func BenchmarkPeer(b *testing.B) {
	peer := os.Getenv("MSTISOLVER")
	if peer == "" {
		b.Skip("MSTISOLVER is not set")
	}
	var logRatios, hardCases float64
	worstLoss := time.Duration(math.MinInt64)
	eachCase(b, func(file string) bool { return filepath.Ext(file) == ".msti" }, func(b *testing.B, file, query string) {
		ours := askOften(b, file, query)
		optimum, took, finished := runPeer(b, peer, file)
		if ours.Query == "profit" {
			optimum -= float(ours.Network.TreeWeight) // the peer gives the whole tree's weight
		}
		if ours.Status != "optimal" || finished && optimum != ours.value() {
			b.Fatalf("the peer finds %v, and stwatch %+v", optimum, ours)
		}
		ratio := took.Seconds() / ours.took.Seconds()
		if worstLoss = max(worstLoss, ours.took-took); took >= time.Second {
			logRatios, hardCases = logRatios+math.Log(ratio), hardCases+1
		}
		b.ReportMetric(milliseconds(took), "peer-ms")
		b.ReportMetric(milliseconds(ours.took), "stwatch-ms")
		b.ReportMetric(ratio, "times-faster")
	})
	b.Run("summary", func(b *testing.B) {
		b.ReportMetric(hardCases, "cases-over-1s")
		b.ReportMetric(math.Exp(logRatios/hardCases), "geomean-times-faster")
		b.ReportMetric(milliseconds(worstLoss), "worst-loss-ms")
	})
}

func runPeer(b *testing.B, peer, file string) (optimum float64, took time.Duration, finished bool) {
	b.Helper()
	ctx, release := context.WithTimeout(b.Context(), peerLimit)
	defer release()
	start := time.Now()
	output, err := exec.CommandContext(ctx, peer, "-f", file, "-q").Output()
	if took = time.Since(start); ctx.Err() != nil {
		return 0, peerLimit, false
	}
	// The peer ends by interrupting itself, so only its output tells of success.
	match := peerOptimum.FindSubmatch(output)
	if match == nil {
		b.Fatalf("the peer failed: %v\n%s", err, output)
	}
	if optimum, err = strconv.ParseFloat(string(match[1]), 64); err != nil {
		b.Fatal(err)
	}
	return optimum, took, true
}
