package solver

import (
	"cmp"
	"container/heap"
	"slices"

	"stwatch/internal/mincut"
)

// offer is a step of a link's row: a cut with its cost and the least that
// removing it adds.
type offer struct {
	link, step int32
	cost, gain int64
}

// gain is what a link's replacement by one of the threshold's weight adds.
func (s *Solver) gain(weight, threshold int64) int64 {
	if threshold = min(threshold, s.ceiling); threshold == Unbounded {
		return Unbounded
	}
	return max(0, threshold-weight)
}

func (s *Solver) cut(o offer) []int32 { return s.table.Cut(o.link, int(o.step)) }

// market is what the table offers within a budget.
type market struct {
	budget int64
	offers []offer // in no fixed order
	// reach holds for each link the highest threshold that the budget buys, and
	// 0 if it buys none. No affordable attack has the link replaced above that.
	reach []int64
	// split is the cheapest offer of unbounded gain; its cost is Unbounded if
	// there is none.
	split offer
	// complete says that no row was missing.
	complete bool
}

// market reads the table, which is complete if it has been extended to the budget.
func (s *Solver) market(budget int64, complete bool) *market {
	m := &market{budget: budget, reach: make([]int64, len(s.graph.Links)), split: offer{cost: Unbounded}, complete: complete}
	for owner, steps := range s.table.Rows(budget) {
		link, weight, before := owner.Link, owner.Weight, int64(0)
		if cap(m.offers)-len(m.offers) < len(steps) {
			m.offers = slices.Grow(m.offers, 2*len(m.offers)) // append would copy a long list many times over
		}
		m.reach[link] = steps[len(steps)-1].Threshold
		for i, step := range steps {
			o := offer{link, int32(i), step.Cost, s.gain(weight, step.Threshold)}
			switch {
			case o.gain == before:
			case o.gain != Unbounded:
				m.offers = append(m.offers, o)
			case s.view.Splits == SplitsUnbounded && cmp.Or(cmp.Compare(o.cost, m.split.cost), cmp.Compare(o.link, m.split.link)) < 0:
				m.split = o
			}
			before = o.gain
		}
	}
	if !complete {
		for link := range m.reach {
			if s.graph.Links[link].Cost <= budget {
				m.reach[link] = mincut.Infinite
			}
		}
	}
	return m
}

// byRatio orders offers by falling gain for cost, then the greater gain first.
func byRatio(a, b offer) int {
	if order := compareRatios(b.gain, b.cost, a.gain, a.cost); order != 0 {
		return order
	}
	return cmp.Or(cmp.Compare(b.gain, a.gain), cmp.Compare(a.link, b.link))
}

// offerQueue yields offers by ratio. Few of many are taken, so it is a heap.
type offerQueue struct {
	offers  []offer
	skipped int
}

func newOfferQueue(offers []offer) *offerQueue {
	q := &offerQueue{offers: offers}
	heap.Init(q)
	return q
}

// next takes the best offer that costs at most room, which must never grow.
func (q *offerQueue) next(room int64) (best offer, found bool) {
	for len(q.offers) > 0 {
		best = q.offers[0]
		if heap.Pop(q); best.cost <= room {
			return best, true
		}
		if q.skipped++; q.skipped > len(q.offers)/64 {
			q.offers, q.skipped = slices.DeleteFunc(q.offers, func(o offer) bool { return o.cost > room }), 0
			heap.Init(q)
		}
	}
	return offer{}, false
}

func (q *offerQueue) Len() int           { return len(q.offers) }
func (q *offerQueue) Less(i, j int) bool { return byRatio(q.offers[i], q.offers[j]) < 0 }
func (q *offerQueue) Swap(i, j int)      { q.offers[i], q.offers[j] = q.offers[j], q.offers[i] }
func (q *offerQueue) Push(o any)         { q.offers = append(q.offers, o.(offer)) }
func (q *offerQueue) Pop() any           { q.offers = q.offers[:len(q.offers)-1]; return nil }
