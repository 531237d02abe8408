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
// cuts included, unless a link no heavier than its top
//
//   - is gone, and had both ends in the footprint, or
//   - is new, and has an end in the footprint.
//
// A changed link is one gone and one new.

// edit is one end of a link that is gone or new.
type edit struct {
	slot, other int32 // other is noSlot for a new link
	weight      int64
}

// inherit takes over the rows of base that still hold.
func (t *Table) inherit(base *Snapshot) {
	byBlock := make([][]edit, t.blocks())
	parallel.Each(t.blocks(), func(block int) {
		var old []byte
		if block < len(base.rows) {
			old = base.rows[block]
		}
		if byBlock[block] = t.match(block, old); len(byBlock[block]) == 0 {
			t.encoded[block] = old
		}
	})
	edits := newEditIndex(slices.Concat(byBlock...), t.slots)
	if len(edits.edits) == 0 {
		return
	}
	parallel.Each(t.blocks(), func(block int) {
		start, end := t.span(block)
		var runs []run
		for place := start; place < end; place++ {
			if t.rows[place] == nil {
				continue
			}
			top, footprint, _ := t.rows[place].certificate()
			if top < edits.lightest {
				continue
			}
			runs = runs[:0]
			for r := range footprint.runs(t.entries[place].u) {
				runs = append(runs, r)
			}
			if edits.affect(runs, top) {
				t.rows[place], t.encoded[block] = nil, nil
			}
		}
	})
}

// match hands each row of an old block to the link with the same key, and
// returns the edits that the keys left over amount to.
func (t *Table) match(block int, old []byte) (edits []edit) {
	place, end := t.span(block)
	addNew := func() {
		e := &t.entries[place]
		edits = append(edits, edit{e.u, noSlot, e.weight}, edit{e.v, noSlot, e.weight})
		place++
	}
	for k, r := range blockEntries(old, block) {
		for place < end && t.entries[place].key != k && t.entries[place].compare(k) < 0 {
			addNew()
		}
		if place < end && t.entries[place].key == k {
			t.rows[place] = r
			place++
		} else {
			edits = append(edits, edit{k.u, k.v, k.weight})
		}
	}
	for place < end {
		addNew()
	}
	return edits
}

// editIndex finds the edits in a run of slots at once.
type editIndex struct {
	edits    []edit
	first    []int32 // by slot
	lightest int64
}

func newEditIndex(edits []edit, slots int) editIndex {
	slices.SortFunc(edits, func(a, b edit) int { return cmp.Compare(a.slot, b.slot) })
	index := editIndex{edits: edits, first: make([]int32, slots+1), lightest: Infinite}
	for _, e := range edits {
		index.first[e.slot+1]++
		index.lightest = min(index.lightest, e.weight)
	}
	accumulate(index.first)
	return index
}

func (x *editIndex) affect(footprint []run, top int64) bool {
	for _, r := range footprint {
		for _, e := range x.edits[x.first[r.start]:x.first[r.end]] {
			if e.weight <= top && (e.other == noSlot || within(footprint, e.other)) {
				return true
			}
		}
	}
	return false
}

func within(runs []run, slot int32) bool {
	i := sort.Search(len(runs), func(i int) bool { return runs[i].end > slot })
	return i < len(runs) && runs[i].start <= slot
}
