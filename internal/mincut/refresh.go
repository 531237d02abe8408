package mincut

import (
	"cmp"
	"slices"
	"sort"

	"stwatch/internal/parallel"
)

// A row rests on its flow's paths, on the small side of each cut, and on enough
// of the other side to show that it is not smaller. Those slots are its
// footprint, and none of it uses a link above its top. So a row still holds,
// cuts included, unless a link
//
//   - is gone, had a level up to the top, and had both ends in the footprint, or
//   - is new, and crosses one of the cuts below its threshold.
//
// A changed link is one gone and one new. If it has only become stronger, with
// no higher level and no lower cost, it still carries what it did and is just new.

// edit is a link that is gone or new, seen from one of its ends.
type edit struct {
	slot, other int32
	level       int64
	gone        bool
}

// inherit takes over the rows of base that still hold.
func (t *Table) inherit(base *Snapshot) {
	byBlock := make([][]edit, t.blocks())
	parallel.Each(t.blocks(), func(block int) {
		var old []byte
		if block < len(base.rows) {
			old = base.rows[block]
		}
		gone, added := t.match(block, old)
		if byBlock[block] = editsOf(gone, added); len(gone)+len(added) == 0 {
			t.encoded[block] = old
		}
	})
	edits := newEditIndex(slices.Concat(byBlock...), t.slots)
	if len(edits.edits) == 0 {
		return
	}
	parallel.Each(t.blocks(), func(block int) {
		start, end := t.span(block)
		check := rowCheck{editIndex: &edits}
		for place := start; place < end; place++ {
			if t.rows[place] != nil && !check.holds(t.rows[place], t.entries[place].key) {
				t.rows[place], t.encoded[block] = nil, nil
			}
		}
	})
}

// match hands each row of an old block to the link with the same key, and
// returns the keys that are left over.
func (t *Table) match(block int, old []byte) (gone, added []key) {
	place, end := t.span(block)
	for k, r := range blockEntries(old, block) {
		for ; place < end && t.entries[place].key != k && t.entries[place].compare(k) < 0; place++ {
			added = append(added, t.entries[place].key)
		}
		if place < end && t.entries[place].key == k {
			t.rows[place] = r
			place++
		} else {
			gone = append(gone, k)
		}
	}
	for ; place < end; place++ {
		added = append(added, t.entries[place].key)
	}
	return gone, added
}

// editsOf pairs off sorted keys with the same ends, to spot the changed links.
func editsOf(gone, added []key) (edits []edit) {
	next := 0
	for _, k := range gone {
		for next < len(added) && (added[next].u < k.u || added[next].u == k.u && added[next].v < k.v) {
			next++
		}
		if next < len(added) && added[next].u == k.u && added[next].v == k.v {
			now := &added[next]
			if next++; now.level <= k.level && now.cost >= k.cost {
				if now.level == k.level && now.cost == k.cost {
					now.level = Infinite // other rows cannot tell the difference
				}
				continue
			}
		}
		if k.level != Infinite {
			edits = append(edits, edit{k.u, k.v, k.level, true})
		}
	}
	for _, k := range added {
		if k.level != Infinite {
			edits = append(edits, edit{k.u, k.v, k.level, false}, edit{k.v, k.u, k.level, false})
		}
	}
	return edits
}

// editIndex finds the edits in a run of slots at once.
type editIndex struct {
	edits  []edit
	first  []int32 // by slot
	lowest int64
}

func newEditIndex(edits []edit, slots int) editIndex {
	slices.SortFunc(edits, func(a, b edit) int { return cmp.Compare(a.slot, b.slot) })
	index := editIndex{edits: edits, first: make([]int32, slots+1), lowest: Infinite}
	for _, e := range edits {
		index.first[e.slot+1]++
		index.lowest = min(index.lowest, e.level)
	}
	accumulate(index.first)
	return index
}

func (x *editIndex) at(r run) []edit { return x.edits[x.first[r.start]:x.first[r.end]] }

// rowCheck is one goroutine's working space for testing rows against edits.
type rowCheck struct {
	*editIndex
	runs  []run
	steps []Step
}

func (c *rowCheck) holds(r row, k key) bool {
	top, footprint, sides := r.certificate()
	if top < c.lowest || !c.touched(footprint, k.u) {
		return true
	}
	if c.upset(footprint, k.u, func(e edit) bool { return e.gone && e.level <= top && within(c.runs, e.other) }) {
		return false
	}
	c.steps = r.appendSteps(c.steps[:0], k.weight, Infinite)
	for _, step := range c.steps {
		if c.upset(sides.part(), k.u, func(e edit) bool { return !e.gone && e.level < step.Threshold && !within(c.runs, e.other) }) {
			return false
		}
	}
	return true
}

func (c *rowCheck) touched(slots slotSet, origin int32) bool {
	for r := range slots.runs(origin) {
		if c.first[r.start] != c.first[r.end] {
			return true
		}
		if int(c.first[r.end]) == len(c.edits) {
			break
		}
	}
	return false
}

// upset reports whether an edit at one of the slots matters. It decodes the slots
// into c.runs for matters to see.
func (c *rowCheck) upset(slots slotSet, origin int32, matters func(edit) bool) bool {
	c.runs = slices.AppendSeq(c.runs[:0], slots.runs(origin))
	return slices.ContainsFunc(c.runs, func(r run) bool { return slices.ContainsFunc(c.at(r), matters) })
}

func within(runs []run, slot int32) bool {
	i := sort.Search(len(runs), func(i int) bool { return runs[i].end > slot })
	return i < len(runs) && runs[i].start <= slot
}
