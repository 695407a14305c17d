package ids

import (
	"slices"
	"sync"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A builder writes the steps of one document for one schema. Its combinators leave out what cannot matter,
// so that the parts of IFC which a version lacks cost nothing.
type builder struct {
	*dictionary
	// At is the facet that is being written.
	ir.At
	views   view.Binder
	library *ir.Library
	// subjects are the entities that the elements can be of.
	subjects []*schema.Entity
	// valueAttributes are those in which a property or a quantity has its values.
	valueAttributes func() []*schema.Attribute
	faults          diag.List
}

func newBuilder(s *schema.Schema, views view.Binder, at ir.At) (*builder, error) {
	b := &builder{dictionary: newDictionary(s), At: at, views: views, library: views.Scope().BuiltIn()}
	if xmlschema.Describes(s) {
		return nil, diag.Errorf(at.Span, diag.Unsupported, "IDS is for IFC in Part 21, and this model is XML")
	}
	if !b.isIFC() || b.library == nil {
		return nil, diag.Errorf(at.Span, diag.SchemaMismatch, "IDS is for IFC and its built-in library, and the schema here is %s", s.Name)
	}
	b.valueAttributes = sync.OnceValue(b.findValueAttributes)
	return b, nil
}

func (b *builder) findValueAttributes() (attributes []*schema.Attribute) {
	for _, name := range [][2]string{{"Property", "value"}, {"Property", "defining_values"}, {"Quantity", "value"}} {
		bound := view.BindOwn(b.views, b.view(name[0]), b.name(name[1]))
		b.faults.Add(bound.Faults...)
		view.ChangeEnds(bound.Path, false, func(listed *ir.Val) ir.Path {
			for _, val := range view.Unlisted(listed) {
				_, a, _ := typeinfo.Resolve(b.Schema, val.Attribute)
				attributes = append(attributes, a)
			}
			return nil
		})
	}
	return attributes
}

// applicable also settles the subjects for the specification's requirements.
func (b *builder) applicable(s *specification) ir.Path {
	if b.At, b.subjects = s.At, b.subjectsOf(s); s.applicability == nil {
		return b.nothing()
	}
	var entities, others ir.Path
	for _, f := range s.applicability {
		b.Span = f.Pos()
		if _, isEntity := f.(*entity); isEntity {
			entities = all(entities, f.meets(b, required))
		} else {
			others = all(others, f.meets(b, required))
		}
	}
	return all(entities, others)
}

func (b *builder) failing(r requirement) ir.Path {
	b.Span = r.Pos()
	return b.not(r.meets(b, r.cardinality))
}

// by is the meaning of a cardinality, for a facet that matches, or is merely there.
func (b *builder) by(c cardinality, matches, isThere ir.Path) ir.Path {
	switch c {
	case optional:
		return b.some(b.not(isThere), matches)
	case prohibited:
		return b.not(matches)
	}
	return b.some(matches)
}

func (b *builder) name(text string) ir.Name { return ir.Name{Text: text, Span: b.Span} }

func (b *builder) nothing() ir.Path { return ir.Path{&ir.Not{At: b.At}} }

func isNothing(path ir.Path) bool {
	return slices.ContainsFunc(path, func(step ir.Step) bool {
		not, ok := step.(*ir.Not)
		return ok && len(not.Path) == 0
	})
}

// all runs paths one after another.
func all(paths ...ir.Path) ir.Path { return slices.Concat(paths...) }

// some keeps the instances from which any of the paths reaches something.
func (b *builder) some(paths ...ir.Path) ir.Path {
	paths = slices.DeleteFunc(slices.Clone(paths), isNothing)
	switch {
	case len(paths) == 0:
		return b.nothing()
	case slices.ContainsFunc(paths, func(path ir.Path) bool { return len(path) == 0 }):
		return nil
	case len(paths) > 1:
		return ir.Path{&ir.Combine{At: b.At, Op: ir.Or, Branches: paths}}
	}
	return paths[0].Having(b.At)
}

func (b *builder) not(path ir.Path) ir.Path {
	if isNothing(path) {
		return nil
	}
	return ir.Path{&ir.Not{At: b.At, Path: path}}
}

// either gives all that the paths reach.
func (b *builder) either(paths ...ir.Path) ir.Path {
	return view.Either(b.At, slices.DeleteFunc(slices.Clone(paths), isNothing))
}

func (b *builder) is(e *schema.Entity, exact bool) ir.Path {
	return ir.Path{&ir.Type{At: b.At, Entities: []ir.Name{b.name(e.Key)}, Exact: exact}}
}

func (b *builder) naming(a *schema.Attribute) ir.Attribute {
	return b.attributeNamed(a.Entity.Key, a.Name.Key())
}

// val reads each member by itself, where there can be any.
func (b *builder) val(a *schema.Attribute) *ir.Val {
	val := &ir.Val{At: b.At, Attribute: b.naming(a)}
	if typeinfo.Summarize(a.Type).Depth > 0 {
		val.Members = ir.Members{At: b.At, Kind: ir.AnyMember}
	}
	return val
}

func (b *builder) fwd(a *schema.Attribute) ir.Path {
	if !typeinfo.Summarize(a.Type).HoldsInstances() {
		return b.nothing()
	}
	return ir.Path{&ir.Fwd{At: b.At, Attribute: b.val(a).Attribute}}
}

// called keeps the instances whose attribute, a string, passes a constraint.
func (b *builder) called(a *schema.Attribute, c *constraint) ir.Path { return b.holding(a, nil, c) }

// stored is the column of the subjects' attribute with a name, for those that have one.
func (b *builder) stored(name string) ir.Path {
	var columns []ir.Path
	for _, a := range b.attributesOf(b.subjects, func(own string) bool { return own == name }) {
		columns = append(columns, b.valueOf(a, nil))
	}
	return b.either(columns...)
}

func (b *builder) view(name string) *ir.LibraryEntity {
	return b.views.Scope().In(b.library, b.name(name))
}

// follow moves along an attribute of a view.
func (b *builder) follow(entity, attribute string) ir.Path {
	return b.call(entity, &ir.Fwd{At: b.At, Attribute: b.attributeNamed(entity, attribute)})
}

// values is the column of an attribute of a view.
func (b *builder) values(entity, attribute string) ir.Path {
	return b.call(entity, &ir.Val{At: b.At, Attribute: b.attributeNamed(entity, attribute), Output: ir.Values})
}

// text keeps the instances for which an attribute of a view gives a string that passes a constraint.
func (b *builder) text(entity, attribute string, c *constraint) ir.Path {
	test, ok := c.textTest(b.At, "")
	if !ok {
		return b.nothing()
	}
	return b.has(entity, attribute, test)
}

// has keeps the instances for which an attribute of a view gives a value that passes a test, which may be nil.
func (b *builder) has(entity, attribute string, test ir.Condition) ir.Path {
	return b.call(entity, &ir.Val{At: b.At, Attribute: b.attributeNamed(entity, attribute), Test: test})
}

func (b *builder) attributeNamed(entity, attribute string) ir.Attribute {
	return ir.Attribute{Entity: b.name(entity), Name: b.name(attribute)}
}

func (b *builder) call(entity string, step ir.Step) ir.Path {
	return ir.Path{b.views.Scope().Call(b.view(entity), step, nil)}
}

// areAll reports whether every subject is of an entity.
func (b *builder) areAll(name string) bool {
	e := b.Entity(name)
	return !slices.ContainsFunc(b.subjects, func(subject *schema.Entity) bool { return !subject.IsA(e) })
}
