package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"stwatch/internal/formats"
)

type convertCmd struct {
	Net    string `arg:"" name:"net" help:"A file, - for standard input, or a stored network: NAME or NAME@REVISION."`
	Output string `short:"o" default:"-" placeholder:"FILE" help:"Write to this file instead of standard output; a .json file gets JSON."`
	readFlags
}

func (*convertCmd) Help() string {
	return `The result holds every weight and cost that was read or guessed, so it gives the same answers with no flags. Edit its costs, and add candidates to it. --format json writes the same shape as JSON.

Examples:

  stwatch convert Geant2009.graphml -o geant.yaml
  stwatch convert cables.csv --from a_site --to z_site --weight km
  stwatch convert backbone@3`
}

func (c *convertCmd) Run(a *app) error {
	if c.Output != "-" && isSameFile(c.Net, c.Output) {
		return usageError(a.parsed, fmt.Errorf("--output %s is the file being converted, and would lose its comments and other attributes; choose another name", c.Output))
	}
	s, err := a.open(subjectFlags{Net: c.Net, readFlags: c.readFlags}, searchFlags{})
	if err != nil {
		return err
	}
	a.warn(s.Analysis.Warnings()...)
	write := formats.WriteYAML
	if a.Format == formatJSON || strings.EqualFold(filepath.Ext(c.Output), ".json") {
		write = formats.WriteJSON
	}
	if c.Output == "-" {
		return write(a.stdout, s.Analysis.Network)
	}
	var out bytes.Buffer
	if err := write(&out, s.Analysis.Network); err != nil {
		return err
	}
	if err := os.WriteFile(c.Output, out.Bytes(), 0o666); err != nil {
		return fmt.Errorf("cannot write the network: %w", err)
	}
	return nil
}

func isSameFile(first, second string) bool {
	a, err := os.Stat(first)
	if err != nil {
		return false
	}
	b, err := os.Stat(second)
	return err == nil && os.SameFile(a, b)
}
