package solver

import (
	"context"
	"slices"

	"stwatch/internal/graph"
)

// worker explores problems, and holds one goroutine's working space.
type worker struct {
	*arena
	floor int64   // only attacks that add more are of interest
	links []int32 // of the attack that raised the floor, if any
	work  int

	sets          [3]graph.Sets
	stays, forest forest
	order, spare  []ratioKey
	adjacency     adjacency
	blocks        blocks
	names         []string // for nodes
	paths         paths
}

// outcome is what is left of a problem after some work.
type outcome struct {
	links    []int32 // of the best attack found above the floor, or nil
	increase int64
	open     []*problem
	work     int
}

func (w *worker) freshSets(which int, nodes int32) graph.Sets {
	w.sets[which] = resize(w.sets[which], int(nodes))
	w.sets[which].Reset()
	return w.sets[which]
}

// explore searches a problem depth first, until it has done so much work.
func (w *worker) explore(ctx context.Context, start *problem, floor int64, work int) outcome {
	w.floor, w.links, w.work = floor, nil, 0
	stack := []*problem{start}
	for len(stack) > 0 && w.work < work && ctx.Err() == nil {
		p := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; p.bound <= w.floor || !w.realize(p) {
			continue
		}
		c, open := w.tighten(ctx, p)
		if p.depth++; open && p.rebate > 0 && p.depth%repayEvery == 0 {
			p, c, open = w.repay(ctx, p, c)
		}
		if open {
			opposite := *p
			p.choice, opposite.choice = c, choice{c.kind + 1, c.edge}
			stack = append(stack, &opposite, p)
		}
	}
	return outcome{w.links, w.floor, stack, w.work}
}

// choose branches on the edge at which the knapsack overflows, whose fraction
// makes the gap.
func (w *worker) choose(p *problem, last int32) (c choice, possible bool) {
	if w.connected {
		return w.chooseConnected(p, last)
	}
	return choice{removeEdge, last}, true
}

// realize gives a problem edges of its own, and applies its choice to them.
func (w *worker) realize(p *problem) (possible bool) {
	c := p.choice
	if p.choice = (choice{}); c.kind != noChoice {
		p.edges = slices.Clone(p.edges)
	}
	switch c.kind {
	case removeEdge:
		return w.removeEdge(p, c.edge)
	case keepEdge:
		p.edges[c.edge].cost = kept
	case forceEdge:
		p.forcing = true
	case deleteEdge:
		p.edges = p.edges[:c.edge]
	case noChoice:
	}
	return true
}

// found records an attack: the problem's removed links and some of its edges.
func (w *worker) found(p *problem, increase int64, edges []ratioKey) {
	if increase <= w.floor {
		return
	}
	w.floor, w.links = increase, p.removed.links()
	for _, key := range edges {
		w.links = append(w.links, p.edges[key.edge()].link)
	}
}
