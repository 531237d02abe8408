// Package formats reads network files of every supported format into the one
// model, and writes the native format.
package formats

// Version changes whenever the same bytes and options may give another network.
// It belongs in the key of whatever is cached from a file.
const Version = 1
