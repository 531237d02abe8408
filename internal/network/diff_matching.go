package network

const unmatched = -1

// matching pairs the items of an earlier list with those of a later one.
type matching struct {
	partner        []int32 // for each later item, the earlier one or unmatched
	removed, added []int   // the items without a partner, ascending
}

// newMatching pairs the items that are the same and in the same order, stepping
// over short insertions and deletions. After most edits that is nearly all of
// them, and nothing has been hashed.
func newMatching(before, after int, same func(b, a int) bool) *matching {
	const lookahead = 32 // and how many misses in a row show that the order is another
	m := &matching{partner: make([]int32, after)}
	for ; min(before, after) > 0 && same(before-1, after-1); before, after = before-1, after-1 {
		m.partner[after-1] = int32(before - 1)
	}
	b, a := 0, 0
	skipTo := func(nextB, nextA int) {
		for ; b < nextB; b++ {
			m.removed = append(m.removed, b)
		}
		for ; a < nextA; a++ {
			m.partner[a], m.added = unmatched, append(m.added, a)
		}
	}
	for misses := 0; b < before && a < after && misses < lookahead; {
		if same(b, a) {
			m.partner[a], b, a, misses = int32(b), b+1, a+1, 0
			continue
		}
		misses++
		nextB, nextA := b+1, a+1
		for gap := lookahead; gap > 0; gap-- {
			if b+gap < before && same(b+gap, a) {
				nextB, nextA = b+gap, a
			} else if a+gap < after && same(b, a+gap) {
				nextB, nextA = b, a+gap
			}
		}
		skipTo(nextB, nextA)
	}
	skipTo(before, after)
	return m
}

// pair matches the items left over that have equal keys, first with first.
func pair[K comparable](m *matching, earlier, later func(int) (key K, ok bool)) {
	if len(m.removed) == 0 || len(m.added) == 0 {
		return
	}
	// Queues of positions in m.removed, counted from 1 so that 0 ends a queue.
	first := map[K]int{}
	next := make([]int, len(m.removed)+1)
	for at := len(m.removed); at > 0; at-- {
		if key, ok := earlier(m.removed[at-1]); ok {
			next[at], first[key] = first[key], at
		}
	}
	var added, removed []int
	for _, a := range m.added {
		key, ok := later(a)
		at := first[key]
		if !ok || at == 0 {
			added = append(added, a)
			continue
		}
		first[key] = next[at]
		m.partner[a], m.removed[at-1] = int32(m.removed[at-1]), unmatched
	}
	for _, b := range m.removed {
		if b != unmatched {
			removed = append(removed, b)
		}
	}
	m.added, m.removed = added, removed
}
