package solver

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"stwatch/internal/parallel"
)

// hunt is a branch and bound for the worst attack within one budget.
//
// It goes in rounds. Each takes some open problems and explores every one for a
// set amount of work, on all cores. They learn of each other's attacks only
// between rounds, so the course of a hunt depends on neither the clock nor the
// number of cores, and a finished hunt always gives the same attack.
type hunt struct {
	*Solver
	budget  int64
	best    Attack
	bound   int64
	hurried bool
	// limit, unless negative, is the only increase of interest: the hunt is over
	// once it is known whether some attack adds more.
	limit int64
	// room is how many edges the open problems may hold before the hunt goes
	// depth first, which adds few more.
	room int

	arena   *arena // nil until the first round
	open    []*problem
	rounds  int
	workers sync.Pool
}

const (
	huntRoom  = 2 << 20
	roundSize = 64
	// Work is counted in edges handled. Rounds start short, so that good attacks
	// spread early, and grow to a few milliseconds for each problem.
	firstWork, mostWork = 4 << 10, 128 << 10
)

// newHunt starts from the greedy attack. The table is complete if it has been
// extended to the budget.
func (s *Solver) newHunt(budget int64, complete bool) *hunt {
	m := s.market(budget, complete)
	return &hunt{Solver: s, budget: budget, bound: s.mostGain(m), best: s.greedyProfit(m), hurried: !complete, limit: -1, room: huntRoom}
}

func (h *hunt) settleFor(limit int64) { h.limit = max(limit, 0) }

// floor is the increase that an attack must exceed to be of interest.
func (h *hunt) floor() int64 { return max(h.best.Increase, h.limit) }

func (h *hunt) over() bool {
	return h.hurried || h.bound <= h.floor() || h.limit >= 0 && h.best.Increase > h.limit
}

func (h *hunt) consider(attack Attack) {
	if attack.Cost <= h.budget && attack.Increase > h.best.Increase {
		h.best = attack
	}
}

func (h *hunt) answer() Answer {
	answer := Answer{Attack: &h.best, Bound: h.bound, Hurried: h.hurried}
	if h.bound <= h.best.Increase {
		answer.Status = Optimal
	}
	return answer
}

// advance runs one round.
func (h *hunt) advance(ctx context.Context) {
	if h.arena == nil {
		var root *problem
		h.arena, root = h.newArena(h.market(h.budget, true))
		root.bound = h.bound
		h.open = []*problem{root}
	}
	taken := h.take()
	outcomes := make([]outcome, len(taken))
	work := min(firstWork<<min(h.rounds/2, 16), mostWork)
	parallel.Each(len(taken), func(i int) {
		w, _ := h.workers.Get().(*worker)
		if w == nil {
			w = &worker{arena: h.arena}
		}
		outcomes[i] = w.explore(ctx, taken[i], h.floor(), work)
		h.workers.Put(w)
	})
	h.rounds++

	best := outcome{increase: h.best.Increase}
	for _, o := range outcomes {
		if h.open = append(h.open, o.open...); o.links != nil && o.increase > best.increase {
			best = o
		}
	}
	if best.links != nil {
		h.consider(h.trim(best.links, Unbounded))
	}
	bound := h.floor()
	h.open = slices.DeleteFunc(h.open, func(p *problem) bool { return p.bound <= h.floor() })
	for _, p := range h.open {
		bound = max(bound, p.bound)
	}
	h.bound = min(h.bound, bound)
}

// take removes a round's problems from the open ones: those of highest bound,
// which narrows the gap, or the newest when room is short.
func (h *hunt) take() []*problem {
	const overhead = 8
	size := 0
	for _, p := range h.open {
		size += len(p.edges) + overhead
	}
	if size <= h.room {
		slices.SortStableFunc(h.open, func(a, b *problem) int { return cmp.Compare(a.bound, b.bound) })
	}
	rest := max(0, len(h.open)-roundSize)
	taken := slices.Clone(h.open[rest:])
	clear(h.open[rest:])
	h.open = h.open[:rest]
	return taken
}
