package formats

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// ErrNotTopology marks, for errors.Is, a sound file that describes something
// other than a network. A broken or empty file is not one.
var ErrNotTopology = errors.New("not a topology")

// Error says why a file cannot be read, and what to do about it.
type Error struct {
	File          string
	Line          int // from 1; 0 if no one line is at fault
	Cause, Remedy string

	kind error
}

func (e *Error) Error() string {
	message := e.File
	if message == "-" {
		message = Stem(message)
	}
	if e.Line > 0 {
		message += ":" + strconv.Itoa(e.Line)
	}
	message += ": " + e.Cause
	if e.Remedy != "" {
		message += "; " + e.Remedy
	}
	return message
}

// Unwrap returns ErrNotTopology, the system's error, or nil.
func (e *Error) Unwrap() error { return e.kind }

// fault returns an Error that inFile has yet to complete.
func fault(line int32, cause, remedy string) error {
	return &Error{Line: int(line), Cause: cause, Remedy: remedy}
}

func notTopology(line int32, cause, remedy string) error {
	return &Error{Line: int(line), Cause: cause, Remedy: remedy, kind: ErrNotTopology}
}

func inFile(name string, err error) error {
	if failure, ok := errors.AsType[*Error](err); ok {
		failure.File = name
	}
	return err
}

// Closest returns the known word that a mistyped one most likely stands for, or
// "" if none is near.
func Closest(word string, known []string) string {
	word = strings.ToLower(word)
	closest, least := "", min(len(word)/2, 2+len(word)/10)+1
	for _, other := range known {
		if max(len(word)-len(other), len(other)-len(word)) >= least || len(word) > maxQuoted {
			continue
		}
		if distance := levenshtein.ComputeDistance(word, strings.ToLower(other)); distance < least {
			closest, least = other, distance
		}
	}
	return closest
}

// suggest is a remedy that offers the closest known word, if any, before another.
func suggest(word string, known []string, otherwise string) string {
	if closest := Closest(word, known); closest != "" {
		return fmt.Sprintf("did you mean %s? If not, %s", quote(closest), otherwise)
	}
	return otherwise
}

// maxQuoted is how many bytes of a user's text a message repeats.
const maxQuoted = 80

func clip(text string) string {
	if len(text) <= maxQuoted {
		return text
	}
	end := maxQuoted
	for end > 0 && !utf8.RuneStart(text[end]) {
		end--
	}
	return text[:end] + "…"
}

func quote(text string) string { return strconv.Quote(clip(text)) }

// some lists up to most of the items, and counts the rest.
func some[T any](items []T, most int, describe func(T) string) string {
	words := make([]string, min(len(items), most))
	for i := range words {
		words[i] = describe(items[i])
	}
	if len(items) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(words, ", "), len(items)-most)
	}
	return strings.Join(words, ", ")
}

// count writes "1 link" or "2 links".
func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

func someLines(lines []int32) string {
	return some(lines, mostNamed, func(line int32) string { return fmt.Sprint("line ", line) })
}

func secondGraph(line int32) error {
	return fault(line, "a second graph starts here", "put each network in a file of its own")
}

func endsEarly(line int32, language, wanted string) error {
	return fault(line, "this is not valid "+language+": it ends where "+wanted+" should follow", "check that the file was saved whole")
}

func unclosedQuote(line int32) error {
	return fault(line, "a quoted text never ends", "close the quotes, or check that the file was saved whole")
}
