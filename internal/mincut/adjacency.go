package mincut

import (
	"cmp"
	"slices"

	"stwatch/internal/parallel"
)

// A flow above flowLimit has passed every cut of removable links. An
// unremovable link gets a capacity that such a flow can neither use up nor
// overflow.
const (
	flowLimit           = 5 << 59
	unremovableCapacity = 5 << 60
)

// arc is one direction of a link.
type arc struct {
	weight int64 // the link's level
	head   int32
	half   int32 // twice the link's place, plus one in the direction v to u
}

// adjacency lists the arcs out of each slot, lightest first.
type adjacency struct {
	first []int32
	arcs  []arc
}

func newAdjacency(l *layout) *adjacency {
	a := &adjacency{first: make([]int32, l.slots+2), arcs: make([]arc, 2*len(l.entries))}
	for i := range l.entries {
		a.first[l.entries[i].u+2]++
		a.first[l.entries[i].v+2]++
	}
	accumulate(a.first)
	for place := range l.entries {
		e := &l.entries[place]
		a.arcs[a.first[e.u+1]] = arc{e.level, e.v, int32(2 * place)}
		a.arcs[a.first[e.v+1]] = arc{e.level, e.u, int32(2*place + 1)}
		a.first[e.u+1]++
		a.first[e.v+1]++
	}
	const each = 32
	parallel.Each(blocksFor(l.slots, each), func(part int) {
		for slot := part * each; slot < min(l.slots, (part+1)*each); slot++ {
			sortArcs(a.out(int32(slot)))
		}
	})
	return a
}

func (a *adjacency) out(slot int32) []arc { return a.arcs[a.first[slot]:a.first[slot+1]] }

func sortArcs(arcs []arc) {
	if len(arcs) > shortList {
		slices.SortFunc(arcs, func(a, b arc) int { return cmp.Compare(a.weight, b.weight) })
		return
	}
	for i := 1; i < len(arcs); i++ {
		moved, j := arcs[i], i
		for ; j > 0 && arcs[j-1].weight > moved.weight; j-- {
			arcs[j] = arcs[j-1]
		}
		arcs[j] = moved
	}
}
