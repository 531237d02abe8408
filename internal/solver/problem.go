package solver

import (
	"math/bits"
	"slices"

	"stwatch/internal/graph"
)

// arena is what all the problems of a hunt have in common.
type arena struct {
	// ceiling is a weight at which every piece counts as rejoined. That keeps
	// increases finite, and changes that of no affordable attack.
	ceiling int64
	// Shares are weights shifted left by this, to leave room for fractions.
	shift uint
	// Every increase is a multiple of weightStep, and every cost of costStep.
	weightStep, costStep int64
	connected            bool // no attack may split
}

// edge is a link in a problem.
type edge struct {
	u, v   int32
	link   int32
	weight int64
	cost   int64 // or kept
	limit  int64 // the most that its removal can add, shifted
	share  int64
}

// kept is the cost of an edge that stays.
const kept = Unbounded

// problem is a node of the search: some links are removed, some are kept, and
// the rest are free. For any affordable set F of free edges, removing F as well
// gives an increase, shifted, of at most base plus the shares of F.
type problem struct {
	nodes   int32
	edges   []edge // lightest first; shared with a sibling until reduced
	removed *removal
	budget  int64 // what is left
	gained  int64 // the increase so far
	base    int64
	bound   int64
	// choice is the decision that makes this problem from the edges of its parent.
	choice struct {
		edge   int32 // -1 if there is none
		remove bool
	}
	depth int32
}

// removal is a list of removed links.
type removal struct {
	link   int32
	before *removal
}

func (r *removal) links() []int32 {
	links := []int32{}
	for ; r != nil; r = r.before {
		links = append(links, r.link)
	}
	return links
}

// newArena returns the first problem of a hunt, in which no split of unbounded
// gain is affordable.
func (s *Solver) newArena(m *market) (*arena, *problem) {
	a := &arena{ceiling: min(slices.Max(m.reach), s.ceiling), connected: s.view.Splits == SplitsForbidden}
	if a.connected {
		a.ceiling = s.graph.Links[s.tree.Order[len(s.tree.Order)-1]].Weight
	}
	a.weightStep = a.ceiling
	a.shift = uint(max(0, 61-bits.Len64(uint64(a.ceiling))-bits.Len(uint(len(s.graph.Links)))))
	root := &problem{nodes: int32(len(s.graph.Nodes)), budget: m.budget}
	root.choice.edge = -1
	stay := graph.NewSets(len(s.graph.Nodes))
	for _, i := range s.tree.Order {
		link := &s.graph.Links[i]
		if link.Weight >= a.ceiling && !a.connected {
			break
		}
		e := edge{u: link.From, v: link.To, link: i, weight: link.Weight, cost: kept}
		if reach := min(m.reach[i], a.ceiling); reach > link.Weight {
			e.cost, e.limit = link.Cost, (reach-link.Weight)<<a.shift
			e.share = e.limit
			a.costStep = gcd(e.cost, a.costStep)
		} else if !stay.Join(e.u, e.v) {
			continue
		}
		a.weightStep = gcd(e.weight, a.weightStep)
		root.edges = append(root.edges, e)
	}
	root.budget -= root.budget % max(1, a.costStep)
	return a, root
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
		if all.Join(e.u, e.v) && e.cost == kept {
			fused.Join(e.u, e.v)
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
			break
		}
	}
	p.removed = &removal{gone.link, p.removed}
	p.budget -= gone.cost
	p.gained += replacement - gone.weight
	p.base = plus(p.base, gone.share)
	return p.budget >= 0 && (joined || !w.connected)
}
