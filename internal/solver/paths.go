package solver

// paths is working space for finding paths around an edge.
type paths struct {
	via     []int32 // by node: the edge by which it was reached, or -1
	reached []int32
}

// restart begins a search from one end of an edge.
func (s *paths) restart(p *problem, around int32) (from, to int32) {
	for _, node := range s.reached {
		s.via[node] = -1
	}
	for len(s.via) < int(p.nodes) {
		s.via = append(s.via, -1)
	}
	from, to = p.edges[around].u, p.edges[around].v
	s.via[from], s.reached = around, append(s.reached[:0], from)
	return from, to
}

// bestBreak finds the path around an edge that has the fewest free edges, and so
// gives the fewest branches. It returns the one of these with the best share for
// its cost, or -1 if there is none. The edge must be no bridge.
func (s *paths) bestBreak(p *problem, a *adjacency, around int32) (best int32) {
	from, to := s.restart(p, around)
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
