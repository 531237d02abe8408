package network

import (
	"fmt"
	"math"

	"stwatch/internal/graph"
)

// maxSum is what all weights, or all costs, may add up to. The spare bit lets
// the solver add two such sums.
const maxSum = 1 << 61

// Graph returns the network on whole numbers, with the same node and link
// indexes. Penalty is the split penalty, or zero for none; the scale leaves
// room for it to be paid at every node.
//
// Numbers are exact while their sums fit. Past that the last digits are
// rounded, with a warning if that could change an answer.
func (n *Network) Graph(penalty Decimal) (g *graph.Graph, warnings []string) {
	weights := column{name: "weights", links: n.Links, value: func(l *Link) Decimal { return l.Weight }}
	costs := column{name: "costs", links: n.Links, value: func(l *Link) Decimal { return l.Cost }}
	weights.fit(penalty, len(n.Nodes))
	costs.fit(Decimal{}, 0)

	g = &graph.Graph{
		Nodes:        make([]string, len(n.Nodes)),
		Links:        make([]graph.Link, len(n.Links)),
		WeightDigits: weights.digits,
		CostDigits:   costs.digits,
	}
	for i := range n.Nodes {
		g.Nodes[i] = n.Nodes[i].ID
	}
	for i := range n.Links {
		link := &n.Links[i]
		g.Links[i] = graph.Link{
			From: link.From, To: link.To,
			Weight: link.Weight.Round(weights.digits),
			Cost:   max(1, link.Cost.Round(costs.digits)),
		}
	}
	return g, append(weights.warnings(), costs.warnings()...)
}

// Amount turns a whole number of a graph back into the file's units. Digits is
// the graph's WeightDigits or CostDigits.
func Amount(units int64, digits int) Decimal {
	if units == graph.Infinite {
		return Infinity
	}
	return NewDecimal(units, digits)
}

// column is the weights or the costs of a network.
type column struct {
	name    string
	links   []Link
	value   func(*Link) Decimal
	digits  int
	rounded bool
}

// fit chooses the most decimal places at which the column, with so many copies
// of extra, adds up to at most maxSum.
func (c *column) fit(extra Decimal, copies int) {
	_, c.digits = extra.Parts()
	c.digits = max(c.digits, 0)
	for i := range c.links {
		_, digits := c.value(&c.links[i]).Parts()
		c.digits = max(c.digits, digits)
	}
	for !c.fits(extra, copies) {
		c.digits--
		c.rounded = true
	}
}

func (c *column) fits(extra Decimal, copies int) bool {
	each := extra.Round(c.digits)
	if each > maxSum/int64(copies+1) {
		return false
	}
	room := maxSum - each*int64(copies)
	for i := range c.links {
		if value := c.value(&c.links[i]); !value.IsInf() {
			if room -= value.Round(c.digits); room < 0 {
				return false
			}
		}
	}
	return true
}

// warnings reports rounding that makes a tie or moves a number visibly.
func (c *column) warnings() []string {
	if !c.rounded {
		return nil
	}
	const visible = 1e9 // a number with fewer units than this has moved by more than a part in two billion
	seen := make(map[int64]Decimal, len(c.links))
	for i := range c.links {
		value := c.value(&c.links[i])
		units := value.Round(c.digits)
		if units == math.MaxInt64 {
			continue
		}
		other, tied := seen[units]
		if tied && other != value || units < visible && NewDecimal(units, c.digits) != value {
			return []string{fmt.Sprintf(
				"the %s span too many digits to add up exactly and were rounded to multiples of %s, which changes %s on line %d; round them in the file to choose how",
				c.name, NewDecimal(1, c.digits), value, c.links[i].Line)}
		}
		seen[units] = value
	}
	return nil
}
