package solver

import "math"

// forest is a minimum spanning forest that grows by links in any order, each
// in about logarithmic time. Links are known by their rank in order of weight.
//
// It holds no links, only the merges of Kruskal's algorithm: every node points
// at a senior node, with the rank at which their pieces join. Seniority is
// scrambled, which keeps the chains short.
type forest []merge

type merge struct{ senior, rank int32 }

// never is the rank at which separate pieces join.
const never = math.MaxInt32

// reset returns a forest of so many nodes and no links, in the space of f.
func (f forest) reset(nodes int32) forest {
	f = resize(f, int(nodes))
	for node := range f {
		f[node] = merge{int32(node), never}
	}
	return f
}

// add inserts a link and returns the rank of the one that drops out: the
// heaviest on the cycle that it closes, which may be its own, or else never.
func (f forest) add(u, v, rank int32) (dropped int32) {
	for rank != never {
		if u, v = f.head(u, rank), f.head(v, rank); u == v {
			break
		}
		if seniority(u) > seniority(v) {
			u, v = v, u
		}
		displaced := f[u]
		f[u] = merge{v, rank}
		u, rank = displaced.senior, displaced.rank
	}
	return rank
}

// joins returns the rank at which two different nodes join, or never.
func (f forest) joins(u, v int32) (rank int32) {
	for u != v && rank != never {
		if seniority(u) > seniority(v) {
			u, v = v, u
		}
		u, rank = f[u].senior, max(rank, f[u].rank)
	}
	return rank
}

// head returns the most senior node of a node's piece among the links up to rank.
func (f forest) head(node, rank int32) int32 {
	for at := f[node]; at.rank <= rank; {
		next := f[at.senior]
		if next.rank <= at.rank {
			at.senior = next.senior
			f[node] = at
		} else {
			node, at = at.senior, next
		}
	}
	return node
}

func seniority(node int32) uint32 { return uint32(node) * 0x9e3779b1 }

// resize returns a slice of that length and any content, in old space if it fits.
func resize[S ~[]E, E any](s S, length int) S {
	if cap(s) < length {
		return make(S, length)
	}
	return s[:length]
}
