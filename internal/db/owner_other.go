//go:build !unix

package db

import "io/fs"

// keepOwner has nothing to do where a new file inherits its folder's rights.
func keepOwner(string, fs.FileInfo) {}
