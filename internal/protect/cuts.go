package protect

import (
	"cmp"
	"context"
	"slices"
)

// coverCuts plans for every cut of a multigraph to cost at least so much. Most
// of a real network is strong enough already, and the rest falls into small
// blocks, each with a search of its own.
func (s *stock) coverCuts(ctx context.Context, m multigraph, least int64, o Options) Plan {
	least = min(least, beyondSums)
	blocks := s.kernel(m, least).blocks()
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

func (s *stock) kernel(m multigraph, least int64) multigraph {
	return m.kernel(func(offer int32) int64 { return s.standing(offer, 0) }, least)
}

func (s *stock) blockSearch(block []edge, least int64, e *effort) *search {
	j := s.cutJudge(block, least, e)
	build, most := make([]int64, len(block)), make([]int32, len(block))
	for i, offer := range j.offers {
		build[i], most[i] = s.Build[offer], s.most[offer]
	}
	return &search{cover: newCover(build, most, e), judge: j}
}

// cutJudge sorts a block, and numbers its nodes and offers from zero.
func (s *stock) cutJudge(block []edge, least int64, e *effort) *cutJudge {
	slices.SortFunc(block, func(a, b edge) int { return cmp.Compare(a.offer, b.offer) })
	j := &cutJudge{stock: s, least: least, effort: e}
	nodeOf := map[int32]int32{}
	number := func(node int32) int32 {
		if _, known := nodeOf[node]; !known {
			nodeOf[node] = int32(len(nodeOf))
		}
		return nodeOf[node]
	}
	for i, e := range block {
		j.block.edges = append(j.block.edges, edge{number(e.from), number(e.to), int32(i)})
		j.offers = append(j.offers, e.offer)
	}
	j.block.nodes = len(nodeOf)
	return j
}
