package query

import (
	"slices"

	"stwatch/internal/graph"
	"stwatch/internal/network"
	"stwatch/internal/solver"
)

// Whatif is what removing some links and nodes does.
type Whatif struct {
	Header
	// Attack has the links of the removed nodes too, and so strands those nodes.
	Attack       Attack `json:"attack"`
	RemovedNodes []Node `json:"removed_nodes"`
	// TreeWeight is the weight of the tree that is left, or of the trees of its
	// pieces. It holds no penalty.
	TreeWeight network.Decimal `json:"mst_weight_after"`
	// Removed has an entry for each link of the attack.
	Removed []Removal `json:"removed"`
	// Cuts explain the attack, by rising threshold. Their increases add up to its own.
	Cuts []PartialCut `json:"cuts"`
}

// Removal is a removed link and what takes its place.
type Removal struct {
	Link   Link `json:"link"`
	InTree bool `json:"in_tree"`
	// Replacement is nil if the link was not in the tree, or if none is left.
	Replacement *Link           `json:"replacement"`
	Increase    network.Decimal `json:"increase"`
}

// PartialCut is one part of an attack: a region loses every link out of it that
// is lighter than a threshold. Links are given by id.
type PartialCut struct {
	Region    []Node          `json:"region"`
	Threshold network.Decimal `json:"threshold"`
	Links     []string        `json:"links"`
	// Removed is the link of the tree that this cut accounts for.
	Removed     string          `json:"removed"`
	Replacement *Link           `json:"replacement"`
	Increase    network.Decimal `json:"increase"`
	// Within is the index of the smallest cut whose region holds this one's.
	Within *int `json:"within"`
}

// Whatif removes links, and nodes with all their links. Both are given by index.
func (q Asker) Whatif(links []int32, nodes ...int32) *Whatif {
	g := q.Analysis.Graph
	nodes = slices.Compact(slices.Sorted(slices.Values(nodes)))
	links = slices.Clone(links)
	for i, link := range g.Links {
		if slices.Contains(nodes, link.From) || slices.Contains(nodes, link.To) {
			links = append(links, int32(i))
		}
	}
	slices.Sort(links)
	links = slices.Compact(links)

	cuts := q.explain(links)
	w := &Whatif{
		Attack:       *q.explainedAttack(q.Analysis.Solver().Measure(links), cuts),
		RemovedNodes: each(nodes, q.Node),
		TreeWeight:   q.Weight(q.Analysis.Tree.Without(links).Weight),
		Removed:      each(links, func(link int32) Removal { return Removal{Link: q.Link(link)} }),
		Cuts:         make([]PartialCut, len(cuts)),
	}
	for i, cut := range cuts {
		w.Cuts[i] = PartialCut{
			Region: each(cut.Region, q.Node), Threshold: q.Weight(cut.Threshold), Links: each(cut.Links, q.linkID),
			Removed: q.linkID(cut.Removed), Replacement: q.replacement(cut.Replacement), Increase: q.Weight(cut.Increase),
		}
		if cut.Within >= 0 {
			w.Cuts[i].Within = &cut.Within
		}
		at, _ := slices.BinarySearch(links, cut.Removed)
		removal := &w.Removed[at]
		removal.InTree, removal.Replacement, removal.Increase = true, w.Cuts[i].Replacement, w.Cuts[i].Increase
	}
	w.Header = q.Head()
	return w
}

func (q Asker) explain(links []int32) []solver.PartialCut {
	return solver.Explain(q.Analysis.Graph, q.Analysis.Tree, q.Analysis.SolverView(), links)
}

// explainedAttack converts an attack, and takes what it strands from its cuts.
func (q Asker) explainedAttack(attack solver.Attack, cuts []solver.PartialCut) *Attack {
	stranded := [][]Node{}
	for _, cut := range cuts {
		if cut.Replacement == graph.Bridge {
			stranded = append(stranded, each(cut.Region, q.Node))
		}
	}
	return &Attack{
		Links: each(attack.Links, q.Link), Cost: q.costOf(attack), Increase: q.Weight(attack.Increase),
		Splits: attack.Splits, Stranded: stranded,
	}
}
