package formats

import (
	"hash/maphash"
	"math/bits"
	"math/rand/v2"
)

// nameTable numbers names in the order in which they first appear. It takes a
// third of a map's time, because a short name is its own key and is never
// fetched to be compared. The zero value is empty.
type nameTable struct {
	names      []string
	slots      []nameSlot // open addressing, at most half full
	shift      int
	multiplier uint64 // random, so that no file can aim at collisions
	seed       maphash.Seed
}

type nameSlot struct {
	key    uint64
	number int32 // from 1; 0 in a free slot
}

const (
	maxShortName = 7
	longName     = 1 << 63
)

// intern returns the number of a name, from 0.
func (t *nameTable) intern(name string) int32 {
	if 2*len(t.names) >= len(t.slots) {
		t.reserve(max(32, 2*len(t.names)))
	}
	slot, key := t.slot(name)
	if slot.number == 0 {
		t.names = append(t.names, name)
		*slot = nameSlot{key, int32(len(t.names))}
	}
	return slot.number - 1
}

// add is intern that also reports whether the name is new.
func (t *nameTable) add(name string) (number int32, added bool) {
	before := len(t.names)
	return t.intern(name), len(t.names) > before
}

func (t *nameTable) find(name string) (number int32, found bool) {
	if len(t.slots) == 0 {
		return 0, false
	}
	slot, _ := t.slot(name)
	return slot.number - 1, slot.number != 0
}

// slot returns where a name is, or else where it belongs.
func (t *nameTable) slot(name string) (*nameSlot, uint64) {
	key := uint64(len(name))
	if len(name) > maxShortName {
		key = maphash.String(t.seed, name) | longName
	} else {
		for i := range len(name) {
			key = key<<8 | uint64(name[i])
		}
	}
	for at := t.home(key); ; at = (at + 1) & (len(t.slots) - 1) {
		slot := &t.slots[at]
		if slot.number == 0 || slot.key == key && (key < longName || t.names[slot.number-1] == name) {
			return slot, key
		}
	}
}

func (t *nameTable) home(key uint64) int {
	high, low := bits.Mul64(key, t.multiplier)
	return int((high ^ low) * t.multiplier >> t.shift)
}

// reserve makes room for so many names in all.
func (t *nameTable) reserve(names int) {
	if 2*names <= len(t.slots) {
		return
	}
	if t.slots == nil {
		t.seed, t.multiplier = maphash.MakeSeed(), rand.Uint64()|1
	}
	old, size := t.slots, bits.Len(uint(2*names-1))
	t.slots, t.shift = make([]nameSlot, 1<<size), 64-size
	t.names = append(make([]string, 0, names), t.names...)
	for _, slot := range old {
		if slot.number == 0 {
			continue
		}
		at := t.home(slot.key)
		for t.slots[at].number != 0 {
			at = (at + 1) & (len(t.slots) - 1)
		}
		t.slots[at] = slot
	}
}
