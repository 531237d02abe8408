package solver

import (
	"slices"

	"stwatch/internal/graph"
)

// prepare reduces a problem, and sets up the working space for its passes.
func (w *worker) prepare(p *problem) {
	top := edge{link: -1}
	if len(p.edges) > 0 {
		top = p.edges[len(p.edges)-1]
	}
	if w.reduce(p); w.connected && w.blocks.simplify(p, w.adjacency.of(p), w.shift) {
		w.reduce(p)
	}
	if p.forcing && (len(p.edges) == 0 || p.edges[len(p.edges)-1].link != top.link) {
		p.edges = nil // lighter edges that stay join its ends
	}
	w.stays, w.order = w.stays.reset(p.nodes), w.order[:0]
	for i := range p.edges {
		if e := &p.edges[i]; e.cost == kept {
			w.stays.add(e.u, e.v, int32(i))
		} else {
			w.order = append(w.order, ratioKey(i))
		}
	}
}

// reduce shrinks a problem whose edges it may change. An edge goes if lighter
// kept ones join its ends, and is contracted if it is kept and in the tree,
// since it then stays there.
func (w *worker) reduce(p *problem) {
	w.work += len(p.edges)
	all, stay, fused := w.freshSets(0, p.nodes), w.freshSets(1, p.nodes), w.freshSets(2, p.nodes)
	left := p.edges[:0]
	for _, e := range p.edges {
		if e.cost > p.budget || e.cost == kept {
			if e.cost = kept; !stay.Join(e.u, e.v) {
				continue
			}
		} else if stay.Find(e.u) == stay.Find(e.v) {
			continue
		}
		if e.spare = !all.Join(e.u, e.v); !e.spare && e.cost == kept {
			fused.Join(e.u, e.v)
			p.base = graph.Plus(p.base, e.prepaid)
			continue
		}
		left = append(left, e)
	}
	numbers := w.freshSets(0, p.nodes)
	p.nodes = 0
	number := func(node int32) int32 {
		if node = fused.Find(node); numbers[node] < 0 {
			numbers[node] = p.nodes
			p.nodes++
		}
		return numbers[node]
	}
	p.edges = left[:0]
	for _, e := range left {
		if e.u, e.v = number(e.u), number(e.v); e.u != e.v {
			p.edges = append(p.edges, e)
		}
	}
}

// removeEdge takes a free edge out of a problem whose edges it may change. It
// reports false if the problem has no attack that does so.
func (w *worker) removeEdge(p *problem, at int32) (possible bool) {
	gone := p.edges[at]
	p.edges = slices.Delete(p.edges, int(at), int(at)+1)
	sets, replacement, joined := w.freshSets(0, p.nodes), w.ceiling, false
	for i := range p.edges {
		if e := &p.edges[i]; sets.Join(e.u, e.v) && sets.Find(gone.u) == sets.Find(gone.v) {
			replacement, joined = max(e.weight, gone.weight), true
			p.forcing = p.forcing && i < len(p.edges)-1
			break
		}
	}
	p.removed = &removal{gone.link, p.removed}
	p.budget -= gone.cost
	p.gained += replacement - gone.weight
	if !joined {
		p.pieces--
	}
	p.base = graph.Plus(p.base, gone.share)
	return p.budget >= 0 && (joined || !w.connected)
}

// removeLinks is removeEdge for all the free edges among some links at once.
func (w *worker) removeLinks(p *problem, links []int32) (possible bool) {
	links = slices.Sorted(slices.Values(links))
	before := w.treeOf(p)
	p.edges = slices.DeleteFunc(p.edges, func(e edge) bool {
		if _, listed := slices.BinarySearch(links, e.link); !listed || e.cost == kept {
			return false
		}
		p.removed, p.budget, p.base = &removal{e.link, p.removed}, p.budget-e.cost, graph.Plus(p.base, e.share)
		return true
	})
	rise := w.treeOf(p).less(before)
	p.gained += rise.finite + int64(rise.splits)*w.ceiling
	p.pieces -= int64(rise.splits)
	return p.budget >= 0 && (rise.splits == 0 || !w.connected)
}

// treeOf returns the weight and the pieces of a problem's tree.
func (w *worker) treeOf(p *problem) damage {
	sets, tree := w.freshSets(0, p.nodes), damage{splits: int(p.nodes)}
	for i := range p.edges {
		if e := &p.edges[i]; sets.Join(e.u, e.v) {
			tree = damage{tree.finite + e.weight, tree.splits - 1}
		}
	}
	return tree
}
