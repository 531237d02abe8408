package protect_test

import (
	"context"
	"testing"

	"pgregory.net/rapid"

	"stwatch/internal/graph"
	"stwatch/internal/oracle"
	"stwatch/internal/protect"
	"stwatch/internal/solver"
)

func TestCheapestIncreaseAsBuiltEqualsEnumeration(t *testing.T) {
	oracle.Check(t, 500, func(t *rapid.T) {
		p, view := drawProblem(t)
		copies := make([]int32, len(p.Build))
		for range 3 {
			if offer := rapid.IntRange(0, len(copies)).Draw(t, "offer"); offer < len(p.Graph.Links) || offer < len(copies) && copies[offer] == 0 {
				copies[offer]++
			}
		}
		want := oracle.Enumerate(trial{Problem: p}.built(copies), view).CheapestIncrease()
		if cost, exact := p.Built(copies).CheapestIncrease(context.Background(), 0); cost != want || !exact {
			t.Fatalf("cost %d (exact: %t), want %d", cost, exact, want)
		}
	})
}

// On graphs of this size, contraction leaves work for the flows.
func TestCutsOfLargerGraphsEqualFlows(t *testing.T) {
	oracle.Check(t, 150, func(t *rapid.T) {
		g := oracle.Graphs(24, 110).Draw(t, "graph")
		p := protect.Problem{Graph: g, Tree: graph.NewTree(g), Twins: true, Rows: noRows, View: solver.View{}}
		for _, link := range g.Links {
			p.Build = append(p.Build, link.Weight)
		}
		want := oracle.CheapestSplit(g)
		if cost, exact := p.Built(nil).CheapestSplit(context.Background()); cost != want || !exact {
			t.Fatalf("cost %d (exact: %t), want %d", cost, exact, want)
		}
		least := min(want, 40) + rapid.Int64Range(1, 6).Draw(t, "more")
		plan := protect.RaiseSplitCost(context.Background(), p, least, protect.Options{Patience: hasty})
		if plan.Status != protect.Protected || oracle.CheapestSplit(p.Built(plan.Copies).Graph) < least {
			t.Fatalf("%+v leaves a split below %d", plan, least)
		}
	})
}
