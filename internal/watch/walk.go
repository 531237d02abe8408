package watch

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Litter reports whether a file or folder of this name is a tool's own: hidden
// ones such as .git, and the backups, locks and scratch files of editors and
// merge tools.
func Litter(name string) bool {
	for _, prefix := range []string{".", "#", "~"} {
		if strings.HasPrefix(name, prefix) {
			return true
		}
	}
	for _, suffix := range []string{"~", ".swp", ".tmp", ".bak", ".orig", ".rej", "___jb_tmp___", "___jb_old___"} {
		if strings.HasSuffix(name, suffix) {
			return true
		}
	}
	return name == "node_modules" || name == "__MACOSX" || leftByMergeTool(name)
}

// leftByMergeTool recognises git mergetool's net_BASE_1234.yaml and its kin.
func leftByMergeTool(name string) bool {
	stem := strings.TrimSuffix(name, filepath.Ext(name))
	tag := strings.TrimRight(stem, "0123456789")
	return tag != stem && slices.ContainsFunc([]string{"_BACKUP_", "_BASE_", "_LOCAL_", "_REMOTE_"},
		func(suffix string) bool { return strings.HasSuffix(tag, suffix) })
}

// Files returns, sorted, the regular files at any depth under the folder root
// that match accepts. It passes over litter, and follows symbolic links unless
// they lead back up.
func Files(root string, match func(path string) bool) ([]string, error) {
	var paths []string
	var visit func(at *place) error
	visit = func(at *place) error {
		files, folders, err := at.list(match)
		if err != nil {
			return err
		}
		paths = append(paths, files...)
		for _, folder := range folders {
			if err := visit(folder); err != nil {
				return err
			}
		}
		return nil
	}
	if err := visit(&place{path: root}); err != nil {
		return nil, err
	}
	slices.Sort(paths)
	return paths, nil
}

// place is a folder together with the way that led to it.
type place struct {
	path   string
	parent *place
}

// list returns the matching files and the folders that lie directly in p.
func (p *place) list(match func(string) bool) (files []string, folders []*place, err error) {
	entries, err := os.ReadDir(p.path)
	if err != nil {
		return nil, nil, err
	}
	for _, entry := range entries {
		if Litter(entry.Name()) {
			continue
		}
		path, kind := filepath.Join(p.path, entry.Name()), entry.Type()
		if kind&fs.ModeSymlink != 0 {
			target, err := os.Stat(path)
			if err != nil || target.IsDir() && p.within(path) {
				continue
			}
			kind = target.Mode()
		}
		switch {
		case kind.IsDir():
			folders = append(folders, &place{path, p})
		case kind.IsRegular() && match(path):
			files = append(files, path)
		}
	}
	return files, folders, nil
}

// within reports whether p, or a folder on the way to it, lies in the folder
// that link leads to. To follow such a link is to go round in a circle.
func (p *place) within(link string) bool {
	target := resolve(link)
	for ; p != nil; p = p.parent {
		if _, ok := below(target, resolve(p.path)); ok {
			return true
		}
	}
	return false
}

// resolve returns the absolute path without symbolic links, as far as it can.
func resolve(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	return path
}

// below returns the way from folder down to path, if there is one.
func below(folder, path string) (way string, ok bool) {
	way, err := filepath.Rel(folder, path)
	return way, err == nil && filepath.IsLocal(way)
}

// distinct drops the roots that a walk from another root reaches anyway.
func distinct(roots []string) []string {
	var kept []string
	for _, root := range roots {
		if !slices.ContainsFunc(kept, func(other string) bool { return reaches(other, root) }) {
			kept = slices.DeleteFunc(kept, func(other string) bool { return reaches(root, other) })
			kept = append(kept, filepath.Clean(root))
		}
	}
	return kept
}

func reaches(root, path string) bool {
	way, ok := below(resolve(root), resolve(path))
	return ok && (way == "." || !slices.ContainsFunc(strings.Split(way, string(filepath.Separator)), Litter))
}
