package solver

// adjacency lists the edges at each node of a problem.
type adjacency struct{ first, arcs []int32 }

// of fills the lists for a problem, in their old space.
func (a *adjacency) of(p *problem) *adjacency {
	a.first, a.arcs = resize(a.first, int(p.nodes)+2), resize(a.arcs, 2*len(p.edges))
	clear(a.first)
	for i := range p.edges {
		a.first[p.edges[i].u+2]++
		a.first[p.edges[i].v+2]++
	}
	for i := 1; i < len(a.first); i++ {
		a.first[i] += a.first[i-1]
	}
	for i := range p.edges {
		for _, node := range [2]int32{p.edges[i].u, p.edges[i].v} {
			a.arcs[a.first[node+1]] = int32(i)
			a.first[node+1]++
		}
	}
	return a
}

func (a *adjacency) at(node int32) []int32 { return a.arcs[a.first[node]:a.first[node+1]] }
