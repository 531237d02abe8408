package formats

import (
	"strings"
	"unicode"
)

// plainKey is a key without its letter case, spaces and punctuation, so that
// "Length (km)" and "length_km" are the same.
func plainKey(key string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, key)
}
