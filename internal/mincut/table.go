package mincut

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"stwatch/internal/graph"
	"stwatch/internal/parallel"
)

// Table is the partial-cut table of a graph. Its rows are computed on demand,
// each as far as some cost, the horizon. Extend and Snapshot need the table to
// themselves; the other methods may run together.
type Table struct {
	// OnProgress, if set, hears from Extend how many of its rows are done, from
	// one goroutine at a time.
	OnProgress func(done, total int)

	graph *graph.Graph
	layout
	names     *slotNames
	adjacency func() *adjacency

	rows       []row    // by place
	encoded    [][]byte // by block; nil where rows have changed
	fresh      []bool   // by place: computed by this table
	recomputed int
	horizon    int64 // every row covers this; -1 at first
}

// NewTable returns the table of g with those rows of base that the differences
// between their graphs cannot affect. Base may be nil, and may come from any
// graph. It computes no row.
func NewTable(g *graph.Graph, base *Snapshot) *Table { return TableOf(g, graph.NewTree(g), base) }

// TableOf is NewTable for a graph whose tree is at hand.
func TableOf(g *graph.Graph, tree *graph.Tree, base *Snapshot) *Table {
	t := &Table{graph: g, rows: make([]row, len(g.Links)), fresh: make([]bool, len(g.Links)), horizon: -1}
	var slotOf []int32
	if base != nil {
		t.names, slotOf = base.names.extendedTo(g)
	}
	if t.names == nil {
		base = nil
		t.names, slotOf = new(slotNames).extendedTo(g)
	}
	t.layout = newLayout(g, tree, slotOf, len(t.names.bySlot))
	t.adjacency = sync.OnceValue(func() *adjacency { return newAdjacency(&t.layout) })
	t.encoded = make([][]byte, t.blocks())
	if base != nil {
		t.inherit(base.rescaled(g.WeightDigits, g.CostDigits))
	}
	return t
}

// Graph returns the table's graph.
func (t *Table) Graph() *graph.Graph { return t.graph }

// Recomputed counts the rows that Extend has had to compute.
func (t *Table) Recomputed() int { return t.recomputed }

// Extend computes, on all cores, the rows that lack a step of cost horizon or
// less. If ctx ends first it returns its error, and keeps the finished rows.
func (t *Table) Extend(ctx context.Context, horizon int64) error {
	if horizon <= t.horizon {
		return nil
	}
	var missing []int32
	for place, r := range t.rows {
		if !r.covers(horizon) {
			missing = append(missing, int32(place))
		}
	}
	err := t.compute(ctx, missing, horizon)
	if err == nil {
		t.horizon = horizon
	}
	return err
}

// ExtendRows is Extend for the rows of some links only.
func (t *Table) ExtendRows(ctx context.Context, links []int32, horizon int64) error {
	if horizon <= t.horizon {
		return nil
	}
	// In the order of their places, rows lie side by side in memory.
	wanted := make([]bool, len(t.rows))
	for _, link := range links {
		wanted[t.placeOf[link]] = true
	}
	var missing []int32
	for place, r := range t.rows {
		if wanted[place] && !r.covers(horizon) {
			missing = append(missing, int32(place))
		}
	}
	return t.compute(ctx, missing, horizon)
}

func (t *Table) compute(ctx context.Context, places []int32, horizon int64) error {
	t.eachWithFlow(ctx, places, func(f *flow, place int32) { t.rows[place] = f.computeRow(place, horizon) })
	var err error
	for _, place := range places {
		if !t.rows[place].covers(horizon) {
			err = ctx.Err()
			continue
		}
		t.encoded[t.entries[place].u/blockSlots] = nil
		if !t.fresh[place] {
			t.fresh[place] = true
			t.recomputed++
		}
	}
	return err
}

// eachWithFlow works through places on all cores, until ctx ends.
func (t *Table) eachWithFlow(ctx context.Context, places []int32, work func(f *flow, place int32)) {
	batch := min(max(len(places)/256, 16), 256)
	batches := blocksFor(len(places), batch)
	var next, done atomic.Int64
	var reporting sync.Mutex
	parallel.Workers(batches, func() {
		f := newFlow(&t.layout, t.adjacency())
		for i := int(next.Add(1)) - 1; i < batches && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
			part := places[i*batch : min(len(places), (i+1)*batch)]
			for _, place := range part {
				work(f, place)
			}
			done.Add(int64(len(part)))
			if t.OnProgress != nil {
				reporting.Lock()
				t.OnProgress(int(done.Load()), len(places))
				reporting.Unlock()
			}
		}
	})
}

// Verify computes every known row again and returns the links, ascending, whose
// rows differ.
func (t *Table) Verify(ctx context.Context) (wrong []int32, err error) {
	var known []int32
	for place, r := range t.rows {
		if r != nil {
			known = append(known, int32(place))
		}
	}
	var found sync.Mutex
	t.eachWithFlow(ctx, known, func(f *flow, place int32) {
		stored, e := t.rows[place], &t.entries[place]
		horizon := (&reader{data: stored}).amount() - 1
		again := f.computeRow(place, horizon)
		_, _, storedSides := stored.certificate()
		_, _, sides := again.certificate()
		if !slices.Equal(stored.appendSteps(nil, e.weight, Infinite), again.appendSteps(nil, e.weight, Infinite)) ||
			!slices.Equal(storedSides.data, sides.data) {
			found.Lock()
			defer found.Unlock()
			wrong = append(wrong, e.link)
		}
	})
	slices.Sort(wrong)
	return wrong, ctx.Err()
}
