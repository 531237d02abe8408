package protect

import (
	"cmp"
	"context"
	"slices"

	"stwatch/internal/graph"
)

// coverCuts plans for every cut of a multigraph to cost at least so much. Most
// of a real network is strong enough already, and the rest falls into small
// blocks, each with a search of its own.
func (s *stock) coverCuts(ctx context.Context, m multigraph, least int64, o Options) Plan {
	blocks := m.kernel(func(offer int32) int64 { return s.standing(offer, 0) }, least).blocks()
	slices.SortStableFunc(blocks, func(a, b []edge) int { return len(a) - len(b) })

	copies := make([]int32, len(s.links))
	var searches []*search
	var searched [][]edge
	e := new(effort)
	for _, block := range blocks {
		if lone := block[0].offer; len(block) == 1 {
			if twins := (least - 1) / s.links[lone].Cost; twins <= int64(s.most[lone]) {
				copies[lone] = int32(twins)
				continue
			}
		}
		found := s.blockSearch(block, least, e)
		if found.status = found.mend(ctx); found.status != Protected {
			return s.failure(found, func(i int32) int32 { return block[i].offer })
		}
		searches, searched = append(searches, found), append(searched, block)
	}

	plan := s.plan(Protected)
	plan.Optimal, plan.Lean = polish(ctx, searches, e, o)
	for i, block := range searched {
		for j, count := range searches[i].best {
			copies[block[j].offer] = count
		}
	}
	plan.Copies = copies
	return plan
}

// standing returns what it costs to remove an offer that is built so often,
// together with the link that it is a twin of.
func (s *stock) standing(offer, copies int32) int64 {
	if s.exists(offer) {
		copies++
	}
	return times(s.links[offer].Cost, copies)
}

// blockSearch numbers a block's nodes and offers from zero.
func (s *stock) blockSearch(block []edge, least int64, e *effort) *search {
	slices.SortFunc(block, func(a, b edge) int { return cmp.Compare(a.offer, b.offer) })
	j := &cutJudge{stock: s, least: least, effort: e}
	build, most := make([]int64, len(block)), make([]int32, len(block))
	nodeOf := map[int32]int32{}
	number := func(node int32) int32 {
		if _, known := nodeOf[node]; !known {
			nodeOf[node] = int32(len(nodeOf))
		}
		return nodeOf[node]
	}
	for i, e := range block {
		build[i], most[i] = s.Build[e.offer], s.most[e.offer]
		j.block.edges = append(j.block.edges, edge{number(e.from), number(e.to), int32(i)})
		j.offers = append(j.offers, e.offer)
	}
	j.block.nodes = len(nodeOf)
	return &search{cover: newCover(build, most, e), judge: j}
}

// cutJudge finds the cuts of a block that cost less than least.
type cutJudge struct {
	stock  *stock
	block  multigraph
	offers []int32 // the stock's number for each of the block's
	least  int64
	effort *effort
}

// breaches shrinks the block to one node, and reports every node on the way that
// is a cheap cut by itself. Until it has found one, it joins nodes only in ways
// that leave a cheap cut if there is any.
func (j *cutJudge) breaches(ctx context.Context, copies []int32) (needs []need, sure bool) {
	const stepsForEdge = 20
	costs := make([]int64, len(copies))
	for i, offer := range j.offers {
		costs[i] = j.stock.standing(offer, copies[i])
	}
	cost := func(i int32) int64 { return costs[i] }
	var batch needSet
	for m := j.block; m.nodes > 1; {
		if ctx.Err() != nil {
			return batch.needs, false
		}
		j.effort.spend(stepsForEdge * len(m.edges))
		a, sets, toward := m.adjacency(), graph.NewSets(m.nodes), make([]int64, m.nodes)
		for node := range int32(m.nodes) {
			total, closest := int64(0), node
			for _, e := range a.at(node) {
				far := e.other(node)
				total, toward[far] = plus(total, costs[e.offer]), plus(toward[far], costs[e.offer])
				if toward[far] > toward[closest] {
					closest = far
				}
			}
			if total < j.least {
				batch.add(j.need(a.at(node)))
			}
			// Padberg and Rinaldi's rule: no cut gets dearer if a node moves to the
			// side of a neighbour that has half of its cost.
			if total < j.least || toward[closest] >= total-toward[closest] {
				sets.Join(node, closest)
			}
			for _, e := range a.at(node) {
				toward[e.other(node)] = 0
			}
		}
		m.joinStrong(a, cost, j.least, sets)
		m = m.contracted(sets)
	}
	return batch.needs, true
}

func (j *cutJudge) need(cut []edge) need {
	n := need{demand: j.least, terms: make([]term, len(cut))}
	for i, e := range cut {
		offer := j.offers[e.offer]
		n.terms[i] = term{e.offer, j.stock.links[offer].Cost}
		n.demand -= j.stock.standing(offer, 0)
	}
	return n
}

// needSet collects needs, and leaves out those that seem to be repeats. To lose
// one by mistake does no harm, as the judge will find it again.
type needSet struct {
	needs []need
	seen  map[uint64]bool
}

func (s *needSet) add(n need) {
	mix := func(value int32) uint64 {
		x := (uint64(value) + 1) * 0x9e3779b97f4a7c15
		return (x ^ x>>29) * 0xbf58476d1ce4e5b9
	}
	key := uint64(n.demand)
	for _, t := range n.terms {
		key ^= mix(t.offer)
	}
	for _, offer := range n.given {
		key ^= mix(^offer)
	}
	if s.seen == nil {
		s.seen = map[uint64]bool{}
	}
	if !s.seen[key] {
		s.seen[key], s.needs = true, append(s.needs, n)
	}
}
