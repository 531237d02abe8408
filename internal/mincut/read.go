package mincut

import (
	"iter"
	"slices"
)

// Steps returns the steps of a link's row that cost at most horizon, to which
// the row must have been extended. They rise strictly in cost and threshold.
func (t *Table) Steps(link int32, horizon int64) []Step { return t.AppendSteps(nil, link, horizon) }

// AppendSteps appends what Steps returns.
func (t *Table) AppendSteps(steps []Step, link int32, horizon int64) []Step {
	place := t.placeOf[link]
	return t.rows[place].appendSteps(steps, t.entries[place].weight, horizon)
}

// Owner is the link of a row. Its weight comes along, because looking that up in
// the graph would cost more than reading the row.
type Owner struct {
	Link   int32
	Weight int64
}

// Rows yields every link that has a step within horizon, with those steps, in no
// fixed order and in parts that may be read together. The steps are valid only
// until the next link of their part.
func (t *Table) Rows(horizon int64) []iter.Seq2[Owner, []Step] { return t.parts(horizon, false) }

// TreeRows is Rows for the tree's links only.
func (t *Table) TreeRows(horizon int64) []iter.Seq2[Owner, []Step] { return t.parts(horizon, true) }

func (t *Table) parts(horizon int64, treeOnly bool) (parts []iter.Seq2[Owner, []Step]) {
	const each = 16 << 10
	for start := 0; start < len(t.rows); start += each {
		parts = append(parts, t.rowsAt(start, min(start+each, len(t.rows)), horizon, treeOnly))
	}
	return parts
}

func (t *Table) rowsAt(start, end int, horizon int64, treeOnly bool) iter.Seq2[Owner, []Step] {
	return func(yield func(Owner, []Step) bool) {
		var steps []Step
		for place := start; place < end; place++ {
			e := &t.entries[place]
			if e.cost > horizon || treeOnly && !e.inTree {
				continue
			}
			if steps = t.rows[place].appendSteps(steps[:0], e.weight, horizon); len(steps) > 0 && !yield(Owner{e.link, e.weight}, steps) {
				return
			}
		}
	}
}

// Cut returns the links, ascending, of a step of a link's row, counted from 0.
func (t *Table) Cut(link int32, step int) []int32 {
	place := t.placeOf[link]
	threshold := t.Steps(link, Infinite)[step].Threshold
	side := slices.Collect(t.rows[place].side(step).runs(t.entries[place].u))
	a := t.adjacency()
	links := []int32{link}
	for _, r := range side {
		for slot := r.start; slot < r.end; slot++ {
			for _, out := range a.out(slot) {
				if out.weight >= threshold {
					break
				}
				if (out.head < r.start || out.head >= r.end) && !within(side, out.head) {
					links = append(links, t.entries[out.half>>1].link)
				}
			}
		}
	}
	slices.Sort(links)
	return slices.Compact(links)
}
