package mincut

// exit is a node's next unread arc.
type exit struct {
	weight    int64
	arc, tail int32
}

// exits is a min-heap that is put in order only when it is read: most searches
// end without needing it.
type exits struct {
	items   []exit
	ordered int
}

func (h *exits) reset()      { h.items, h.ordered = h.items[:0], 0 }
func (h *exits) empty() bool { return len(h.items) == 0 }
func (h *exits) add(e exit)  { h.items = append(h.items, e) }

func (h *exits) lightest() exit {
	items := h.items
	for ; h.ordered < len(items); h.ordered++ {
		e, at := items[h.ordered], h.ordered
		for ; at > 0 && items[(at-1)/2].weight > e.weight; at = (at - 1) / 2 {
			items[at] = items[(at-1)/2]
		}
		items[at] = e
	}
	return items[0]
}

// replaceLightest and dropLightest follow a call of lightest.
func (h *exits) replaceLightest(e exit) {
	items, at := h.items, 0
	for child := 1; child < len(items); child = 2*at + 1 {
		if child+1 < len(items) && items[child+1].weight < items[child].weight {
			child++
		}
		if items[child].weight >= e.weight {
			break
		}
		items[at], at = items[child], child
	}
	items[at] = e
}

func (h *exits) dropLightest() {
	h.ordered--
	last := h.items[h.ordered]
	if h.items = h.items[:h.ordered]; h.ordered > 0 {
		h.replaceLightest(last)
	}
}
