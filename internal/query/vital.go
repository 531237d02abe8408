package query

import (
	"cmp"
	"slices"

	"stwatch/internal/graph"
	"stwatch/internal/network"
	"stwatch/internal/solver"
)

// Vital is a tree link, with what its loss alone would do.
type Vital struct {
	Link Link `json:"link"`
	// Replacement is nil for a bridge.
	Replacement *Link           `json:"replacement"`
	Increase    network.Decimal `json:"increase"`
	// Stranded counts the nodes on the smaller side of a bridge.
	Stranded int `json:"stranded"`
}

// AtRisk reports whether the link can be removed, and would be missed.
func (v Vital) AtRisk() bool { return !v.Link.Cost.IsInf() && (v.Stranded > 0 || !v.Increase.IsZero()) }

// loss is a Vital on the graph's numbers.
type loss struct {
	link, replacement int32
	increase          int64
	stranded          int
}

func (q Asker) vital(losses []loss) []Vital {
	vital := make([]Vital, len(losses))
	for i, l := range losses {
		vital[i] = Vital{Link: q.Link(l.link), Replacement: q.replacement(l.replacement), Increase: q.Weight(l.increase), Stranded: l.stranded}
	}
	return vital
}

func (q Asker) replacement(link int32) *Link {
	if link == graph.Bridge {
		return nil
	}
	return new(q.Link(link))
}

// losses lists every link of the tree, the one whose loss adds most first. Of
// bridges that add the same, the one that strands most comes first.
func (q Asker) losses() []loss {
	g, tree := q.Analysis.Graph, q.Analysis.Tree
	ceiling, replacements, sides := q.Analysis.SolverView().Ceiling(), tree.Replacements(), smallerSides(g, tree)
	losses := make([]loss, len(tree.Links))
	for i, link := range tree.Links {
		l := loss{link: link, replacement: replacements[link], increase: ceiling}
		if l.replacement == graph.Bridge {
			l.stranded = sides[link]
		} else {
			l.increase = min(ceiling, g.Links[l.replacement].Weight)
		}
		if l.increase != solver.Unbounded {
			l.increase = max(0, l.increase-g.Links[link].Weight)
		}
		losses[i] = l
	}
	slices.SortFunc(losses, func(a, b loss) int {
		return cmp.Or(cmp.Compare(b.increase, a.increase), b.stranded-a.stranded, int(a.link-b.link))
	})
	return losses
}

// smallerSides counts, for each link of the tree, the nodes on its smaller side.
func smallerSides(g *graph.Graph, tree *graph.Tree) []int {
	rooted := tree.Rooted()
	upwards := make([]int32, len(tree.Links))
	for node, rank := range rooted.Rank {
		if rooted.Parent[node] >= 0 {
			upwards[rank] = int32(node)
		}
	}
	below := slices.Repeat([]int{1}, len(g.Nodes))
	for _, node := range upwards {
		below[rooted.Parent[node]] += below[node]
	}
	sides, piece := make([]int, len(g.Links)), slices.Clone(below)
	for _, node := range slices.Backward(upwards) {
		piece[node] = piece[rooted.Parent[node]]
		sides[rooted.Up[node]] = min(below[node], piece[node]-below[node])
	}
	return sides
}
