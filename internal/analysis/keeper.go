package analysis

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"stwatch/internal/db"
)

// warnings holds each warning once.
type warnings []string

func (w *warnings) add(more ...string) {
	for _, warning := range more {
		if !slices.Contains(*w, warning) {
			*w = append(*w, warning)
		}
	}
}

// withWarnings adds to an error, if there is one, the warnings that it would hide.
func withWarnings(err error, warnings []string) error {
	if err == nil || len(warnings) == 0 {
		return err
	}
	return &warnedError{err, warnings}
}

type warnedError struct {
	cause    error
	warnings []string
}

func (e *warnedError) Error() string { return e.cause.Error() + "\n" + strings.Join(e.warnings, "\n") }

func (e *warnedError) Unwrap() error { return e.cause }

// keeper is a store as one run uses it.
type keeper struct {
	store         *db.Store // nil if there is none, or after a fault
	storeWarnings warnings
}

// try does something that an answer can do without. After a fault it warns, and
// gives up the store.
func (k *keeper) try(use func() error) (done bool) {
	if k.store == nil {
		return false
	}
	if err := k.must(use); err != nil {
		k.storeWarnings.add(err.Error() + "; the answer is not affected, but nothing is stored")
		k.store = nil
	}
	return k.store != nil
}

// must uses the store, and repairs it if it turns out to be damaged.
func (k *keeper) must(use func() error) error {
	err := use()
	if errors.Is(err, db.ErrDamaged) {
		repair, failure := k.store.Repair()
		if repair != nil {
			k.storeWarnings.add(repairWarning(k.store, err, repair))
		}
		if failure != nil {
			return fmt.Errorf("the store %s is damaged (%w), and cannot be repaired: %w", k.store.Path(), err, failure)
		}
		err = use()
	}
	if err != nil {
		return fmt.Errorf("cannot use the store %s: %w", k.store.Path(), err)
	}
	return nil
}

func repairWarning(store *db.Store, cause error, repair *db.Repair) string {
	return fmt.Sprintf("the store %s is damaged (%v); it is set aside as %s, and a new one has its intact revisions (%d recovered, %d known to be lost)",
		store.Path(), cause, repair.Aside, repair.Recovered, repair.Lost)
}

// Use runs something on a store as an analysis would: a damaged store is
// repaired, with a warning, and then it runs again.
func Use(store *db.Store, use func() error) (warnings []string, err error) {
	k := keeper{store: store, storeWarnings: []string{}}
	err = k.must(use)
	return k.storeWarnings, err
}
