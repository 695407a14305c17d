package xmldata

import (
	"slices"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/xml/datatype"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/model/p21"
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

// A record is an instance whose values are each Part 21 text. A field of several elements has only its members.
type record struct {
	*layout
	number uint64
	cells  [][]byte
}

func (r *record) cell(f *xmlschema.Field) *[]byte { return &r.cells[r.slots[f]] }

func appendReference(members []byte, number uint64) []byte {
	if len(members) > 0 {
		members = append(members, ',')
	}
	return strconv.AppendUint(append(members, '#'), number, 10)
}

func (r *record) part21() string {
	out := append(appendReference(make([]byte, 0, 256), r.number), '=')
	if len(r.parts) > 1 {
		out = append(out, '(')
	}
	for _, p := range r.parts {
		out = append(append(out, p.keyword...), '(')
		for i, slot := range p.slots {
			if i > 0 {
				out = append(out, ',')
			}
			switch f := r.fields[slot]; {
			case slot == childrenCell || f != nil && f.IsMany:
				out = append(append(append(out, '('), r.cells[slot]...), ')')
			case r.cells[slot] == nil:
				out = append(out, '$')
			default:
				out = append(out, r.cells[slot]...)
			}
		}
		out = append(out, ')')
	}
	if len(r.parts) > 1 {
		out = append(out, ')')
	}
	return string(append(out, ";\n"...))
}

var choiceKinds = map[model.Kind]datatype.Kind{
	model.String: datatype.Text, model.Integer: datatype.Integer, model.Real: datatype.Real, model.Boolean: datatype.Boolean,
}

// appendValue takes the type of the value's leaves, or of a list of them.
func appendValue(out []byte, v model.Value, t *datatype.Type) []byte {
	if t.Item != nil {
		t = t.Item
	}
	switch {
	case v.Kind() == model.Aggregate:
		out = append(out, '(')
		for i, member := range v.Members() {
			if i > 0 {
				out = append(out, ',')
			}
			out = appendValue(out, member, t)
		}
		return append(out, ')')
	case t.Kind() == datatype.Mixed:
		out = append(out, strings.ToUpper(xmlschema.ChoiceTypes[choiceKinds[v.Kind()]])+"("...)
		return append(p21.AppendScalar(out, v), ')')
	}
	return p21.AppendScalar(out, v)
}

// textsCell is nil for no texts.
func textsCell(texts []string) (out []byte) {
	for _, text := range texts {
		out = p21.AppendString(append(out, ','), text)
	}
	if out != nil {
		out[0] = '('
		out = append(out, ')')
	}
	return out
}
