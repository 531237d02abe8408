package solver

import (
	"context"
	"strconv"

	"stwatch/internal/graph"
	"stwatch/internal/mincut"
)

// When no attack may split, the shares overrate every cheap cut: they count its
// pieces as rejoined by the heaviest edge, again and again. But each edge outside
// the tree can enter it only once. So weights are clipped at a level, and what the
// few spare edges have above it is prepaid. The search then asks of the heaviest
// edge whether it ends up in the tree. If not, it is deleted; if so, the attack
// must break every other path between its ends.

// clip chooses the level for the next pass, and blends what it prepays into the
// edges. Any level is valid; a good one has half as many spare edges above it as
// the knapsack seems to buy pieces.
func (w *worker) clip(p *problem, step uint64) (level int64) {
	if level = p.edges[len(p.edges)-1].weight; p.level == 0 {
		p.level = level
	}
	room, pieces := p.budget, 0.0
	for _, key := range w.order {
		e := &p.edges[key.edge()]
		if room -= e.cost; room < 0 {
			break
		}
		if rise := p.level - e.weight; rise > 0 && e.limit>>w.shift >= rise {
			pieces += min(1, float64(e.share>>w.shift)/float64(rise))
		}
	}
	for i, above := len(p.edges)-1, int(pieces/2); i >= 0 && above >= 0; i-- {
		if e := &p.edges[i]; e.spare {
			level, above = e.weight, above-1
		}
	}
	p.level = level
	for i := len(p.edges) - 1; i >= 0; i-- {
		e := &p.edges[i]
		if e.spare && e.weight > level {
			e.prepaid = blend(e.prepaid, (e.weight-level)<<w.shift, step)
		} else if e.prepaid > 0 {
			e.prepaid = blend(e.prepaid, 0, step)
		}
	}
	return level
}

// prepaid adds up what the edges may bring above their clipped weights.
func (p *problem) prepaid() (sum int64) {
	for i := range p.edges {
		sum = graph.Plus(sum, p.edges[i].prepaid)
	}
	return sum
}

// chooseConnected overrules the knapsack's choice of edge where the heaviest
// edge matters more.
func (w *worker) chooseConnected(p *problem, last int32) (c choice, possible bool) {
	top := int32(len(p.edges) - 1)
	switch {
	case p.forcing:
		at := w.paths.bestBreak(p, w.adjacency.of(p), top)
		return choice{removeEdge, at}, at >= 0
	case p.edges[top].prepaid > 0:
		return choice{forceEdge, top}, true
	}
	return choice{removeEdge, last}, true
}

// refreshLimits lowers the edges' limits by a table of the problem itself. Most
// of the first table's rows end in a split, which limits nothing; with series
// thinned and little budget left, few of these do.
func (w *worker) refreshLimits(ctx context.Context, p *problem) (refreshed bool) {
	const few = 3 // links
	cheapest := int64(kept)
	for i := range p.edges {
		cheapest = min(cheapest, p.edges[i].cost)
	}
	if p.forcing || p.refreshedAt == p.budget || p.budget/cheapest > few {
		return false
	}
	p.refreshedAt = p.budget
	for len(w.names) < int(p.nodes) {
		w.names = append(w.names, strconv.Itoa(len(w.names)))
	}
	g := &graph.Graph{Nodes: w.names[:p.nodes], Links: make([]graph.Link, len(p.edges))}
	for i, e := range p.edges {
		g.Links[i] = graph.Link{From: e.u, To: e.v, Weight: e.weight, Cost: e.cost}
	}
	table := mincut.NewTable(g, nil)
	if table.Extend(ctx, p.budget) != nil {
		return false
	}
	w.work += 16 * len(p.edges)
	var steps []mincut.Step
	for i := range p.edges {
		e := &p.edges[i]
		if steps = table.AppendSteps(steps[:0], int32(i), p.budget); len(steps) == 0 {
			e.cost = kept
		} else if reach := steps[len(steps)-1].Threshold; reach != mincut.Infinite {
			e.limit = min(e.limit, (reach-e.weight)<<w.shift)
		}
	}
	return true
}
