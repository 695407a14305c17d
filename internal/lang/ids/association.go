package ids

import (
	"github.com/qtrans/qtrans/internal/front/audit"
	"github.com/qtrans/qtrans/ir"
)

type classification struct {
	ir.At
	system, value *constraint
}

func (b *builder) classifications() ir.Path {
	own := b.follow("Object", "classifications")
	if b.areAll("IfcObjectDefinition") {
		return own
	}
	return b.either(own, b.follow("Resource_object", "external_classifications"))
}

func (f *classification) meets(b *builder, c cardinality) ir.Path {
	matches := b.classifications()
	if f.system != nil {
		matches = all(matches, b.text("Classification", "system", f.system))
	}
	if f.value != nil {
		matches = all(matches, b.text("Classification", "codes", f.value))
	}
	return b.by(c, matches, b.classifications())
}

func (f *classification) evidence(b *builder) []ir.Path {
	references, systems := b.classifications(), b.values("Classification", "system")
	inSystem := references
	if f.system != nil {
		inSystem = all(references, b.text("Classification", "system", f.system))
	}
	return []ir.Path{references, all(references, systems), inSystem, all(inSystem, b.values("Classification", "code"))}
}

func (f *classification) found(e audit.Evidence) string {
	references, systems, inSystem, codes := e.Cells[0], e.Cells[1], e.Cells[2], e.Cells[3]
	switch {
	case references == nil:
		return "it is not classified"
	case codes != nil:
		return "it is classified as " + listed(codes, shown)
	case inSystem != nil:
		return "it is classified with no code"
	case systems != nil:
		return "it is classified only in " + listed(systems, shown)
	}
	return "its classification names no system"
}

func (f *classification) phrase() phrase {
	object := "classified"
	if f.system != nil {
		object += " in " + f.system.naming("system", quoted)
	}
	if f.value != nil {
		object += " with " + f.value.naming("code", quoted)
	}
	return phrase{be, object, "is classified"}
}

func (f *classification) lint(l *linter) {
	l.lintText(f.system)
	l.lintText(f.value)
}

type material struct {
	ir.At
	value *constraint
}

func (f *material) meets(b *builder, c cardinality) ir.Path {
	has := b.follow("Object", "material_use")
	if f.value == nil {
		return b.by(c, has, has)
	}
	return b.by(c, all(has, b.text("Resource_object", "material_names", f.value)), has)
}

func (f *material) evidence(b *builder) []ir.Path {
	uses := b.follow("Object", "material_use")
	return []ir.Path{uses, all(uses, b.values("Resource_object", "material_names"))}
}

func (f *material) found(e audit.Evidence) string {
	switch uses, names := e.Cells[0], e.Cells[1]; {
	case uses == nil:
		return "it has no material"
	case names == nil:
		return "its material has no name"
	default:
		return "it has " + listed(names, shown)
	}
}

func (f *material) phrase() phrase {
	return phrase{have, f.value.naming("material", quoted), "has any material"}
}

func (f *material) lint(l *linter) {
	l.lintOwners(f, "a material", "IfcObjectDefinition")
	l.lintText(f.value)
}
