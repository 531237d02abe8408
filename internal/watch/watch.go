// Package watch turns folders into a stream of settled changes to their files.
//
// Events of the file system are only hints: editors, git and Kubernetes each
// save in their own way, and some saves give no event at all. So an event says
// which folder to look at, a file is read once it has stopped changing, and it
// is reported if its content differs from what was last reported. A periodic
// look at everything catches the rest, and is all that polling does.
package watch

import (
	"cmp"
	"context"
	"hash/maphash"
	"maps"
	"os"
	"slices"
	"time"
)

// Change is the new state of one file.
type Change struct {
	Path    string // a root, joined with the way down from it
	Data    []byte // the content, unless Removed or Err is set
	Removed bool
	Err     error // why a file that exists cannot be read
}

// Defaults of Options.
const (
	DefaultSettle = 100 * time.Millisecond
	DefaultRescan = 2 * time.Second
	DefaultPoll   = 500 * time.Millisecond
)

// Options steer Run. Its functions are called from the goroutine that calls Run.
type Options struct {
	// Match chooses files in folders by their path. A root that is a file always counts.
	Match func(path string) bool
	// Also names more files to follow, which need not exist. It is asked at each
	// rescan, and may be nil.
	Also func() []string
	// Steer, if set, sees changes before they are reported, and returns whether
	// they alter what Match or Also say. The files that this brings in are
	// reported together with them.
	Steer func([]Change) bool
	// Read reads a file; os.ReadFile if nil.
	Read func(path string) ([]byte, error)
	// Warn hears, once each, of troubles that Run works around. It may be nil.
	Warn func(error)

	// Poll does without events, for mounts that give none.
	Poll bool
	// Settle is how long a file must stay as it is before it is read.
	Settle time.Duration
	// Rescan is the pause between two looks at everything. It grows where such a
	// look is slow.
	Rescan time.Duration
}

// Run follows the roots, which are folders or files, until ctx ends. It calls
// report first with the files that are there, even if there are none, and then
// with each batch of changes, sorted by path. A root may vanish and come back.
func Run(ctx context.Context, roots []string, o Options, report func([]Change)) {
	w := newWatcher(roots, o)
	defer w.events.close()
	w.run(ctx, report)
}

type watcher struct {
	Options
	roots   []string
	events  *events // nil when polling
	folders map[string]*folder
	files   map[string]*file
	pending map[string]*file // the files that wait to settle
	warned  map[string]bool
	seed    maphash.Seed

	nextRescan time.Time
}

func newWatcher(roots []string, o Options) *watcher {
	w := &watcher{
		Options: o,
		roots:   distinct(roots),
		folders: map[string]*folder{},
		files:   map[string]*file{},
		pending: map[string]*file{},
		warned:  map[string]bool{},
		seed:    maphash.MakeSeed(),
	}
	if w.Read == nil {
		w.Read = os.ReadFile
	}
	w.Settle = cmp.Or(o.Settle, DefaultSettle)
	if !o.Poll {
		var err error
		if w.events, err = openEvents(); err != nil {
			w.warn(explainLimit(err))
		}
	}
	if w.events == nil {
		w.Rescan = cmp.Or(o.Rescan, DefaultPoll)
	} else {
		w.Rescan = cmp.Or(o.Rescan, DefaultRescan)
	}
	return w
}

func (w *watcher) run(ctx context.Context, report func([]Change)) {
	w.rescan()
	report(w.batch(func(string, *file) bool { return true }))
	for w.sleep(ctx) {
		paths, overflowed := w.events.take()
		w.follow(paths)
		if overflowed || !time.Now().Before(w.nextRescan) {
			w.rescan()
		}
		now := time.Now()
		if changes := w.batch(func(_ string, f *file) bool { return !f.due.After(now) }); len(changes) > 0 {
			report(changes)
		}
	}
}

// sleep waits for something to do, and reports false when ctx has ended.
func (w *watcher) sleep(ctx context.Context) bool {
	next := w.nextRescan
	for _, f := range w.pending {
		if f.due.Before(next) {
			next = f.due
		}
	}
	select {
	case <-ctx.Done():
	case <-time.After(time.Until(next)):
	case <-w.events.arrived():
		// One save is a burst of events, and deserves one look.
		time.Sleep(min(w.Settle, DefaultSettle) / 10)
	}
	return ctx.Err() == nil
}

// batch returns what has changed in the ripe files and in those that they bring in.
func (w *watcher) batch(ripe func(string, *file) bool) []Change {
	changes := w.collect(ripe)
	for fresh := changes; len(fresh) > 0 && w.Steer != nil && w.Steer(fresh); {
		known := maps.Clone(w.files)
		w.rescan()
		fresh = w.collect(func(path string, _ *file) bool { return known[path] == nil })
		changes = append(changes, fresh...)
	}
	slices.SortFunc(changes, func(a, b Change) int { return cmp.Compare(a.Path, b.Path) })
	return changes
}

// collect reads the pending files that are ripe, and returns what has changed.
func (w *watcher) collect(ripe func(string, *file) bool) []Change {
	var changes []Change
	for path, f := range w.pending {
		if !ripe(path, f) {
			continue
		}
		if change, changed := w.settle(path, f); changed {
			changes = append(changes, change)
		}
	}
	return changes
}

func (w *watcher) warn(err error) {
	if w.Warn != nil && !w.warned[err.Error()] {
		w.warned[err.Error()] = true
		w.Warn(err)
	}
}
