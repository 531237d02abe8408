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
	scanned int // nodes before this one have no unread arc at the level
	cursor  int // the next of nodes[scanned]'s arcs
	listed  int // nodes before this one have their exits waiting
	waiting exits
	stamp   uint32
	against int32 // 1 on v's side, where flow runs against the arcs
}

// visit says which side last reached a slot, and how.
type visit struct {
	stamp  uint32
	parent int32
	half   int32 // the direction of the flow between it and its parent
	// carries says that the flow passes here. Elsewhere every arc has room.
	carries bool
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
	e := &f.entries[place]
	capacity := min(e.cost, unremovableCapacity)
	f.residual[2*place], f.residual[2*place+1] = capacity, capacity
	f.visits[e.u].carries, f.visits[e.v].carries = false, false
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
		for slot := range f.visits {
			f.visits[slot].stamp = 0
		}
		f.sides[1].stamp = 0
	}
	for i, root := range [2]int32{u, v} {
		s := &f.sides[i]
		s.stamp = f.sides[1-i].stamp + 1
		s.nodes, s.scanned, s.cursor, s.listed = append(s.nodes[:0], root), 0, 0, 0
		s.waiting.reset()
		f.visits[root] = visit{stamp: s.stamp, parent: -1, carries: true}
	}
	f.dry.size = 0
	for {
		turn := 0
		if len(f.sides[1].nodes) < len(f.sides[0].nodes) {
			turn = 1
		}
		s := &f.sides[turn]
		if s.scanned < len(s.nodes) {
			if f.scan(s, len(f.sides[1-turn].nodes)*9/8+2) {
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
	visits, level, stamp, otherStamp := f.visits, f.level, s.stamp, f.sides[1-s.against].stamp
	nodes, cursor := s.nodes, s.cursor
	for ; s.scanned < len(nodes); s.scanned, cursor = s.scanned+1, 0 {
		tail := nodes[s.scanned]
		arcs, carries := f.out(tail), visits[tail].carries
		for at := cursor; at < len(arcs) && arcs[at].weight <= level; at++ {
			a := &arcs[at]
			head := &visits[a.head]
			if head.stamp == stamp || carries && f.residual[a.half^s.against] == 0 {
				continue
			}
			if head.stamp == otherStamp {
				s.nodes = nodes
				return f.cross(s, tail, a)
			}
			head.stamp, head.parent, head.half = stamp, tail, a.half^s.against
			if nodes = append(nodes, a.head); len(nodes) >= enough {
				s.nodes, s.cursor = nodes, at+1
				return false
			}
		}
	}
	s.nodes, s.cursor = nodes, 0
	return false
}

// lightestExit takes the lightest unread arc that leaves a side and has room.
func (f *flow) lightestExit(s *side) (way exit, found bool) {
	for ; s.listed < len(s.nodes); s.listed++ {
		tail := s.nodes[s.listed]
		if way, found = f.nextExit(s, tail, f.first[tail]); found {
			s.waiting.add(way)
		}
	}
	for !s.waiting.empty() {
		way = s.waiting.lightest()
		if next, found := f.nextExit(s, way.tail, way.arc+1); found {
			s.waiting.replaceLightest(next)
		} else {
			s.waiting.dropLightest()
		}
		if f.visits[f.arcs[way.arc].head].stamp != s.stamp {
			return way, true
		}
	}
	return exit{weight: Infinite}, false
}

// nextExit finds a node's first arc, from a given one on, that is a way out.
func (f *flow) nextExit(s *side, tail, at int32) (way exit, found bool) {
	for end, carries := f.first[tail+1], f.visits[tail].carries; at < end; at++ {
		if a := &f.arcs[at]; f.visits[a.head].stamp != s.stamp && (!carries || f.residual[a.half^s.against] > 0) {
			return exit{a.weight, at, tail}, a.weight != Infinite
		}
	}
	return exit{}, false
}

// cross follows an arc out of a side.
func (f *flow) cross(s *side, tail int32, a *arc) (met bool) {
	if f.visits[a.head].stamp == f.sides[1-s.against].stamp {
		f.meeting.ends, f.meeting.half = [2]int32{tail, a.head}, a.half^s.against
		return true
	}
	head := &f.visits[a.head]
	head.stamp, head.parent, head.half = s.stamp, tail, a.half^s.against
	s.nodes = append(s.nodes, a.head)
	return false
}

// augment fills the path through the meeting and returns the flow's new value.
func (f *flow) augment(value int64) int64 {
	start := len(f.used)
	f.used = append(f.used, f.meeting.half)
	for _, slot := range f.meeting.ends {
		for f.row.depend(slot); f.visits[slot].parent >= 0; f.row.depend(slot) {
			f.used, f.visits[slot].carries = append(f.used, f.visits[slot].half), true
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
