package p21

import (
	"slices"
	"strings"
	"sync"

	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A layout says where the instances of one spelling keep each attribute.
type layout struct {
	model.Type
	spelling spelling
	// parts are several in the external mapping, where each lists only its own entity's attributes.
	parts     []part
	slotTable func() (*slotTable, error)
}

type part struct {
	name   string
	entity *schema.Entity // nil if the schema lacks it
}

// A slotTable says which part and position hold each attribute.
type slotTable struct {
	slots map[*schema.Attribute]slot // by original attribute
	// attributes[i] has an entry for each value that part i should have: nil for one that is derived.
	attributes [][]*schema.Attribute
	// inForce is like attributes, with each one's declaration in force.
	inForce [][]*schema.Attribute
	// fields is like attributes, with each one's position among the combination's stored attributes, of which there are so many.
	fields [][]int
	stored int
}

type slot struct {
	part, position int
	typ            *schema.Type
}

func newLayout(name spelling, s *schema.Schema) *layout {
	l := &layout{spelling: name, Type: model.Type{Complex: strings.HasPrefix(name, "(")}}
	var known []*schema.Entity
	var leaves []string
	for keyword := range strings.SplitSeq(strings.TrimPrefix(strings.ToLower(name), "("), "(") {
		p := part{name: keyword}
		if s != nil {
			p.entity = s.Entity(keyword)
		}
		if p.entity != nil {
			known = append(known, p.entity)
		} else {
			leaves, l.Foreign = append(leaves, keyword), s != nil
		}
		l.parts = append(l.parts, p)
	}
	if len(known) > 0 {
		l.Combination = s.Combine(known...)
		for _, leaf := range l.Combination.Leaves {
			leaves = append(leaves, leaf.Key)
		}
	}
	slices.Sort(leaves)
	l.Name = strings.Join(leaves, "+")
	l.slotTable = sync.OnceValues(l.buildSlotTable)
	return l
}

func (l *layout) buildSlotTable() (*slotTable, error) {
	p := &slotTable{slots: map[*schema.Attribute]slot{}, attributes: make([][]*schema.Attribute, len(l.parts))}
	if p.inForce = slices.Clone(p.attributes); l.Combination == nil {
		return p, nil
	}
	table, err := l.Combination.Attributes()
	if err != nil {
		return nil, err
	}
	p.fields, p.stored = make([][]int, len(l.parts)), len(table.Stored)
	for field, a := range table.Stored {
		at := 0
		if l.Complex {
			if at = slices.IndexFunc(l.parts, func(p part) bool { return p.entity == a.Entity }); at < 0 {
				continue
			}
		}
		p.inForce[at], p.fields[at] = append(p.inForce[at], table.InForce(a)), append(p.fields[at], field)
		if current := table.InForce(a); current.Kind == schema.Explicit {
			p.slots[a] = slot{part: at, position: len(p.attributes[at]), typ: current.Type}
		} else {
			a = nil
		}
		p.attributes[at] = append(p.attributes[at], a)
	}
	return p, nil
}
