package sable

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
)

func (s scope) contents(written []*contentSyntax) (contents []*ir.Content) {
	for _, c := range written {
		content := &ir.Content{At: s.file.element(c.Tag).At, Entity: s.required(s.file.element(c.Entity.Tag), "name")}
		for _, path := range c.Paths {
			content.Paths = append(content.Paths, s.contentPath(path))
		}
		contents = append(contents, content)
	}
	return contents
}

// contentPath nests a dotted path. An include adds the instances on the way, and an exclude only passes them.
func (s scope) contentPath(written *contentPathSyntax) *ir.ContentPath {
	path := &ir.ContentPath{Exclude: written.Exclude != nil}
	onTheWay, at := 1, s.file.element(*cmp.Or(written.Include, written.Exclude))
	if path.At = at.At; path.Exclude {
		onTheWay = 0
	} else {
		path.Depth, path.Contents = s.depth(at), s.contents(written.Contents)
	}
	var start ir.Name
	if set := s.resolve(written.Path); set.path == nil {
		start = set.text
	} else {
		start.Span = set.scope.file.element(set.path.Tag).attributes["name"].Span
		start.Text = set.asText(at.Span)
	}
	names := split(start)
	path.Attribute = names[len(names)-1]
	for _, name := range slices.Backward(names[:len(names)-1]) {
		inner := &ir.Content{At: path.At, Paths: []*ir.ContentPath{path}}
		path = &ir.ContentPath{At: path.At, Attribute: name, Depth: onTheWay, Contents: []*ir.Content{inner}}
	}
	return path
}

func (s scope) depth(include *element) int {
	written, given := include.attributes["recursion_depth"]
	text := strings.ToLower(strings.TrimSpace(s.expanded(written).Text))
	depth, err := strconv.Atoi(text)
	switch {
	case !given:
		return 1
	case text == "unbounded":
		return ir.Unbounded
	case err != nil || depth < 0:
		fail(diag.Errorf(written.Span, diag.BadLiteral, "recursion_depth must be a whole number or unbounded"))
	}
	return depth
}

// split cuts a dotted name of the schema's attributes.
func split(dotted ir.Name) (names []ir.Name) {
	for _, link := range must(view.ParseChain(dotted)) {
		if link.Args != nil {
			fail(diag.Errorf(link.Span, diag.Unsupported, "a response holds stored attributes, and these take no arguments"))
		}
		names = append(names, link.Name)
	}
	return names
}
