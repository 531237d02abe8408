package solver

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

// neighbourhood is the local search: it gives back a few links of the best
// attack, and searches briefly for the best use of the money that this frees.
type neighbourhood struct {
	random *rand.Rand // seeded, so that every run takes the same course
	work   int
	// patience is how much work the main search does for each unit spent here.
	// It grows while nothing is found.
	patience int
}

func newNeighbourhood() neighbourhood {
	return neighbourhood{random: rand.New(rand.NewPCG(1, 1)), patience: 1}
}

// improve tries some neighbours of the best attack, if their turn has come.
func (h *hunt) improve(ctx context.Context) {
	const tries, mostPatience = 8, 16
	n := &h.neighbourhood
	for (n.work+tries*len(h.root.edges))*n.patience <= h.search.work && len(h.best.Links) > 1 && !h.over() && ctx.Err() == nil {
		var cores [][]int32
		for try := range tries {
			links := slices.Clone(h.best.Links)
			n.random.Shuffle(len(links), func(i, j int) { links[i], links[j] = links[j], links[i] })
			cores = append(cores, h.trim(links[min(1+try%4, len(links)-1):], Unbounded).Links)
		}
		before := h.best.Increase
		n.work += h.complete(ctx, cores...)
		if n.patience = min(n.patience+1, mostPatience); h.best.Increase > before {
			n.patience = 1
		}
	}
}

// complete searches briefly for the best attacks that hold given links, and
// returns the work that it took.
func (h *hunt) complete(ctx context.Context, cores ...[]int32) int {
	w := &worker{arena: h.arena}
	local := &search{arena: h.arena, room: math.MaxInt, rounds: 2}
	for _, core := range cores {
		p := h.root.clone()
		if p.age = 1; w.removeLinks(p, core) {
			local.open = append(local.open, p)
		}
	}
	if links, _ := local.advance(ctx, h.best.Increase); links != nil {
		h.consider(h.trim(links, Unbounded))
	}
	return local.work + len(cores)*len(h.root.edges)
}
