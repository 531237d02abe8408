package solver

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
		sum = plus(sum, p.edges[i].prepaid)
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

// paths is working space for finding a path.
type paths struct{ via, reached []int32 }

// bestBreak finds the path around an edge that has the fewest free edges, and so
// gives the fewest branches. It returns the one of these with the best share for
// its cost, or -1 if there is none. The edge must be no bridge.
func (s *paths) bestBreak(p *problem, a *adjacency, around int32) (best int32) {
	from, to := p.edges[around].u, p.edges[around].v
	s.via = resize(s.via, int(p.nodes))
	for node := range s.via {
		s.via[node] = -1
	}
	s.via[from], s.reached = around, append(s.reached[:0], from)
	spread := func(node int32, free bool) {
		for _, at := range a.at(node) {
			if other := p.edges[at].other(node); at != around && s.via[other] < 0 && (p.edges[at].cost != kept) == free {
				s.via[other], s.reached = at, append(s.reached, other)
			}
		}
	}
	for start := 0; s.via[to] < 0; {
		for i := start; i < len(s.reached); i++ {
			spread(s.reached[i], false)
		}
		for end := len(s.reached); start < end; start++ {
			spread(s.reached[start], true)
		}
	}
	best = -1
	for node := to; node != from; node = p.edges[s.via[node]].other(node) {
		if e := &p.edges[s.via[node]]; e.cost != kept && (best < 0 || compareRatios(e.share, e.cost, p.edges[best].share, p.edges[best].cost) > 0) {
			best = s.via[node]
		}
	}
	return best
}
