package graph

// Plus adds two amounts of zero or more, and gives Infinite past that.
func Plus(a, b int64) int64 { return a + min(b, Infinite-a) }

// GCD returns the greatest common divisor of two amounts of zero or more.
func GCD(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
