package mincut

import (
	"cmp"
	"encoding/binary"
	"slices"

	"stwatch/internal/graph"
	"stwatch/internal/parallel"
)

// blockSlots is how many slots share a block of rows.
const blockSlots = 256

// shortList is the length up to which sorting by insertion is quickest.
const shortList = 24

// key is a link in terms of slots. Links with equal keys have equal rows.
type key struct {
	u, v         int32 // u has the smaller name
	weight, cost int64
	// level is the least weight at which the link lies on a cycle: its own, or
	// its replacement's, or Infinite for a bridge. Below that it is on no path
	// around another link, so searches take this for its weight and are spared
	// every dead end.
	level int64
}

func (k key) compare(other key) int {
	switch {
	case k.u != other.u:
		return cmp.Compare(k.u, other.u)
	case k.v != other.v:
		return cmp.Compare(k.v, other.v)
	case k.weight != other.weight:
		return cmp.Compare(k.weight, other.weight)
	}
	return cmp.Or(cmp.Compare(k.cost, other.cost), cmp.Compare(k.level, other.level))
}

// entry is a link at its place in the table.
type entry struct {
	key
	link   int32
	inTree bool
}

// layout gives each node a slot, which it keeps across edits, and sorts the
// links by key. Neighbours get nearby slots, so a search stays in the cache, a
// set of nodes is a few runs of slots, and an edit rewrites few blocks.
type layout struct {
	slotOf  []int32 // by node
	slots   int
	entries []entry
	first   []int32 // by slot: its first entry
	placeOf []int32 // by link: its entry
}

func newLayout(g *graph.Graph, tree *graph.Tree, slotOf []int32, slots int) layout {
	go tree.Replacements() // while the links find their places
	l := layout{
		slotOf: slotOf, slots: slots,
		entries: make([]entry, len(g.Links)),
		first:   make([]int32, slots+2),
		placeOf: make([]int32, len(g.Links)),
	}
	leaders := l.placeOf // free until the entries are sorted
	// The first bytes of the names mostly decide, and lie close together.
	type end struct {
		initials uint64
		slot     int32
	}
	ends := make([]end, len(g.Nodes))
	for node, name := range g.Nodes {
		var initials [8]byte
		copy(initials[:], name)
		ends[node] = end{binary.BigEndian.Uint64(initials[:]), slotOf[node]}
	}
	for i := range g.Links {
		link := &g.Links[i]
		from, to := ends[link.From], ends[link.To]
		if leaders[i] = from.slot; to.initials < from.initials || to.initials == from.initials && g.Nodes[link.To] < g.Nodes[link.From] {
			leaders[i] = to.slot
		}
	}
	for _, u := range leaders {
		l.first[u+2]++
	}
	accumulate(l.first)
	for i, u := range leaders {
		link := &g.Links[i]
		v := slotOf[link.From] ^ slotOf[link.To] ^ u
		l.entries[l.first[u+1]] = entry{key{u, v, link.Weight, link.Cost, link.Weight}, int32(i), false}
		l.first[u+1]++
	}
	replacements := tree.Replacements()
	parallel.Each(l.blocks(), func(block int) {
		start, end := l.span(block)
		for place := start; place < end; place++ {
			e := &l.entries[place]
			if replacement := replacements[e.link]; replacement >= 0 {
				e.level, e.inTree = g.Links[replacement].Weight, true
			} else if replacement == graph.Bridge {
				e.level, e.inTree = Infinite, true
			}
		}
		for slot := block * blockSlots; slot < min(slots, (block+1)*blockSlots); slot++ {
			sortEntries(l.entries[l.first[slot]:l.first[slot+1]])
		}
		for place := start; place < end; place++ {
			l.placeOf[l.entries[place].link] = int32(place)
		}
	})
	return l
}

// sortEntries sorts the entries of one slot, which are mostly few.
func sortEntries(entries []entry) {
	if len(entries) > shortList {
		slices.SortFunc(entries, func(a, b entry) int { return a.compare(b.key) })
		return
	}
	for i := 1; i < len(entries); i++ {
		for j := i; j > 0 && entries[j-1].v >= entries[j].v && entries[j-1].compare(entries[j].key) > 0; j-- {
			entries[j-1], entries[j] = entries[j], entries[j-1]
		}
	}
}

func (l *layout) blocks() int { return blocksFor(l.slots, blockSlots) }

func blocksFor(items, each int) int { return (items + each - 1) / each }

// span returns the places of a block's entries.
func (l *layout) span(block int) (start, end int) {
	return int(l.first[block*blockSlots]), int(l.first[min(l.slots, (block+1)*blockSlots)])
}

// accumulate turns counts into running totals.
func accumulate(counts []int32) {
	for i := 1; i < len(counts); i++ {
		counts[i] += counts[i-1]
	}
}

const noSlot = -1

// fillSlots numbers the nodes that have no slot, from next on, in small
// breadth-first patches that each begin at the edge of an earlier one. It
// returns those nodes in their new order.
func fillSlots(g *graph.Graph, slotOf []int32, next int32) []int32 {
	const patch = 128
	first, neighbours := unslottedNeighbours(g, slotOf)
	var numbered, seeds []int32
	number := func(node int32) {
		slotOf[node] = next + int32(len(numbered))
		numbered = append(numbered, node)
	}
	for root := range slotOf {
		for seeds = append(seeds, int32(root)); len(seeds) > 0; {
			seed := seeds[len(seeds)-1]
			if seeds = seeds[:len(seeds)-1]; slotOf[seed] != noSlot {
				continue
			}
			start := len(numbered)
			number(seed)
			for at := start; at < len(numbered); at++ {
				node := numbered[at]
				for _, other := range neighbours[first[node]:first[node+1]] {
					switch {
					case slotOf[other] != noSlot:
					case len(numbered)-start < patch:
						number(other)
					default:
						seeds = append(seeds, other)
					}
				}
			}
		}
	}
	return numbered
}

func unslottedNeighbours(g *graph.Graph, slotOf []int32) (first, neighbours []int32) {
	first = make([]int32, len(slotOf)+2)
	for _, link := range g.Links {
		if slotOf[link.From] == noSlot && slotOf[link.To] == noSlot {
			first[link.From+2]++
			first[link.To+2]++
		}
	}
	accumulate(first)
	neighbours = make([]int32, first[len(first)-1])
	for _, link := range g.Links {
		if slotOf[link.From] == noSlot && slotOf[link.To] == noSlot {
			neighbours[first[link.From+1]] = link.To
			neighbours[first[link.To+1]] = link.From
			first[link.From+1]++
			first[link.To+1]++
		}
	}
	return first, neighbours
}
