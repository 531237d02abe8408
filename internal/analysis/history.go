package analysis

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"stwatch/internal/config"
	"stwatch/internal/db"
	"stwatch/internal/network"
	"stwatch/internal/solver"
)

func openRevision(revision db.Revision, o Options) (*Analysis, error) {
	var n *network.Network
	warnings, err := Use(o.Store, func() (err error) {
		n, err = o.Store.Load(revision)
		return err
	})
	if err != nil {
		return nil, withWarnings(fmt.Errorf("%s@%d: %w", revision.Name, revision.Number, err), warnings)
	}
	a := New(n, o)
	a.Path, a.file, a.revision = revision.Path, revision.Path, revision.Number
	a.storeWarnings.add(warnings...)
	return a, nil
}

// Changes compares the network with the one before: the last that was saved in
// the line of its bases, or else the stored revision that it follows. It returns
// nil if there is none. Ask before Save.
func (a *Analysis) Changes() *network.Changes {
	if a.changes != nil || a.saved {
		return a.changes
	}
	if a.previous == nil && a.file != "" {
		a.try(func() (err error) {
			a.previous, err = a.storedBefore()
			return err
		})
	}
	if a.previous != nil {
		a.changes = network.Diff(a.previous, a.Network)
	}
	return a.changes
}

func (a *Analysis) storedBefore() (*network.Network, error) {
	revisions, err := a.store.Revisions(a.file)
	if !a.isFile {
		revisions = upTo(revisions, a.revision-1)
	}
	if err != nil || len(revisions) == 0 {
		return nil, err
	}
	before := revisions[len(revisions)-1]
	if before.Holds(a.content) {
		return a.Network, nil
	}
	return a.store.Load(before)
}

func upTo(revisions []db.Revision, number int) []db.Revision {
	return slices.DeleteFunc(revisions, func(r db.Revision) bool { return r.Number > number })
}

// History visits the last so many stored revisions up to a's own, or all for
// zero, oldest first and in a's view. It visits none if a has no revision or the
// store fails. Call it after Save.
func (a *Analysis) History(ctx context.Context, last int, visit func(db.Revision, *Analysis) error) error {
	var revisions []db.Revision
	if a.revision == 0 || !a.try(func() (err error) {
		revisions, err = a.store.Revisions(a.file)
		return err
	}) {
		return nil
	}
	if revisions = upTo(revisions, a.revision); last > 0 {
		revisions = revisions[max(len(revisions)-last, 0):]
	}
	warnings, err := Replay(ctx, revisions, Options{Store: a.store, View: a.View, OnProgress: a.onProgress}, visit)
	a.storeWarnings.add(warnings...)
	return err
}

// Replay visits revisions in order, each refreshed from the one before, and
// returns the store's warnings. It caches their answers, but not their tables,
// which would crowd out those in use. A revision that cannot be loaded is left
// out, with a warning.
func Replay(ctx context.Context, revisions []db.Revision, o Options, visit func(db.Revision, *Analysis) error) ([]string, error) {
	var all warnings
	for _, revision := range revisions {
		if err := ctx.Err(); err != nil {
			return all, err
		}
		a, err := openRevision(revision, o)
		if err != nil {
			all.add(strings.Split(err.Error(), "\n")...)
			continue
		}
		err = visit(revision, a)
		a.save(false)
		if all.add(a.storeWarnings...); err != nil {
			return all, err
		}
		o.Base = a
	}
	return all, nil
}

// Question is a query that a user asked, for the history to follow. One of its
// fields is set.
type Question struct {
	Budget   *network.Decimal // of a profit query
	Increase *config.Amount   // of a budget query
}

// Asked notes a question in the analysis's view, to be saved with its network.
func (a *Analysis) Asked(q Question) {
	asked := db.Question{KeepConnected: a.View.Splits == solver.SplitsForbidden}
	if a.View.Splits == solver.SplitsPenalized {
		asked.SplitPenalty = a.View.Penalty.String()
	}
	if q.Budget != nil {
		asked.Budget = q.Budget.String()
	} else {
		asked.Increase = q.Increase.String()
	}
	a.asked = append(a.asked, asked)
}

// Recall is the reverse of Asked.
func Recall(asked db.Question) (q Question, view config.View, err error) {
	if asked.KeepConnected {
		view = config.KeepConnected()
	} else if asked.SplitPenalty != "" {
		penalty, err := config.ParsePenalty(asked.SplitPenalty)
		if err != nil {
			return q, view, err
		}
		view = config.Penalized(penalty)
	}
	if asked.Budget != "" {
		budget, err := config.ParseQuantity(asked.Budget)
		return Question{Budget: &budget}, view, err
	}
	increase, err := config.ParseAmount(asked.Increase)
	return Question{Increase: &increase}, view, err
}
