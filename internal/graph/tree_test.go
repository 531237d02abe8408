package graph_test

import (
	"testing"

	"pgregory.net/rapid"

	"stwatch/internal/graph"
	"stwatch/internal/oracle"
)

func TestTreeAndReplacementsEqualFreshTrees(t *testing.T) {
	oracle.Check(t, 600, func(t *rapid.T) {
		g := oracle.Graphs(14, 40).Draw(t, "graph")
		// Every byte of a weight must take part in the sorting.
		shift := rapid.IntRange(0, 48).Draw(t, "shift")
		for i := range g.Links {
			g.Links[i].Weight = g.Links[i].Weight<<shift + int64(i%2)
		}
		tree := graph.NewTree(g)
		if weight, pieces := oracle.Tree(g, nil); tree.Weight != weight || tree.Components != pieces {
			t.Fatalf("got weight %d in %d pieces, want %d in %d", tree.Weight, tree.Components, weight, pieces)
		}
		for link, replacement := range tree.Replacements() {
			weight, pieces := tree.Weight, tree.Components
			switch replacement {
			case graph.NotInTree:
			case graph.Bridge:
				weight, pieces = weight-g.Links[link].Weight, pieces+1
			default:
				weight += g.Links[replacement].Weight - g.Links[link].Weight
			}
			without := []int32{int32(link)}
			if wantWeight, wantPieces := oracle.Tree(g, without); weight != wantWeight || pieces != wantPieces || tree.Without(without).Weight != wantWeight {
				t.Fatalf("link %d is not replaced by %d", link, replacement)
			}
		}
	})
}
