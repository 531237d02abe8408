package protect

import (
	"cmp"
	"slices"

	"stwatch/internal/graph"
)

// need is what it takes to stop one attack: so much removal cost built among the
// offers that the attacker would have to remove as well. Every working plan
// meets it, unless that plan lacks one of the given offers, without which the
// attack does not arise.
type need struct {
	terms  []term // the attack's own links are among them, even if they have no twins
	demand int64
	given  []int32
	// assumed marks a need that some working plans may not meet. It steers the
	// search, but nothing about the cost of other plans follows from it.
	assumed bool
}

// term is an offer with the removal cost of one copy.
type term struct {
	offer int32
	cost  int64
}

// cover is a plan measured against the needs found so far.
type cover struct {
	build  []int64 // by offer
	most   []int32 // by offer; lowered for a while to rule offers out
	copies []int32 // by offer: the plan
	uses   [][]use // by offer
	needs  []tally
	groups graph.Sets // of the offers that share needs
	effort *effort
	slack  []int64 // by offer: working space of the exact search
}

// use is an offer's part in a need. A cost of zero marks a given offer.
type use struct {
	need int32
	cost int64
}

// tally is a need with what the plan does for it.
type tally struct {
	need
	partial int64 // the sum of the built terms that are below the demand
	whole   int32 // the number of those that are not
	missing int32 // the number of given offers that are not built
	fresh   bool  // not yet solved for
	inexact bool  // in a part that was too hard to solve exactly
}

// short returns how much of the demand is open.
func (t *tally) short() int64 {
	if t.whole > 0 || t.missing > 0 {
		return 0
	}
	return max(0, t.demand-t.partial)
}

func (t *tally) count(cost int64, before, after int32) {
	switch {
	case cost == 0:
		t.missing += min(before, 1) - min(after, 1)
	case cost >= t.demand:
		t.whole += after - before
	default:
		t.partial += cost * int64(after-before)
	}
}

func newCover(build []int64, most []int32, e *effort) *cover {
	return &cover{
		build: build, most: slices.Clone(most), copies: make([]int32, len(build)),
		uses: make([][]use, len(build)), groups: graph.NewSets(len(build)), effort: e,
	}
}

// add takes on a need, and reports whether any plan could meet it.
func (c *cover) add(n need) (possible bool) {
	t := tally{need: n, missing: int32(len(n.given)), fresh: true}
	enter := func(offer int32, cost int64) {
		c.uses[offer] = append(c.uses[offer], use{int32(len(c.needs)), cost})
		t.count(cost, 0, c.copies[offer])
		c.groups.Join(offer, t.terms[0].offer)
	}
	var supply int64
	for _, term := range n.terms {
		enter(term.offer, term.cost)
		supply = graph.Plus(supply, times(term.cost, c.most[term.offer]))
	}
	for _, offer := range n.given {
		enter(offer, 0)
	}
	c.needs = append(c.needs, t)
	return supply >= n.demand || len(n.given) > 0
}

func (c *cover) set(offer, copies int32) {
	if before := c.copies[offer]; before != copies {
		for _, u := range c.uses[offer] {
			c.needs[u.need].count(u.cost, before, copies)
		}
		c.copies[offer] = copies
		c.effort.spend(len(c.uses[offer]))
	}
}

func (c *cover) load(copies []int32) {
	for offer, count := range copies {
		c.set(int32(offer), count)
	}
}

func (c *cover) cost(copies []int32) (total int64) {
	for offer, count := range copies {
		total += c.build[offer] * int64(count)
	}
	return total
}

// part is a set of needs that shares no offer with the rest.
type part struct{ needs, offers []int32 }

// freshParts returns the parts that have gained a need since the last call.
func (c *cover) freshParts() []part {
	index := map[int32]int{}
	for i := range c.needs {
		if n := &c.needs[i]; n.fresh {
			head := c.groups.Find(n.terms[0].offer)
			if _, listed := index[head]; !listed {
				index[head] = len(index)
			}
			n.fresh = false
		}
	}
	parts := make([]part, len(index))
	for i := range c.needs {
		if at, fresh := index[c.groups.Find(c.needs[i].terms[0].offer)]; fresh {
			parts[at].needs = append(parts[at].needs, int32(i))
		}
	}
	for offer := range int32(len(c.uses)) {
		if len(c.uses[offer]) == 0 || c.most[offer] == 0 {
			continue
		}
		if at, fresh := index[c.groups.Find(offer)]; fresh {
			parts[at].offers = append(parts[at].offers, offer)
		}
	}
	c.effort.spend(2 * len(c.needs))
	return parts
}

func (c *cover) refreshAll() {
	for i := range c.needs {
		c.needs[i].fresh = true
	}
}

// waiveAssumed puts the assumed needs out of force for good.
func (c *cover) waiveAssumed() {
	for i := range c.needs {
		if c.needs[i].assumed {
			c.needs[i].missing++
		}
	}
}

func (c *cover) copiesOf(p part) []int32 {
	copies := make([]int32, len(p.offers))
	for i, offer := range p.offers {
		copies[i] = c.copies[offer]
	}
	return copies
}

func (c *cover) clear(p part) {
	for _, offer := range p.offers {
		c.set(offer, 0)
	}
}

// greedy adds to the plan until a part's needs are met, always the offer that
// covers most for its build cost, and then takes back what it need not have
// added. It can fail only where needs have given offers.
func (c *cover) greedy(p part) (met bool) {
	start := c.copiesOf(p)
	banned := map[int32]int32{}
	defer func() {
		for offer, most := range banned {
			c.most[offer] = most
		}
	}()
	for {
		c.addBest(p)
		open := slices.IndexFunc(p.needs, func(i int32) bool { return c.needs[i].short() > 0 })
		if open < 0 {
			break
		}
		// Nothing that is left helps, so the attack must be kept from arising.
		given := c.needs[p.needs[open]].given
		if len(given) == 0 {
			return false
		}
		offer := slices.MaxFunc(given, c.byBuild)
		banned[offer], c.most[offer] = c.most[offer], 0
		c.set(offer, 0)
	}

	var added []int32
	for i, offer := range p.offers {
		if c.copies[offer] > start[i] {
			added = append(added, int32(i))
		}
	}
	slices.SortFunc(added, func(a, b int32) int { return c.byBuild(p.offers[b], p.offers[a]) })
	for _, i := range added {
		for offer := p.offers[i]; c.copies[offer] > start[i] && c.spare(offer); {
			c.set(offer, c.copies[offer]-1)
		}
	}
	return true
}

func (c *cover) byBuild(a, b int32) int {
	return cmp.Or(cmp.Compare(c.build[a], c.build[b]), cmp.Compare(a, b))
}

// addBest builds until no offer helps. Building only ever lowers the worth of
// other offers, so a stale place in the queue errs on the high side, unless it
// brings a need into force: the next pass sees to those.
func (c *cover) addBest(p part) {
	var best queue[float64]
	for {
		for _, offer := range p.offers {
			if worth := c.worth(offer); worth > 0 {
				best.push(worth, offer)
			}
		}
		if len(best) == 0 {
			return
		}
		for len(best) > 0 {
			was, offer := best.pop()
			worth := c.worth(offer)
			if worth >= was {
				c.set(offer, c.copies[offer]+1)
			}
			if worth > 0 {
				best.push(worth, offer)
			}
		}
	}
}

// worth is how many open needs one more copy covers for each unit of build cost.
func (c *cover) worth(offer int32) (worth float64) {
	if c.copies[offer] >= c.most[offer] {
		return 0
	}
	for _, u := range c.uses[offer] {
		n := &c.needs[u.need]
		worth += float64(min(u.cost, n.short())) / float64(n.demand)
	}
	c.effort.spend(len(c.uses[offer]))
	const free = 1e-30 // stands for zero, so that free offers too are ranked
	return worth / max(float64(c.build[offer]), free)
}

// spare reports whether an offer's needs are met with one copy less.
func (c *cover) spare(offer int32) bool {
	copies := c.copies[offer]
	c.set(offer, copies-1)
	defer c.set(offer, copies)
	return !slices.ContainsFunc(c.uses[offer], func(u use) bool { return c.needs[u.need].short() > 0 })
}
