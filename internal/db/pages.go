package db

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/fnv"
	"io"
)

// bbolt trusts its pages. One flipped bit there can make it loop, allocate
// gigabytes, hand out a page that is in use, or quietly fall back to the commit
// before, and its own Check can crash. So the pages are checked here first,
// reading only their heads. The layout is that of bbolt's file version 2.
const (
	boltMagic = 0xED0CDAED

	headSize    = 16 // of a page: id, kind, count, overflow
	elementSize = 16
	metaSize    = 64
	bucketSize  = 16 // of a bucket's header: root page, sequence

	branchPage   = 0x01
	leafPage     = 0x02
	metaPage     = 0x04
	freelistPage = 0x10
)

var native = binary.NativeEndian

func isBolt(data []byte) bool {
	return len(data) >= headSize+4 && native.Uint32(data[headSize:]) == boltMagic
}

// meta is what a meta page says of one commit.
type meta struct{ pageSize, root, freelist, pages, commit uint64 }

// pageCheck claims each page for the tree or the free list. The first fault sticks.
type pageCheck struct {
	file io.ReaderAt
	size uint64
	meta
	claimed []bool
	err     error
}

// checkPages returns ErrDamaged unless the pages form a tree and a free list
// that together use every page once.
func checkPages(file io.ReaderAt, size int64) error {
	c := &pageCheck{file: file, size: uint64(size)}
	c.meta = c.readMeta(0)
	if other := c.readMeta(1); other.commit > c.commit {
		c.meta = other
	}
	if !c.require(c.pageSize > 0 && c.pages > 2 && c.pages <= c.size/c.pageSize, "it is cut short") {
		return c.err
	}
	c.claimed = make([]bool, c.pages)
	c.claim(0, 2)
	c.tree(c.root, nil)
	c.free()
	for _, claimed := range c.claimed {
		c.require(claimed, "a page is unaccounted for")
	}
	return c.err
}

func (c *pageCheck) require(holds bool, fault string) bool {
	if !holds && c.err == nil {
		c.err = damage("%s", fault)
	}
	return c.err == nil
}

// read returns so many bytes, which are zero after a fault.
func (c *pageCheck) read(offset, length uint64) []byte {
	data := make([]byte, length)
	if c.require(offset+length <= c.size, "it is cut short") {
		if _, err := c.file.ReadAt(data, int64(offset)); c.require(!errors.Is(err, io.EOF), "it is cut short") {
			c.err = err
		}
	}
	return data
}

func (c *pageCheck) readMeta(id uint64) meta {
	page := c.read(id*c.pageSize, headSize+metaSize)
	fields, sum := page[headSize:], fnv.New64a()
	_, _ = sum.Write(fields[:56])
	c.require(isBolt(page) && native.Uint64(page) == id && native.Uint16(page[8:]) == metaPage &&
		sum.Sum64() == native.Uint64(fields[56:]), "its header fails its checksum")
	return meta{
		pageSize: uint64(native.Uint32(fields[8:])), root: native.Uint64(fields[16:]),
		freelist: native.Uint64(fields[32:]), pages: native.Uint64(fields[40:]), commit: native.Uint64(fields[48:]),
	}
}

func (c *pageCheck) claim(first, count uint64) bool {
	c.require(first < c.pages && count <= c.pages-first, "a page lies outside the file")
	for id := first; c.err == nil && id < first+count; id++ {
		c.require(!c.claimed[id], "a page is used twice")
		c.claimed[id] = true
	}
	return c.err == nil
}

// page is a stretch of the file that begins with a page's head.
type page struct {
	offset, length uint64
	kind           uint16
	count          uint64
	start          []byte // its first bytes
}

func (c *pageCheck) pageAt(offset, length uint64) page {
	const usualHead = 256
	start := c.read(offset, max(headSize, min(length, usualHead)))
	return page{offset, length, native.Uint16(start[8:]), uint64(native.Uint16(start[10:])), start}
}

func (c *pageCheck) claimPage(id uint64) (p page, ok bool) {
	if !c.claim(id, 1) {
		return p, false
	}
	p = c.pageAt(id*c.pageSize, c.pageSize)
	overflow := uint64(native.Uint32(p.start[12:]))
	p.length += overflow * c.pageSize
	return p, c.require(native.Uint64(p.start) == id, "a page is out of place") && (overflow == 0 || c.claim(id+1, overflow))
}

// part returns some bytes of a page, or nil after a fault.
func (c *pageCheck) part(p page, from, length uint64) []byte {
	switch {
	case !c.require(from <= p.length && length <= p.length-from, "a page overflows"):
		return nil
	case from+length <= uint64(len(p.start)):
		return p.start[from : from+length]
	}
	return c.read(p.offset+from, length)
}

// tree checks the page id and all below it. Its parent knows it by firstKey.
func (c *pageCheck) tree(id uint64, firstKey []byte) {
	if p, ok := c.claimPage(id); ok {
		c.node(p, firstKey)
	}
}

func (c *pageCheck) node(p page, firstKey []byte) {
	c.require(p.kind == leafPage && (p.count > 0 || firstKey == nil) || p.kind == branchPage && p.count > 0, "a page is of the wrong kind")
	elements := c.part(p, headSize, p.count*elementSize)
	next := headSize + p.count*elementSize // keys and values follow one another without gaps
	for i := uint64(0); c.err == nil && i < p.count; i++ {
		element := elements[i*elementSize:]
		field := func(n int) uint64 { return uint64(native.Uint32(element[4*n:])) }
		flags, position, keySize, valueSize := field(0), field(1), field(2), field(3)
		if p.kind == branchPage {
			flags, position, keySize, valueSize = 0, field(0), field(1), 0
		}
		at := headSize + i*elementSize + position
		c.require(at == next && flags <= 1 && keySize > 0 && at+keySize+valueSize <= p.length, "a page's contents are out of place")
		next = at + keySize + valueSize
		if i == 0 && firstKey != nil {
			c.require(bytes.Equal(firstKey, c.part(p, at, keySize)), "a page is filed under the wrong key")
		}
		if p.kind == branchPage {
			c.tree(native.Uint64(element[8:]), c.part(p, at, keySize))
		} else if flags == 1 {
			c.bucket(p, at+keySize, valueSize)
		}
	}
}

// bucket checks a bucket, whose only page follows its header if it has no root.
func (c *pageCheck) bucket(p page, at, size uint64) {
	c.require(size >= bucketSize, "a bucket has no header")
	header := c.part(p, at, bucketSize)
	switch {
	case c.err != nil:
	case native.Uint64(header) != 0:
		c.tree(native.Uint64(header), nil)
	default:
		c.node(c.pageAt(p.offset+at+bucketSize, size-bucketSize), nil)
	}
}

func (c *pageCheck) free() {
	const idSize, longCount = 8, 0xFFFF
	p, ok := c.claimPage(c.freelist)
	if !ok || !c.require(p.kind == freelistPage, "its list of free pages is missing") {
		return
	}
	from := uint64(headSize)
	if p.count == longCount {
		p.count, from = min(native.Uint64(p.start[headSize:]), c.pages), headSize+idSize
	}
	for ids := c.part(p, from, p.count*idSize); len(ids) > 0; ids = ids[idSize:] {
		c.claim(native.Uint64(ids), 1)
	}
}
