package solver

import "context"

// When the penalty is far above all weights, most of the gap is the fraction of
// a piece that the knapsack buys with its last money. But pieces are whole. A
// census finds the most that the budget can make; paying that many a part of the
// penalty in advance leaves a problem in which the fraction is worth little.

// census is a search for the most pieces, whatever the weights.
type census struct {
	*search // nil once it is over
	pieces  int64
}

// countPieces lets the census catch up with the hunt's work, and then starts the
// search afresh if the result helps.
func (h *hunt) countPieces(ctx context.Context) {
	const worthwhile = 256 << 10
	if h.search.work < worthwhile || h.arena.connected {
		return
	}
	if h.census == nil {
		h.census = newCensus(h.arena, h.root, h.room)
	}
	c := h.census
	for c.search != nil && c.work < h.search.work && ctx.Err() == nil {
		links, pieces := c.advance(ctx, c.pieces)
		if c.pieces = pieces; links != nil {
			h.complete(ctx, links)
		}
		if c.bound(pieces) == pieces {
			c.search = nil
			h.rebate(ctx, pieces)
		}
	}
}

func newCensus(a *arena, root *problem, room int) *census {
	if root.edges[len(root.edges)-1].weight > a.ceiling/4*3 {
		return &census{}
	}
	flat := &arena{ceiling: 1, shift: 30, weightStep: 1}
	root = root.afresh()
	for i := range root.edges {
		e := &root.edges[i]
		if e.limit != (a.ceiling-e.weight)<<a.shift {
			e.cost = kept
		}
		e.weight, e.limit, e.share = 0, 1<<flat.shift, 1<<flat.shift
	}
	return &census{search: newSearch(flat, root, room)}
}

// rebate tries ever greater rebates while they lower the bound, and goes on with
// the best if it at least halves the gap.
func (h *hunt) rebate(ctx context.Context, mostPieces int64) {
	heaviest := h.root.edges[len(h.root.edges)-1].weight
	var best *search
	for left := h.arena.ceiling - heaviest; left > 0 && !h.over() && ctx.Err() == nil; {
		if left = min(left/2, 4*heaviest); left < heaviest/4 {
			left = 0
		}
		root := h.root.afresh()
		root.rebate, root.pieces = h.arena.ceiling-heaviest-left, mostPieces
		root.base = root.rebate * mostPieces << h.arena.shift
		for i := range root.edges {
			e := &root.edges[i]
			e.share = min(e.limit, (heaviest+left-e.weight)<<h.arena.shift)
		}
		trial, before := newSearch(h.arena, root, h.room), h.bound
		if h.run(ctx, trial); h.bound < before {
			best = trial
		} else if best != nil {
			break
		}
	}
	if floor := h.floor(); best != nil && best.bound(floor)-floor <= (h.search.bound(floor)-floor)/2 {
		h.search = best
	}
}

// afresh returns a copy of a root for shares of another kind.
func (p *problem) afresh() *problem {
	twin := p.clone()
	twin.base, twin.age, twin.bound = 0, 0, Unbounded
	return twin
}

// repayEvery is how many choices lie between two tries of repay.
const repayEvery = 4

// repay tries a problem without its rebate, which only hurts where the choices
// so far rule out the last piece. It returns the better of the two.
func (w *worker) repay(ctx context.Context, p *problem, c choice) (_ *problem, _ choice, open bool) {
	plain := p.afresh()
	plain.rebate, plain.base = 0, p.gained<<w.shift
	for i := range plain.edges {
		plain.edges[i].share = plain.edges[i].limit
	}
	if next, open := w.tighten(ctx, plain); !open || plain.bound < p.bound {
		return plain, next, open
	}
	return p, c, true
}
