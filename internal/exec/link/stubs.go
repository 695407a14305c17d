package link

import (
	"context"
	"path"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/exec/eval"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A stub is a product definition that stands for one in another file, as the CAx-IF's external references have it.
type stub struct {
	definition, file model.Index
	// names are those by which the other file is called, the most exact first.
	names []string
}

// A reader follows attributes by name. One that the schema lacks leads nowhere. It fails by a panic, which reading catches.
type reader struct {
	*model.Model
	machine *eval.Machine
}

func newReader(ctx context.Context, m *model.Model) reader { return reader{m, eval.NewMachine(ctx, m)} }

func must[T any](value T, err error) T { return support.Must[reader](value, err) }

func (r reader) attribute(entity, name string) (*schema.Entity, *schema.Attribute) {
	e := r.Schema.Entity(entity)
	if e == nil {
		return nil, nil
	}
	return e, must(e.Attribute(ir.Name{Text: name}))
}

func has(m *model.Model, entity string) bool {
	e := m.Schema.Entity(entity)
	return e != nil && slices.ContainsFunc(m.Types, func(t *model.Type) bool { return t.Count > 0 && t.Is(e) })
}

func (r reader) all(entity string) []model.Index {
	if !has(r.Model, entity) {
		return nil
	}
	e := r.Schema.Entity(entity)
	return r.Select(r.Matching(func(t *model.Type) bool { return t.Is(e) }))
}

func (r reader) is(i model.Index, entity string) bool {
	e := r.Schema.Entity(entity)
	return e != nil && r.TypeOf(i).Is(e)
}

func (r reader) leaves(from []model.Index, entity, name string) (all []model.Value) {
	if _, a := r.attribute(entity, name); a != nil {
		for _, i := range from {
			must(r.machine.Attribute(model.InstanceValue(i), a)).Leaves(func(v model.Value) { all = append(all, v) })
		}
	}
	return all
}

func (r reader) targets(from []model.Index, entity, name string) (all []model.Index) {
	for _, v := range r.leaves(from, entity, name) {
		if v.Kind() == model.Instance {
			all = append(all, v.Index())
		}
	}
	return all
}

func (r reader) text(from []model.Index, entity, name string) string {
	for _, v := range r.leaves(from, entity, name) {
		if v.Kind() == model.String {
			return strings.Clone(strings.TrimSpace(v.Text()))
		}
	}
	return ""
}

func (r reader) users(of []model.Index, entity, name string) (all []model.Index) {
	if e, a := r.attribute(entity, name); e != nil && len(of) > 0 {
		users := must(r.Users(e, a))
		for _, i := range of {
			all = users.Append(all, i)
		}
	}
	return all
}

func one(i model.Index) []model.Index { return []model.Index{i} }

// A part is the instances by which a file defines one product, from the product down to its shape. Any but the definition may be absent.
type part struct{ product, version, definition, shape, binding, representation []model.Index }

func (r reader) part(definition model.Index) (p part) {
	p.definition = one(definition)
	p.version = r.targets(p.definition, "product_definition", "formation")
	p.product = r.targets(p.version, "product_definition_formation", "of_product")
	p.shape = r.users(p.definition, "product_definition_shape", "definition")
	p.binding = r.users(p.shape, "shape_definition_representation", "definition")
	p.representation = r.targets(p.binding, "shape_definition_representation", "used_representation")
	return p
}

func (r reader) id(p part) string { return r.text(p.product, "product", "id") }

// isEmpty holds for a definition with no components, and no more of a shape than the axes that place it.
func (r reader) isEmpty(p part) bool {
	const relationship = "shape_representation_relationship"
	related := slices.Concat(r.users(p.representation, relationship, "rep_1"), r.users(p.representation, relationship, "rep_2"))
	return len(r.users(p.definition, "assembly_component_usage", "relating_product_definition")) == 0 &&
		!slices.ContainsFunc(r.targets(p.representation, "representation", "items"), func(i model.Index) bool { return !r.is(i, "placement") }) &&
		!slices.ContainsFunc(related, func(i model.Index) bool { return !r.is(i, "representation_relationship_with_transformation") })
}

func (r reader) stubs() (all []stub) {
	for _, file := range r.all("document_file") {
		names := r.fileNames(one(file))
		if len(names) == 0 {
			continue
		}
		for _, definition := range r.describedBy(one(file)) {
			if r.isEmpty(r.part(definition)) {
				all = append(all, stub{definition, file, names})
			}
		}
	}
	return all
}

var extensions = []string{".stp", ".step", ".p21", ".stpz"}

// fileNames leaves out any that is not of a STEP file, such as a drawing's.
func (r reader) fileNames(file []model.Index) []string {
	const assignment = "applied_external_identification_assignment"
	var names []string
	for _, i := range r.users(file, assignment, "items") {
		name := r.text(one(i), assignment, "assigned_id")
		place := r.text(r.targets(one(i), assignment, "source"), "external_source", "source_id")
		names = append(names, path.Join(place, name), name)
	}
	return slices.DeleteFunc(append(names, r.text(file, "document", "id")), func(name string) bool {
		return !slices.Contains(extensions, path.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz")))
	})
}

// describedBy returns the definitions to which a file is assigned: itself, or as a file of a managed document.
func (r reader) describedBy(file []model.Index) []model.Index {
	const reference, equivalence = "applied_document_reference", "document_product_association"
	holders := r.users(file, "product_definition_with_associated_documents", "documentation_ids")
	versions := r.targets(holders, "product_definition", "formation")
	managed := slices.Concat(holders, versions, r.targets(versions, "product_definition_formation", "of_product"))
	documents := r.targets(r.users(managed, equivalence, "related_product"), equivalence, "relating_document")
	found := r.targets(r.users(append(documents, file...), reference, "assigned_document"), reference, "items")
	for _, holder := range holders {
		if len(r.users(one(holder), "assembly_component_usage", "related_product_definition")) > 0 {
			found = append(found, holder)
		}
	}
	found = slices.DeleteFunc(found, func(i model.Index) bool { return !r.is(i, "product_definition") })
	return slices.Compact(slices.Sorted(slices.Values(found)))
}

// WarnOfStubs tells a model of each part whose components and shape are in a file that it has not been joined with.
func WarnOfStubs(ctx context.Context, m *model.Model) {
	// Every model comes here as it is opened, and few have any.
	if !has(m, "document_file") {
		return
	}
	// A value that cannot be read is an error only for a query that needs it.
	_ = reading(m, func() {
		r := newReader(ctx, m)
		for _, s := range r.stubs() {
			if slices.ContainsFunc(s.names, func(name string) bool { return isJoined(m, name) }) {
				continue
			}
			warning := diag.Warningf(m.Span(s.file), diag.ExternalReference,
				"the components and shape of the part %q are in another file, %q, and are left out", r.id(r.part(s.definition)), s.names[0]).
				WithHint("give that file too, with --link")
			m.Warn(diag.ExternalReference, ^m.Number(s.definition), func() diag.Diagnostic { return warning })
		}
	})
}

// original returns the definition that a stub stands for: the one of its product's id, or else the only one that nothing uses.
func (r reader) original(id string) (found model.Index, ok bool) {
	var named, unused []model.Index
	for _, i := range r.all("product_definition") {
		isStock := len(r.users(one(i), "make_from_usage_option", "related_product_definition")) > 0
		if !isStock && len(r.users(one(i), "assembly_component_usage", "related_product_definition")) == 0 {
			unused = append(unused, i)
		}
		if r.id(r.part(i)) == id {
			named = append(named, i)
		}
	}
	filled := func(all []model.Index) []model.Index {
		return slices.DeleteFunc(slices.Clone(all), func(i model.Index) bool { return r.isEmpty(r.part(i)) })
	}
	candidates := [][]model.Index{named, filled(named)}
	if named == nil {
		candidates = [][]model.Index{unused, filled(unused)}
	}
	at := slices.IndexFunc(candidates, func(all []model.Index) bool { return len(all) == 1 })
	if at < 0 {
		return 0, false
	}
	return candidates[at][0], true
}
