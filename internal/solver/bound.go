package solver

import (
	"context"
	"math"
)

// Take the free edges in any order, and let each one's gain be what its removal
// adds once all before it are gone. The increase is supermodular, so no set adds
// more than its gains. That stays true when gains are capped by the rows and
// averaged over orders, which gives the shares; a knapsack over them is a bound.
// Removing by falling share for cost is Frank and Wolfe's step towards the most
// even shares, which give the lowest bound.


// tighten lowers a problem's bound and shrinks it. If the problem may still hold
// an attack above the floor, it returns the edge to branch on.
func (w *worker) tighten(ctx context.Context, p *problem) (branch int32, open bool) {
	age, window := 0, 16
	if p.depth > 0 {
		age, window = 4, 6
	}
	w.prepare(p)
	checked := int64(Unbounded)
	lowest := int64(Unbounded)
	for pass := 0; ; pass++ {
		if w.found(p, p.gained, nil); len(w.order) == 0 {
			return 0, false
		}
		w.sortByRatio(p)
		price, value := w.knapsack(p)
		lowest = min(lowest, value)
		spare := value - plus(w.floor, w.weightStep-w.floor%w.weightStep)<<w.shift
		if p.bound = min(p.bound, value>>w.shift/w.weightStep*w.weightStep); p.bound <= w.floor {
			return 0, false
		}
		if value != Unbounded && w.fix(p, price, spare) {
			w.prepare(p)
			continue
		}
		if pass%window == 0 {
			gap := lowest - w.floor<<w.shift
			if float64(checked-lowest) < 0.25*float64(gap) && pass > 0 || len(p.edges) > 256 && ctx.Err() != nil {
				return w.pick(p), true
			}
			checked = lowest
		}
		w.average(p, age)
		age++
	}
}

func (w *worker) pick(p *problem) int32 {
	return w.order[0].edge()
}

// prepare reduces a problem, and sets up the working space for its passes.
func (w *worker) prepare(p *problem) {
	w.reduce(p)
	w.stays, w.order = w.stays.reset(p.nodes), w.order[:0]
	for i := range p.edges {
		if e := &p.edges[i]; e.cost == kept {
			w.stays.add(e.u, e.v, int32(i))
		} else {
			w.order = append(w.order, ratioKey(i))
		}
	}
}

// knapsack bounds the shares that the budget buys. Whatever price is put on a
// unit of cost, they are at most the budget's price plus all shares' excess over
// their own price; that of the first edge which does not fit gives the least.
func (w *worker) knapsack(p *problem) (price rate, value int64) {
	room := p.budget
	for _, key := range w.order {
		e := &p.edges[key.edge()]
		if room -= e.cost; room < 0 {
			price = rateOf(e.share, e.cost)
			break
		}
	}
	value = plus(p.base, price.times(p.budget))
	for _, key := range w.order {
		e := &p.edges[key.edge()]
		value = plus(value, max(0, e.share-price.times(e.cost)))
	}
	return price, value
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
func (w *worker) average(p *problem, age int) {
	w.work += len(w.order) + 8
	step := math.MaxUint64 / uint64(age+2) * 2
	affordable := 0
	for room := p.budget; affordable < len(w.order); affordable++ {
		if room -= p.edges[w.order[affordable].edge()].cost; room < 0 {
			break
		}
	}
	w.forest = append(w.forest[:0], w.stays...)
	increase := p.gained
	for i := len(w.order) - 1; i >= 0; i-- {
		at := w.order[i].edge()
		e := &p.edges[at]
		gain := w.ceiling - e.weight
		if dropped := w.forest.add(e.u, e.v, at); dropped != never {
			gain = p.edges[dropped].weight - e.weight
		} else if w.connected && i < affordable {
			affordable, increase = i, p.gained
		}
		if i < affordable {
			increase += gain
		}
		e.share = blend(e.share, min(gain<<w.shift, e.limit), step)
	}
	p.base = blend(p.base, p.gained<<w.shift, step)
	w.found(p, increase, w.order[:affordable])
}
