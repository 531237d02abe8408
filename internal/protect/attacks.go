package protect

import (
	"cmp"
	"context"
	"slices"

	"stwatch/internal/graph"
	"stwatch/internal/mincut"
	"stwatch/internal/solver"
)

// coverAttacks plans for no attack within the budget to add more than the limit.
func (s *stock) coverAttacks(ctx context.Context, budget int64, limit func(int64) int64, o Options) Plan {
	e := new(effort)
	const highest = 1 << 62 // no finite increase, and no finite cost, comes near it
	j := &attackJudge{
		stock: s, budget: min(budget, highest), effort: e, rows: s.Rows(),
		limit: func(treeWeight int64) int64 { return min(limit(treeWeight), highest) },
	}
	found := &search{cover: newCover(s.Build, s.most, e), judge: j}
	if found.status = found.mend(ctx); found.status != Protected {
		return s.failure(found, func(offer int32) int32 { return offer })
	}
	plan := s.plan(Protected)
	plan.Optimal, plan.Lean = polish(ctx, []*search{found}, e, o)
	plan.Copies = found.best
	return plan
}

// attackJudge finds attacks within a budget that add more than a limit. It reads
// many at once from the partial-cut table of the graph as built, and asks the
// solver when the table shows none.
type attackJudge struct {
	*stock
	budget int64
	limit  func(treeWeight int64) int64
	effort *effort
	rows   *mincut.Snapshot // of the last graph judged
	walker *walker
}

// trial is the graph with a plan built.
type trial struct {
	*attackJudge
	copies []int32
	built  *graph.Graph
	added  []int32 // the offers of the links that follow the graph's own
	tree   *graph.Tree
	table  *mincut.Table
	// allowed is the limit on this graph, and allowedAnyway that on the bare graph,
	// which no plan raises.
	allowed, allowedAnyway int64
}

func (j *attackJudge) breaches(ctx context.Context, copies []int32) (needs []need, sure bool) {
	const stepsForLink, stepsForRow, stepsToSolve = 15, 300, 60
	if j.budget < 1 {
		return nil, true
	}
	t := &trial{attackJudge: j, copies: copies}
	t.built, t.added = j.with(copies)
	t.tree, t.table = graph.NewTree(t.built), mincut.NewTable(t.built, j.rows)
	t.allowed, t.allowedAnyway = j.limit(t.tree.Weight), j.limit(j.Tree.Weight)
	defer func() { j.rows = t.table.Snapshot() }()

	j.effort.spend(stepsForLink*len(t.built.Links) + stepsForRow)
	if t.table.ExtendRows(ctx, t.tree.Links, j.budget) != nil {
		return nil, false
	}
	if needs = t.fromTable(ctx); len(needs) > 0 {
		return needs, true
	}

	j.effort.spend(stepsToSolve * (len(t.built.Links) + stepsForRow))
	answer := solver.New(t.table, t.tree, j.View).Exceeds(ctx, j.budget, t.allowed, solver.Options{})
	if answer.Attack == nil || answer.Attack.Increase <= t.allowed {
		return nil, answer.Bound <= t.allowed
	}
	var cuts []partialCut
	for _, cut := range solver.Explain(t.built, t.tree, j.View, answer.Attack.Links) {
		cuts = append(cuts, t.partialCut(cut.Removed, cut.Threshold, cut.Links, cut.Region))
	}
	n, valid := t.need(cuts)
	if !valid {
		return nil, false
	}
	return []need{n}, true
}

// offer returns the offer of a link of the built graph.
func (t *trial) offer(link int32) int32 {
	if t.exists(link) {
		return link
	}
	return t.added[int(link)-len(t.Graph.Links)]
}

// rowStep is a step of a tree link's row, with the least that it adds.
type rowStep struct {
	mincut.Step
	link  int32
	index int
	gain  int64
}

// fromTable returns a need for the cheapest step of each row that adds too much
// by itself, or else for sets of smaller steps.
func (t *trial) fromTable(ctx context.Context) []need {
	var batch needSet
	var small []rowStep
	for _, link := range t.tree.Links {
		for i, step := range t.table.Steps(link, t.budget) {
			if step.Threshold == graph.Infinite && t.View.Splits == solver.SplitsForbidden {
				break
			}
			if t.View.Splits == solver.SplitsPenalized {
				step.Threshold = min(step.Threshold, t.View.Penalty)
			}
			s := rowStep{step, link, i, t.gain(link, step.Threshold)}
			if s.gain > t.allowed {
				t.addNeed(&batch, []rowStep{s})
				break
			}
			if s.gain > 0 {
				small = append(small, s)
			}
		}
		if len(batch.needs) > 0 && ctx.Err() != nil {
			break
		}
	}
	if len(batch.needs) == 0 {
		t.combine(ctx, small, &batch)
	}
	return batch.needs
}

// combine packs steps that share no link into attacks, the best for their cost
// first, until what is left adds too little. Such steps together add at least
// the sum of their gains.
func (t *trial) combine(ctx context.Context, steps []rowStep, batch *needSet) {
	rate := func(s rowStep) float64 { return float64(s.gain) / float64(s.Cost) }
	hopeless := func(s rowStep, gain, room int64) bool { return float64(gain)+rate(s)*float64(room) < float64(t.allowed) }
	slices.SortStableFunc(steps, func(a, b rowStep) int { return cmp.Compare(rate(b), rate(a)) })
	taken := map[int32]bool{}
	isTaken := func(link int32) bool { return taken[link] }
	for first := 0; first < len(steps) && !hopeless(steps[first], 0, t.budget) && ctx.Err() == nil; first++ {
		if taken[steps[first].link] {
			continue
		}
		var pack []rowStep
		var links []int32
		gain, room := int64(0), t.budget
		for _, s := range steps[first:] {
			if gain > t.allowed || hopeless(s, gain, room) {
				break
			}
			t.effort.spend(1)
			if s.Cost > room || taken[s.link] {
				continue
			}
			cut := t.table.Cut(s.link, s.index)
			if slices.ContainsFunc(cut, isTaken) {
				continue
			}
			for _, link := range cut {
				taken[link] = true
			}
			pack, links, gain, room = append(pack, s), append(links, cut...), gain+s.gain, room-s.Cost
		}
		if gain <= t.allowed || !t.addNeed(batch, pack) {
			for _, link := range links {
				delete(taken, link)
			}
		}
	}
}

func (t *trial) addNeed(batch *needSet, steps []rowStep) (valid bool) {
	cuts := make([]partialCut, len(steps))
	for i, s := range steps {
		cuts[i] = t.partialCut(s.link, s.Threshold, t.table.Cut(s.link, s.index), nil)
	}
	n, valid := t.need(cuts)
	if valid {
		batch.add(n)
	}
	return valid
}
