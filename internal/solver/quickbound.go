package solver

import "slices"

// Quick bounds come from the rows alone: in an affordable attack, no link adds
// more than its reach allows.

// limits lists what each link can add at most, by ratio as far as their costs
// pass the budget. It returns false if there is no limit.
func (s *Solver) limits(m *market) (limits []offer, finite bool) {
	heaviest := int64(Unbounded)
	if s.view.Splits == SplitsForbidden && len(s.graph.Links) > 0 {
		heaviest = s.graph.Links[s.tree.Order[len(s.tree.Order)-1]].Weight
	}
	// The list is pruned as it grows, and its last then bars most links at once.
	full, prunedAt := false, 64
	prune := func() {
		slices.SortFunc(limits, byRatio)
		room := m.budget
		for i, o := range limits {
			if room -= o.cost; room < 0 {
				limits, full = limits[:i+1], true
				break
			}
		}
		prunedAt = 2*len(limits) + 64
	}
	var bar offer
	for link, reach := range m.reach {
		if reach == 0 {
			continue
		}
		o := offer{link: int32(link), cost: s.graph.Links[link].Cost, gain: s.gain(s.graph.Links[link].Weight, min(reach, heaviest))}
		if o.gain == Unbounded {
			return nil, false
		}
		if o.gain == 0 || full && byRatio(o, bar) > 0 {
			continue
		}
		if limits = append(limits, o); len(limits) >= prunedAt {
			prune()
			bar = limits[len(limits)-1]
		}
	}
	prune()
	return limits, true
}

// mostGain returns an increase that no attack within the market's budget exceeds.
func (s *Solver) mostGain(m *market) (bound int64) {
	limits, finite := s.limits(m)
	if !finite {
		return Unbounded
	}
	room := m.budget
	for _, o := range limits {
		if o.cost > room {
			return plus(bound, rateOf(o.gain, o.cost).times(room))
		}
		bound, room = plus(bound, o.gain), room-o.cost
	}
	return bound
}

// leastCost returns a cost that no attack which adds the target undercuts.
func (s *Solver) leastCost(m *market, target int64) (bound int64) {
	limits, finite := s.limits(m)
	if !finite {
		return 0
	}
	for _, o := range limits {
		if o.gain >= target {
			return min(bound+rateOf(o.cost, o.gain).times(target-1)+1, m.budget+1)
		}
		bound, target = bound+o.cost, target-o.gain
	}
	return m.budget + 1
}
