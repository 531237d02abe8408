// Package mincut computes the partial-cut table of a graph and keeps it fresh
// across edits.
//
// For a link e = {u,v} and a threshold W above its weight, let λ(e,W) be the
// cost of the cheapest u–v cut among the links lighter than W. Removing that
// cut adds at least W − weight(e) to the minimum spanning tree. λ(e,·) is a
// staircase; a row of the table lists its corners, the steps.
package mincut

import "math"

// Infinite is the cost of an unremovable link, the threshold of a cut that
// splits the graph, and the horizon of a whole table.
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
}

// Link joins two nodes, given as indexes into Graph.Nodes.
type Link struct {
	From, To int32
	Weight   int64 // zero or more
	Cost     int64 // one or more, or Infinite
}
