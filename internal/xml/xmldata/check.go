package xmldata

import (
	"cmp"
	"context"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/exec/validate"
	"github.com/qtrans/qtrans/internal/xml/datatype"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
	"github.com/qtrans/qtrans/schema"
)

// Check is validate.Model for documents. It reads them again, since a model has not all that an XML Schema constrains.
// Its rules are the facets, the assertions, and any global rules that were loaded beside the schema.
func Check(
	ctx context.Context, sources []*diag.Source, dictionary *schema.Schema, options validate.Options,
) ([]validate.Finding, diag.List, error) {
	r, err := newReader(ctx, dictionary)
	if err != nil {
		return nil, nil, err
	}
	c := &checker{Options: options, schema: r.Schema, told: map[string]bool{}}
	r.checker = c
	data, err := r.read(sources)
	if err != nil {
		return nil, nil, err
	}
	global := validate.Options{Rules: options.Rules, OnlyGlobal: true, Names: slices.DeleteFunc(slices.Clone(options.Names), c.hasRule)}
	var found []validate.Finding
	var warnings diag.List
	if len(options.Names) == 0 || len(global.Names) > 0 {
		found, warnings, err = validate.Model(ctx, data.Model, global)
	}
	for _, f := range found {
		at := c.starts[0]
		if len(f.Instances) > 0 {
			at = c.starts[f.Instances[0]]
		}
		f.Diagnostic = diag.Errorf(at, f.Code, "%s", f.Message).WithHint(f.Hint)
		c.findings = append(c.findings, f)
	}
	documentIndex := func(f validate.Finding) int {
		return slices.IndexFunc(sources, func(s *diag.Source) bool { return s.Name() == f.File })
	}
	slices.SortStableFunc(c.findings, func(a, b validate.Finding) int {
		return cmp.Or(documentIndex(a)-documentIndex(b), a.Line-b.Line, a.Column-b.Column)
	})
	return c.findings, warnings, err
}

// hasRule reports whether a name selects any facet or assertion.
func (c *checker) hasRule(name string) bool {
	named := validate.Options{Names: []string{name}}
	var has func(t *datatype.Type, holder string) bool
	has = func(t *datatype.Type, holder string) bool {
		if t == nil || t.IsBuiltIn {
			return false
		}
		return slices.ContainsFunc(t.Facets, func(f *datatype.Facet) bool { return named.Wants(ownerOf(t, holder), f.Name) }) ||
			has(t.Base, holder) || t.Base == nil && has(t.Item, holder)
	}
	return c.Rules && slices.ContainsFunc(c.schema.Types, func(t *xmlschema.Type) bool {
		return t.Assertions != nil && named.Wants(t.String(), datatype.Assertion) || has(t.Simple, t.String()) ||
			slices.ContainsFunc(t.Attributes, func(a *xmlschema.Attribute) bool { return has(a.Type, a.Name.Local) })
	})
}
