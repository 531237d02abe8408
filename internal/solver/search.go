package solver

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"stwatch/internal/parallel"
)

// search is a branch and bound that goes in rounds. Each round takes some open
// problems and explores every one for a set amount of work, on all cores. They
// learn of each other's attacks only between rounds, so the course of a search
// depends on neither the clock nor the number of cores.
type search struct {
	*arena
	open []*problem
	// room is how many edges the open problems may hold before the search goes
	// depth first, which adds few more.
	room    int
	rounds  int
	work    int
	workers sync.Pool
}

const (
	searchRoom = 2 << 20
	roundSize  = 64
	// Work is counted in edges handled. Rounds start short, so that good attacks
	// spread early, and grow to a few milliseconds for each problem.
	firstWork, mostWork = 4 << 10, 128 << 10
)

func newSearch(a *arena, root *problem, room int) *search {
	return &search{arena: a, open: []*problem{root}, room: room}
}

// advance runs one round, and returns the best attack that it found above floor.
func (s *search) advance(ctx context.Context, floor int64) (links []int32, increase int64) {
	taken := s.take()
	outcomes := make([]outcome, len(taken))
	work := min(firstWork<<min(s.rounds/2, 16), mostWork)
	parallel.Each(len(taken), func(i int) {
		w, _ := s.workers.Get().(*worker)
		if w == nil {
			w = &worker{arena: s.arena}
		}
		outcomes[i] = w.explore(ctx, taken[i], floor, work)
		s.workers.Put(w)
	})
	s.rounds++
	increase = floor
	for _, o := range outcomes {
		s.open, s.work = append(s.open, o.open...), s.work+o.work
		if o.increase > increase {
			links, increase = o.links, o.increase
		}
	}
	return links, increase
}

// bound drops the problems that hold nothing above floor, and returns an
// increase that no attack exceeds.
func (s *search) bound(floor int64) int64 {
	s.open = slices.DeleteFunc(s.open, func(p *problem) bool { return p.bound <= floor })
	for _, p := range s.open {
		floor = max(floor, p.bound)
	}
	return floor
}

// take removes a round's problems from the open ones: those of highest bound,
// which narrows the gap, or the newest when room is short.
func (s *search) take() []*problem {
	const overhead = 8
	size := 0
	for _, p := range s.open {
		size += cap(p.edges) + overhead
	}
	if size <= s.room {
		slices.SortStableFunc(s.open, func(a, b *problem) int { return cmp.Compare(a.bound, b.bound) })
	}
	rest := len(s.open)
	// Every problem taken may open more, so fewer are taken where they are large.
	for load := 0; rest > 0 && len(s.open)-rest < roundSize && load <= s.room/32; rest-- {
		load += len(s.open[rest-1].edges)
	}
	taken := slices.Clone(s.open[rest:])
	clear(s.open[rest:])
	s.open = s.open[:rest]
	return taken
}
