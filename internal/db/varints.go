package db

import (
	"encoding/binary"
	"math"

	"stwatch/internal/network"
)

func appendCount(data []byte, n int) []byte { return binary.AppendUvarint(data, uint64(n)) }

func appendText(data []byte, text string) []byte {
	return append(appendCount(data, len(text)), text...)
}

func appendFlag(data []byte, set bool) []byte {
	if set {
		return append(data, 1)
	}
	return append(data, 0)
}

func appendDecimal(data []byte, d network.Decimal) []byte {
	units, digits := d.Parts()
	return binary.AppendVarint(binary.AppendVarint(data, units), int64(digits))
}

// reader takes back what the append functions wrote. Past the end it yields
// zeros and remembers that it failed.
type reader struct {
	data   []byte
	failed bool
}

func (r *reader) take(size int) []byte {
	if size < 0 || size > len(r.data) {
		r.data, r.failed = nil, true
		return nil
	}
	taken := r.data[:size]
	r.data = r.data[size:]
	return taken
}

func (r *reader) unsigned() uint64 {
	value, size := binary.Uvarint(r.data)
	if size <= 0 {
		size = -1
	}
	r.take(size)
	return value
}

func (r *reader) signed() int64 {
	value := r.unsigned()
	return int64(value>>1) ^ -int64(value&1)
}

// count reads a number of items that each take at least a byte.
func (r *reader) count() int {
	count := r.unsigned()
	if count > uint64(len(r.data)) {
		r.take(-1)
		return 0
	}
	return int(count)
}

func (r *reader) bytes() []byte { return r.take(r.count()) }

func (r *reader) text() string { return string(r.bytes()) }

func (r *reader) flag() bool { return r.unsigned() != 0 }

func (r *reader) decimal() network.Decimal { return network.NewDecimal(r.signed(), int(r.signed())) }

func (r *reader) float() float64 {
	if bits := r.take(8); bits != nil {
		return math.Float64frombits(binary.BigEndian.Uint64(bits))
	}
	return 0
}

// finished reports whether everything was read, and no more.
func (r *reader) finished() bool { return !r.failed && len(r.data) == 0 }
