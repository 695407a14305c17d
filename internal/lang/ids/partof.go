package ids

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/audit"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

type partOf struct {
	ir.At
	whole     *entity
	relations []relation
}

// A relation is an entity, with its attributes for the part and for the whole.
type relation struct{ entity, part, whole string }

var relations = []relation{
	{"IfcRelAggregates", "RelatedObjects", "RelatingObject"},
	{"IfcRelAssignsToGroup", "RelatedObjects", "RelatingGroup"},
	{"IfcRelContainedInSpatialStructure", "RelatedElements", "RelatingStructure"},
	{"IfcRelNests", "RelatedObjects", "RelatingObject"},
	{"IfcRelVoidsElement", "RelatedOpeningElement", "RelatingBuildingElement"},
	{"IfcRelFillsElement", "RelatedBuildingElement", "RelatingOpeningElement"},
}

func relationsNamed(names []ir.Name) []relation {
	return slices.DeleteFunc(slices.Clone(relations), func(r relation) bool {
		return !slices.ContainsFunc(names, func(name ir.Name) bool { return strings.EqualFold(name.Text, r.entity) })
	})
}

// wholes moves to all that an element is part of, at any depth.
func (f *partOf) wholes(b *builder) ir.Path {
	var ways []ir.Path
	for _, r := range f.relations {
		part, whole := b.attributeNamed(r.entity, r.part), b.attributeNamed(r.entity, r.whole)
		ways = append(ways, ir.Path{&ir.Inv{At: b.At, Attribute: part}, &ir.Fwd{At: b.At, Attribute: whole}})
	}
	return all(b.is(b.Entity("IfcObjectDefinition"), false), ir.Path{&ir.Closure{At: b.At, Path: b.either(ways...)}})
}

func (f *partOf) meets(b *builder, c cardinality) ir.Path {
	return b.by(c, all(f.wholes(b), f.whole.meets(b, required)), f.wholes(b))
}

func (f *partOf) evidence(b *builder) []ir.Path {
	columns := []ir.Path{f.wholes(b), b.nothing()}
	if f.whole.predefinedType != nil {
		columns[1] = all(f.wholes(b), f.whole.isOfClass(b), b.values("Object", "predefined_type"))
	}
	return columns
}

func (f *partOf) found(e audit.Evidence) string {
	wholes, types := e.Cells[0], e.Cells[1]
	if wholes == nil {
		return "it is part of nothing" + f.through("in that way")
	}
	text := "it is part of " + listed(wholes, func(v model.Value) string { return withArticle(e.EntityOf(v)) })
	if types != nil {
		text += ", with the predefined type " + listed(types, shown)
	}
	return text
}

// through returns some words about the relations, unless any will do.
func (f *partOf) through(words string) string {
	if len(f.relations) == len(relations) {
		return ""
	}
	return " " + words
}

func (f *partOf) phrase() phrase {
	var names []string
	for _, r := range f.relations {
		names = append(names, r.entity)
	}
	return phrase{be, "part of something of " + f.whole.words() + f.through("through "+joined(names, "or")), "is part of anything"}
}

func (f *partOf) lint(l *linter) {
	l.lintOwners(f, "a whole", "IfcObjectDefinition")
	if !f.whole.lintNames(l) {
		return
	}
	canRelate := func(entities []*schema.Entity, end func(relation) string) bool {
		return slices.ContainsFunc(f.relations, func(r relation) bool {
			return slices.ContainsFunc(typeinfo.Summarize(l.attribute(r.entity, end(r)).Type).Entities, func(e *schema.Entity) bool {
				return l.includes(entities, e.Key)
			})
		})
	}
	if !canRelate(l.entitiesNamed(f.whole.name), func(r relation) string { return r.whole }) {
		l.fatal(diag.Warningf(f.whole.name.Span, diag.NeverMatches, "nothing can be part of this class%s", f.through("in that way")))
	} else if l.includes(l.subjects, "IfcObjectDefinition") && !canRelate(l.subjects, func(r relation) string { return r.part }) {
		l.fatal(diag.Warningf(f.Span, diag.NeverMatches, "the elements here cannot be part of anything in that way"))
	}
}
