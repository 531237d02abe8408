package query

import (
	"math/big"
	"slices"

	"stwatch/internal/graph"
	"stwatch/internal/network"
)

// maxPoints is the most budgets that BudgetsUpTo gives.
const maxPoints = 100

// BudgetsUpTo returns the budgets of a curve that ends at last: every one at
// which the answer can change, or round steps if those are too many.
func (q Asker) BudgetsUpTo(last network.Decimal) []network.Decimal {
	var divisor int64
	for _, link := range q.Analysis.Graph.Links {
		if link.Cost != graph.Infinite {
			divisor = gcd(divisor, link.Cost)
		}
	}
	// Whole budgets are listed even where every cost is a multiple of some other number.
	one := max(1, q.BudgetUnits(network.Int(1)))
	for _, step := range []int64{gcd(divisor, one), max(1, divisor)} {
		if budgets := Steps(q.Cost(step), last, maxPoints); budgets != nil {
			return budgets
		}
	}
	const roundPoints = 25
	for digits := q.Analysis.Graph.CostDigits; ; digits-- {
		for _, step := range []int64{1, 2, 5} {
			if budgets := Steps(network.NewDecimal(step, digits), last, roundPoints); budgets != nil {
				return budgets
			}
		}
	}
}

// Steps returns the multiples of a positive step below last, and then last. It
// returns nil if they would be more than most.
func Steps(step, last network.Decimal, most int) []network.Decimal {
	if new(big.Rat).Quo(last.Rat(), step.Rat()).Cmp(big.NewRat(int64(most), 1)) > 0 {
		return nil
	}
	var budgets []network.Decimal
	for budget := step; budget.Cmp(last) < 0; budget = budget.Plus(step) {
		budgets = append(budgets, budget)
	}
	return append(budgets, last)
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// FirstBudgets returns so many small budgets, for a user who named none: the
// multiples of what a cheap link of the tree costs.
func (q Asker) FirstBudgets(count int) []network.Decimal {
	return q.budgetsFrom(network.Decimal{}, count)
}

// budgetsFrom is FirstBudgets, starting no lower than least.
func (q Asker) budgetsFrom(least network.Decimal, count int) []network.Decimal {
	step := q.cheapLinkCost()
	if least.IsInf() || least.Cmp(step) < 0 {
		least = step
	}
	budgets := make([]network.Decimal, count)
	for i := range budgets {
		budgets[i], least = least, least.Plus(step)
	}
	return budgets
}

// cheapLinkCost returns the cost at the first tenth of the tree's removable
// links, which a few odd ones do not sway; or 1 if there are none.
func (q Asker) cheapLinkCost() network.Decimal {
	var costs []int64
	for _, link := range q.Analysis.Tree.Links {
		if cost := q.Analysis.Graph.Links[link].Cost; cost != graph.Infinite {
			costs = append(costs, cost)
		}
	}
	if len(costs) == 0 {
		return network.Int(1)
	}
	slices.Sort(costs)
	return q.Cost(costs[len(costs)/10])
}
