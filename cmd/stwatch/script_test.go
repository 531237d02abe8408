package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestMain puts this test binary on PATH as stwatch, for every test of the package.
func TestMain(m *testing.M) {
	// The race detector would make each of the many short runs wait a second.
	_ = os.Setenv("GORACE", "atexit_sleep_ms=0 "+os.Getenv("GORACE"))
	testscript.Main(m, map[string]func(){"stwatch": main})
}

// TestScripts runs testdata/script/*.txtar. Each script has its own store, finds
// the fixtures in $FIXTURES, and has the commands exits and json.
func TestScripts(t *testing.T) {
	fixtures, err := filepath.Abs("../../fixtures")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:                "testdata/script",
		RequireUniqueNames: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("FIXTURES", fixtures)
			env.Setenv("HOME", filepath.Join(env.WorkDir, ".home"))
			env.Setenv("STWATCH_DB", filepath.Join(env.WorkDir, ".store", "stwatch.db"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": scriptExits, "json": scriptJSON},
	})
}

// scriptExits is "exits CODE PROGRAM ARG...": exec, insisting on an exit code.
func scriptExits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits CODE PROGRAM ARG...")
	}
	code, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

// scriptJSON is "json PATH VALUE [PATH VALUE...]": each path into the last stdout
// has that value. See jsonAt for paths.
func scriptJSON(ts *testscript.TestScript, negated bool, args []string) {
	if len(args) == 0 || len(args)%2 != 0 {
		ts.Fatalf("usage: json PATH VALUE [PATH VALUE...]")
	}
	for ; len(args) > 0; args = args[2:] {
		got, err := jsonAt([]byte(ts.ReadFile("stdout")), args[0])
		ts.Check(err)
		if (got == args[1]) == negated {
			ts.Fatalf("%s is %s", args[0], got)
		}
	}
}

// jsonAt returns what a path such as attack.links.0.id leads to: a string bare,
// anything else as compact JSON. In a list, "len" is the length, and "*" joins
// the rest of the path for every item with commas.
func jsonAt(document []byte, path string) (string, error) {
	if path == "" {
		if text := ""; bytes.HasPrefix(document, []byte(`"`)) && json.Unmarshal(document, &text) == nil {
			return text, nil
		}
		var compact bytes.Buffer
		err := json.Compact(&compact, document)
		return compact.String(), err
	}
	key, rest, _ := strings.Cut(path, ".")
	var object map[string]json.RawMessage
	if json.Unmarshal(document, &object) == nil && object[key] != nil {
		return jsonAt(object[key], rest)
	}
	var list []json.RawMessage
	if json.Unmarshal(document, &list) != nil || list == nil {
		return "", fmt.Errorf("no %q in %.200s", key, document)
	}
	if key == "len" {
		return strconv.Itoa(len(list)), nil
	}
	if key != "*" {
		index, err := strconv.Atoi(key)
		if err != nil || index >= len(list) {
			return "", fmt.Errorf("no item %q in a list of %d", key, len(list))
		}
		list = list[index : index+1]
	}
	values := make([]string, len(list))
	for i, item := range list {
		var err error
		if values[i], err = jsonAt(item, rest); err != nil {
			return "", err
		}
	}
	return strings.Join(values, ","), nil
}
