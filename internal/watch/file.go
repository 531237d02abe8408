package watch

import (
	"hash/maphash"
	"io/fs"
	"os"
	"time"
)

const (
	// A missing or empty file is most often in the middle of a save, and gets so
	// many times longer to settle.
	patience = 5
	// clockGrain is the coarsest step of a file system's clock, that of FAT. For
	// this long after a change, the next may leave the stamp as it is.
	clockGrain = 2 * time.Second
)

// file is the state of a followed file.
type file struct {
	stamp   stamp
	stamped time.Time // when this stamp was first seen
	due     time.Time // when to read it, while it is pending
	trusted bool      // whether an equal stamp means equal content

	reported bool
	digest   uint64 // of the content or the error last reported
}

// stamp is what can be known of a file without reading it.
type stamp struct {
	info fs.FileInfo // nil unless there is a regular file
	err  error       // why it is unknown whether there is one
}

func stampOf(path string) stamp {
	info, err := os.Stat(path)
	switch {
	case gone(err) || err == nil && !info.Mode().IsRegular():
		return stamp{}
	case err != nil:
		return stamp{err: err}
	}
	return stamp{info: info}
}

func (s stamp) absent() bool { return s.info == nil && s.err == nil }

func (s stamp) equal(other stamp) bool {
	a, b := s.info, other.info
	if a == nil || b == nil {
		return a == nil && b == nil && s.absent() == other.absent()
	}
	return a.Size() == b.Size() && a.ModTime().Equal(b.ModTime()) && changeTime(a) == changeTime(b) && os.SameFile(a, b)
}

// look compares a file with its last stamp, and has it read in time if it may
// have changed.
func (w *watcher) look(path string) {
	f, now := w.files[path], stampOf(path)
	switch {
	case f == nil && now.absent():
	case f == nil:
		f = &file{}
		w.files[path] = f
		w.postpone(path, f, now)
	case !f.stamp.equal(now):
		w.postpone(path, f, now)
	case !f.trusted && w.pending[path] == nil && time.Since(f.stamped) >= clockGrain:
		w.postpone(path, f, now)
	}
}

// postpone starts the wait for a file to settle, or starts it anew.
func (w *watcher) postpone(path string, f *file, now stamp) {
	if !f.stamp.equal(now) {
		f.stamp, f.stamped = now, time.Now()
	}
	wait := w.Settle
	if now.info == nil || now.info.Size() == 0 {
		wait *= patience
	}
	f.due = time.Now().Add(wait)
	w.pending[path] = f
}

// settle reads a file whose wait is over, and reports whether it has changed.
// One that is still being written stays pending.
func (w *watcher) settle(path string, f *file) (change Change, changed bool) {
	change = Change{Path: path, Removed: f.stamp.absent(), Err: f.stamp.err}
	start, now := time.Now(), stampOf(path)
	if now.equal(f.stamp) && now.info != nil {
		change.Data, change.Err = w.Read(path)
		now = stampOf(path)
	}
	if !now.equal(f.stamp) {
		w.postpone(path, f, now)
		return Change{}, false
	}
	delete(w.pending, path)
	if change.Removed {
		delete(w.files, path)
		return change, f.reported
	}

	f.trusted = change.Err == nil && start.Sub(f.stamped) >= clockGrain
	digest := maphash.Bytes(w.seed, change.Data)
	if change.Err != nil {
		change.Data, digest = nil, maphash.String(w.seed, change.Err.Error())
	}
	changed = !f.reported || digest != f.digest
	f.reported, f.digest = true, digest
	return change, changed
}
