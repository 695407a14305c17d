package xmldata

import (
	"slices"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/internal/p21"
	"github.com/qtrans/qtrans/internal/xml/datatype"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
	"github.com/qtrans/qtrans/model"
)

// A record is an instance whose values are each Part 21 text, and empty if unset. A list of elements or of texts has only its members.
type record struct {
	*layout
	cells [][]byte
}

// reset keeps the room in the cells.
func (r *record) reset(l *layout) {
	r.layout, r.cells = l, slices.Grow(r.cells[:0], len(l.fields))[:len(l.fields)]
	for slot := range r.cells {
		r.cells[slot] = r.cells[slot][:0]
	}
}

// set does nothing if the layout lacks the field.
func (r *record) set(f *xmlschema.Field, v model.Value) {
	if slot, isHeld := r.slots[f]; isHeld && v.Kind() == model.Unset {
		r.cells[slot] = r.cells[slot][:0]
	} else if isHeld {
		r.cells[slot] = appendValue(r.cells[slot][:0], v, f.Type)
	}
}

func (r *record) addText(slot int, texts ...string) {
	for _, text := range texts {
		r.cells[slot] = p21.AppendString(appendComma(r.cells[slot]), text)
	}
}

func appendComma(members []byte) []byte {
	if len(members) > 0 {
		return append(members, ',')
	}
	return members
}

func appendReference(members []byte, number uint64) []byte {
	return strconv.AppendUint(append(appendComma(members), '#'), number, 10)
}

func (r *record) appendPart21(out []byte, number uint64) []byte {
	out = append(strconv.AppendUint(append(out, '#'), number, 10), '=')
	if len(r.parts) > 1 {
		out = append(out, '(')
	}
	for _, p := range r.parts {
		out = append(append(out, p.keyword...), '(')
		for i, slot := range p.slots {
			if i > 0 {
				out = append(out, ',')
			}
			switch f, cell := r.fields[slot], r.cells[slot]; {
			case slot == childrenCell || f != nil && f.IsMany || slot >= writtenCell && slot <= textCell && len(cell) > 0:
				out = append(append(append(out, '('), cell...), ')')
			case len(cell) == 0:
				out = append(out, '$')
			default:
				out = append(out, cell...)
			}
		}
		out = append(out, ')')
	}
	if len(r.parts) > 1 {
		out = append(out, ')')
	}
	return append(out, ";\n"...)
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
