package policy

import (
	"context"
	"slices"
	"time"

	"stwatch/internal/analysis"
	"stwatch/internal/config"
	"stwatch/internal/graph"
	"stwatch/internal/network"
	"stwatch/internal/query"
	"stwatch/internal/solver"
)

// trial is what is known so far about one rule on one network.
type trial struct {
	q       query.Asker
	rule    config.Rule
	options query.Options
	started time.Time // all searches share the time limit

	// The figure is at least as bad as found, which attack shows, and no worse than
	// bound. The rule holds if it is no worse than limit.
	found, bound, limit network.Decimal
	attack              *query.Attack
}

func newTrial(a *analysis.Analysis, rule config.Rule, o query.Options) *trial {
	if rule.View != nil {
		a = a.In(*rule.View)
	}
	t := &trial{q: query.Of(a), rule: rule, options: o, started: time.Now()}
	switch {
	case rule.Kind == config.Connected:
		t.found = network.Int(int64(a.Tree.Components))
		t.bound, t.limit = t.found, network.Int(1)
		t.attack = &query.Attack{Links: []query.Link{}, Stranded: smallerPieces(t.q)}
	case t.measuresCost():
		t.found, t.limit = network.Infinity, rule.Cost
	case rule.Relative:
		t.bound, t.limit = network.Infinity, network.Infinity
	default:
		t.bound, t.limit = network.Infinity, t.q.Weight(t.q.LimitUnits(rule.Limit))
	}
	return t
}

func (t *trial) measuresCost() bool {
	return t.rule.Kind == config.MinSplitCost || t.rule.Kind == config.MinIncreaseCost
}

// worse reports whether figure a is worse than b.
func (t *trial) worse(a, b network.Decimal) bool {
	if t.measuresCost() {
		a, b = b, a
	}
	return a.Cmp(b) > 0
}

func (t *trial) figure() Figure {
	if t.measuresCost() {
		return Figure{t.bound, t.found}
	}
	return Figure{t.found, t.bound}
}

func (t *trial) exact() bool { return t.found == t.bound }

func (t *trial) verdict() Verdict { return t.against(t.limit) }

// against says whether the figure is no worse than a limit.
func (t *trial) against(limit network.Decimal) Verdict {
	switch {
	case t.worse(t.found, limit):
		return Fail
	case t.worse(t.bound, limit):
		return Undecided
	}
	return Pass
}

// run finds the figure where that is quick, and decides the rule if it can.
func (t *trial) run(ctx context.Context) {
	switch {
	case t.rule.Kind == config.MinSplitCost:
		t.learn(t.q.Split(ctx))
	case t.rule.Kind == config.MaxIncrease:
		t.glanceAtProfit(ctx)
		t.settle(ctx, t.limit)
	case t.rule.Kind != config.MinIncreaseCost:
	case t.q.Analysis.View != config.KeepConnected():
		t.learn(t.q.Increase(ctx, t.search()))
	case t.settle(ctx, t.limit) != Undecided:
		ctx, cancel := context.WithTimeout(ctx, t.glance())
		defer cancel()
		t.learn(t.q.Increase(ctx, t.search()))
	}
}

// glance is the time to spend on an exact figure, which no verdict needs. Most
// searches end well within it, and their answers are then cached.
func (t *trial) glance() time.Duration {
	return 200*time.Millisecond + time.Duration(len(t.q.Analysis.Graph.Links))*10*time.Microsecond
}

// glanceAtProfit starts its clock at the search's first report. The table and the
// greedy attack come before that, and a verdict needs them unless one link gives it.
func (t *trial) glanceAtProfit(ctx context.Context) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var timer *time.Timer
	if t.narrow(t.worstLink(), t.bound); t.verdict() == Fail {
		const forTheTable = 4
		timer = time.AfterFunc(forTheTable*t.glance(), cancel)
	}
	o := t.search()
	o.Progress = func(query.Progress) {
		if timer == nil {
			timer = time.AfterFunc(t.glance(), cancel)
		}
	}
	t.learn(t.q.Profit(ctx, t.rule.Budget, o))
	if timer != nil {
		timer.Stop()
	}
}

// worstLink returns the removal of one link that breaks the rule most, or nil if
// none does. It needs no table.
func (t *trial) worstLink() *query.Attack {
	a := t.q.Analysis
	links, budget, ceiling := a.Graph.Links, t.q.BudgetUnits(t.rule.Budget), int64(solver.Unbounded)
	if view := a.SolverView(); view.Splits == solver.SplitsPenalized {
		ceiling = view.Penalty
	}
	worst, most := int32(-1), t.limit.Floor(a.Graph.WeightDigits)
	for _, link := range a.Tree.Links {
		if links[link].Cost > budget {
			continue
		}
		increase := t.splitDamage(link).Floor(a.Graph.WeightDigits)
		if other := a.Tree.Replacements()[link]; other != graph.Bridge {
			increase = min(links[other].Weight, ceiling) - links[link].Weight
		}
		if increase > most {
			worst, most = link, increase
		}
	}
	if worst < 0 {
		return nil
	}
	return t.q.Attack(new(a.Solver().Measure([]int32{worst})))
}

// settle searches until it is known whether the figure is worse than a limit.
func (t *trial) settle(ctx context.Context, limit network.Decimal) Verdict {
	switch {
	case t.against(limit) != Undecided:
	case t.rule.Kind == config.MaxIncrease:
		t.learn(t.q.Exceeds(ctx, t.rule.Budget, config.Amount{Value: limit}, t.search()))
	case t.rule.Kind == config.MinIncreaseCost:
		answer := t.q.Exceeds(ctx, t.costBelow(limit), config.Amount{}, t.search())
		if answer.Bound.IsZero() {
			t.narrow(nil, limit)
		} else if answer.Attack != nil && !answer.Attack.Increase.IsZero() {
			t.narrow(answer.Attack, t.bound)
		}
	}
	return t.against(limit)
}

// costBelow returns the dearest that an attack can be while it costs less than cost.
func (t *trial) costBelow(cost network.Decimal) network.Decimal {
	return t.q.Cost(max(cost.Ceil(t.q.Analysis.Graph.CostDigits)-1, 0))
}

// costAbove returns the least that an attack costs if it costs more than cost.
func (t *trial) costAbove(cost network.Decimal) network.Decimal {
	return t.q.Cost(min(cost.Floor(t.q.Analysis.Graph.CostDigits), graph.Infinite-1) + 1)
}

func (t *trial) learn(answer *query.Answer) { t.narrow(answer.Attack, answer.Bound) }

func (t *trial) narrow(attack *query.Attack, bound network.Decimal) {
	if t.worse(t.bound, bound) {
		t.bound = bound
	}
	if attack == nil {
		return
	}
	found := attack.Increase
	if t.measuresCost() {
		found = attack.Cost
	}
	if !t.worse(t.found, found) {
		t.found, t.attack = found, attack
	}
}

func (t *trial) search() query.Options {
	o := t.options
	if o.TimeLimit > 0 {
		o.TimeLimit = max(o.TimeLimit-time.Since(t.started), 1) // zero would lift it
	}
	return o
}

// splitDamage returns the least that a split through a link adds in the rule's view.
func (t *trial) splitDamage(link int32) network.Decimal {
	switch view := t.q.Analysis.SolverView(); {
	case t.rule.Kind == config.MinSplitCost || view.Splits == solver.SplitsUnbounded:
		return network.Infinity
	case view.Splits == solver.SplitsPenalized:
		return t.q.Weight(max(view.Penalty-t.q.Analysis.Graph.Links[link].Weight, 0))
	}
	return network.Decimal{}
}

// brokenBySplit reports whether a split through a link, at a price, is sure to
// break the rule.
func (t *trial) brokenBySplit(link int32, price network.Decimal) bool {
	if t.measuresCost() {
		return t.worse(price, t.limit) && !t.splitDamage(link).IsZero()
	}
	return price.Cmp(t.rule.Budget) <= 0 && t.worse(t.splitDamage(link), t.limit)
}

// others returns a link in each stranded piece, or else the bridges besides the
// attack that break the rule.
func (t *trial) others() (links []query.Link) {
	a := t.q.Analysis
	if t.rule.Kind == config.Connected {
		return linksWithin(t.q, t.attack.Stranded)
	}
	for i, replacement := range a.Tree.Replacements() {
		link := int32(i)
		if replacement == graph.Bridge && t.brokenBySplit(link, t.q.Cost(a.Graph.Links[i].Cost)) && !removes(t.attack, link) {
			links = append(links, t.q.Link(link))
		}
	}
	return links
}

func removes(attack *query.Attack, link int32) bool {
	return attack != nil && slices.ContainsFunc(attack.Links, func(l query.Link) bool { return l.Index == link })
}
