package formats

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// usualEnds are the plain keys under which files hold the two ends of a link.
var usualEnds = [][2]string{
	{"from", "to"}, {"source", "target"}, {"bus0", "bus1"}, {"sideadevice", "sidebdevice"},
	{"src", "dst"}, {"src", "dest"}, {"source", "destination"}, {"source", "dest"}, {"origin", "destination"},
	{"fromnode", "tonode"}, {"fromnodeid", "tonodeid"}, {"fromid", "toid"}, {"frombus", "tobus"}, {"fbus", "tbus"},
	{"sourceid", "targetid"}, {"sourcenode", "targetnode"}, {"nodea", "nodeb"}, {"sitea", "siteb"}, {"sitea", "sitez"},
	{"devicea", "deviceb"}, {"aend", "bend"}, {"aend", "zend"},
}

// doubtfulEnds head columns in some files and are the names of nodes in others.
var doubtfulEnds = [][2]string{{"node1", "node2"}, {"u", "v"}, {"a", "b"}, {"a", "z"}, {"start", "end"}}

// findEnds returns which of some keys hold the ends of a link.
func (d *draft) findEnds(keys []string) (from, to int, found bool) {
	return d.findEndsAmong(keys, slices.Concat(usualEnds, doubtfulEnds))
}

func (d *draft) findEndsAmong(keys []string, known [][2]string) (from, to int, found bool) {
	plain := make([]string, len(keys))
	for i, key := range keys {
		plain[i] = plainKey(key)
	}
	find := func(named, usual string) int {
		if named == "" {
			return slices.Index(plain, usual)
		}
		if at := slices.Index(keys, named); at >= 0 || plainKey(named) == "" {
			return at
		}
		return slices.Index(plain, plainKey(named))
	}
	for _, pair := range known {
		if from, to = find(d.options.From, pair[0]), find(d.options.To, pair[1]); from >= 0 && to >= 0 && from != to {
			return from, to, true
		}
	}
	return 0, 0, false
}

// noEnds explains that none of the keys is known to hold the ends of links.
func (d *draft) noEnds(line int32, keys []string, unnamed func(line int32, cause, remedy string) error) error {
	const most = 40
	choice := some(keys, most, quote)
	for _, named := range [][2]string{{"--from", d.options.From}, {"--to", d.options.To}} {
		if named[1] != "" && !slices.ContainsFunc(keys, func(key string) bool { return plainKey(key) == plainKey(named[1]) }) {
			return fault(line, fmt.Sprintf("%s names %s, but there is no such %s", named[0], quote(named[1]), d.field), suggest(named[1], keys, "choose from "+choice))
		}
	}
	return unnamed(line, fmt.Sprintf("cannot tell which two of %s are the ends of a link", choice), "call them from and to, or name them with --from and --to")
}

// layout is how a table holds its links.
type layout struct {
	rows     rowReader // at the first link
	columns  []string  // nil without a header
	line     int32     // of the header
	from, to int
}

const (
	// headSize bounds the part of a file in which its layout is looked for.
	headSize = 1 << 20
	// headRows is how many rows may stand above a header, and are judged without one.
	headRows = 50
)

var separators = []byte{'\t', ';', ',', '|', bySpaces}

// findLayout looks for a header, and else for an edge list.
func (d *draft) findLayout(format Format, text string) (layout, error) {
	head := text[:min(len(text), headSize)]
	l, found := d.findHeader(head)
	if !found {
		var err error
		if l, err = d.findEdgeList(format, head); err != nil {
			return l, err
		}
	}
	l.rows.text, l.rows.cells = text, nil
	return l, nil
}

// findHeader returns the first row that names two ends, under whichever separator
// makes the most columns of it. What stands above is a title.
func (d *draft) findHeader(head string) (best layout, found bool) {
	for _, separator := range separators {
		if separator == bySpaces && found {
			break
		}
		for rows, tried := newRowReader(head, separator), 0; tried < headRows && rows.at < len(head); tried++ {
			if !rows.next() {
				rows.err = nil // a title may hold any quotes
				continue
			}
			if found && rows.line > best.line {
				break
			}
			l, isHeader := d.asHeader(rows, tried == 0)
			if !isHeader {
				continue
			}
			if !found || l.line < best.line || len(l.columns) > len(best.columns) {
				best, found = l, true
			}
			break
		}
	}
	return best, found
}

func (d *draft) asHeader(rows *rowReader, isFirst bool) (l layout, isHeader bool) {
	l = layout{rows: *rows, columns: slices.Clone(rows.cells), line: rows.line}
	if rows.comment {
		if l.columns[0] = strings.TrimLeft(l.columns[0], "#%/ "); l.columns[0] == "" && rows.separator == bySpaces {
			l.columns = l.columns[1:]
		}
	}
	if l.from, l.to, isHeader = d.findEndsAmong(l.columns, usualEnds); !isHeader {
		// A doubtful pair needs a heading beside it where a link would have a number.
		if l.from, l.to, isHeader = d.findEnds(l.columns); !isHeader || !isFirst || len(l.columns) < 3 || slices.ContainsFunc(l.columns, isDatum) {
			return l, false
		}
	}
	if isDatum(l.columns[l.from]) && isDatum(l.columns[l.to]) {
		return l, false // --from and --to give places
	}
	if len(l.columns) > 2 && l.from+l.to == 1 && !slices.ContainsFunc(l.columns[2:], func(cell string) bool { return !isDatum(cell) }) && d.options.Weight == "" {
		return l, false // a link between nodes called source and target
	}
	if !rows.comment && rows.separator != bySpaces {
		return l, true
	}
	// Prose says "from" and "to" too, but does not match the row below.
	below := *rows
	below.cells = nil
	hasData := below.nextData()
	return l, l.to == l.from+1 && (hasData && len(below.cells) == len(l.columns) || !rows.comment && isFirst && l.from == 0)
}

// isDatum tells a number, or NetworkX's dictionary, from a heading.
func isDatum(cell string) bool { return looksNumeric(cell) || strings.HasPrefix(cell, "{") }

// findEdgeList accepts a table without a header: two ends, then perhaps numbers.
func (d *draft) findEdgeList(format Format, head string) (layout, error) {
	var best sample
	for _, separator := range separators {
		if s := takeSample(head, separator); best.rows == nil || s.score > best.score {
			best = s
		}
	}
	l := layout{rows: *newRowReader(head, best.separator), to: 1}
	if len(best.rows) == 0 {
		return l, cmp.Or(best.err, emptyFile())
	}
	if from, to := columnNumber(d.options.From), columnNumber(d.options.To); from >= 0 && to >= 0 && from != to {
		l.from, l.to = from, to
		return l, nil
	}
	first := best.rows[0]
	switch {
	case d.options.From != "" || d.options.To != "":
	case len(first) == 2 && (format == EdgeList || best.linksUp(format)):
		return l, nil
	case len(first) > 2 && isDatum(first[2]) && (format != anyTable || best.isRegular()):
		return l, nil
	case format == EdgeList && !best.isRegular():
		return l, fault(best.lines[0], "this line is no link: two nodes, then perhaps a weight and a cost", "put # before a title, and quotes around names with spaces")
	case format == anyTable && !best.isRegular():
		return l, notTopology(best.lines[0], "this is in none of the formats of network files", "name its format with --input-format")
	}
	// The widest row at the top is the header, if there is one.
	widest := 0
	for i, row := range best.rows {
		if len(row) > len(best.rows[widest]) {
			widest = i
		}
	}
	return l, d.noEnds(best.lines[widest], best.rows[widest], notTopology)
}

// columnNumber reads the place of a column, from 1, as an index; or else -1.
func columnNumber(text string) int {
	number, err := strconv.Atoi(text)
	if err != nil || number > maxAttributes {
		return -1
	}
	return number - 1
}

// sample is the first rows of a table under one separator.
type sample struct {
	separator byte
	rows      [][]string
	lines     []int32
	score     int // how much they look like links
	err       error
}

func takeSample(head string, separator byte) sample {
	s, rows := sample{separator: separator}, newRowReader(head, separator)
	for len(s.rows) < headRows && rows.nextData() {
		s.rows, s.lines = append(s.rows, slices.Clone(rows.cells)), append(s.lines, rows.line)
		switch {
		case len(rows.cells) > 2 && isDatum(rows.cells[2]):
			s.score += 3
		case len(rows.cells) == 2, len(rows.cells) > 2 && separator != bySpaces:
			s.score += 2
		case len(rows.cells) > 2 && slices.ContainsFunc(rows.cells, isDatum):
			s.score++
		}
	}
	s.err = rows.err
	return s
}

// isRegular reports whether the rows have the same two or more columns, as prose does not.
func (s sample) isRegular() bool {
	return !slices.ContainsFunc(s.rows, func(row []string) bool { return len(row) != len(s.rows[0]) || len(row) < 2 }) &&
		(s.separator != bySpaces || len(s.rows[0]) == 2 || isDatum(s.rows[len(s.rows)-1][2]))
}

// linksUp tells pairs of nodes from any other two columns. A heading is a word
// that never comes again, and in a network some node is at either end of links.
func (s sample) linksUp(format Format) bool {
	if format == anyTable && !s.isRegular() {
		return false
	}
	first := s.rows[0]
	headed := !looksNumeric(first[0]) || !looksNumeric(first[1])
	var sides [2]nameTable
	for i, row := range s.rows {
		headed = headed && (i == 0 || !slices.Contains(row, first[0]) && !slices.Contains(row, first[1]))
		for side := range min(2, len(row)) {
			sides[side].intern(row[side])
		}
	}
	onBothSides := slices.ContainsFunc(sides[0].names, func(name string) bool {
		_, found := sides[1].find(name)
		return found
	})
	if s.separator == bySpaces {
		return onBothSides || !headed
	}
	return !headed && (onBothSides || format != anyTable)
}
