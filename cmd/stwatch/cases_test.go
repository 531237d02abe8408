package main

import (
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"stwatch/internal/corpus"
)

// TestReferenceCasesAreMetAndProved runs each reference case as a whole process.
// It sets no time limit, so that it holds on a busy machine too.
func TestReferenceCasesAreMetAndProved(t *testing.T) {
	const underRace = 12 // the race detector takes only one case in so many
	build, _ := debug.ReadBuildInfo()
	raceDetector := slices.Contains(build.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
	for i, row := range corpus.Rows(t, "cases/EXPECTED.tsv") {
		if raceDetector && i%underRace != 0 {
			continue
		}
		t.Run(filepath.Base(row["file"])+" "+row["query"], func(t *testing.T) {
			path := corpus.Path(t, "cases/"+row["file"])
			args := append(strings.Fields("query "+row["query"]+" --format json --no-db --time-limit 0"), path)
			out, err := exec.CommandContext(t.Context(), "stwatch", args...).Output()
			if err != nil {
				t.Fatal(err)
			}
			figure := "attack.increase"
			if strings.HasPrefix(row["query"], "budget") {
				figure = "attack.cost"
			}
			for path, want := range map[string]string{"status": "optimal", "bound": row["optimum"], figure: row["optimum"]} {
				if got, err := jsonAt(out, path); got != want {
					t.Errorf("%s is %s (%v), want %s", path, got, err, want)
				}
			}
		})
	}
}
