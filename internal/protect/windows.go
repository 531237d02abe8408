package protect

import (
	"context"
	"slices"
)

// A window is so many offers, and its exact search takes at most so many steps.
const (
	windowOffers        = 32
	windowSteps  effort = 100_000
)

// refine improves the plan of a part that is too large to solve exactly. Around
// each of some offers it solves a window exactly, with the rest held as it is.
func (c *cover) refine(ctx context.Context, p part, around []int32) {
	most := make(map[int32]int32, len(p.offers))
	for _, offer := range p.offers {
		most[offer], c.most[offer] = c.most[offer], c.copies[offer]
	}
	for _, centre := range around {
		if *c.effort <= 0 || ctx.Err() != nil {
			break
		}
		window := c.window(centre, most)
		for _, offer := range window.offers {
			c.most[offer] = most[offer]
		}
		c.exact(window, true, windowSteps)
		for _, offer := range window.offers {
			c.most[offer] = c.copies[offer]
		}
	}
	for offer, limit := range most {
		c.most[offer] = limit
	}
}

// window gathers the offers nearest to one, through the needs that they share.
func (c *cover) window(centre int32, most map[int32]int32) part {
	w := part{offers: []int32{centre}}
	for i := 0; i < len(w.offers); i++ {
		for _, u := range c.uses[w.offers[i]] {
			w.needs = append(w.needs, u.need)
			for _, t := range c.needs[u.need].terms {
				if len(w.offers) == windowOffers {
					break
				}
				if most[t.offer] > 0 && !slices.Contains(w.offers, t.offer) {
					w.offers = append(w.offers, t.offer)
				}
			}
		}
	}
	slices.Sort(w.needs)
	w.needs = slices.Compact(w.needs)
	c.effort.spend(10 * len(w.needs))
	return w
}
