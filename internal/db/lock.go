package db

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"
)

const (
	patience  = 2 * time.Second // for a lock whose holder writes nothing
	lockRetry = 2 * time.Millisecond
)

// access is what a caller means to do with the file.
type access bool

const (
	reading access = false
	writing access = true
)

// locked runs work while no other stwatch uses the store, and tells it whether
// there is a file. The lock is on a file of its own, since the store's file is
// replaced now and then. Readers take it too, or they could starve a writer.
func (s *Store) locked(mode access, work func(exists bool) error) error {
	if s.unlocated != nil {
		return s.unlocated
	}
	s.busy.Lock()
	defer s.busy.Unlock()

	_, err := os.Stat(s.path + ".lock")
	usedBefore := err == nil
	exists, err := s.exists(usedBefore)
	switch {
	case err != nil:
		return err
	case !exists && mode == reading:
		return work(false)
	case !exists:
		err = os.MkdirAll(filepath.Dir(s.path), 0o700)
	case !usedBefore:
		err = s.recognise()
	}
	if err != nil {
		return err
	}

	lock := flock.New(s.path+".lock", flock.SetPermissions(0o644))
	defer lock.Close()
	// In a read-only folder no lock file can be made; bbolt's own lock serves a reader.
	if err := s.await(lock.TryLock); err != nil && (mode == writing || errors.Is(err, ErrLocked)) {
		return err
	}
	if exists, err = s.exists(usedBefore); err != nil {
		return err
	}
	return work(exists)
}

// exists reports whether there is a file to open. An empty one, as mktemp leaves
// it, counts only if it once was a store.
func (s *Store) exists(usedBefore bool) (bool, error) {
	info, err := os.Stat(s.path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return false, nil
	case err != nil:
		return false, err
	case !info.Mode().IsRegular():
		return false, ErrForeign
	}
	return info.Size() > 0 || usedBefore, nil
}

// recognise refuses a file that never was a store, lest it be set aside as damaged.
func (s *Store) recognise() error {
	data, err := os.ReadFile(s.path)
	if err != nil || bytes.Contains(data, []byte(marker)) {
		return err
	}
	if isBolt(data) && errors.Is(checkPages(bytes.NewReader(data), int64(len(data))), ErrDamaged) {
		return nil // perhaps a store cut off before its first record
	}
	return ErrForeign
}

// await calls try until it gets a lock. Writes by others show that the queue
// moves, and prolong the wait. Once a wait has run out the next ones are short,
// so that a run over many files pays for it once.
func (s *Store) await(try func() (bool, error)) error {
	const longest, brief = 15, 20 // times, and parts of, the patience
	wait := s.patience
	if time.Since(s.gaveUp) < longest*s.patience {
		wait /= brief
	}
	var last stamp
	start := time.Now()
	for moved := start; ; time.Sleep(lockRetry) {
		if got, err := try(); got || err != nil {
			return err
		}
		if now := s.stamp(); now != last {
			last, moved = now, time.Now()
		}
		if time.Since(moved) > wait || time.Since(start) > longest*s.patience {
			s.gaveUp = time.Now()
			return ErrLocked
		}
	}
}
