package protect

import (
	"cmp"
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
	stepTime = 15 * time.Nanosecond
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

// mend adds to the plan in hand until the judge passes it. It needs few rounds,
// since it starts over only when it knows half as many needs again.
func (s *search) mend(ctx context.Context) Status {
	for known := len(s.needs); ; {
		startOver := 2*len(s.needs) > 3*known
		if startOver {
			known = len(s.needs)
		}
		for _, p := range s.freshParts() {
			if startOver {
				s.clear(p)
			}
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
	helped := func(n need) bool {
		return slices.ContainsFunc(n.terms, func(t term) bool { return s.most[t.offer] > 0 })
	}
	if helped(a) != helped(b) {
		if helped(a) {
			return -1
		}
		return 1
	}
	return cmp.Compare(a.demand, b.demand)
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
			s.optimal = exact && !slices.ContainsFunc(s.needs, func(t tally) bool { return t.inexact || t.assumed })
			return
		}
		exact = true
		s.refreshAll()
	}
}

// coverAfresh solves again the parts that have new needs.
func (s *search) coverAfresh(ctx context.Context, exact bool) (met bool) {
	const mostOffers = 1000 // for an exact search to be worth trying
	for _, p := range s.freshParts() {
		// A part that was too hard before keeps the plan that windows have refined.
		hard := exact && slices.ContainsFunc(p.needs, func(i int32) bool { return s.needs[i].inexact })
		if !hard {
			s.clear(p)
		}
		kept := s.copiesOf(p)
		met, complete := s.greedy(p), false
		if !met || exact && !hard && len(p.offers) <= mostOffers && ctx.Err() == nil {
			if met, complete = s.exact(p, met, min(*s.effort/4, exactSteps)); !met {
				return false
			}
		}
		if !exact || complete {
			continue
		}
		var added []int32
		for i, offer := range p.offers {
			if s.copies[offer] > kept[i] {
				added = append(added, offer)
			}
		}
		s.refine(ctx, p, added)
		for _, i := range p.needs {
			s.needs[i].inexact = true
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
	const fruitless = 25
	tried, start := 0, *s.effort // since the last link was dropped
	// Dropping one link can end an attack that another was built against.
	for again := true; again; {
		again = false
		s.waiveAssumed()
		for i, offer := range built {
			for s.copies[offer] > 0 && s.spare(offer) {
				// Give up early on a search that finds nothing and could not be finished.
				if *s.effort <= 0 || tried == fruitless && (start-*s.effort)/effort(tried) > *s.effort/effort(1+s.doubtful(built[i:])) {
					return
				}
				tried++
				s.set(offer, s.copies[offer]-1)
				needs, sure := s.judge.breaches(ctx, s.copies)
				if len(needs) == 0 && sure {
					s.best[offer], again, tried, start = s.copies[offer], true, 0, *s.effort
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

// doubtful counts the offers that no known need depends on.
func (s *search) doubtful(offers []int32) (count int) {
	for _, offer := range offers {
		if s.copies[offer] > 0 && s.spare(offer) {
			count++
		}
	}
	return count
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

// needSet collects needs, and leaves out those that seem to be repeats. To lose
// one by mistake does no harm, as the judge will find it again.
type needSet struct {
	needs []need
	seen  map[uint64]bool
}

func (s *needSet) add(n need) {
	mix := func(value int32) uint64 {
		x := (uint64(value) + 1) * 0x9e3779b97f4a7c15
		return (x ^ x>>29) * 0xbf58476d1ce4e5b9
	}
	key := uint64(n.demand)
	for _, t := range n.terms {
		key ^= mix(t.offer)
	}
	for _, offer := range n.given {
		key ^= mix(^offer)
	}
	if s.seen == nil {
		s.seen = map[uint64]bool{}
	}
	if !s.seen[key] {
		s.seen[key], s.needs = true, append(s.needs, n)
	}
}
