package network

import (
	"cmp"
	"sync"
)

// labelUses counts, on first use, the nodes that go by each name.
type labelUses struct {
	once   sync.Once
	byName map[string]int
}

// LabelRepeats reports whether another node goes by the same name as this one:
// by that label, or by that id for want of a label.
func (n *Network) LabelRepeats(node int32) bool {
	label := n.Nodes[node].Label
	if label == "" {
		return false
	}
	n.labels.once.Do(func() {
		n.labels.byName = make(map[string]int, len(n.Nodes))
		for i := range n.Nodes {
			n.labels.byName[cmp.Or(n.Nodes[i].Label, n.Nodes[i].ID)]++
		}
	})
	return n.labels.byName[label] > 1
}
