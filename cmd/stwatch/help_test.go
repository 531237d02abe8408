package main

import (
	"strings"
	"testing"
)

func TestEveryCommandHasAnExampleThatParses(t *testing.T) {
	parser, err := newParser(new(cli))
	if err != nil {
		t.Fatal(err)
	}
	for _, command := range parser.Model.Leaves(true) {
		examples := 0
		for line := range strings.Lines(command.Detail) {
			_, example, found := strings.Cut(line, " stwatch ")
			if !found || !strings.HasPrefix(line, "  ") {
				continue
			}
			examples++
			if end := strings.IndexAny(example, "|>#)"); end >= 0 {
				example = example[:end]
			}
			if _, err := parser.Parse(shellWords(example)); err != nil {
				t.Errorf("%s: example %q: %v", command.FullPath(), line, err)
			}
		}
		if examples == 0 {
			t.Errorf("%s has no indented example in its Help", command.FullPath())
		}
	}
}

// shellWords splits a command line at spaces outside quotes.
func shellWords(line string) []string {
	quoted := false
	words := strings.FieldsFunc(strings.TrimSpace(line), func(r rune) bool {
		quoted = quoted != (r == '\'' || r == '"')
		return r == ' ' && !quoted
	})
	for i, word := range words {
		words[i] = strings.Trim(word, `'"`)
	}
	return words
}
