package watch

import (
	"maps"
	"os"
	"runtime"
	"testing"
	"time"
)

// stepper drives a watcher by hand, with a clock that only the test advances.
type stepper struct {
	disk
	*watcher
	t *testing.T
}

func newStepper(t *testing.T, first files) stepper {
	d := newDisk(t)
	for name, content := range first {
		d.write(name, content)
	}
	s := stepper{d, newWatcher([]string{d.dir}, Options{Poll: true, Match: isYAML, Settle: never}), t}
	s.after(never, first)
	return s
}

// after looks at the folder, lets time pass, and expects these changes.
func (s stepper) after(wait time.Duration, want files) {
	s.t.Helper()
	s.rescan()
	for _, f := range s.files {
		f.due, f.stamped = f.due.Add(-wait), f.stamped.Add(-wait)
	}
	got := s.contents(s.collect(func(_ string, f *file) bool { return !f.due.After(time.Now()) }))
	if !maps.Equal(got, want) {
		s.t.Fatalf("got %v, want %v", got, want)
	}
}

func TestBusyFileWaitsWithoutHoldingUpOthers(t *testing.T) {
	s := newStepper(t, files{})
	s.write("calm.yaml", "done")
	s.write("busy.yaml", "1")
	s.after(never*2/3, files{})
	s.write("busy.yaml", "12")
	s.after(never*2/3, files{"calm.yaml": "done"})
	s.after(never*2/3, files{"busy.yaml": "12"})
}

func TestMissingAndEmptyFilesGetLongerToComeBack(t *testing.T) {
	s := newStepper(t, files{"vim.yaml": "1", "shell.yaml": "1", "gone.yaml": "1", "emptied.yaml": "1"})
	s.remove("vim.yaml")
	s.remove("gone.yaml")
	s.write("shell.yaml", "")
	s.write("emptied.yaml", "")
	s.after(2*never, files{})
	s.write("vim.yaml", "22")
	s.write("shell.yaml", "22")
	s.after(never, files{"vim.yaml": "22", "shell.yaml": "22"})
	s.after(patience*never, files{"gone.yaml": removed, "emptied.yaml": ""})
	if len(s.files) != 3 || len(s.pending) != 0 {
		t.Errorf("%d files and %d pending are remembered, want 3 and 0", len(s.files), len(s.pending))
	}
}

func TestShortLivedFileIsNeverReported(t *testing.T) {
	s := newStepper(t, files{})
	s.write("scratch.yaml", "1")
	s.after(0, files{})
	s.remove("scratch.yaml")
	s.after(patience*never, files{})
}

func TestFileThatChangesWhileItIsReadIsReadAgain(t *testing.T) {
	s := newStepper(t, files{})
	s.Read = func(path string) ([]byte, error) {
		defer s.write("net.yaml", "half and the rest")
		s.Read = os.ReadFile
		return os.ReadFile(path)
	}
	s.write("net.yaml", "half")
	s.after(never, files{})
	s.after(never, files{"net.yaml": "half and the rest"})
}

func TestEditWithinOneTickOfACoarseClockIsFound(t *testing.T) {
	s := newStepper(t, files{})
	s.Settle = 0
	s.write("net.yaml", "1")
	s.after(0, files{"net.yaml": "1"})
	s.Read = func(string) ([]byte, error) { return []byte("2"), nil } // new content under the same stamp
	s.files[s.path("net.yaml")].stamped = time.Now().Add(-clockGrain)
	s.after(0, files{"net.yaml": "2"})

	s.Read = func(string) ([]byte, error) { t.Error("a file long at rest was read again"); return nil, nil }
	s.after(never, files{})
}

func TestEditThatRestoresSizeAndTimeIsFound(t *testing.T) {
	if runtime.GOOS != "linux" && runtime.GOOS != "darwin" {
		t.Skip("needs the time of a file's last change")
	}
	s := newStepper(t, files{"net.yaml": "1"})
	before := stampOf(s.path("net.yaml")).info
	for changeTime(stampOf(s.path("net.yaml")).info) == changeTime(before) {
		s.write("net.yaml", "2")
		s.must(os.Chtimes(s.path("net.yaml"), time.Time{}, before.ModTime()))
	}
	s.after(never, files{"net.yaml": "2"})
}
