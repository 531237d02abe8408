package solver

import "slices"

// blocks finds the structure that matters when no attack may split: bridges,
// edges in series, and blocks. It is one goroutine's working space.
type blocks struct {
	*adjacency
	visits   []blockVisit
	preorder []int32
	climbs   []int32 // by node: towards the nearest whose edge up is unclaimed
	series   []int32
	heaviest []int64 // by the node that opens a block
}

// blockVisit is a node in a depth-first search.
type blockVisit struct {
	number, low int32 // from 1
	parent, up  int32 // the node and the edge above, or -1
	next        int32 // in arcs
	covers      int32 // how many other edges leave the subtree
	block       int32 // of the edge above
}

// simplify keeps the edges whose removal is forbidden or no better than that of
// another, and limits each edge's gain to the heaviest edge in its block. It
// reports whether it kept any.
func (b *blocks) simplify(p *problem, a *adjacency, shift uint) (changed bool) {
	b.adjacency = a
	b.walk(p)
	b.heaviest = resize(b.heaviest, int(p.nodes))
	clear(b.heaviest)
	for _, node := range b.preorder {
		v := &b.visits[node]
		if v.block = node; v.up < 0 {
			continue
		}
		if parent := &b.visits[v.parent]; v.low < parent.number {
			v.block = parent.block
		}
	}
	// Heaviest first, so that the first edge met in a block is its heaviest.
	for i := len(p.edges) - 1; i >= 0; i-- {
		e := &p.edges[i]
		lower := &b.visits[e.u]
		if b.visits[e.v].number > lower.number {
			lower = &b.visits[e.v]
		}
		b.heaviest[lower.block] = max(b.heaviest[lower.block], e.weight)
		e.limit = min(e.limit, (b.heaviest[lower.block]-e.weight)<<shift)
		if e.share = min(e.share, e.limit); e.limit == 0 && e.cost != kept {
			e.cost, changed = kept, true
		}
	}
	return b.thinSeries(p) || changed
}

// walk runs the depth-first search.
func (b *blocks) walk(p *problem) {
	b.visits, b.preorder = resize(b.visits, int(p.nodes)), b.preorder[:0]
	clear(b.visits)
	enter := func(node, parent, up int32) {
		b.preorder = append(b.preorder, node)
		number := int32(len(b.preorder))
		b.visits[node] = blockVisit{number: number, low: number, parent: parent, up: up, next: b.first[node]}
	}
	for root := range p.nodes {
		if b.visits[root].number > 0 {
			continue
		}
		enter(root, -1, -1)
		for node := root; node >= 0; {
			v := &b.visits[node]
			if v.next == b.first[node+1] {
				if node = v.parent; node >= 0 {
					b.visits[node].low = min(b.visits[node].low, v.low)
					b.visits[node].covers += v.covers
				}
				continue
			}
			at := b.arcs[v.next]
			v.next++
			switch other := p.edges[at].other(node); {
			case b.visits[other].number == 0:
				enter(other, node, at)
				node = other
			case at != v.up && b.visits[other].number < v.number:
				v.low = min(v.low, b.visits[other].number)
				v.covers++
				b.visits[other].covers--
			}
		}
	}
}

// thinSeries handles the edges of which any two make a cut. At most one of them
// can go, and any would do, so one that is no lighter and no cheaper than another
// is kept.
//
// Such edges lie on the same cycles. Each edge outside the search tree, deepest
// end first, claims the unclaimed tree edges that it covers. Going up, what covers
// one of these also covers the next, so equal counts mean equal cycles.
func (b *blocks) thinSeries(p *problem) (changed bool) {
	b.climbs = resize(b.climbs, int(p.nodes))
	for node := range b.climbs {
		b.climbs[node] = int32(node)
	}
	for _, top := range slices.Backward(b.preorder) {
		for _, at := range b.at(top) {
			node := p.edges[at].other(top)
			if b.visits[node].number < b.visits[top].number || b.visits[node].up == at {
				continue
			}
			b.series = append(b.series[:0], at)
			covers := int32(1)
			for node = b.climb(node); b.visits[node].number > b.visits[top].number; node = b.climb(node) {
				v := &b.visits[node]
				if v.covers != covers {
					changed = keepDominated(p, b.series) || changed
					b.series, covers = b.series[:0], v.covers
				}
				b.series, b.climbs[node] = append(b.series, v.up), v.parent
			}
			changed = keepDominated(p, b.series) || changed
		}
	}
	return changed
}

func (b *blocks) climb(node int32) int32 {
	for b.climbs[node] != node {
		b.climbs[node] = b.climbs[b.climbs[node]]
		node = b.climbs[node]
	}
	return node
}

func keepDominated(p *problem, series []int32) (changed bool) {
	if len(series) < 2 {
		return false
	}
	slices.Sort(series)
	cheapest := int64(kept)
	for _, at := range series {
		if e := &p.edges[at]; e.cost < cheapest {
			cheapest = e.cost
		} else if e.cost != kept {
			e.cost, changed = kept, true
		}
	}
	return changed
}
