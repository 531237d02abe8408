package watch

import (
	"context"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

const (
	testSettle = 2 * time.Millisecond
	never      = time.Hour
	// giveUp only ends a test that would hang; nothing is expected to take long.
	giveUp = time.Minute
	// removed stands for a removal where a test lists contents.
	removed = "(removed)"
)

// The ways to run a watcher. With events alone, no rescan can cover for a lost one.
var (
	eventsAlone      = Options{Rescan: never}
	eventsAndRescans = Options{Rescan: testSettle}
	polling          = Options{Poll: true, Rescan: testSettle}
)

func isYAML(path string) bool { return strings.HasSuffix(path, ".yaml") }

// disk changes the files under a scratch folder. Names use slashes.
type disk struct {
	fatal func(...any)
	dir   string
}

func newDisk(t *testing.T) disk { return disk{t.Fatal, t.TempDir()} }

func (d disk) path(name string) string { return filepath.Join(d.dir, filepath.FromSlash(name)) }

func (d disk) name(path string) string {
	return filepath.ToSlash(strings.TrimPrefix(path, d.dir+string(filepath.Separator)))
}

func (d disk) must(err error) {
	if err != nil {
		d.fatal(err)
	}
}

func (d disk) write(name, content string) {
	d.must(os.MkdirAll(filepath.Dir(d.path(name)), 0o750))
	d.must(os.WriteFile(d.path(name), []byte(content), 0o600))
}

func (d disk) rename(from, to string) { d.must(os.Rename(d.path(from), d.path(to))) }
func (d disk) remove(name string)     { d.must(os.RemoveAll(d.path(name))) }
func (d disk) link(target, name string) {
	d.must(os.Symlink(filepath.FromSlash(target), d.path(name)))
}

// contents lists changes by name.
func (d disk) contents(changes []Change) map[string]string {
	seen := map[string]string{}
	for _, change := range changes {
		switch name := d.name(change.Path); {
		case change.Removed:
			seen[name] = removed
		case change.Err != nil:
			seen[name] = change.Err.Error()
		default:
			seen[name] = string(change.Data)
		}
	}
	return seen
}

// rig runs a watcher in lock step with a test: after each report the watcher
// stands still until the test expects more. So however slow the machine is, it
// never sees half of what the test does.
type rig struct {
	disk
	t       *testing.T
	watcher *watcher
	resume  chan struct{}
	reports chan []Change
}

// start watches the named roots, and expects the first report to hold these contents.
func (d disk) start(t *testing.T, o Options, first map[string]string, roots ...string) *rig {
	t.Helper()
	for i, root := range roots {
		roots[i] = d.path(root)
	}
	o.Match, o.Settle = isYAML, testSettle
	r := &rig{d, t, newWatcher(roots, o), make(chan struct{}), make(chan []Change, 1)}
	ctx, cancel := context.WithCancel(t.Context())
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		defer r.watcher.events.close()
		r.watcher.run(ctx, func(changes []Change) {
			r.reports <- changes
			select {
			case <-r.resume:
			case <-ctx.Done():
			}
		})
	}()
	t.Cleanup(func() { cancel(); <-ended })
	if got := r.contents(<-r.reports); !maps.Equal(got, first) {
		t.Fatalf("the first scan found %v, want %v", got, first)
	}
	return r
}

// expect waits for exactly these changes.
func (r *rig) expect(want map[string]string) {
	r.t.Helper()
	want = maps.Clone(want)
	for len(want) > 0 {
		r.resume <- struct{}{}
		select {
		case changes := <-r.reports:
			for name, content := range r.contents(changes) {
				if wanted, ok := want[name]; !ok || wanted != content {
					r.t.Fatalf("%s was reported as %q while waiting for %v", name, content, want)
				}
				delete(want, name)
			}
		case <-time.After(giveUp):
			r.t.Fatalf("still waiting for %v", want)
		}
	}
}

// edit saves a file in place and expects to hear of that alone.
func (r *rig) edit(name, content string) {
	r.t.Helper()
	r.write(name, content)
	r.expect(map[string]string{name: content})
}
