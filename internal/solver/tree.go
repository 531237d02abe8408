package solver

import "stwatch/internal/graph"

// Tree is a minimum spanning forest.
type Tree = graph.Tree

// What Tree.Replacements gives for a link that has none.
const (
	Bridge    = graph.Bridge
	NotInTree = graph.NotInTree
)

// NewTree returns the minimum spanning forest of g.
func NewTree(g *graph.Graph) *Tree { return graph.NewTree(g) }
