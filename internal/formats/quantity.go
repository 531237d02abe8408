package formats

import "stwatch/internal/network"

// quantity is one of the numbers of a link, with the values that it may have.
type quantity struct {
	name, remedy    string
	zero, unlimited bool // whether it may be 0, and inf
}

var (
	weights = quantity{name: "weight", remedy: "write a finite number of zero or more", zero: true}
	costs   = quantity{name: "cost", remedy: "write a number above zero, or inf for a link that cannot be removed", unlimited: true}
)

func (q quantity) allows(value network.Decimal) bool {
	if value.IsInf() {
		return q.unlimited
	}
	return value.Sign() > 0 || q.zero && value.IsZero()
}
