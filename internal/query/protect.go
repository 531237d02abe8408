package query

import (
	"context"
	"slices"
	"time"

	"stwatch/internal/config"
	"stwatch/internal/graph"
	"stwatch/internal/network"
	"stwatch/internal/protect"
	"stwatch/internal/solver"
)

// Protect finds cheap links to build so that the network meets a goal.
func (q Asker) Protect(ctx context.Context, goal Goal, o ProtectOptions) *Protection {
	clock := startProtectClock(o.Options)
	all := q.offers(goal, o)
	answer := &Protection{Goal: goal.aim(), Offered: all.Offered, Build: []BuildLink{}, TreeWeightAfter: q.TreeWeight()}

	before := q.Analysis.Increase(ctx, clock.search(costShare))
	answer.Before = answer.cost(before, q.Analysis.Graph)
	answer.After = answer.Before
	planning, stop := clock.context(ctx, planShare)
	defer stop()
	if goal.MinSplitCost != nil {
		answer.SplitBefore = new(answer.cost(q.Analysis.CheapestSplit(planning), q.Analysis.Graph))
		answer.SplitAfter = answer.SplitBefore
	}

	var plan protect.Plan // undecided, if it is not even known what to improve on
	if answer.Goal.Kind != DearerIncrease || before.Status != solver.Bounded {
		plan = all.plan(planning, goal, answer.Before, clock.patience())
	}
	if slices.ContainsFunc(plan.Copies, func(copies int32) bool { return copies > 0 }) {
		all.confirm(ctx, &plan, goal, answer, clock)
	}
	all.describe(plan, answer)
	if goal.MaxIncrease != nil {
		answer.Goal.Limit = new(goal.MaxIncrease.Of(answer.TreeWeightAfter))
	}

	answer.Header, answer.Effort = q.Head(), o.effort(ctx)
	for _, warning := range all.warnings {
		if !slices.Contains(answer.Warnings, warning) {
			answer.Warnings = append(slices.Clip(answer.Warnings), warning)
		}
	}
	return answer
}

func (g Goal) aim() Aim {
	switch {
	case g.MaxIncrease != nil && g.MaxIncrease.Percent:
		return Aim{Kind: config.MaxIncrease, Budget: g.Budget, Percent: &g.MaxIncrease.Value}
	case g.MaxIncrease != nil:
		return Aim{Kind: config.MaxIncrease, Budget: g.Budget}
	case g.MinSplitCost != nil:
		return Aim{Kind: config.MinSplitCost, Cost: g.MinSplitCost}
	case g.MinIncreaseCost != nil:
		return Aim{Kind: config.MinIncreaseCost, Cost: g.MinIncreaseCost}
	case g.Connected:
		return Aim{Kind: config.Connected}
	}
	return Aim{Kind: DearerIncrease}
}

// cost returns what a cheapest attack is proved to cost, and notes if that is
// only a bound.
func (p *Protection) cost(found solver.Answer, on *graph.Graph) network.Decimal {
	p.LowerBounds = p.LowerBounds || found.Status == solver.Bounded
	return network.Amount(found.Bound, on.CostDigits)
}

// leastCost returns the least cost on the offers' scale that a goal allows an
// increase or a split to have.
func (all *offers) leastCost(goal Goal, before network.Decimal) int64 {
	digits := all.Graph.CostDigits
	switch {
	case goal.MinSplitCost != nil:
		return goal.MinSplitCost.Ceil(digits)
	case goal.MinIncreaseCost != nil:
		return goal.MinIncreaseCost.Ceil(digits)
	case before.IsInf():
		return 0
	}
	return before.Round(digits) + 1
}

func (all *offers) plan(ctx context.Context, goal Goal, before network.Decimal, o protect.Options) protect.Plan {
	g := all.Graph
	switch {
	case goal.Connected:
		return protect.Connect(all.Problem)
	case goal.MaxIncrease != nil:
		limit := func(treeWeight int64) int64 {
			whole, _ := increaseUnits(*goal.MaxIncrease, network.Amount(treeWeight, g.WeightDigits), g.WeightDigits)
			return whole
		}
		return protect.LimitIncrease(ctx, all.Problem, min(goal.Budget.Floor(g.CostDigits), beyondAll), limit, o)
	case goal.MinSplitCost != nil:
		return protect.RaiseSplitCost(ctx, all.Problem, all.leastCost(goal, before), o)
	}
	return protect.RaiseIncreaseCost(ctx, all.Problem, all.leastCost(goal, before), o)
}

// confirm solves the network again as built, for the figures after. Where the
// goal is about one of them, the planner has proved it in another way, so it
// holds even if the solver is stopped; an attack that broke it would void the plan.
func (all *offers) confirm(ctx context.Context, plan *protect.Plan, goal Goal, answer *Protection, clock protectClock) {
	built, treeWeight := all.Built(plan.Copies)
	increase, split := built.Increase(ctx, clock.search(costShare)), solver.Answer{}
	var promised *solver.Answer
	switch answer.Goal.Kind {
	case config.MinSplitCost:
		splitting, stop := clock.context(ctx, 1)
		defer stop()
		split, promised = built.CheapestSplit(splitting), &split
	case config.MinIncreaseCost, DearerIncrease:
		promised = &increase
	default:
	}
	if promised != nil {
		least := all.leastCost(goal, answer.Before)
		if promised.Attack != nil && promised.Attack.Cost < least {
			*plan = protect.Plan{}
			return
		}
		promised.Bound = max(promised.Bound, least)
	}
	answer.After, answer.TreeWeightAfter = answer.cost(increase, all.Graph), network.Amount(treeWeight, all.Graph.WeightDigits)
	if goal.MinSplitCost != nil {
		answer.SplitAfter = new(answer.cost(split, all.Graph))
	}
}

func (all *offers) describe(plan protect.Plan, answer *Protection) {
	switch plan.Status {
	case protect.Protected:
		answer.Status, answer.Optimal, answer.Minimal = Protected, plan.Optimal, plan.Lean
		answer.Build, answer.BuildCost = all.buildLinks(plan.Copies)
	case protect.Impossible:
		answer.Status = Unprotectable
	case protect.TooManyTwins:
		answer.Status, answer.Obstacle = Undecided, TooManyTwins
	case protect.Undecided:
		answer.Status, answer.Obstacle = Undecided, OutOfTime
	}
	if len(plan.Uncovered) > 0 {
		answer.Uncovered, answer.Helpers = all.Attack(new(all.Analysis.Solver().Measure(plan.Uncovered))), plan.Helpers
	}
	answer.SetAside = append(append([]SetAside{}, all.setAside(plan.Lowering, LowersTree)...), all.setAside(plan.Joining, JoinsPieces)...)
}

// protectClock shares one time limit among the parts of a protection.
type protectClock struct {
	Options
	started time.Time
}

// The share of the time limit that finding the cheapest increase may take, before
// and again after, and the share by which planning must have ended.
const (
	costShare = 0.2
	planShare = 0.8
)

func startProtectClock(o Options) protectClock { return protectClock{o, time.Now()} }

func (c protectClock) share(share float64) time.Duration {
	return min(c.TimeLimit, max(1, time.Duration(share*float64(c.TimeLimit))))
}

func (c protectClock) search(share float64) solver.Options {
	return solver.Options{TimeLimit: c.share(share)}
}

func (c protectClock) context(ctx context.Context, share float64) (context.Context, context.CancelFunc) {
	if c.TimeLimit == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, c.started.Add(c.share(share)))
}

// patience says how long to go on once a plan works: a small part of the time
// limit, since most of what can be saved is saved early.
func (c protectClock) patience() protect.Options {
	const bestShare, greedyShare, unlimited = 0.2, 0.02, time.Minute
	if c.TimeLimit == 0 {
		c.TimeLimit = unlimited
	}
	if c.Method == solver.Greedy {
		return protect.Options{Greedy: true, Patience: c.share(greedyShare)}
	}
	return protect.Options{Patience: c.share(bestShare)}
}
