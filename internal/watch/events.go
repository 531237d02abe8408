package watch

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
	"syscall"

	"github.com/fsnotify/fsnotify"
)

// events gathers the paths that the system reports. It drains them on its own
// goroutine, because on some systems subscribing blocks while an event waits.
// A nil *events stands for polling, and never has any.
type events struct {
	source  *fsnotify.Watcher
	wake    chan struct{}
	drained sync.WaitGroup

	mu         sync.Mutex
	paths      map[string]bool
	overflowed bool
}

func openEvents() (*events, error) {
	source, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, err
	}
	e := &events{source: source, wake: make(chan struct{}, 1), paths: map[string]bool{}}
	e.drained.Go(func() {
		for event := range source.Events {
			e.record(func() { e.paths[filepath.Clean(event.Name)] = true })
		}
	})
	e.drained.Go(func() {
		// Whatever the error, overflow above all, events may have been lost.
		for range source.Errors {
			e.record(func() { e.overflowed = true })
		}
	})
	return e, nil
}

func (e *events) record(change func()) {
	e.mu.Lock()
	change()
	e.mu.Unlock()
	select {
	case e.wake <- struct{}{}:
	default:
	}
}

// arrived signals that take may have something.
func (e *events) arrived() <-chan struct{} {
	if e == nil {
		return nil
	}
	return e.wake
}

// take returns the paths named since the last call, and whether any were lost.
func (e *events) take() (paths []string, overflowed bool) {
	if e == nil {
		return nil, false
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	paths, overflowed = slices.Collect(maps.Keys(e.paths)), e.overflowed
	e.paths, e.overflowed = map[string]bool{}, false
	return paths, overflowed
}

func (e *events) subscribe(folder string) error {
	if e == nil {
		return nil
	}
	return e.source.Add(folder)
}

func (e *events) unsubscribe(folder string) {
	if e != nil {
		_ = e.source.Remove(folder) // the system may have ended it already
	}
}

func (e *events) close() {
	if e != nil {
		_ = e.source.Close() // nothing is lost if this fails
		e.drained.Wait()
	}
}

// explainLimit names the setting behind the misleading errors of inotify.
func explainLimit(err error) error {
	remedy := "pass --poll to do without them"
	switch {
	case errors.Is(err, syscall.ENOSPC):
		remedy = "raise the sysctl fs.inotify.max_user_watches, or pass --poll"
	case errors.Is(err, syscall.EMFILE) && runtime.GOOS == "linux":
		remedy = "raise the sysctl fs.inotify.max_user_instances, or pass --poll"
	case errors.Is(err, syscall.EMFILE):
		remedy = "raise the limit on open files (ulimit -n), or pass --poll"
	}
	return fmt.Errorf("the system gives no more file events (%w), so edits are noticed a little later; %s", err, remedy)
}
