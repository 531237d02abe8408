package report

import (
	"fmt"
	"slices"
	"strings"

	"stwatch/internal/policy"
	"stwatch/internal/query"
	"stwatch/internal/solver"
	"stwatch/internal/text"
)

// namesInSentence is how many links a sentence names before it counts the rest.
const namesInSentence = 3

// Name returns the network's name.
func (c *content) Name() string { return text.Safe(c.Network.Name) }

// Headline is the finding to read if one reads no other.
func (c *content) Headline() string {
	split, worst := c.Split.Attack, c.worstFinding(c.Views[len(c.Views)-1])
	switch {
	case split == nil || split.Cost.Cmp(c.Opening.Budget) > 0 || c.View.Splits == solver.SplitsForbidden:
		return worst
	case len(split.Links) == 1:
		return "Losing a single link can split this network. " + worst
	}
	return "Losing " + text.Count(len(split.Links), "link") + " can split this network. " + worst
}

func (c *content) worstFinding(v view) string {
	s, attack := v.Last(), "attack"
	if v.Splits == solver.SplitsForbidden {
		attack = "attack that splits nothing"
	}
	within := "With a budget of " + text.Number(s.Budget) + ", "
	switch {
	case len(s.Attack.Links) == 0 && s.Status == query.Optimal:
		return within + "no " + attack + " makes the cheapest tree any dearer."
	case len(s.Attack.Links) == 0:
		return within + "no harmful " + attack + " was found, but none is ruled out."
	}
	amount := text.Increase(s.Attack.Increase, c.Network)
	if s.Status != query.Optimal {
		amount = "at least " + amount
	}
	return within + "the worst " + attack + " adds " + amount + " to the cheapest tree."
}

// Caption says what the picture shows.
func (c *content) Caption() string {
	s := c.Opening
	caption := s.Finding + " " + s.Proof
	if c.Views[s.View].Splits == solver.SplitsForbidden {
		return "Only attacks that split nothing count here. " + caption
	}
	return caption
}

// figure is one of the numbers at the top of the page.
type figure struct{ Title, Value, Aside, Detail string }

// Figures returns the numbers at the top of the page.
func (c *content) Figures() []figure {
	figures := []figure{
		c.cheapest("Cheapest way to split the network", c.Split),
		c.cheapest("Cheapest way to do any harm", c.Increase),
	}
	if len(c.Bridges) > 0 {
		worst := c.Bridges[0]
		figures = append(figures, figure{
			Title: "Links with no replacement", Value: text.Integer(c.BridgeCount),
			Detail: "Losing " + text.LinkName(worst.Link) + " alone cuts off " + text.Count(worst.Stranded, "node") + ".",
		})
	}
	if len(c.Vital) > 0 && !c.Vital[0].Increase.IsZero() {
		worst := c.Vital[0]
		figures = append(figures, figure{
			Title: "Most vital link", Value: "+" + text.Weight(worst.Increase, c.Network.Unit),
			Aside:  text.Percent(worst.Increase, c.Network.TreeWeight),
			Detail: "If " + text.LinkName(worst.Link) + " is lost, the next best is " + text.LinkName(*worst.Replacement) + ".",
		})
	}
	if s := c.Views[len(c.Views)-1].Last(); len(s.Attack.Links) > 0 {
		f := figure{
			Title: "Worst attack within a budget of " + text.Number(s.Budget), Value: "+" + text.Weight(s.Attack.Increase, c.Network.Unit),
			Aside:  text.Percent(s.Attack.Increase, c.Network.TreeWeight),
			Detail: "It removes " + text.Count(len(s.Attack.Links), "link"),
		}
		if !s.Attack.Splits {
			f.Detail += " and splits nothing"
		}
		switch {
		case s.Status == query.Optimal:
			f.Detail += ". No such attack does more: that is proved."
		case s.Bound.IsInf():
			f.Detail += ". A worse one is not ruled out."
		default:
			f.Detail += ". There may be a worse one, but none adds over " + text.Weight(s.Bound, c.Network.Unit) + "."
		}
		figures = append(figures, f)
	}
	return figures
}

func (c *content) cheapest(title string, r query.Result) figure {
	switch {
	case r.Status == query.Impossible:
		return figure{Title: title, Value: "None", Detail: "No attack can, whatever it costs."}
	case r.Attack == nil:
		return figure{Title: title, Value: "cost " + text.Cost(r.Bound), Aside: "or more", Detail: "The search ended before it found one."}
	}
	f := figure{
		Title: title, Value: "cost " + text.Cost(r.Attack.Cost),
		Detail: "Removing " + text.LinkNames(r.Attack.Links, namesInSentence) + " " + text.Effect(r.Attack, c.Network) + ".",
	}
	if r.Status != query.Optimal {
		f.Aside = "or less, but at least " + text.Cost(r.Bound)
	}
	return f
}

// Conclusions are the sentences under the figures.
func (c *content) Conclusions() (sentences []string) {
	if c.Network.Components > 1 {
		sentences = append(sentences, fmt.Sprintf("The network is in %s already. Here a split means one more.", text.Count(c.Network.Components, "piece")))
	}
	if len(c.Rules) > 0 {
		sentences = append(sentences, c.rulesConclusion())
	}
	if i := slices.IndexFunc(c.Plans, func(p plan) bool { return len(p.Build) > 0 }); i >= 0 {
		sentences = append(sentences, text.ProtectionSummary(c.Plans[i].Protection))
	}
	for _, b := range c.Backups {
		sentences = append(sentences, fmt.Sprintf("The candidate %s, at a build cost of %s, would be a better fallback for %s than any it has.",
			text.LinkName(b.Candidate), text.Number(b.Build), text.LinkName(b.Link)))
	}
	return sentences
}

func (c *content) rulesConclusion() string {
	names := map[policy.Verdict][]string{}
	for _, r := range c.Rules {
		names[r.Verdict] = append(names[r.Verdict], "“"+text.Safe(r.Rule)+"”")
	}
	var parts []string
	if broken := names[policy.Fail]; len(broken) > 0 {
		parts = append(parts, fmt.Sprintf("The network breaks %d of %s: %s.", len(broken), text.Count(len(c.Rules), "rule"), text.Series(broken, namesInSentence)))
	}
	if open := names[policy.Undecided]; len(open) > 0 {
		parts = append(parts, "There was no time to decide "+text.Series(open, namesInSentence)+".")
	}
	if len(parts) == 0 {
		return "Every rule is proved to hold."
	}
	return strings.Join(parts, " ")
}

// key is an entry of the legend. Kind names its sample in the templates.
type key struct{ Kind, Text string }

// Legend explains the marks that the map can show.
func (c *content) Legend() []key {
	keys := []key{{"tree", "Cheapest tree"}, {"spare", "Spare link"}, {"removed", "Removed"}, {"replacement", "Replacement"}}
	if slices.ContainsFunc(c.Map.Scenes, func(s sceneLayer) bool { return len(s.Stranded) > 0 }) {
		keys = append(keys, key{"stranded", "Cut off"})
	}
	if slices.ContainsFunc(c.Plans, func(p plan) bool { return len(p.Build) > 0 }) {
		keys = append(keys, key{"build", "To build"})
	}
	return keys
}

// MapCredit says where the map's positions and outlines come from.
func (c *content) MapCredit() string {
	switch {
	case c.Map.Schematic:
		return "Schematic: positions follow the links, not geography."
	case len(c.Map.Land) > 0:
		return "Outlines: Natural Earth."
	}
	return ""
}
