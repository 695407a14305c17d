package xmldata

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
	"github.com/qtrans/qtrans/schema"
)

// The slots of the root entity's attributes, which come first in every instance.
const (
	nameCell = iota
	childrenCell
	nilCell
	writtenCell
	defaultsCell
	textCell
)

// A layout gives a slot to each of the fields of one combination of entities.
type layout struct {
	*schema.Combination
	// fields follow the stored attributes. Those of the root entity are nil.
	fields []*xmlschema.Field
	slots  map[*xmlschema.Field]int
	parts  []part
	// children is the attribute in childrenCell.
	children *schema.Attribute
}

// A part is one keyword of an instance, with the slots of its values.
type part struct {
	keyword string
	slots   []int
}

func newLayout(s *xmlschema.Schema, c *schema.Combination) (*layout, error) {
	table, err := c.Attributes()
	if err != nil {
		return nil, err
	}
	l := &layout{Combination: c, slots: map[*xmlschema.Field]int{}}
	for slot, a := range table.Stored {
		f := s.Fields[a.Entity.Key+"."+a.Name.Key()]
		if (f == nil) != (slot <= textCell) {
			return nil, diag.Errorf(a.Name.Span, diag.SchemaMismatch, "%s is not as its XML Schema has it", a).WithHint("load the XSD itself")
		}
		if slot == childrenCell {
			l.children = a
		}
		l.fields, l.slots[f] = append(l.fields, f), slot
	}
	keywords := c.Leaves
	if len(keywords) > 1 {
		keywords = slices.SortedFunc(slices.Values(c.Entities), func(a, b *schema.Entity) int { return strings.Compare(a.Key, b.Key) })
	}
	for _, e := range keywords {
		p := part{keyword: strings.ToUpper(e.Key)}
		for slot, a := range table.Stored {
			if len(keywords) == 1 || a.Entity == e {
				p.slots = append(p.slots, slot)
			}
		}
		l.parts = append(l.parts, p)
	}
	return l, nil
}

// spelling is the type as a p21.Outline has it.
func (l *layout) spelling() (all string) {
	if len(l.parts) == 1 {
		return l.parts[0].keyword
	}
	for _, p := range l.parts {
		all += "(" + p.keyword
	}
	return all
}
