package network

import (
	"fmt"
	"strings"
)

// Empty reports whether the two networks have the same nodes, links and candidates.
func (c *Changes) Empty() bool { return len(c.counts()) == 0 }

// Summary counts the changes in words: "1 link changed, 2 links added".
func (c *Changes) Summary() string {
	if c.Empty() {
		return "no link or node changed"
	}
	return strings.Join(c.counts(), ", ")
}

func (c *Changes) counts() (parts []string) {
	count := func(n int, noun, verb string) {
		if n > 1 {
			noun += "s"
		}
		if n > 0 {
			parts = append(parts, fmt.Sprintf("%d %s %s", n, noun, verb))
		}
	}
	count(len(c.ChangedLinks), "link", "changed")
	count(len(c.AddedLinks), "link", "added")
	count(len(c.RemovedLinks), "link", "removed")
	count(len(c.AddedNodes), "node", "added")
	count(len(c.RemovedNodes), "node", "removed")
	count(len(c.ChangedNodes), "node", "moved or relabelled")
	count(c.AddedCandidates, "candidate", "added")
	count(c.RemovedCandidates, "candidate", "removed")
	return parts
}

// Lines describes each change to a link or node, links first. Names stand as
// they do in the file: make them safe before printing.
func (c *Changes) Lines() (lines []string) {
	for _, change := range c.ChangedLinks {
		lines = append(lines, change.String())
	}
	for _, link := range c.AddedLinks {
		lines = append(lines, fmt.Sprintf("%s: added (weight %s, cost %s)", link.ID, link.Weight, link.Cost))
	}
	for _, link := range c.RemovedLinks {
		lines = append(lines, fmt.Sprintf("%s: removed (weight %s, cost %s)", link.ID, link.Weight, link.Cost))
	}
	for _, node := range c.AddedNodes {
		lines = append(lines, "node "+node+": added")
	}
	for _, node := range c.RemovedNodes {
		lines = append(lines, "node "+node+": removed")
	}
	for _, node := range c.ChangedNodes {
		lines = append(lines, "node "+node+": moved or relabelled")
	}
	return lines
}

// String says what changed: "ams-fra: weight 364 -> 400".
func (c LinkChange) String() string {
	was, now := c.Before, c.After
	var parts []string
	if was.Weight != now.Weight {
		parts = append(parts, fmt.Sprintf("weight %s -> %s", was.Weight, now.Weight))
	}
	if was.Cost != now.Cost {
		parts = append(parts, fmt.Sprintf("cost %s -> %s", was.Cost, now.Cost))
	}
	if min(was.From, was.To) != min(now.From, now.To) || max(was.From, was.To) != max(now.From, now.To) {
		parts = append(parts, fmt.Sprintf("joins %s and %s, was %s and %s", now.From, now.To, was.From, was.To))
	}
	if len(parts) == 0 {
		parts = append(parts, "renamed from "+was.ID)
	}
	return now.ID + ": " + strings.Join(parts, ", ")
}
