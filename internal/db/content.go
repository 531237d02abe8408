package db

import (
	"math"
	"slices"
	"sync"

	"stwatch/internal/network"
	"stwatch/internal/parallel"
)

// A block ends after an item whose hash says so, not after a fixed count, and
// links name their ends. So an inserted line changes one block, not all after it.
const (
	usualItems = 1024
	leastItems = 128
	mostItems  = 8192
)

// Content is a network cut into blocks. It is never changed.
type Content struct {
	// Shape identifies the nodes and links, in their order: all that results
	// depend on.
	Shape ID

	network      *network.Network
	names        names
	nodes, links []run
	blocks       []*block
	list         *block
	sketch       sketch
}

// run is the nodes or links of one block.
type run struct {
	start, end int
	id         ID // zero until it is known
	sketch     sketch
}

// Encode cuts a network into blocks. It keeps only their ids.
func Encode(n *network.Network) *Content {
	c := &Content{network: n, names: newNames(n.Nodes)}
	for start := 0; start < len(n.Nodes); start = c.nodes[len(c.nodes)-1].end {
		c.nodes = append(c.nodes, run{start: start, end: endOfRun(start, len(n.Nodes), func(i int) uint64 { return c.names.hashes[i] })})
	}
	c.cutLinks(func(int) (run, bool) { return run{}, false })
	return c.finish()
}

// Next is Encode for a later state of the network. While the nodes stay as they
// are, it only compares most links, which is several times quicker than hashing them.
func (c *Content) Next(n *network.Network) *Content {
	if !slices.EqualFunc(c.network.Nodes, n.Nodes, sameNode) {
		return Encode(n)
	}
	next := &Content{network: n, names: c.names, nodes: slices.Clone(c.nodes)}
	next.names.nodes = n.Nodes
	// The last run may have ended only because the links did.
	earlier, byFirst := c.network.Links, map[network.Link]run{}
	for _, r := range c.links[:max(len(c.links)-1, 0)] {
		byFirst[withoutLine(earlier[r.start])] = r
	}
	next.cutLinks(func(start int) (run, bool) {
		r, found := byFirst[withoutLine(n.Links[start])]
		end := start + r.end - r.start
		same := found && end <= len(n.Links) && sameLinks(earlier[r.start:r.end], n.Links[start:end])
		r.start, r.end = start, end
		return r, same
	})
	return next.finish()
}

// sameNode tells 0 from -0, as their bytes do.
func sameNode(a, b network.Node) bool {
	return a == b && math.Signbit(a.X) == math.Signbit(b.X) && math.Signbit(a.Y) == math.Signbit(b.Y)
}

func withoutLine(link network.Link) network.Link {
	link.Line = 0
	return link
}

func sameLinks(earlier, later []network.Link) bool {
	for i := range earlier {
		a, b := &earlier[i], &later[i]
		if a.From != b.From || a.To != b.To || a.Weight != b.Weight || a.Cost != b.Cost || a.ID != b.ID {
			return false
		}
	}
	return true
}

// cutLinks divides the links into runs, taking those that are known already.
func (c *Content) cutLinks(known func(start int) (run, bool)) {
	links := c.network.Links
	for start := 0; start < len(links); {
		r, found := known(start)
		if !found {
			r = run{start: start}
			r.end = endOfRun(start, len(links), func(i int) uint64 {
				ends := c.names.hashes[links[i].From] + c.names.hashes[links[i].To]
				r.sketch.add(ends, &links[i])
				return ends
			})
		}
		c.sketch.merge(&r.sketch)
		c.links, start = append(c.links, r), r.end
	}
}

// endOfRun calls hash for each item of the run that begins at start.
func endOfRun(start, count int, hash func(i int) uint64) int {
	for i := start; ; i++ {
		if size := i + 1 - start; hash(i)%usualItems == 0 && size >= leastItems || size == mostItems || i == count-1 {
			return i + 1
		}
	}
}

var scratch = sync.Pool{New: func() any { return new([]byte) }}

// finish names the runs' blocks, and adds the others.
func (c *Content) finish() *Content {
	const usualSize = 32 << 10
	n := c.network
	c.blocks = make([]*block, len(c.nodes)+len(c.links))
	parallel.Each(len(c.blocks), func(i int) {
		var r *run
		var appendTo func(data []byte) []byte
		if i < len(c.nodes) {
			r, appendTo = &c.nodes[i], func(data []byte) []byte { return appendNodes(data, n.Nodes[r.start:r.end]) }
		} else {
			r, appendTo = &c.links[i-len(c.nodes)], func(data []byte) []byte { return c.names.appendLinks(data, n.Links[r.start:r.end]) }
		}
		if r.id == (ID{}) {
			buffer := scratch.Get().(*[]byte)
			defer scratch.Put(buffer)
			*buffer = appendTo((*buffer)[:0])
			r.id = idOf(*buffer)
		}
		c.blocks[i] = &block{id: r.id, data: func() []byte { return appendTo(make([]byte, 0, usualSize)) }}
	})
	c.Shape = listOf(c.blocks).id
	c.blocks = append(c.blocks, blockOf(c.names.appendCandidates(nil, n.Candidates)), blockOf(appendHeader(nil, n)))
	c.list = listOf(c.blocks)
	return c
}
