package formats

import (
	"cmp"
	"errors"
	"slices"
	"strings"
)

// readDocument reads JSON or YAML, in whichever shape it has or the format demands.
func (d *draft) readDocument(format Format, text string) error {
	start := strings.TrimSpace(text)[0]
	if format == JSON || start == '{' || start == '[' {
		doc, err := parseJSON(text)
		if err == nil {
			return d.readShape(format, doc.root())
		}
		if format != YAML && format != Containerlab {
			return err
		}
	}
	doc, second, err := parseYAML(text)
	switch {
	case err != nil:
		return err
	case doc == nil:
		return emptyFile()
	}
	if err = d.readShape(format, doc.root()); second != nil && !errors.Is(err, ErrNotTopology) {
		return secondDocument(second)
	}
	return err
}

func (d *draft) readShape(format Format, root value) error {
	if root.kind() == kindList && d.looksLikeLink(root.nth(0)) {
		return d.readLinks(&d.links, root, nil)
	}
	if root.kind() != kindObject {
		return noLinksKey(root)
	}
	links := cmp.Or(root.get("links"), root.get("edges"))
	first := links.nth(0)
	var read func(value) error
	switch kind := root.get("type").text(); {
	case format == NetJSON || format != NodeLink && (kind == "NetworkGraph" || kind == "NetworkCollection"):
		read = d.readNetJSON
	case format == Containerlab || !links.exists() && (root.get("topology").get("nodes").exists() || root.get("topology").get("links").exists()):
		read = d.readContainerlab
	case format == NodeLink || links.exists() && root.get("multigraph").exists(),
		d.looksLikeLink(first) && (links.key() == "edges" || !first.get("from").exists() && !first.get("to").exists()):
		read = d.readNodeLink
	case d.looksNative(root):
		read = d.readNative
	default:
		return noLinksKey(root)
	}
	if err := root.uniqueKeys(); err != nil {
		return err
	}
	return read(root)
}

func noLinksKey(root value) error {
	return notTopology(root.line(), "found no network here: there is no list of links with two ends",
		"list them under links, like - {from: a, to: b, weight: 1}, or name their ends with --from and --to")
}

// looksLikeLink reports whether a value has keys for two ends.
func (d *draft) looksLikeLink(v value) bool {
	_, _, found := d.findEnds(v.keys())
	return found && v.kind() == kindObject
}

// looksNative tells a native file, even one with mistakes, from other YAML and JSON.
func (d *draft) looksNative(root value) bool {
	hasEnd := func(link value) bool {
		return link.get("from").exists() || link.get("to").exists() || link.get("weight").exists()
	}
	foreign, lists := false, false
	for member := range root.children() {
		switch key := member.key(); {
		case key == "links" || key == "candidates" || key == "edges":
			if hasEnd(member.nth(0)) || hasEnd(member) {
				return true
			}
			// Other files have links too: to web pages.
			foreign = foreign || member.nth(0).get("url").exists() || member.nth(0).get("href").exists() || strings.Contains(member.nth(0).text(), "/")
			lists = true
		case key == "nodes":
			lists = true
		case !slices.Contains(nativeKeys, key):
			if Closest(key, []string{"links"}) != "" && d.looksLikeLink(member.nth(0)) {
				return true
			}
			foreign = true
		}
	}
	return lists && !foreign
}

// readLinks reads a list of links. Check, if not nil, judges each new key.
func (d *draft) readLinks(set *linkSet, list value, check func(member value, a *attribute) error) error {
	const example = "- {from: a, to: b, weight: 1}"
	if err := list.expect(kindList, "the links", example); err != nil {
		return err
	}
	set.reserve(list.length())
	ends := [2]string{cmp.Or(d.options.From, "from"), cmp.Or(d.options.To, "to")}
	if keys := list.nth(0).keys(); check == nil && keys != nil {
		from, to, found := d.findEnds(keys)
		if !found {
			return d.noEnds(list.nth(0).line(), keys, fault)
		}
		ends = [2]string{keys[from], keys[to]}
	}
	set.attribute(ends[0]).role, set.attribute(ends[1]).role, set.attribute("id").role = roleFrom, roleTo, roleID
	for link := range list.children() {
		if link.kind() != kindObject {
			return fault(link.line(), "a link must be keys with values", "write it like "+example)
		}
		var names [roleID + 1]string
		for member := range link.children() {
			a := set.attribute(member.key())
			if a.role == roleUnset && check != nil {
				if err := check(member, a); err != nil {
					return err
				}
			}
			var err error
			switch a.role = max(a.role, roleData); {
			case set.repeats(a):
				err = repeatedKey(member.line(), a.key)
			case a.role != roleData:
				names[a.role], err = nameIn(member)
			case check != nil && a.key == "cost" && member.kind() == kindNull:
				err = fault(member.line(), "this cost has no value", "write one, or inf for a link that cannot be removed, or leave the key out for 1")
			default:
				set.putValue(a, member)
			}
			if err != nil {
				return err
			}
		}
		for end, name := range names[roleFrom:roleID] {
			if name == "" {
				return fault(link.line(), "this link has no "+quote(ends[end]), "name both of its nodes; a node called null needs quotes")
			}
		}
		if err := d.join(set, names[roleID], names[roleFrom], names[roleTo], link.line()); err != nil {
			return err
		}
	}
	return nil
}

// putValue is put for a value that may have others inside.
func (s *linkSet) putValue(a *attribute, v value) {
	switch v.kind() {
	case kindObject:
		for member := range v.children() {
			s.putValue(s.child(a, member.key()), member)
		}
		if a.kept {
			s.put(a, "{…}")
		}
	case kindList:
		s.put(a, "[…]")
	default:
		s.put(a, v.text())
	}
}

// nameIn reads the id of a node or link. NetworkX writes a tuple as a list.
func nameIn(v value) (string, error) {
	if v.kind() < kindList {
		return v.text(), nil
	}
	var parts []string
	for part := range v.children() {
		if parts = append(parts, part.text()); v.kind() == kindObject || !part.isScalar() {
			return "", fault(v.line(), "a name must be a text or a number", "write the id alone")
		}
	}
	return "(" + strings.Join(parts, ", ") + ")", nil
}

// noteMembers takes a node's label and position from its keys, and from those
// that formats nest them under.
func (s *site) noteMembers(node value) {
	for member := range node.children() {
		key := siteKeyOf(member.key())
		switch {
		case member.kind() == kindList && key == keyPosition:
			s.notePair(member.nth(0).text(), member.nth(1).text(), framePair)
		case member.kind() == kindObject && (key == keyPosition || member.key() == "location" || isWrapper(member.key())):
			s.noteMembers(member)
		case member.isScalar():
			s.note(key, member.text())
		}
	}
}
