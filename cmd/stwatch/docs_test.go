package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// TestDocs runs the examples of the README and of docs/*.md.
//
// In a block marked "console", a line that starts with "$ " is a command, and
// the lines after it are what it prints; "..." stands for any text, or alone for
// any lines. A command without such lines is only run. It must succeed, unless
// "$ echo $?" follows with its exit code. A block marked "file=NAME" is saved
// under that name. One shell runs a whole page, beside a copy of fixtures/.
//
// A block marked "sh" is not run, but its stwatch commands must parse.
func TestDocs(t *testing.T) {
	pages, err := filepath.Glob("../../docs/*.md")
	if err != nil {
		t.Fatal(err)
	}
	readme, err := filepath.Glob("../../README.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range append(pages, readme...) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			page, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			for _, fault := range checkPage(t, string(page)) {
				t.Error(fault)
			}
		})
	}
}

func TestDocsCatchWrongExamples(t *testing.T) {
	for name, c := range map[string]struct {
		page   string
		faults int
	}{
		"right":        {"```text file=a/b\nx y\nz\n```\n```console\n$ cd a\n$ cat \\\n b\nx ...\n...\n$ false\n$ echo $?\n1\n```\n", 0},
		"heredoc":      {"```console\n$ cat <<'END'\n$ x\nEND\n...x\n```\n", 0},
		"other output": {"```console\n$ echo a\nb\n```\n", 1},
		"more output":  {"```console\n$ echo a; echo b\na...\n```\n", 1},
		"failure":      {"```console\n$ false\n```\n", 1},
		"other code":   {"```console\n$ true\n$ echo $?\n1\n```\n", 1},
		"early end":    {"```console\n$ exit\n$ true\n```\n", 1},
		"wrong flag":   {"```sh\nstwatch --nonsense\n```\n", 1},
	} {
		if faults := checkPage(t, c.page); len(faults) != c.faults {
			t.Errorf("%s: faults %q, want %d", name, faults, c.faults)
		}
	}
}

// example is a command of a page, with what it should print and exit with.
type example struct {
	command string
	output  []string
	code    string
}

func checkPage(t *testing.T, page string) (faults []string) {
	t.Helper()
	var examples []example
	for _, block := range fencedBlocks(page) {
		if _, name, found := strings.Cut(block.info, "file="); found {
			save := fmt.Sprintf("mkdir -p %s && cat >%s <<'END OF FILE'\n%s\nEND OF FILE", filepath.Dir(name), name, strings.Join(block.lines, "\n"))
			examples = append(examples, example{command: save, code: "0"})
		} else if block.info == "console" {
			examples = append(examples, consoleExamples(block.lines)...)
		} else if block.info == "sh" {
			faults = append(faults, unparsedCommands(block.lines)...)
		}
	}
	if len(examples) > 0 {
		faults = append(faults, runExamples(t, examples)...)
	}
	return faults
}

type fencedBlock struct {
	info  string
	lines []string
}

func fencedBlocks(page string) (blocks []fencedBlock) {
	var opening, indent string
	for line := range strings.SplitSeq(strings.ReplaceAll(page, "\r\n", "\n"), "\n") {
		bare := strings.TrimLeft(line, " ")
		switch {
		case opening == "" && strings.HasPrefix(bare, "```"):
			info := strings.TrimLeft(bare, "`")
			opening, indent = strings.TrimSuffix(bare, info), strings.TrimSuffix(line, bare)
			blocks = append(blocks, fencedBlock{info: info})
		case line == indent+opening:
			opening = ""
		case opening != "":
			last := &blocks[len(blocks)-1]
			last.lines = append(last.lines, strings.TrimPrefix(line, indent))
		}
	}
	return blocks
}

var heredoc = regexp.MustCompile(`<< ?['"]?(\w+)`)

func consoleExamples(lines []string) (examples []example) {
	next := func() (line string) {
		line, lines = lines[0], lines[1:]
		return line
	}
	for len(lines) > 0 {
		command, isCommand := strings.CutPrefix(next(), "$ ")
		switch {
		case !isCommand && len(examples) == 0:
		case !isCommand:
			examples[len(examples)-1].output = append(examples[len(examples)-1].output, command)
		case command == "echo $?" && len(examples) > 0 && len(lines) > 0:
			examples[len(examples)-1].code = next()
		default:
			end := heredoc.FindStringSubmatch(command)
			for len(lines) > 0 && (strings.HasSuffix(command, `\`) || end != nil && !strings.HasSuffix(command, "\n"+end[1])) {
				command += "\n" + next()
			}
			examples = append(examples, example{command: command, code: "0"})
		}
	}
	return examples
}

func unparsedCommands(lines []string) (faults []string) {
	for line := range strings.SplitSeq(strings.ReplaceAll(strings.Join(lines, "\n"), "\\\n", " "), "\n") {
		if args, found := strings.CutPrefix(strings.TrimSpace(line), "stwatch "); found {
			if err := parseExample(args); err != nil {
				faults = append(faults, fmt.Sprintf("%s: %v", line, err))
			}
		}
	}
	return faults
}

func runExamples(t *testing.T, examples []example) (faults []string) {
	t.Helper()
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the examples need sh")
	}
	folder, home := t.TempDir(), t.TempDir()
	if err := os.CopyFS(filepath.Join(folder, "fixtures"), os.DirFS("../../fixtures")); err != nil {
		t.Fatal(err)
	}
	const end = "\x1e"
	var script strings.Builder
	for _, e := range examples {
		fmt.Fprintf(&script, "%s\nprintf '%s%%d%s' $?\n", e.command, end, end)
	}
	shell := exec.CommandContext(t.Context(), "sh", "-c", script.String())
	shell.Dir = folder
	shell.Env = []string{
		"PATH=" + os.Getenv("PATH"), "GORACE=" + os.Getenv("GORACE"), "HOME=" + home, "COLUMNS=100",
		"STWATCH_DB=" + filepath.Join(home, "stwatch.db"),
	}
	printed, err := shell.CombinedOutput()
	parts := strings.Split(string(printed), end)
	if len(parts) != 2*len(examples)+1 {
		return []string{fmt.Sprintf("the shell ended early (%v):\n%s", err, printed)}
	}
	for i, e := range examples {
		output, code := parts[2*i], parts[2*i+1]
		if code != e.code || !matchesOutput(e.output, output) {
			faults = append(faults, fmt.Sprintf("$ %s\nexits with %s and prints:\n%s\nthe page has %s and:\n%s",
				e.command, code, output, e.code, strings.Join(e.output, "\n")))
		}
	}
	return faults
}

func matchesOutput(want []string, got string) bool {
	expected := strings.TrimRight(strings.Join(want, "\n"), "\n")
	if expected == "" {
		return true
	}
	var pattern strings.Builder
	for line := range strings.SplitSeq(expected, "\n") {
		if strings.TrimSpace(line) == "..." {
			pattern.WriteString(`(?:.*\n)*`)
		} else {
			pattern.WriteString(strings.ReplaceAll(regexp.QuoteMeta(line), `\.\.\.`, ".*") + ` *\n`)
		}
	}
	return regexp.MustCompile("^" + pattern.String() + "$").MatchString(strings.TrimRight(got, "\n") + "\n")
}
