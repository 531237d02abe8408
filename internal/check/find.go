package check

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"stwatch/internal/config"
	"stwatch/internal/formats"
	"stwatch/internal/watch"
)

// stdinPath names standard input.
const stdinPath = "-"

// target is a file to check.
type target struct {
	path  string
	entry config.Entry
	// named says that the user asked for this very file, so it must be a network.
	named bool
}

// finder turns paths into targets.
type finder struct {
	*Request
	configs map[string]*config.File // by folder, as written
	targets []target
	// scanned lists the stwatch.yaml files, and seen all files, in the folders.
	scanned, seen []string
}

// add adds a file, or those in a folder.
func (f *finder) add(path string) error {
	info, err := os.Stat(path)
	switch {
	case path != stdinPath && err == nil && info.IsDir():
	case err == nil && filepath.Base(path) == config.FileName:
		path = filepath.Dir(path)
	default:
		entry, err := f.entry(path)
		f.targets = append(f.targets, target{path, entry, true})
		return err
	}
	paths, err := watch.Files(path, func(string) bool { return true })
	if err != nil {
		return err
	}
	f.seen = append(f.seen, paths...)
	for _, path := range paths {
		if filepath.Base(path) == config.FileName {
			f.scanned = append(f.scanned, path)
		}
		t, wanted, err := f.inFolder(path)
		if err != nil {
			return err
		}
		if wanted {
			f.targets = append(f.targets, t)
		}
	}
	return nil
}

// inFolder says whether a file that was found in a folder is to be checked.
func (f *finder) inFolder(path string) (t target, wanted bool, err error) {
	entry, err := f.entry(path)
	if err != nil || entry.Excluded || len(entry.Rules) == 0 || filepath.Base(path) == config.FileName {
		return t, false, err
	}
	t = target{path, entry, entry.Spelled}
	return t, t.named || formats.MayBeTopology(path) || entry.Listed && entry.Read.Format != "" && f.Settings.Read.Format == "", nil
}

func (f *finder) config(folder string) (*config.File, error) {
	if file, known := f.configs[folder]; known {
		return file, nil
	}
	file, err := config.Find(folder)
	if err == nil {
		f.configs[folder] = file
	}
	return file, err
}

// entry returns the settings and rules of a file.
func (f *finder) entry(path string) (config.Entry, error) {
	var file *config.File
	if path != stdinPath {
		var err error
		if file, err = f.config(filepath.Dir(path)); err != nil {
			return config.Entry{}, err
		}
	}
	entry := file.For(path).Under(f.Settings, f.Rules)
	limited := slices.ContainsFunc(entry.Rules, func(rule config.Rule) bool { return !rule.Relative })
	if f.NoRegression && !limited && (file == nil || entry.Listed || len(f.Rules) > 0) {
		entry.Rules = config.Named(append(entry.Rules,
			config.Rule{Kind: config.MinSplitCost, Relative: true}, config.Rule{Kind: config.MinIncreaseCost, Relative: true}))
	}
	return entry, nil
}

// distinct returns the targets, each once, without the files of candidates that
// lie among them.
func (f *finder) distinct() (targets []target) {
	candidates, named, done := map[string]bool{}, map[string]bool{}, map[string]bool{}
	for _, t := range f.targets {
		candidates[absolute(t.entry.Candidates)] = true
		named[absolute(t.path)] = named[absolute(t.path)] || t.named
	}
	for _, t := range f.targets {
		path := absolute(t.path)
		if t.named = named[path]; !done[path] && (t.named || !candidates[path]) {
			done[path], targets = true, append(targets, t)
		}
	}
	return targets
}

func absolute(path string) string {
	if full, err := filepath.Abs(path); err == nil {
		return full
	}
	return path
}

// idleRules reports the rules that a mistyped or outdated path keeps from being
// checked: a path without wildcards that matches nothing, or a whole group.
func (f *finder) idleRules(deleted []string, report func(path string, err error)) {
	paths := slices.Concat(f.seen, deleted)
	for _, path := range f.scanned {
		file := f.configs[filepath.Dir(path)]
		if file == nil {
			continue
		}
		for _, group := range file.Groups {
			unmatched := slices.DeleteFunc(slices.Clone(group.Files), func(pattern config.Pattern) bool {
				return slices.ContainsFunc(paths, func(path string) bool {
					name, inside := file.Name(path)
					return inside && filepath.Base(name) != config.FileName && pattern.Matches(name)
				})
			})
			for _, pattern := range unmatched {
				if len(group.Rules) > 0 && (pattern.Literal() || len(unmatched) == len(group.Files)) {
					report(path, &formats.Error{
						File: path, Line: pattern.Line, Cause: fmt.Sprintf("%q matches no file, so its rules check nothing", pattern.Glob),
						Remedy: "write the path from this file's folder, or remove it",
					})
				}
			}
		}
	}
}

var errNoRule = errors.New("no rule to check; give one such as --min-split-cost 2 or --budget 2 --max-increase 10%, " +
	"or list the files and their rules in " + config.FileName)
