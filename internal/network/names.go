package network

import (
	"strconv"
	"strings"
	"sync"
)

// linkNames is what LinkID has found out. An answer names a few links of many,
// so links are named one pair of nodes at a time where that is safe.
type linkNames struct {
	once sync.Once
	all  []string // if names may clash across pairs

	// Otherwise the links from each node, in order, are a list through next.
	first, next []int32
}

// LinkID returns the unique name of a link: its own id, or else "from-to",
// with "#2", "#3" and so on where that is taken.
func (n *Network) LinkID(link int) string {
	l := &n.Links[link]
	if l.ID != "" {
		return l.ID
	}
	if n.names.once.Do(n.prepareNames); n.names.all != nil {
		return n.names.all[link]
	}
	ordinal := 1
	for other := n.names.first[l.From]; int(other) != link; other = n.names.next[other] {
		if n.Links[other].To == l.To {
			ordinal++
		}
	}
	if ordinal == 1 {
		return n.endsName(l)
	}
	return n.endsName(l) + "#" + strconv.Itoa(ordinal)
}

func (n *Network) endsName(l *Link) string { return n.Nodes[l.From].ID + "-" + n.Nodes[l.To].ID }

func (n *Network) prepareNames() {
	if !n.listLinksByNode() {
		n.names.all = n.nameAllLinks()
	}
}

// listLinksByNode fails if names may clash across pairs, or a list is long.
func (n *Network) listLinksByNode() bool {
	const longest = 64
	for i := range n.Nodes {
		if id := n.Nodes[i].ID; strings.IndexByte(id, '-') >= 0 || strings.IndexByte(id, '#') >= 0 {
			return false
		}
	}
	first, next, lengths := make([]int32, len(n.Nodes)), make([]int32, len(n.Links)), make([]uint8, len(n.Nodes))
	for i := len(n.Links) - 1; i >= 0; i-- {
		l := &n.Links[i]
		if lengths[l.From]++; l.ID != "" || lengths[l.From] > longest {
			return false
		}
		next[i], first[l.From] = first[l.From], int32(i)
	}
	n.names.first, n.names.next = first, next
	return true
}

func (n *Network) nameAllLinks() []string {
	ids := make([]string, len(n.Links))
	uses := make(map[string]int, len(n.Links))
	for _, link := range n.Links {
		if link.ID != "" {
			uses[link.ID] = 1
		}
	}
	for i := range n.Links {
		if n.Links[i].ID != "" {
			continue
		}
		base := n.endsName(&n.Links[i])
		id := base
		for uses[id] > 0 {
			uses[base]++
			id = base + "#" + strconv.Itoa(uses[base])
		}
		uses[id], ids[i] = 1, id
	}
	return ids
}
