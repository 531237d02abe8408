package analysis

import (
	"slices"
	"strings"

	"stwatch/internal/formats"
	"stwatch/internal/network"
)

// MirrorFlip says how the reader's guess about mirrors differs between two versions
// of a network, or returns "" if it does not. One link without a mirror can double
// all the others, which hides every bridge.
func MirrorFlip(before, after *network.Network, read formats.Options) string {
	const remedy = "; say which is meant with --mirrors fold or --mirrors keep, or with mirrors: in stwatch.yaml"
	switch was, is := folded(before), folded(after); {
	case was == is, read.Mirrors == formats.MirrorsFold, read.Mirrors == formats.MirrorsKeep:
	case was && hasMirrors(after):
		return "a→b and b→a were read as one link, but now as two" + remedy
	case is && hasMirrors(before):
		return "a→b and b→a were read as two links, but now as one" + remedy
	}
	return ""
}

// folded goes by the reader's warning, which a stored revision keeps too.
func folded(n *network.Network) bool {
	return slices.ContainsFunc(n.Warnings, func(warning string) bool {
		return strings.HasPrefix(warning, "folded ") && strings.Contains(warning, "mirrored links")
	})
}

func hasMirrors(n *network.Network) bool {
	seen := make(map[[2]int32]bool, len(n.Links))
	return slices.ContainsFunc(n.Links, func(link network.Link) bool {
		seen[[2]int32{link.From, link.To}] = true
		return seen[[2]int32{link.To, link.From}]
	})
}
