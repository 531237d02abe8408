package formats

import (
	"slices"
	"strings"

	"stwatch/internal/network"
)

// dotReader reads the DOT language of Graphviz, by the grammar at
// graphviz.org/doc/info/lang.html.
type dotReader struct {
	*draft
	lexer dotLexer
	token dotToken

	strict bool
	named  map[dotLinkName]int // the links that a later statement can name again
	merged []int32             // the lines that do
	// mentions lists the nodes named inside subgraphs; each subgraph owns ranges of it.
	mentions []int32
	spent    int // values that statements have multiplied into
	settings []dotSetting
}

// dotScope is a graph or subgraph: the defaults in force, and what it holds.
type dotScope struct {
	depth     int
	node      site
	link      []dotValue
	own       []dotDefault // the defaults set in it, for when it is opened again
	mentioned [][2]int
	subgraphs map[string]*dotScope
}

// dotLinkName is what makes two statements one link: the same ends in a strict
// graph, and in any other the same ends and key.
type dotLinkName struct {
	from, to int32
	key      string
}

type dotSetting struct{ key, value dotToken }

type dotDefault struct {
	dotSetting
	forLinks bool
}

type dotValue struct {
	attribute *attribute
	text      string
}

func (d *draft) readDOT(text string) error {
	r := &dotReader{draft: d, lexer: dotLexer{text: text}, named: map[dotLinkName]int{}}
	d.looseIDs = true
	d.links.reserve(min(strings.Count(text, "--")+strings.Count(text, "->"), strings.Count(text, "\n")))
	if r.advance(); r.token.isKeyword("strict") {
		r.strict = true
		r.advance()
	}
	if r.token.isKeyword("digraph") {
		d.direction = directed
	} else if !r.token.isKeyword("graph") {
		return r.unexpected("graph or digraph")
	}
	if r.advance(); r.token.is(0) {
		r.advance()
	}
	if err := r.body(new(dotScope)); err != nil {
		return err
	}
	if r.accept(';'); r.token.isKeyword("graph") || r.token.isKeyword("digraph") || r.token.isKeyword("strict") {
		return secondGraph(r.token.line)
	}
	if !r.token.is(signEnd) {
		return r.unexpected("the end of the file")
	}
	if len(r.merged) > 0 {
		d.warn("merged %s into earlier ones between the same nodes, as \"strict\" or an equal key demands: %s; remove that to keep parallel links",
			count(len(r.merged), "link"), someLines(r.merged))
	}
	return nil
}

// advance moves to the next token and returns the one that it leaves.
func (r *dotReader) advance() dotToken {
	left := r.token
	r.token = r.lexer.next()
	return left
}

func (r *dotReader) accept(sign byte) bool {
	found := r.token.is(sign)
	if found {
		r.advance()
	}
	return found
}

func (r *dotReader) id(what string) (dotToken, error) {
	if !r.token.is(0) {
		return r.token, r.unexpected(what)
	}
	return r.advance(), nil
}

func (r *dotReader) unexpected(wanted string) error {
	switch r.token.sign {
	case signEnd:
		return fault(r.token.line, "this is not valid DOT: it ends where "+wanted+" should follow", "check that the file was saved whole")
	case signUnclosed:
		return fault(r.token.line, "a quoted text never ends", "close the quotes, or check that the file was saved whole")
	}
	return fault(r.token.line, "this is not valid DOT: expected "+wanted+" but found "+quote(r.token.text), "put double quotes around names that hold more than letters, digits and _")
}

func (r *dotReader) body(scope *dotScope) error {
	if scope.depth > maxDepth {
		return tooDeep(r.token.line)
	}
	if !r.accept('{') {
		return r.unexpected("{")
	}
	for !r.accept('}') {
		if r.accept(';') {
			continue
		}
		if err := r.statement(scope); err != nil {
			return err
		}
	}
	return nil
}

func (r *dotReader) statement(scope *dotScope) error {
	forNodes, forLinks := r.token.isKeyword("node"), r.token.isKeyword("edge")
	switch {
	case forNodes || forLinks || r.token.isKeyword("graph"):
		if r.advance(); !r.token.is('[') {
			return r.unexpected("[")
		}
		err := r.readSettings()
		for _, setting := range r.settings {
			if forNodes || forLinks {
				r.setDefault(scope, dotDefault{setting, forLinks})
			}
		}
		return err
	case r.token.is(0) && r.lexer.peek() == '=':
		r.advance()
		r.advance()
		_, err := r.id("a value")
		return err
	}
	return r.nodesOrLinks(scope)
}

// readSettings reads any lists such as [a=1, b=2] into r.settings.
func (r *dotReader) readSettings() error {
	for r.settings = r.settings[:0]; r.accept('['); {
		for !r.accept(']') {
			key, err := r.id("an attribute or ]")
			if err != nil {
				return err
			}
			value := dotToken{text: "true"}
			if r.accept('=') {
				if value, err = r.id("a value"); err != nil {
					return err
				}
			} else if looksNumeric(key.text) {
				return fault(key.line, "the number "+quote(key.text)+" belongs to no attribute", "write numbers with a decimal point")
			}
			if r.settings = append(r.settings, dotSetting{key, value}); len(r.settings) > maxAttributes {
				return tooMany(key.line, "attributes", maxAttributes)
			}
			_ = r.accept(',') || r.accept(';')
		}
	}
	return nil
}

// setDefault keeps only the defaults that can matter, so that they stay few.
func (r *dotReader) setDefault(scope *dotScope, setting dotDefault) {
	key := setting.key.text
	if setting.forLinks {
		scope.link = r.withSetting(slices.Clone(scope.link), setting.dotSetting)
		if !r.links.attribute(key).kept {
			return
		}
	} else if noteDOTSetting(&scope.node, setting.dotSetting); siteKeyOf(key) == keyOther {
		return
	}
	scope.own = append(slices.DeleteFunc(scope.own, func(earlier dotDefault) bool {
		return earlier.forLinks == setting.forLinks && plainKey(earlier.key.text) == plainKey(key)
	}), setting)
}

// withSetting adds to the values of a link one that may be its weight or cost.
func (r *dotReader) withSetting(values []dotValue, setting dotSetting) []dotValue {
	a := r.links.attribute(setting.key.text)
	if !a.kept {
		r.links.put(a, setting.value.text)
		return values
	}
	values = slices.DeleteFunc(values, func(v dotValue) bool { return v.attribute == a })
	return append(values, dotValue{a, setting.value.text})
}

func noteDOTSetting(s *site, setting dotSetting) {
	key, text := siteKeyOf(setting.key.text), setting.value.text
	if key == keyLabel && (text == "" || setting.value.html || strings.Contains(text, `\N`) || strings.Contains(text, "|")) {
		s.label = "" // a table, a record or a pattern is no name
		return
	}
	if key == keyLabel && strings.Contains(text, `\`) {
		text = strings.TrimSpace(strings.NewReplacer(`\n`, " ", `\l`, " ", `\r`, " ", `\\`, `\`).Replace(text))
	}
	if s.note(key, text); key == keyPosition {
		s.frame = frameDrawing
	}
}

// dotOperand is one side of a link: nodes, or a subgraph.
type dotOperand struct {
	nodes    []int32
	subgraph *dotScope
	line     int32
}

// nodesOrLinks reads a statement such as "a [x=1]" or "a -- {b c} -- d [x=1]".
func (r *dotReader) nodesOrLinks(scope *dotScope) error {
	var few [2]dotOperand
	chain := few[:0]
	for {
		operand, err := r.operand(scope)
		if err != nil {
			return err
		}
		if chain = append(chain, operand); len(chain) > maxLinks {
			return tooMany(operand.line, "links", maxLinks)
		}
		if !r.token.is(signLine) && !r.token.is(signArrow) {
			break
		}
		if r.token.is(signArrow) != (r.direction == directed) {
			return fault(r.token.line, r.token.text+" does not suit this kind of graph", "use -- in a graph and -> in a digraph")
		}
		r.advance()
	}
	if err := r.readSettings(); err != nil {
		return err
	}
	if len(chain) > 1 {
		return r.chain(scope, chain)
	}
	r.settings = slices.DeleteFunc(r.settings, func(s dotSetting) bool { return siteKeyOf(s.key.text) == keyOther })
	if err := r.spend(len(chain[0].nodes)*len(r.settings), chain[0].line); err != nil {
		return err
	}
	for _, node := range chain[0].nodes {
		for _, setting := range r.settings {
			noteDOTSetting(&r.sites[node], setting)
		}
	}
	return nil
}

// spend bounds the work that a short statement can multiply into.
func (r *dotReader) spend(values int, line int32) error {
	if r.spent += values; r.spent > maxValues {
		return tooMany(line, "values, counting what subgraphs and lists of nodes repeat,", maxValues)
	}
	return nil
}

func (r *dotReader) operand(scope *dotScope) (operand dotOperand, err error) {
	operand.line = r.token.line
	if r.token.is('{') || r.token.isKeyword("subgraph") {
		operand.subgraph, err = r.subgraph(scope)
		return operand, err
	}
	for more := true; more; more = r.accept(',') {
		name, err := r.id("a node")
		for err == nil && r.accept(':') {
			_, err = r.id("a port")
		}
		if err != nil {
			return operand, err
		}
		if name.text == "" {
			return operand, fault(name.line, "this node has an empty name", "give it one")
		}
		known := len(r.nodes.names)
		node := r.nodes.intern(name.text)
		if int(node) == known {
			s := scope.node
			s.line = name.line
			err = r.declare(name.text, s)
		}
		if scope.depth > 0 {
			r.mentions = append(r.mentions, node)
		}
		if operand.nodes = append(operand.nodes, node); err != nil {
			return operand, err
		}
	}
	return operand, nil
}

// subgraph reads one, which inherits the defaults around it. A name that comes
// again opens the same subgraph.
func (r *dotReader) subgraph(outer *dotScope) (*dotScope, error) {
	scope := &dotScope{depth: outer.depth + 1}
	if r.token.isKeyword("subgraph") {
		if r.advance(); r.token.is(0) {
			name := r.advance().text
			if outer.subgraphs == nil {
				outer.subgraphs = map[string]*dotScope{}
			}
			if earlier := outer.subgraphs[name]; earlier != nil {
				scope = earlier
			} else if err := r.spend(maxValues/maxNodes, r.token.line); err != nil {
				return nil, err
			}
			outer.subgraphs[name] = scope
		}
	}
	scope.node, scope.link = outer.node, outer.link
	for _, setting := range slices.Clone(scope.own) {
		r.setDefault(scope, setting)
	}
	start := len(r.mentions)
	err := r.body(scope)
	if len(r.mentions) > start {
		scope.mentioned = append(scope.mentioned, [2]int{start, len(r.mentions)})
	}
	return scope, err
}

// members returns the nodes of an operand; those of a subgraph each once.
func (r *dotReader) members(operand dotOperand) ([]int32, error) {
	if operand.subgraph == nil {
		return operand.nodes, nil
	}
	var nodes []int32
	for _, part := range operand.subgraph.mentioned {
		nodes = append(nodes, r.mentions[part[0]:part[1]]...)
	}
	err := r.spend(len(nodes), operand.line)
	slices.Sort(nodes)
	return slices.Compact(nodes), err
}

// chain links each node of an operand with each of the next.
func (r *dotReader) chain(scope *dotScope, chain []dotOperand) error {
	var id, key string
	var few [4]dotValue
	own := few[:0]
	for _, setting := range r.settings {
		switch setting.key.text {
		case "id":
			id = setting.value.text
		case "key":
			key = setting.value.text
		default:
			own = r.withSetting(own, setting)
		}
	}
	tails, err := r.members(chain[0])
	for _, operand := range chain[1:] {
		var heads []int32
		if err == nil {
			heads, err = r.members(operand)
		}
		if err != nil {
			return err
		}
		if int64(r.links.serial)+int64(len(tails))*int64(len(heads)) > maxLinks+1 {
			return tooMany(operand.line, "links", maxLinks)
		}
		for _, from := range tails {
			for _, to := range heads {
				if err := r.link(network.Link{ID: id, From: from, To: to, Line: operand.line}, key, scope.link, own); err != nil {
					return err
				}
			}
		}
		tails = heads
	}
	return nil
}

func (r *dotReader) link(link network.Link, key string, defaults, own []dotValue) error {
	if (r.strict || key != "") && link.From != link.To {
		name := dotLinkName{from: link.From, to: link.To}
		if r.direction != directed && name.from > name.to {
			name.from, name.to = name.to, name.from
		}
		if !r.strict {
			name.key = clip(key)
		}
		if earlier, found := r.named[name]; found {
			for _, v := range own {
				r.links.putAt(earlier, v.attribute, v.text)
			}
			r.merged = append(r.merged, link.Line)
			r.links.discard()
			return nil
		}
		r.named[name] = len(r.links.links)
	}
	for _, values := range [2][]dotValue{defaults, own} {
		for _, v := range values {
			r.links.put(v.attribute, v.text)
		}
	}
	return r.links.add(link)
}
