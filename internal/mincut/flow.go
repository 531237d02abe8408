package mincut

import "math"

// One flow gives a whole row. The level is the weight of the heaviest link in
// use. Each search for an augmenting path grows a side from either end of the
// link, always the side with fewer nodes. When that side has no way out at the
// level, it is a cheapest cut, and the level jumps to its lightest way out. The
// last jump before the sides meet is a step.
//
// Of all the cheapest cuts, the step holds the one with the fewest nodes around
// u or around v, and u's on a tie. That depends on the graph alone: not on the
// flow, the slots or the horizon.

// side is the part of a search that grows from one end.
type side struct {
	nodes   []int32
	scanned int   // nodes before this one have no unread arc at the level
	cursor  int32 // the next arc of nodes[scanned], or -1 before its first
	waiting exits
	stamp   uint32
	against int32 // 1 on v's side, where flow runs against the arcs
}

// visit says which side last reached a slot, and how.
type visit struct {
	stamp  uint32
	parent int32
	half   int32 // the direction of the flow between it and its parent
}

// flow is one goroutine's working space.
type flow struct {
	*adjacency
	entries  []entry
	residual []int64 // by half
	used     []int32 // halves whose residual has changed
	visits   []visit
	sides    [2]side
	level    int64

	meeting struct {
		ends [2]int32
		half int32
	}
	dry struct{ side, size int } // the last jump; size 0 if there was none
	row rowBuilder
}

func newFlow(l *layout, a *adjacency) *flow {
	f := &flow{
		adjacency: a, entries: l.entries,
		residual: make([]int64, 2*len(l.entries)),
		visits:   make([]visit, l.slots),
		row:      newRowBuilder(l.slots),
	}
	for place := range l.entries {
		f.restore(int32(place))
	}
	f.sides[1].against = 1
	return f
}

func (f *flow) restore(place int32) {
	capacity := min(f.entries[place].cost, unremovableCapacity)
	f.residual[2*place], f.residual[2*place+1] = capacity, capacity
}

// computeRow returns the row of the link at a place, with every step that costs
// at most horizon.
func (f *flow) computeRow(place int32, horizon int64) row {
	e := &f.entries[place]
	f.row.reset(e.key)
	f.level = e.weight
	value := e.cost
	f.residual[2*place] = 0
	f.used = append(f.used[:0], 2*place)
	for value <= horizon && value != Infinite {
		met := f.search(e.u, e.v)
		if f.dry.size > 0 {
			cut, other := f.sides[f.dry.side].nodes, f.sides[1-f.dry.side].nodes
			f.row.addStep(Step{value, f.level}, cut[:f.dry.size])
			// So many nodes of the other side show that it is not the smaller.
			f.row.depend(other[:f.dry.size+f.dry.side]...)
		}
		if met {
			value = f.augment(value)
		} else {
			value = Infinite
		}
	}
	for _, half := range f.used {
		f.restore(half >> 1)
	}
	return f.row.finish(value, f.level)
}

// search looks for an augmenting path, raising the level as little as it can.
func (f *flow) search(u, v int32) (met bool) {
	if f.sides[1].stamp > math.MaxUint32-2 {
		clear(f.visits)
		f.sides[1].stamp = 0
	}
	for i, root := range [2]int32{u, v} {
		s := &f.sides[i]
		s.stamp = f.sides[1-i].stamp + 1
		s.nodes, s.scanned, s.cursor = append(s.nodes[:0], root), 0, -1
		s.waiting.reset()
		f.visits[root] = visit{stamp: s.stamp, parent: -1}
	}
	f.dry.size = 0
	for {
		turn := 0
		if len(f.sides[1].nodes) < len(f.sides[0].nodes) {
			turn = 1
		}
		s := &f.sides[turn]
		if s.scanned < len(s.nodes) {
			if f.scan(s, len(f.sides[1-turn].nodes)+2) {
				return true
			}
			continue
		}
		way, found := f.lightestExit(s)
		if !found || way.weight > f.level {
			f.dry.side, f.dry.size = turn, len(s.nodes)
			if f.level = way.weight; !found {
				return false
			}
		}
		if f.cross(s, way.tail, &f.arcs[way.arc]) {
			return true
		}
	}
}

// scan reads a side's arcs at the level until the side has enough nodes, has no
// arcs left, or meets the other side.
func (f *flow) scan(s *side, enough int) (met bool) {
	for ; s.scanned < len(s.nodes); s.scanned, s.cursor = s.scanned+1, -1 {
		tail := s.nodes[s.scanned]
		at, end := max(s.cursor, f.first[tail]), f.first[tail+1]
		for ; at < end; at++ {
			a := &f.arcs[at]
			if f.visits[a.head].stamp == s.stamp {
				continue
			}
			if a.weight > f.level {
				s.waiting.add(exit{a.weight, at, tail})
				break
			}
			if f.residual[a.half^s.against] == 0 {
				continue
			}
			if f.cross(s, tail, a) {
				return true
			}
			if len(s.nodes) >= enough {
				s.cursor = at + 1
				return false
			}
		}
	}
	return false
}

// lightestExit takes the lightest unread arc that leaves a side and has room.
func (f *flow) lightestExit(s *side) (way exit, found bool) {
	for !s.waiting.empty() {
		if way = s.waiting.lightest(); way.weight == Infinite {
			break
		}
		next, end := way.arc+1, f.first[way.tail+1]
		for next < end && f.visits[f.arcs[next].head].stamp == s.stamp {
			next++
		}
		if next < end {
			s.waiting.replaceLightest(exit{f.arcs[next].weight, next, way.tail})
		} else {
			s.waiting.dropLightest()
		}
		if a := &f.arcs[way.arc]; f.visits[a.head].stamp != s.stamp && f.residual[a.half^s.against] > 0 {
			return way, true
		}
	}
	return exit{weight: Infinite}, false
}

// cross follows an arc out of a side.
func (f *flow) cross(s *side, tail int32, a *arc) (met bool) {
	if f.visits[a.head].stamp == f.sides[1-s.against].stamp {
		f.meeting.ends, f.meeting.half = [2]int32{tail, a.head}, a.half^s.against
		return true
	}
	f.visits[a.head] = visit{s.stamp, tail, a.half ^ s.against}
	s.nodes = append(s.nodes, a.head)
	return false
}

// augment fills the path through the meeting and returns the flow's new value.
func (f *flow) augment(value int64) int64 {
	start := len(f.used)
	f.used = append(f.used, f.meeting.half)
	for _, slot := range f.meeting.ends {
		for f.row.depend(slot); f.visits[slot].parent >= 0; f.row.depend(slot) {
			f.used = append(f.used, f.visits[slot].half)
			slot = f.visits[slot].parent
		}
	}
	room := int64(Infinite)
	for _, half := range f.used[start:] {
		room = min(room, f.residual[half])
	}
	if room > flowLimit-value {
		return Infinite
	}
	for _, half := range f.used[start:] {
		f.residual[half] -= room
		f.residual[half^1] += room
	}
	return value + room
}
