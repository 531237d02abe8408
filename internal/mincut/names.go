package mincut

import (
	"slices"
	"sync"

	"stwatch/internal/graph"
)

// blockNames is how many names share a block.
const blockNames = 4096

// slotNames says which node has which slot. A node that leaves the graph keeps
// its slot. It is never changed once made.
type slotNames struct {
	bySlot  []string
	encoded [][]byte
	// lastSlots is the slot of each node of the graph before. Most edits leave
	// the nodes in order, and then no name needs looking up.
	lastSlots []int32
	index     *nameIndex
}

type nameIndex struct {
	once   sync.Once
	slotOf map[string]int32
}

func (n *slotNames) find(node int, name string) int32 {
	if node < len(n.lastSlots) && n.bySlot[n.lastSlots[node]] == name {
		return n.lastSlots[node]
	}
	if len(n.bySlot) == 0 {
		return noSlot
	}
	n.index.once.Do(func() {
		n.index.slotOf = make(map[string]int32, len(n.bySlot))
		for slot, name := range n.bySlot {
			n.index.slotOf[name] = int32(slot)
		}
	})
	if slot, known := n.index.slotOf[name]; known {
		return slot
	}
	return noSlot
}

// extendedTo gives every node of g a slot. It returns nil if g shares so few
// nodes with n that numbering afresh is better.
func (n *slotNames) extendedTo(g *graph.Graph) (extended *slotNames, slotOf []int32) {
	slotOf = make([]int32, len(g.Nodes))
	shared := 0
	for node, name := range g.Nodes {
		if slotOf[node] = n.find(node, name); slotOf[node] != noSlot {
			shared++
		}
	}
	const few = 64 // up to here locality does not matter
	if len(n.bySlot) > 0 && max(len(n.bySlot), len(g.Nodes)) > 4*shared+few {
		return nil, nil
	}
	extended = &slotNames{bySlot: n.bySlot, encoded: n.encoded, lastSlots: slotOf, index: n.index}
	if shared == len(g.Nodes) {
		return extended, slotOf
	}
	full := len(n.bySlot) / blockNames
	tail := slices.Clone(n.bySlot[full*blockNames:])
	for _, node := range fillSlots(g, slotOf, int32(len(n.bySlot))) {
		tail = append(tail, g.Nodes[node])
	}
	extended.bySlot = slices.Clip(n.bySlot[:full*blockNames])
	extended.encoded = slices.Clip(n.encoded[:full])
	for names := range slices.Chunk(tail, blockNames) {
		var block []byte
		for _, name := range names {
			block = appendPart(block, []byte(name))
		}
		extended.addBlock(block)
	}
	return extended, slotOf
}

// addBlock takes its names from an encoded block, so that they never keep the
// text of an old file in memory.
func (n *slotNames) addBlock(block []byte) (valid bool) {
	n.encoded, n.index = append(n.encoded, block), new(nameIndex)
	text, in := string(block), reader{data: block}
	for in.more() {
		size := len(in.part())
		end := len(text) - len(in.data)
		n.bySlot = append(n.bySlot, text[end-size:end])
	}
	return !in.failed
}
