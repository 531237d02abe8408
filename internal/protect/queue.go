package protect

import "cmp"

// queue hands out the item with the highest priority, and the lowest item on a
// tie. Unlike container/heap it allocates nothing for an entry.
type queue[P cmp.Ordered] []entry[P]

type entry[P cmp.Ordered] struct {
	priority P
	item     int32
}

func (e entry[P]) precedes(other entry[P]) bool {
	return e.priority > other.priority || e.priority == other.priority && e.item < other.item
}

func (q *queue[P]) push(priority P, item int32) {
	e := entry[P]{priority, item}
	*q = append(*q, e)
	entries, at := *q, len(*q)-1
	for ; at > 0 && e.precedes(entries[(at-1)/2]); at = (at - 1) / 2 {
		entries[at] = entries[(at-1)/2]
	}
	entries[at] = e
}

func (q *queue[P]) pop() (priority P, item int32) {
	entries, size := *q, len(*q)-1
	first, last, at := entries[0], entries[size], 0
	for child := 1; child < size; child = 2*at + 1 {
		if child+1 < size && entries[child+1].precedes(entries[child]) {
			child++
		}
		if !entries[child].precedes(last) {
			break
		}
		entries[at], at = entries[child], child
	}
	entries[at], *q = last, entries[:size]
	return first.priority, first.item
}
