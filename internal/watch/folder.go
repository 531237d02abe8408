package watch

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"syscall"
	"time"
)

// A rescan may take at most this share of the time: one part in so many.
const rescanShare = 20

// folder is what the last look at a folder found.
type folder struct {
	place   *place
	info    fs.FileInfo
	files   []string // sorted
	folders []string // sorted
}

// rescan looks at everything.
func (w *watcher) rescan() {
	start := time.Now()
	w.nextRescan = start.Add(time.Hour)
	for _, root := range w.roots {
		w.scanRoot(root)
	}
	if w.Also != nil {
		for _, path := range w.Also() {
			w.look(path)
		}
	}
	if w.nextRescan.After(start) { // else a folder was dropped, which asks for another look at once
		w.nextRescan = time.Now().Add(max(w.Rescan, rescanShare*time.Since(start)))
	}
}

func (w *watcher) scanRoot(root string) {
	if info, err := os.Stat(root); err == nil && info.IsDir() {
		w.scan(&place{path: root}, true)
		return
	}
	w.drop(root)
	w.subscribe(filepath.Dir(root))
	w.look(root)
}

// follow acts on the paths that events have named.
func (w *watcher) follow(paths []string) {
	dirty := map[string]bool{}
	for _, path := range paths {
		if f := w.files[path]; f != nil {
			w.postpone(path, f, stampOf(path))
		}
		if slices.Contains(w.roots, path) {
			w.scanRoot(path)
		}
		// The name may be one that we pass over, as when Kubernetes swaps ..data.
		dirty[filepath.Dir(path)], dirty[path] = true, true
	}
	for path := range dirty {
		if known := w.folders[path]; known != nil {
			w.scan(known.place, false)
		}
	}
}

// scan looks at the files of a folder, and descends into the folders that are
// new or, if deep is set, into all.
func (w *watcher) scan(at *place, deep bool) {
	info, err := os.Stat(at.path)
	if known := w.folders[at.path]; known != nil && err == nil && !os.SameFile(known.info, info) {
		w.drop(at.path)
	}
	// Subscribing comes before listing, or a file created between the two is
	// missed; and every time, because a recreated folder can look the same.
	w.subscribe(at.path)
	files, folders, err := at.list(w.Match)
	if gone(err) {
		w.drop(at.path)
		return
	}
	if err != nil {
		w.warn(fmt.Errorf("cannot look into a folder, and will keep trying: %w", err))
		return
	}

	now := &folder{place: at, info: info, files: files}
	for _, child := range folders {
		now.folders = append(now.folders, child.path)
	}
	if before := w.folders[at.path]; before != nil {
		for _, path := range missing(before.folders, now.folders) {
			w.drop(path)
		}
		for _, path := range missing(before.files, now.files) {
			w.look(path)
		}
	}
	w.folders[at.path] = now
	for _, path := range files {
		w.look(path)
	}
	for _, child := range folders {
		if deep || !w.knows(child.path) {
			w.scan(child, deep)
		}
	}
}

// knows reports whether the folder at path is the one that was last seen there.
func (w *watcher) knows(path string) bool {
	known := w.folders[path]
	info, err := os.Stat(path)
	return known != nil && err == nil && os.SameFile(known.info, info)
}

// drop forgets a folder that has gone, with all below it.
func (w *watcher) drop(path string) {
	known := w.folders[path]
	if known == nil {
		return
	}
	delete(w.folders, path)
	w.events.unsubscribe(path)
	for _, child := range known.folders {
		w.drop(child)
	}
	for _, child := range known.files {
		w.look(child)
	}
	// It may live on under a new name, which has just lost its events too.
	w.nextRescan = time.Time{}
}

func (w *watcher) subscribe(path string) {
	if err := w.events.subscribe(path); err != nil && !gone(err) && !errors.Is(err, fs.ErrPermission) {
		w.warn(explainLimit(err))
	}
}

// missing returns the paths of before that the sorted list now lacks.
func missing(before, now []string) []string {
	return slices.DeleteFunc(slices.Clone(before), func(path string) bool {
		_, found := slices.BinarySearch(now, path)
		return found
	})
}

func gone(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR)
}
