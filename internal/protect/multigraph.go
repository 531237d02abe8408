package protect

import (
	"slices"

	"stwatch/internal/graph"
)

// multigraph is some of the offers, between nodes that may each stand for many.
type multigraph struct {
	nodes int
	edges []edge
}

type edge struct{ from, to, offer int32 }

func (e edge) other(node int32) int32 { return e.from ^ e.to ^ node }

// adjacency lists the edges at each node.
type adjacency struct {
	first []int32
	edges []edge
}

func (m multigraph) adjacency() adjacency {
	a := adjacency{make([]int32, m.nodes+2), make([]edge, 2*len(m.edges))}
	for _, e := range m.edges {
		a.first[e.from+2]++
		a.first[e.to+2]++
	}
	for i := 1; i < len(a.first); i++ {
		a.first[i] += a.first[i-1]
	}
	for _, e := range m.edges {
		for _, end := range [...]int32{e.from, e.to} {
			a.edges[a.first[end+1]] = e
			a.first[end+1]++
		}
	}
	return a
}

func (a adjacency) at(node int32) []edge { return a.edges[a.first[node]:a.first[node+1]] }

// contracted makes each set one node, and leaves out the nodes with no edge left.
func (m multigraph) contracted(sets graph.Sets) (small multigraph) {
	nodeOf := make([]int32, m.nodes) // counted from 1
	number := func(head int32) int32 {
		if nodeOf[head] == 0 {
			small.nodes++
			nodeOf[head] = int32(small.nodes)
		}
		return nodeOf[head] - 1
	}
	for _, e := range m.edges {
		if from, to := sets.Find(e.from), sets.Find(e.to); from != to {
			small.edges = append(small.edges, edge{number(from), number(to), e.offer})
		}
	}
	return small
}

// joinStrong joins nodes that no cut cheaper than least separates, by Nagamochi
// and Ibaraki's rule. It visits next the node that is best attached to those
// visited; no cut between the ends of an edge is cheaper than the attachment
// that the edge brings its far end to.
func (m multigraph) joinStrong(cost func(offer int32) int64, least int64, sets graph.Sets) {
	const visited = -1
	a, attached := m.adjacency(), make([]int64, m.nodes)
	var next queue[int64]
	for start := range int32(m.nodes) {
		for next.push(0, start); len(next) > 0; {
			_, node := next.pop()
			if attached[node] == visited {
				continue
			}
			attached[node] = visited
			for _, e := range a.at(node) {
				far := e.other(node)
				before := attached[far]
				if before == visited || cost(e.offer) == 0 {
					continue
				}
				if attached[far] = min(graph.Plus(before, cost(e.offer)), least); attached[far] == least {
					sets.Join(node, far)
				}
				if attached[far] > before {
					next.push(attached[far], far)
				}
			}
		}
	}
}

// kernel returns a smaller multigraph with the same cuts below least.
func (m multigraph) kernel(cost func(offer int32) int64, least int64) multigraph {
	sets := graph.NewSets(m.nodes)
	for _, e := range m.edges {
		if cost(e.offer) >= least {
			sets.Join(e.from, e.to)
		}
	}
	m = m.contracted(sets)
	const worthwhile = 100 // a pass must shed one node in so many
	for before := 2 * m.nodes; before-m.nodes > m.nodes/worthwhile; {
		before, sets = m.nodes, graph.NewSets(m.nodes)
		m.joinStrong(cost, least, sets)
		m = m.contracted(sets)
	}
	return m
}

// blocks splits the edges at the nodes whose loss would part them, by Hopcroft
// and Tarjan's depth-first search. A cut with no edge to spare lies in one block.
func (m multigraph) blocks() (blocks [][]edge) {
	type visit struct {
		node, via int32
		next      int // in the node's edges
		opened    int // how many edges were open before via
	}
	a := m.adjacency()
	depth, low := make([]int, m.nodes), make([]int, m.nodes)
	var path []visit
	var open []edge
	enter := func(node, via int32) {
		path = append(path, visit{node: node, via: via, opened: len(open)})
		depth[node], low[node] = len(path), len(path)
	}
	for root := range int32(m.nodes) {
		if depth[root] == 0 {
			enter(root, -1)
		}
		for len(path) > 0 {
			v := &path[len(path)-1]
			node := v.node
			if edges := a.at(node); v.next < len(edges) {
				e := edges[v.next]
				v.next++
				switch far := e.other(node); {
				case depth[far] == 0:
					enter(far, e.offer)
					open = append(open, e)
				case depth[far] < depth[node] && e.offer != v.via:
					low[node], open = min(low[node], depth[far]), append(open, e)
				}
				continue
			}
			if path = path[:len(path)-1]; len(path) == 0 {
				break
			}
			parent := path[len(path)-1].node
			if low[parent] = min(low[parent], low[node]); low[node] >= depth[parent] {
				blocks, open = append(blocks, slices.Clone(open[v.opened:])), open[:v.opened]
			}
		}
	}
	return blocks
}
