package watch

import (
	"errors"
	"io/fs"
	"slices"
	"testing"
)

func TestLitter(t *testing.T) {
	for _, name := range []string{
		".git", "..data", ".net.yaml.swp", ".#net.yaml", "#net.yaml#", "net.yaml~", "~$net.csv", "net.yaml.orig",
		"net.yaml___jb_tmp___", "net_LOCAL_4711.yaml", "node_modules",
	} {
		if !Litter(name) {
			t.Errorf("%s is litter", name)
		}
	}
	for _, name := range []string{"net.yaml", "net.v2.csv.gz", "core_BASE_.yaml", "backup", "tmp", "a#b.gml"} {
		if Litter(name) {
			t.Errorf("%s is no litter", name)
		}
	}
}

func TestFilesFollowsLinksButNotInCircles(t *testing.T) {
	d := newDisk(t)
	for _, name := range []string{
		"root/z.yaml", "root/a/net.yaml", "root/a/notes.txt", "root/.git/x.yaml", "root/folder.yaml/in.yaml",
		"shared/net.yaml", "beside.yaml",
	} {
		d.write(name, "")
	}
	d.link("../shared", "root/shared")
	d.link("../root", "shared/back")
	d.link("..", "root/up")
	d.link(".", "root/a/self")
	d.link("z.yaml", "root/alias.yaml")
	d.link("nowhere", "root/dangling.yaml")

	paths, err := Files(d.path("root"), isYAML)
	d.must(err)
	for i, path := range paths {
		paths[i] = d.name(path)
	}
	want := []string{"root/a/net.yaml", "root/alias.yaml", "root/folder.yaml/in.yaml", "root/shared/net.yaml", "root/z.yaml"}
	if !slices.Equal(paths, want) {
		t.Errorf("got %q, want %q", paths, want)
	}
	if _, err := Files(d.path("missing"), isYAML); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing root gave %v", err)
	}
}
