package solver

import "context"

// hunt is the search for the worst attack within one budget: the greedy attack,
// a local search from it, then a branch and bound.
type hunt struct {
	*Solver
	budget  int64
	best    Attack
	bound   int64
	hurried bool
	// limit, unless negative, is the only increase of interest: the hunt is over
	// once it is known whether some attack adds more.
	limit int64
	room  int // for the open problems

	// These are set in the first round.
	arena         *arena
	root          *problem // tightened, before any choice
	rootFloor     int64    // the root has lost only attacks that add no more
	search        *search
	neighbourhood neighbourhood
	census        *census
}

// newHunt starts from the greedy attack. The table is complete if it has been
// extended to the budget.
func (s *Solver) newHunt(budget int64, complete bool) *hunt {
	m := s.market(budget, complete)
	return &hunt{Solver: s, budget: budget, bound: s.mostGain(m), best: s.greedyProfit(m), hurried: !complete, limit: -1, room: searchRoom}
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
	if h.search == nil {
		h.begin(ctx)
	} else {
		h.run(ctx, h.search)
	}
	h.improve(ctx)
	if !h.over() {
		h.countPieces(ctx)
	}
}

func (h *hunt) begin(ctx context.Context) {
	h.arena, h.root = h.newArena(h.market(h.budget, true))
	w := &worker{arena: h.arena, floor: h.floor()}
	_, open := w.tighten(ctx, h.root)
	h.consider(h.trim(w.links, Unbounded))
	h.rootFloor = w.floor
	h.search, h.neighbourhood = newSearch(h.arena, h.root.clone(), h.room), newNeighbourhood()
	if h.search.work = w.work; !open {
		h.search.open = nil
	}
	h.bound = min(h.bound, h.search.bound(h.floor()))
}

// run takes in one round of a search.
func (h *hunt) run(ctx context.Context, s *search) {
	if links, _ := s.advance(ctx, h.floor()); links != nil {
		h.consider(h.trim(links, Unbounded))
	}
	h.bound = min(h.bound, s.bound(h.floor()))
}
