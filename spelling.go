package qtrans

import (
	"context"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/internal/exec/eval"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// TypeName is Type as the schema spells it: IfcWall.
func (i Instance) TypeName() string { return spelt(i.model.data.Schema, i.Type()) }

// Label returns the instance's attribute "name" as text, or "" if it has none.
func (i Instance) Label(ctx context.Context) string {
	if name, err := i.Attribute(ctx, "name"); err == nil && name.Kind() != KindUnset {
		return name.String()
	}
	return ""
}

func spelt(dictionary *schema.Schema, name string) string {
	leaves := strings.Split(name, "+")
	for at, leaf := range leaves {
		if e := dictionary.Entity(leaf); e != nil {
			leaves[at] = dictionary.Spelt(e.Name, false)
		}
	}
	return strings.Join(leaves, "+")
}

// Spelt is the String of one of the result's values, but a name from INSTANCE_TYPE is as the schema spells it.
func (r *Result) Spelt(v Value) string {
	text, last := v.String(), (*schema.Schema)(nil)
	for at := 0; eval.IsTypeName(v.value) && text == v.String() && at < len(r.parts); at++ {
		if r.parts[at].schema != last {
			last, text = r.parts[at].schema, spelt(r.parts[at].schema, text)
		}
	}
	return text
}

// Headings is Columns with the names of attributes and entities as the schema spells them.
func (r *Result) Headings() []string {
	headings := slices.Clone(r.columns)
	if len(r.parts) == 0 || r.IsGrouped() {
		return headings
	}
	dictionary := r.parts[0].schema
	for step := range slices.Concat(r.shape.Paths()[1:]...).Walk() {
		named := ir.AttributeOf(step)
		if named == nil {
			continue
		}
		if owner, attribute, err := typeinfo.Resolve(dictionary, *named); err == nil {
			for at, heading := range headings {
				if heading == attribute.Name.Key() {
					headings[at] = dictionary.Spelt(attribute.Name.Text, true)
				} else if heading == owner.Key && heading != "instance" {
					headings[at] = spelt(dictionary, heading)
				}
			}
		}
	}
	return headings
}
