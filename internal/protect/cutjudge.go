package protect

import (
	"context"

	"stwatch/internal/graph"
)

// cutJudge finds the cuts of a block that cost less than least.
type cutJudge struct {
	stock  *stock
	block  multigraph
	offers []int32 // the stock's number for each of the block's
	least  int64
	effort *effort
	calls  int
}

// breaches shrinks the block for as long as that is easy, which takes care of
// chains and rings, and runs flows on the rest.
func (j *cutJudge) breaches(ctx context.Context, copies []int32) (needs []need, sure bool) {
	const worthwhile = 4 // a pass must shed one node in so many
	costs := make([]int64, len(copies))
	for i, offer := range j.offers {
		costs[i] = min(j.stock.standing(offer, copies[i]), j.least)
	}
	var batch needSet
	report := func(cut []edge) { batch.add(j.need(cut)) }
	m := j.block
	for before := 2 * m.nodes; m.nodes > 0 && before-m.nodes >= before/worthwhile; {
		before, m = m.nodes, j.shrink(m, costs, report)
	}
	// Another root each time brings other cuts to light.
	j.calls++
	sure = m.nodes == 0 || newSweep(m, costs, j.least, j.effort).run(ctx, int32(j.calls*(m.nodes/3+1)%m.nodes), report)
	return batch.needs, sure
}

// shrink reports each node that is a cheap cut by itself, and joins it to its
// closest neighbour. It does the same with a node that has half of its cost toward
// one neighbour. By Padberg and Rinaldi's rule that leaves a cheap cut if there is
// any, since no cut gets dearer if the node moves to that neighbour's side.
func (j *cutJudge) shrink(m multigraph, costs []int64, report func(cut []edge)) multigraph {
	const stepsForEdge, stepsForPass = 12, 100
	j.effort.spend(stepsForEdge*len(m.edges) + stepsForPass)
	a, sets, toward := m.adjacency(), graph.NewSets(m.nodes), make([]int64, m.nodes)
	for node := range int32(m.nodes) {
		total, closest := int64(0), node
		for _, e := range a.at(node) {
			far := e.other(node)
			total, toward[far] = graph.Plus(total, costs[e.offer]), graph.Plus(toward[far], costs[e.offer])
			if toward[far] > toward[closest] {
				closest = far
			}
		}
		if total < j.least {
			report(a.at(node))
		}
		if total < j.least || toward[closest] >= min(j.least, total-toward[closest]) {
			sets.Join(node, closest)
		}
		for _, e := range a.at(node) {
			toward[e.other(node)] = 0
		}
	}
	return m.contracted(sets)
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
