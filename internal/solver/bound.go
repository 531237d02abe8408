package solver

import (
	"context"
	"math"
	"slices"

	"stwatch/internal/graph"
)

// Take the free edges in any order, and let each one's gain be what its removal
// adds once all before it are gone. The increase is supermodular, so no set adds
// more than its gains. That stays true when gains are capped by the rows and
// averaged over orders, which gives the shares; a knapsack over them is a bound.
// Removing by falling share for cost is Frank and Wolfe's step towards the most
// even shares, which give the lowest bound.

// tighten lowers a problem's bound and shrinks it, for as long as that narrows
// the gap quickly. If the problem may still hold an attack above the floor, it
// returns the choice to branch on.
func (w *worker) tighten(ctx context.Context, p *problem) (c choice, open bool) {
	// A window of passes must close this much of the gap, or it is time to branch.
	window, progress := 16, 0.1
	if p.age > 0 {
		// Inherited shares are good, so they count as many passes.
		p.age, window, progress = 16+p.age*3/10, 6, 0.4
	}
	const large = 256 // edges; a smaller problem is soon done anyway
	w.prepare(p)
	lowest, checked := int64(Unbounded), int64(Unbounded)
	for pass := 0; ; {
		if w.found(p, p.gained, nil); len(w.order) == 0 {
			return choice{}, false
		}
		w.sortByRatio(p)
		last, price, value := w.knapsack(p)
		if p.bound = min(p.bound, value>>w.shift/w.weightStep*w.weightStep); p.bound <= w.floor {
			return choice{}, false
		}
		needed := (w.floor/w.weightStep + 1) * w.weightStep << w.shift
		if value != Unbounded && w.fix(p, price, value-needed) {
			w.prepare(p)
			continue
		}
		if lowest = min(lowest, value); pass%window == 0 {
			if pass > 0 && float64(checked-lowest) <= progress*float64(lowest-needed) {
				if w.connected && w.refreshLimits(ctx, p) {
					w.prepare(p)
					pass, p.age = 0, 4
					continue
				}
				return w.choose(p, last)
			}
			checked = lowest
		}
		if len(p.edges) > large && ctx.Err() != nil {
			return w.choose(p, last)
		}
		w.average(p)
		pass++
	}
}

// knapsack bounds the shares that the budget buys. Whatever price is put on a
// unit of cost, they are at most the budget's price plus all shares' excess over
// their own price; that of the first edge which does not fit gives the least.
func (w *worker) knapsack(p *problem) (last int32, price rate, value int64) {
	room := p.budget
	for _, key := range w.order {
		last = key.edge()
		e := &p.edges[last]
		if room -= e.cost; room < 0 {
			price = rateOf(e.share, e.cost)
			break
		}
	}
	if value = graph.Plus(p.base, price.times(p.budget)); w.connected {
		value = graph.Plus(value, p.prepaid())
	}
	for _, key := range w.order {
		e := &p.edges[key.edge()]
		value = graph.Plus(value, max(0, e.share-price.times(e.cost)))
	}
	return last, price, value
}

// fix keeps the edges whose removal would cost the knapsack more than it has to
// spare, and reports whether they are enough to reduce the problem for.
func (w *worker) fix(p *problem, price rate, spare int64) bool {
	count := 0
	for _, key := range w.order {
		if e := &p.edges[key.edge()]; price.times(e.cost)-e.share > spare {
			count++
		}
	}
	if count <= len(w.order)/16 {
		return false
	}
	for _, key := range w.order {
		if e := &p.edges[key.edge()]; price.times(e.cost)-e.share > spare {
			e.cost = kept
		}
	}
	return true
}

// average blends the gains of the present order into the shares, by less as they
// age. Inserting the edges from the last into a forest gives all gains at once.
// The affordable start of the order is an attack, too.
func (w *worker) average(p *problem) {
	w.work += len(w.order) + 8
	step := math.MaxUint64 / uint64(p.age+2) * 2
	p.age++
	affordable := 0
	for room := p.budget; affordable < len(w.order); affordable++ {
		if room -= p.edges[w.order[affordable].edge()].cost; room < 0 {
			break
		}
	}
	w.forest = append(w.forest[:0], w.stays...)
	increase, level := p.gained, w.ceiling-p.rebate
	if w.connected {
		level = w.clip(p, step)
	}
	for i, key := range slices.Backward(w.order) {
		at := key.edge()
		e := &p.edges[at]
		replacement := w.ceiling
		if dropped := w.forest.add(e.u, e.v, at); dropped != never {
			replacement = p.edges[dropped].weight
		} else if w.connected && i < affordable {
			affordable, increase = i, p.gained
		}
		if i < affordable {
			increase += replacement - e.weight
		}
		e.share = blend(e.share, min(max(0, min(replacement, level)-e.weight)<<w.shift, e.limit), step)
	}
	p.base = blend(p.base, (p.gained+p.rebate*p.pieces)<<w.shift, step)
	w.found(p, increase, w.order[:affordable])
}
