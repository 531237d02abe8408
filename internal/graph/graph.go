// Package graph holds a network as whole numbers, and its minimum spanning
// forest. It is what the algorithms work on.
package graph

import "math"

// Infinite is the cost of an unremovable link, and stands for every other
// amount that has no bound.
const Infinite = math.MaxInt64

// Graph is an undirected multigraph on whole numbers, without self-loops. Its
// weights, and its finite costs, add up to little more than 2^61 at most.
type Graph struct {
	// Nodes holds unique names. They tie the rows of one version of a graph to
	// the next, and choose among equal cuts.
	Nodes []string
	Links []Link
	// A weight stands for Weight / 10^WeightDigits, and likewise a cost.
	WeightDigits, CostDigits int
	// Where there were more places than that, weights are rounded to the nearest
	// and costs down, so that whatever a budget could buy still fits it.
	WeightsRounded, CostsRounded bool
}

// Link joins two nodes, given as indexes into Graph.Nodes.
type Link struct {
	From, To int32
	Weight   int64 // zero or more
	Cost     int64 // one or more, or Infinite
}
