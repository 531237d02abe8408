package protect

import (
	"context"
	"slices"
	"time"
)

// judge tells what is wrong with a plan. It returns needs that the plan does not
// meet, as many as are cheap to find. No needs, and sure, proves the goal.
type judge interface {
	breaches(ctx context.Context, copies []int32) (needs []need, sure bool)
}

// effort is a number of steps that may still be taken.
type effort int64

const (
	stepTime = 10 * time.Nanosecond
	// exactSteps is what one exact cover may take; one that takes more is not small.
	exactSteps effort = 10_000_000
)

func (o Options) effort() effort { return effort(o.Patience / stepTime) }

func (e *effort) spend(steps int) { *e -= effort(steps) }

// search looks for a cheap plan that satisfies one judge.
type search struct {
	*cover
	judge judge

	status        Status
	best          []int32 // the cheapest plan that the judge has passed
	optimal, lean bool
	stuck         need // why no plan is possible
}

// mend adds to the plan in hand until the judge passes it. It takes nothing
// back, so it needs few rounds.
func (s *search) mend(ctx context.Context) Status {
	for {
		for _, p := range s.freshParts() {
			if s.greedy(p) {
				continue
			}
			switch met, complete := s.exact(p, false, exactSteps); {
			case met:
			case complete:
				// Building nothing fails too, so some need is in force from the start.
				first := slices.IndexFunc(p.needs, func(i int32) bool { return len(s.needs[i].given) == 0 })
				s.stuck = s.needs[p.needs[first]].need
				return Impossible
			default:
				return Undecided
			}
		}
		if status, done := s.submit(ctx); done {
			return status
		}
	}
}

// submit has the plan in hand judged. It is not done if that brings new needs.
func (s *search) submit(ctx context.Context) (status Status, done bool) {
	needs, sure := s.judge.breaches(ctx, s.copies)
	var hopeless []need
	for _, n := range needs {
		if !s.add(n) {
			hopeless = append(hopeless, n)
		}
	}
	switch {
	case len(hopeless) > 0:
		s.stuck = slices.MaxFunc(hopeless, s.byPlainness)
		return Impossible, true
	case !sure || len(needs) > 0 && ctx.Err() != nil:
		return Undecided, true
	case len(needs) > 0:
		return Undecided, false
	}
	if s.best == nil || s.cost(s.copies) < s.cost(s.best) {
		s.best = slices.Clone(s.copies)
	}
	return Protected, true
}

// byPlainness prefers, to show a user, an attack on which no offer bears, and
// then a cheap one.
func (s *search) byPlainness(a, b need) int {
	helped := func(n need) bool { return slices.ContainsFunc(n.terms, func(t term) bool { return s.most[t.offer] > 0 }) }
	if helped(a) != helped(b) {
		if helped(a) {
			return -1
		}
		return 1
	}
	return int(max(-1, min(1, a.demand-b.demand)))
}

// improve covers the needs afresh, greedily and then exactly, and has the cover
// judged for as long as it is cheaper than the best plan. Every working plan
// meets those needs. So once the greedy cover is no cheaper, the best plan is
// within its guarantee, and once the exact cover is no cheaper, it is optimal.
func (s *search) improve(ctx context.Context, greedyOnly bool) {
	s.refreshAll()
	for exact := false; ctx.Err() == nil; {
		if *s.effort <= 0 || !s.coverAfresh(ctx, exact) {
			s.refreshAll()
			s.mend(ctx)
			return
		}
		if s.cost(s.copies) < s.cost(s.best) {
			if status, done := s.submit(ctx); !done {
				continue
			} else if status != Protected {
				return
			}
		}
		if exact || greedyOnly {
			s.optimal = exact && !slices.ContainsFunc(s.needs, func(t tally) bool { return t.inexact })
			return
		}
		exact = true
		s.refreshAll()
	}
}

// coverAfresh solves again, from nothing, the parts that have new needs.
func (s *search) coverAfresh(ctx context.Context, exact bool) (met bool) {
	for _, p := range s.freshParts() {
		s.clear(p)
		met, complete := s.greedy(p), false
		if (exact || !met) && ctx.Err() == nil {
			met, complete = s.exact(p, met, min(*s.effort/4, exactSteps))
		}
		if !met {
			return false
		}
		for _, i := range p.needs {
			s.needs[i].inexact = !complete
		}
	}
	return true
}

// prune drops links that the best plan can do without, dearest first. Only those
// that no known need depends on have to be put to the judge.
func (s *search) prune(ctx context.Context) {
	s.load(s.best)
	var built []int32
	for offer, copies := range s.best {
		if copies > 0 {
			built = append(built, int32(offer))
		}
	}
	slices.SortFunc(built, func(a, b int32) int { return s.byBuild(b, a) })
	// Dropping one link can end an attack that another was built against.
	for again := true; again; {
		again = false
		for _, offer := range built {
			for s.copies[offer] > 0 && s.spare(offer) {
				if *s.effort <= 0 {
					return
				}
				s.set(offer, s.copies[offer]-1)
				needs, sure := s.judge.breaches(ctx, s.copies)
				if len(needs) == 0 && sure {
					s.best[offer], again = s.copies[offer], true
					continue
				}
				if len(needs) == 0 {
					return
				}
				s.set(offer, s.copies[offer]+1)
				s.add(needs[0])
			}
		}
	}
	s.lean = true
}

// polish makes the plans of some searches cheaper, in the order given, and
// shares the effort among them.
func polish(ctx context.Context, searches []*search, e *effort, o Options) (optimal, lean bool) {
	*e = o.effort()
	for _, s := range searches {
		if *e > 0 {
			s.improve(ctx, o.Greedy)
		}
	}
	*e = o.effort()
	optimal, lean = true, true
	for _, s := range searches {
		s.prune(ctx)
		optimal, lean = optimal && (s.optimal || s.cost(s.best) == 0), lean && s.lean
	}
	return optimal, lean
}
