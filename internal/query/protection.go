package query

import (
	"slices"

	"stwatch/internal/network"
)

// Goal is what protection must achieve. At most one goal is set, and Budget goes
// with MaxIncrease. The zero value asks that the cheapest increase cost more
// than it does now.
type Goal struct {
	MinIncreaseCost *network.Decimal
	MinSplitCost    *network.Decimal
	Budget          *network.Decimal
	MaxIncrease     *Amount
}

// ProtectOptions say what may be built and how hard to search. The time limit
// is for the whole question. The greedy method takes the first plan that works.
type ProtectOptions struct {
	Options
	// Candidates, unless nil, replace those of the network.
	Candidates []network.Candidate
	// Twins offers a twin of each link even where there are candidates.
	Twins bool
	// Suggest offers twins, and links between near neighbours.
	Suggest bool
}

// ProtectStatus says what is proved about a goal.
type ProtectStatus string

// The statuses of a protection.
const (
	Protected     ProtectStatus = "protected"  // the goal holds once the links are built
	Unprotectable ProtectStatus = "impossible" // no choice of the candidates meets it
	Undecided     ProtectStatus = "undecided"  // neither was proved
)

// Source says where a link to build was proposed.
type Source string

// The sources of a link to build.
const (
	FromCandidates Source = "candidate"
	FromTwins      Source = "twin"
	FromNeighbours Source = "suggested"
)

// BuildLink is a link to build. Its Index is -1, and its Line is the candidate's.
type BuildLink struct {
	Link
	Build  network.Decimal `json:"build"`
	Source Source          `json:"source"`
	// TwinOf is the id of the link that a twin doubles.
	TwinOf string `json:"twin_of,omitempty"`

	link network.Link
}

// Protection is what to build to meet a goal.
type Protection struct {
	Header
	Status ProtectStatus `json:"status"`
	// Build is empty unless the status is Protected.
	Build     []BuildLink     `json:"build"`
	BuildCost network.Decimal `json:"build_cost"`
	// Optimal says that no cheaper choice of the candidates meets the goal.
	Optimal bool `json:"optimal"`
	// Before and After are the cost of the cheapest increase without and with Build.
	Before network.Decimal `json:"before"`
	After  network.Decimal `json:"after"`
	// Uncovered is an attack that the candidates cannot prevent.
	Uncovered *Attack `json:"uncovered,omitempty"`
}

// Links returns the links to build, without ids.
func (p *Protection) Links() []network.Link {
	links := make([]network.Link, len(p.Build))
	for i := range p.Build {
		links[i] = p.Build[i].link
	}
	return links
}

// Built returns the network that was asked about with the links built. They
// follow its own links, and the candidates among them are candidates no more.
func (p *Protection) Built(n *network.Network) *network.Network {
	links := p.Links()
	unused := map[network.Link]int{}
	for i, link := range links {
		if p.Build[i].Source == FromCandidates {
			unused[link]++
		}
	}
	candidates := slices.DeleteFunc(slices.Clone(n.Candidates), func(c network.Candidate) bool {
		c.ID, c.Line = "", 0
		unused[c.Link]--
		return unused[c.Link] >= 0
	})
	return &network.Network{
		Name: n.Name, Nodes: n.Nodes, Links: slices.Concat(n.Links, links), Candidates: candidates,
		Geographic: n.Geographic, WeightSource: n.WeightSource, CostSource: n.CostSource, Unit: n.Unit,
	}
}
