package protect

import (
	"cmp"
	"context"
	"slices"

	"stwatch/internal/graph"
	"stwatch/internal/solver"
)

// rowStep is a step of a tree link's row, with the least that it adds.
type rowStep struct {
	link                  int32
	index                 int
	cost, threshold, gain int64
	rate                  float64 // gain for a unit of cost
	// These are filled in when the step is first used.
	links []int32
	cut   partialCut
}

// fromTable returns a need for the cheapest step of each row that adds too much
// by itself, or else for sets of smaller steps.
func (t *trial) fromTable(ctx context.Context) []need {
	var batch needSet
	var small []rowStep
	for _, link := range t.tree.Links {
		if t.built.Links[link].Cost > t.budget {
			continue
		}
		for i, step := range t.table.Steps(link, t.budget) {
			if step.Threshold == graph.Infinite && t.View.Splits == solver.SplitsForbidden {
				break
			}
			if t.View.Splits == solver.SplitsPenalized {
				step.Threshold = min(step.Threshold, t.View.Penalty)
			}
			s := rowStep{link: link, index: i, cost: step.Cost, threshold: step.Threshold, gain: t.gain(link, step.Threshold)}
			if s.gain > t.allowed {
				t.addNeed(&batch, &s)
				break
			}
			if s.rate = float64(s.gain) / float64(s.cost); s.gain > 0 && s.cost < t.budget {
				small = append(small, s)
			}
		}
		if len(batch.needs) > 0 && ctx.Err() != nil {
			break
		}
	}
	if len(batch.needs) > 0 {
		return batch.needs
	}

	slices.SortFunc(small, func(a, b rowStep) int {
		if a.rate != b.rate {
			return cmp.Compare(b.rate, a.rate)
		}
		return cmp.Or(cmp.Compare(a.link, b.link), a.index-b.index)
	})
	const enough = 4096
	for ; len(small) > 0 && !t.hopeless(&small[0], 0, t.budget) && len(batch.needs) < enough && ctx.Err() == nil; small = small[1:] {
		t.combine(&small[0], small[1:], &batch)
	}
	return batch.needs
}

// hopeless reports whether steps no better than s cannot take a gain past the
// limit, with so much budget left.
func (t *trial) hopeless(s *rowStep, gain, room int64) bool {
	return float64(gain)+s.rate*float64(room) < float64(t.allowed)
}

// combine completes one step to attacks, each time with others of the steps that
// follow, best first. Steps that share no link add at least the sum of their gains.
// With only one such attack, the cover would not see that the step is to blame.
func (t *trial) combine(head *rowStep, others []rowStep, batch *needSet) {
	const variants, reach = 8, 2048
	pack, gain, room := []*rowStep{head}, head.gain, t.budget-head.cost
	for i, found := 0, 0; i < min(len(others), reach) && found < variants && !t.hopeless(&others[i], gain, room); i++ {
		s := &others[i]
		t.effort.spend(1)
		overlaps := func(other *rowStep) bool {
			return slices.ContainsFunc(t.linksOf(s), func(link int32) bool { return slices.Contains(t.linksOf(other), link) })
		}
		if s.cost > room || slices.ContainsFunc(pack, overlaps) {
			continue
		}
		if pack, gain, room = append(pack, s), gain+s.gain, room-s.cost; gain > t.allowed {
			t.addNeed(batch, pack...)
			pack, gain, room, found = pack[:1], head.gain, t.budget-head.cost, found+1
		}
	}
}

func (t *trial) linksOf(s *rowStep) []int32 {
	if s.links == nil {
		s.links = t.table.Cut(s.link, s.index)
	}
	return s.links
}

func (t *trial) addNeed(batch *needSet, steps ...*rowStep) {
	const stepsForCut = 100
	t.effort.spend(stepsForCut * len(steps))
	cuts := make([]partialCut, len(steps))
	for i, s := range steps {
		if s.cut.crossing == nil {
			s.cut = t.partialCut(s.link, s.threshold, t.linksOf(s), nil)
		}
		cuts[i] = s.cut
	}
	if n, valid := t.need(cuts); valid {
		batch.add(n)
	}
}
