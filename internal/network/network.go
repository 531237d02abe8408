// Package network is the model that every file format is read into: nodes,
// links and candidates, with exact numbers. A Network is never changed once it
// has been read, so it can be shared between goroutines.
package network

import (
	"strconv"
	"sync"
)

// Network is an undirected multigraph without self-loops.
type Network struct {
	Name       string
	Nodes      []Node
	Links      []Link
	Candidates []Candidate

	// Geographic says that node positions are degrees, not points on a plane.
	Geographic bool
	// WeightSource and CostSource say in words where the numbers came from.
	WeightSource, CostSource string
	// Unit is the unit of the weights where it is known, such as "km".
	Unit string
	// DefaultBudget and DefaultTreeWeight are a query that the file itself
	// poses: a budget, or a total tree weight to reach.
	DefaultBudget, DefaultTreeWeight *Decimal
	// Warnings are what the reader guessed or set aside.
	Warnings []string

	idsOnce sync.Once
	ids     []string
}

// Node is a site. ID is unique; Label may be empty or repeated.
type Node struct {
	ID, Label string
	X, Y      float64 // longitude and latitude in a geographic network
	Placed    bool    // whether X and Y are known
}

// Link joins two different nodes, given as indexes into Network.Nodes.
type Link struct {
	ID       string // as written in the file, or empty; see Network.LinkID
	From, To int32
	Weight   Decimal // finite, zero or more
	Cost     Decimal // above zero; Infinity if the link cannot be removed
	Line     int32   // in the file, from 1; 0 if unknown
}

// Candidate is a link that could be built.
type Candidate struct {
	Link
	Build Decimal
}

// LinkID returns the unique name of a link: its own id, or else "from-to",
// with "#2", "#3" and so on where that is taken.
func (n *Network) LinkID(link int) string {
	if id := n.Links[link].ID; id != "" {
		return id
	}
	n.idsOnce.Do(n.nameLinks)
	return n.ids[link]
}

func (n *Network) nameLinks() {
	n.ids = make([]string, len(n.Links))
	uses := make(map[string]int, len(n.Links))
	for _, link := range n.Links {
		if link.ID != "" {
			uses[link.ID] = 1
		}
	}
	for i, link := range n.Links {
		if link.ID != "" {
			continue
		}
		base := n.Nodes[link.From].ID + "-" + n.Nodes[link.To].ID
		id := base
		for uses[id] > 0 {
			uses[base]++
			id = base + "#" + strconv.Itoa(uses[base])
		}
		uses[id] = 1
		n.ids[i] = id
	}
}
