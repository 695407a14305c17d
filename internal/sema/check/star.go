package check

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/sema/column"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// star returns a column for each explicit attribute that all the instances of * or PATH.* have.
func (c *checker) star(s *shaping, w column.Written, layout Layout) (columns []boundColumn) {
	text := w.Whole
	prefix, owners := strings.TrimSuffix(text.Text(), "*"), c.readFrom(s.roots[0], nil, false)
	if prefix != "" {
		names, err := s.pathNames(text.Source.Span(text.Start, text.End-len(".*")))
		if c.report(err); err != nil {
			return nil
		}
		owners = c.read(s.rowScope, names, false)
	}
	switch c.accept(owners.findings); {
	case w.IsNamed:
		c.report(diag.Errorf(text, diag.Syntax, "* is several columns, so it takes no heading"))
	case owners.root.isValue:
		c.report(diag.Errorf(text, diag.TypeMismatch, "each row is a value, which has no attributes"))
	}
	if c.failures > 0 {
		return nil
	}
	attributes := c.commonAttributes(owners.end.types)
	if layout.Star != nil && (prefix == "" || attributes != nil) {
		attributes = layout.Star(Star{s.index, text.Text()}, attributes)
	} else if attributes == nil {
		c.report(diag.Errorf(text, diag.UnknownAttribute, "these instances are not known to have any attribute in common").
			WithHint(`name the attributes, or say their entity, as in PATH\entity.*`))
	}
	for _, attribute := range attributes {
		b, r := boundColumn{Column: ir.Column{At: ir.At{Span: text}, Heading: prefix + attribute}, text: prefix + attribute}, owners
		trial, last := newChecker(c.Environment), name{Link: view.Link{Name: ir.Name{Text: attribute, Span: text}}}
		r.names = append(slices.Clip(r.names), last)
		r.links = append(slices.Clip(r.links), ir.Link{At: b.At, Label: attribute, Path: trial.column(r.end, ir.Name{}, last.Link, true).path})
		if b.Expr = b.take(r, text); r.root.variable == ir.Self {
			b.path = r.path()
		}
		columns = append(columns, trial.orUnset(b))
	}
	return columns
}

func (c *checker) commonAttributes(types typeinfo.Set) (names []string) {
	for i, e := range types.Leaves() {
		own, err := ExplicitAttributes(c.Schema, c.Schema.Combine(e))
		if c.report(err); i == 0 {
			names = own
		}
		names = slices.DeleteFunc(names, func(name string) bool { return !slices.Contains(own, name) })
	}
	if len(names) == 0 {
		return nil
	}
	return names
}

// ExplicitAttributes returns the names of those that a file gives for a type, each once.
func ExplicitAttributes(s *schema.Schema, combination *schema.Combination) (names []string, _ error) {
	table, err := combination.Attributes()
	if err != nil {
		return nil, err
	}
	for _, a := range table.Held() {
		if name := s.Spelt(a.Name.Text, true); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names, nil
}
