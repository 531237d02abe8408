// Package network is the model that every file format is read into: nodes,
// links and candidates, with exact numbers. A Network is never changed once it
// has been read, so it can be shared between goroutines.
package network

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

	names  linkNames
	labels labelUses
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
