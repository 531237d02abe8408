package protect

import (
	"cmp"
	"math/bits"
	"slices"

	"stwatch/internal/graph"
)

// branching is a branch and bound search for the cheapest cover of one part.
//
// It starts from nothing, picks an open need, and tries one more copy of each of
// its offers in turn, ruling out those tried before. A need that is in force
// stays so as more is built, so this reaches every plan that has nothing to spare.
type branching struct {
	*cover
	part
	stopAt   effort
	best     []int32 // as from copiesOf; nil if there is none yet
	bestCost int64
}

// exact replaces a part's plan, which is met or not, with the cheapest that it
// finds in so many steps. Complete means that none is cheaper or, if the needs
// are still not met, that they cannot be.
func (c *cover) exact(p part, met bool, steps effort) (nowMet, complete bool) {
	if c.slack == nil {
		c.slack = make([]int64, len(c.build))
	}
	b := branching{cover: c, part: p, stopAt: *c.effort - steps, bestCost: graph.Infinite}
	// The bound is best when needs with few offers have first call on them.
	slices.SortStableFunc(p.needs, func(x, y int32) int { return len(c.needs[x].terms) - len(c.needs[y].terms) })
	if met {
		b.best, b.bestCost = c.copiesOf(p), 0
		for i, offer := range p.offers {
			b.bestCost += c.build[offer] * int64(b.best[i])
		}
	}
	c.clear(p)
	complete = b.branch(0)
	for i, copies := range b.best {
		c.set(p.offers[i], copies)
	}
	return b.best != nil, complete
}

func (b *branching) branch(cost int64) (complete bool) {
	bound, tightest := b.bound()
	switch {
	case bound >= b.bestCost-cost:
		return true
	case tightest == nil:
		b.best, b.bestCost = b.copiesOf(b.part), cost
		return true
	case *b.effort < b.stopAt:
		return false
	}

	type choice struct {
		offer, most int32
		slack       int64
		worth       float64
	}
	var choices []choice
	for _, t := range tightest.terms {
		if b.copies[t.offer] < b.most[t.offer] {
			choices = append(choices, choice{t.offer, b.most[t.offer], b.slack[t.offer], b.worth(t.offer)})
		}
	}
	slices.SortStableFunc(choices, func(x, y choice) int { return cmp.Compare(y.worth, x.worth) })
	complete = true
	for _, c := range choices {
		copies := b.copies[c.offer]
		if complete && cost+bound+c.slack < b.bestCost {
			b.set(c.offer, copies+1)
			complete = b.branch(cost + b.build[c.offer])
			b.set(c.offer, copies)
		}
		b.most[c.offer] = copies
	}
	for _, c := range choices {
		b.most[c.offer] = c.most
	}
	return complete
}

// bound returns a cost that meeting the open needs takes at least, and the open
// need with the fewest offers. Each need in turn charges its offers, in
// proportion to what they do for it, until one has no build cost left: a
// solution of the dual linear program. What an offer has left is its slack, and
// any plan with one more copy of it costs that much above the bound.
func (b *branching) bound() (bound int64, tightest *tally) {
	for _, offer := range b.offers {
		b.slack[offer] = b.build[offer]
	}
	b.effort.spend(len(b.offers) + len(b.part.needs))
	fewest := 0
	for _, i := range b.part.needs {
		n := &b.cover.needs[i]
		short := n.short()
		if short == 0 {
			continue
		}
		b.effort.spend(2 * len(n.terms))
		price, supply, offers := int64(graph.Infinite), int64(0), 0
		for _, t := range n.terms {
			if left := b.most[t.offer] - b.copies[t.offer]; left > 0 {
				fair, _ := scale(b.slack[t.offer], short, min(t.cost, short))
				price, supply, offers = min(price, fair), graph.Plus(supply, times(t.cost, left)), offers+1
			}
		}
		if supply < short {
			return graph.Infinite, nil
		}
		if tightest == nil || offers < fewest {
			tightest, fewest = n, offers
		}
		bound += price
		for _, t := range n.terms {
			if b.copies[t.offer] < b.most[t.offer] {
				_, charge := scale(price, min(t.cost, short), short)
				b.slack[t.offer] -= charge
			}
		}
	}
	return bound, tightest
}

// scale returns value × up / down, rounded both ways, or graph.Infinite.
func scale(value, up, down int64) (floor, ceiling int64) {
	if up == down {
		return value, value
	}
	high, low := bits.Mul64(uint64(value), uint64(up))
	if high >= uint64(down) {
		return graph.Infinite, graph.Infinite
	}
	quotient, rest := bits.Div64(high, low, uint64(down))
	floor = int64(min(quotient, graph.Infinite))
	return floor, graph.Plus(floor, int64(min(rest, 1)))
}
