package refpath

import (
	"slices"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/ir"
)

// htmlRows returns the cells of every row. HTML lets their end tags be left out.
func htmlRows(source *diag.Source) (rows [][]pathText, complete bool) {
	tokenizer := html.NewTokenizer(strings.NewReader(source.Text()))
	var cell *pathText
	for at, kind := 0, tokenizer.Next(); kind != html.ErrorToken; kind = tokenizer.Next() {
		start := at
		if at += len(tokenizer.Raw()); kind != html.StartTagToken && kind != html.EndTagToken {
			continue
		}
		name, _ := tokenizer.TagName()
		tag := atom.Lookup(name)
		if tag != atom.Td && tag != atom.Th && tag != atom.Tr && tag != atom.Table {
			continue
		}
		if cell != nil {
			cell.End, cell = start, nil
		}
		switch complete = kind == html.EndTagToken && tag == atom.Table; {
		case kind == html.EndTagToken || tag == atom.Table:
		case tag == atom.Tr || rows == nil:
			if rows = append(rows, nil); tag == atom.Tr {
				break
			}
			fallthrough
		default:
			row := &rows[len(rows)-1]
			*row = append(*row, inTable(source.Span(at, at)))
			cell = &(*row)[len(*row)-1]
		}
	}
	return rows, complete
}

var (
	assertion = support.LazyRegexp(`^(\w+) to (\w+)(?: ?\( ?as (\w+) ?\))?(?: |$)`)
	oneName   = support.LazyRegexp(`^(\w+)(?: #.*)?$`)
)

// isPathHeading passes over a long cell, which is a path.
func isPathHeading(cell pathText) bool {
	text := cell.Text()
	return (strings.Contains(text, "ath") || strings.Contains(text, "ATH")) && !strings.Contains(text, "_") &&
		strings.EqualFold(cell.words(), "reference path")
}

// readHTML reads a name in capitals as an entity, any other name as an attribute
// of the last entity, and "a to b (as role)" as the attribute role of a.
func (t *Table) readHTML(source *diag.Source) error {
	rows, complete := htmlRows(source)
	if !complete && slices.ContainsFunc(rows, func(row []pathText) bool { return slices.ContainsFunc(row, isPathHeading) }) {
		return diag.Errorf(source.Span(len(source.Text()), len(source.Text())), diag.Truncated, "the file ends before its table is closed")
	}
	pathColumn := -1
	var owner *entry
	for _, row := range rows {
		if at := slices.IndexFunc(row, isPathHeading); at >= 0 {
			pathColumn = at
			continue
		}
		if pathColumn < 0 || len(row) < 2 {
			continue
		}
		w, label := way{element: row[1]}, row[0].words()
		if pathColumn < len(row) {
			w.path = row[pathColumn]
		}
		plain := row[0].plain()
		start := len(plain.text) - len(strings.TrimLeft(plain.text, " \t\n"))
		name := func(text string) ir.Name {
			return ir.Name{Text: text, Span: plain.span(start, min(start+len(text), len(plain.text)))}
		}
		relation, single := assertion().FindStringSubmatch(label), oneName().FindStringSubmatch(label)
		switch {
		case relation != nil:
			role := relation[3]
			if role == "" {
				role = relation[2]
			}
			t.entity(name(relation[1])).attribute(name(role), name(relation[2]), nil).add(w)
		case single != nil && single[1] == strings.ToUpper(single[1]):
			owner = t.entity(name(single[1]))
			owner.add(w)
		case single != nil && owner != nil:
			owner.attribute(name(single[1]), ir.Name{}, nil).add(w)
		case label != "" || w.element.words()+w.path.words() != "":
			return diag.Errorf(name(label).Span, diag.Structure,
				"%q is not an ENTITY, an attribute after one, or \"entity to entity (as role)\"", label)
		}
	}
	if pathColumn < 0 {
		return diag.Errorf(t.Span, diag.WrongKind, `no table here has a column headed "Reference path"`)
	}
	return nil
}
