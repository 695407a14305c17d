// Package ids reads buildingSMART's Information Delivery Specification 1.0. It takes a document and an IFC
// schema, and gives a query with a result for each specification: the elements that fail it.
//
// The names of entities, attributes and enumeration items are matched against the schema here, since it lists them all.
// All else becomes steps over the views of the built-in library, so nothing in this package reads a model.
package ids

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/audit"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A Document is a parsed IDS file. It is not changed by any use.
type Document struct {
	at             ir.At
	title          string
	specifications []*specification
}

type specification struct {
	ir.At
	name, identifier, description, instructions string
	versions                                    []ir.Name
	// cardinality is that of the elements that it applies to.
	cardinality   cardinality
	applicability []facet
	requirements  []requirement
}

type cardinality string

const (
	required   cardinality = "required"
	optional   cardinality = "optional"
	prohibited cardinality = "prohibited"
)

type requirement struct {
	facet
	cardinality  cardinality
	instructions string
}

// A facet is one thing that can be true of an element.
type facet interface {
	ir.Node
	// meets returns the filters that keep the elements which meet it. As applicability, a facet is required.
	meets(*builder, cardinality) ir.Path
	// evidence returns the columns from which found tells why an element does not.
	evidence(*builder) []ir.Path
	found(audit.Evidence) string
	phrase() phrase
	lint(*linter)
}

// versions are those of IFC that a specification can name, the oldest first.
var versions = []string{"IFC2X3", "IFC4", "IFC4X3_ADD2"}

// Outline returns the names of the results, and the version of IFC that most specifications are for: the latest of several.
func (d *Document) Outline() *ir.Query {
	outline := &ir.Query{At: d.at}
	uses := map[string][]ir.Name{}
	for _, s := range d.specifications {
		outline.Results = append(outline.Results, &ir.Result{At: s.At, Name: s.name})
		for _, version := range s.versions {
			uses[version.Text] = append(uses[version.Text], version)
		}
	}
	var commonest []ir.Name
	for _, version := range versions {
		if len(uses[version]) >= len(commonest) {
			commonest = uses[version]
		}
	}
	outline.Schemas = commonest[:min(len(commonest), 1)]
	return outline
}

// Query returns the elements that fail each specification, whichever version of IFC that names.
// What no model of the schema can satisfy gets a warning. The query is nil if the schema is not IFC.
func (d *Document) Query(s *schema.Schema, views view.Binder) (*ir.Query, diag.List) {
	return d.lower(s, views, func(b *builder, spec *specification, applicable ir.Path) []*ir.Result {
		var failures []ir.Path
		for _, r := range spec.enforced() {
			failures = append(failures, b.failing(r))
		}
		return []*ir.Result{{At: spec.At, Name: spec.name, Path: all(applicable, b.some(failures...))}}
	})
}

// Audit returns the plan of a check.
func (d *Document) Audit() audit.Plan {
	plan := audit.Plan{Title: d.title, Outline: &ir.Query{At: d.at}}
	for _, s := range d.specifications {
		listed := audit.Specification{
			Name: s.name, Identifier: s.identifier, Description: s.description, Instructions: s.instructions,
			AppliesTo: s.appliesTo(), NeedsElements: s.cardinality == required, Span: s.Span,
		}
		plan.Outline.Results = append(plan.Outline.Results, &ir.Result{At: s.At, Name: s.name})
		for _, r := range s.enforced() {
			listed.Requirements = append(listed.Requirements,
				audit.Requirement{Text: r.phrase().demand(r.cardinality), Instructions: r.instructions, Found: r.found})
			plan.Outline.Results = append(plan.Outline.Results, &ir.Result{At: s.At, Name: s.name})
		}
		plan.Specifications = append(plan.Specifications, listed)
	}
	return plan
}

// AuditQuery is Query, with the results that Audit describes.
func (d *Document) AuditQuery(s *schema.Schema, views view.Binder) (*ir.Query, diag.List) {
	return d.lower(s, views, func(b *builder, spec *specification, applicable ir.Path) []*ir.Result {
		results := []*ir.Result{{At: spec.At, Name: spec.name, Path: applicable}}
		labels := []ir.Path{b.stored("GlobalId"), b.stored("Name")}
		for _, r := range spec.enforced() {
			path := all(applicable, b.failing(r))
			items := &ir.Items{At: b.At, Columns: slices.Concat(labels, r.evidence(b))}
			results = append(results, &ir.Result{At: b.At, Name: spec.name, Path: path, Items: items})
		}
		return results
	})
}

func (d *Document) lower(
	s *schema.Schema, views view.Binder, results func(*builder, *specification, ir.Path) []*ir.Result,
) (*ir.Query, diag.List) {
	b, err := newBuilder(s, views, d.at)
	if err != nil {
		return nil, diag.From(err)
	}
	query, faults := &ir.Query{At: d.at}, d.otherVersions(s)
	for _, spec := range d.specifications {
		query.Results = append(query.Results, results(b, spec, b.applicable(spec))...)
		for _, found := range spec.lint(b.dictionary) {
			if found.isFatal {
				faults.Add(found.in(s.Name))
			}
		}
	}
	return query, append(faults, b.faults...)
}

// otherVersions warns once of all the specifications that are not meant for a schema.
func (d *Document) otherVersions(s *schema.Schema) diag.List {
	others := slices.DeleteFunc(slices.Clone(d.specifications), func(spec *specification) bool {
		return slices.ContainsFunc(spec.versions, func(version ir.Name) bool { return s.AnswersTo(version.Text) })
	})
	if len(others) == 0 {
		return nil
	}
	first := others[0].versions
	warning := diag.Warningf(first[0].Span.To(first[len(first)-1].Span), diag.SchemaMismatch,
		"this specification is not written for %s, and is applied to it all the same", s.Name)
	if len(others) > 1 {
		warning = warning.WithHint("the same goes for " + counted(len(others)-1, "other"))
	}
	return diag.List{warning}
}

// enforced returns what is required of each element. Of a prohibited specification, that is not to be there.
func (s *specification) enforced() []requirement {
	if s.cardinality == prohibited {
		return []requirement{{facet: absence{s}, cardinality: required}}
	}
	return s.requirements
}

// absence is the facet that no element meets.
type absence struct{ *specification }

func (absence) meets(b *builder, _ cardinality) ir.Path { return b.nothing() }
func (absence) evidence(*builder) []ir.Path             { return nil }
func (absence) lint(*linter)                            {}
func (absence) phrase() phrase                          { return phrase{verb: be, object: "left out of the model"} }
func (a absence) found(audit.Evidence) string {
	return "it is among the elements that " + a.appliesTo()
}
