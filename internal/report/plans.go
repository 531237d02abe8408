package report

import (
	"context"
	"math/big"
	"slices"
	"time"

	"stwatch/internal/config"
	"stwatch/internal/network"
	"stwatch/internal/policy"
	"stwatch/internal/query"
	"stwatch/internal/text"
)

// plan is what to build to reach one aim.
type plan struct {
	*query.Protection
	Title string
	// Opening says that the plan is on the map at first.
	Opening bool
}

// aim is a goal in a view.
type aim struct {
	title string
	goal  query.Goal
	view  config.View
}

// makePlans shares one time limit among the aims.
func makePlans(ctx context.Context, q query.Asker, c *content, o Options) []plan {
	aims := ruleAims(c.Rules)
	switch {
	case o.Goal != nil:
		aims = []aim{{"To reach the goal", *o.Goal, c.View}}
	case len(aims) == 0:
		aims = usualAims(c)
	}
	var plans []plan
	for _, aim := range aims {
		build := o.Build
		build.Options = o.Search
		build.TimeLimit /= time.Duration(len(aims))
		protection := query.Of(q.Analysis.In(aim.view)).Protect(ctx, aim.goal, build)
		plans = append(plans, plan{Protection: protection, Title: aim.title})
	}
	// A long plan would bury the attack, so it waits to be asked for.
	if i := slices.IndexFunc(plans, func(p plan) bool { return len(p.Build) > 0 }); i >= 0 {
		plans[i].Opening = o.Goal != nil || len(plans[i].Build) <= manyMarks
	}
	return plans
}

func ruleAims(results []policy.Result) (aims []aim) {
	for _, r := range results {
		if r.Verdict != policy.Fail || r.Limit == nil {
			continue
		}
		a := aim{title: "To meet the rule “" + text.Safe(r.Rule) + "”", view: r.View}
		switch r.Kind {
		case config.MaxIncrease:
			a.goal = query.Goal{Budget: r.Budget, MaxIncrease: &query.Amount{Value: *r.Limit}}
		case config.MinSplitCost:
			a.goal = query.Goal{MinSplitCost: r.Limit}
		case config.MinIncreaseCost:
			a.goal = query.Goal{MinIncreaseCost: r.Limit}
		case config.Connected:
			continue
		}
		aims = append(aims, a)
	}
	return aims
}

// usualAims serve a user who set no goal: to soften the worst attack, to put the
// cheapest split out of reach, and to make any harm cost more.
func usualAims(c *content) (aims []aim) {
	finite := c.Views[len(c.Views)-1]
	harmful := slices.DeleteFunc(slices.Clone(finite.Scenes), func(s *scene) bool { return s.Attack.Increase.IsZero() })
	if len(harmful) > 0 {
		s := harmful[min(1, len(harmful)-1)]
		limit := query.Amount{Value: threeQuarters(s.Attack.Increase)}
		aims = append(aims, aim{"To soften the worst attack", query.Goal{Budget: &s.Budget, MaxIncrease: &limit}, finite.View})
	}
	if split := c.Split.Attack; split != nil {
		if i := slices.IndexFunc(finite.Scenes, func(s *scene) bool { return s.Budget.Cmp(split.Cost) > 0 }); i >= 0 {
			aims = append(aims, aim{"To make a split cost more", query.Goal{MinSplitCost: &finite.Scenes[i].Budget}, c.View})
		}
	}
	if c.Increase.Attack != nil {
		aims = append(aims, aim{"To make any harm cost more", query.Goal{}, c.View})
	}
	return aims
}

func threeQuarters(amount network.Decimal) network.Decimal {
	return network.Nearest(new(big.Rat).Mul(amount.Rat(), big.NewRat(3, 4)))
}
