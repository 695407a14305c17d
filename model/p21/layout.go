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
	// parts are several in the external mapping, where each lists only its own entity's attributes.
	parts  []part
	places func() (*places, error)
}

type part struct {
	name   string
	entity *schema.Entity // nil if the schema lacks it
}

type places struct {
	slots map[*schema.Attribute]slot // by original attribute
	// arities[i] is how many values part i should have.
	arities []int
}

type slot struct {
	part, position int
	typ            *schema.Type
}

func newLayout(name spelling, s *schema.Schema) *layout {
	l := &layout{Type: model.Type{Complex: strings.HasPrefix(name, "(")}}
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
	l.places = sync.OnceValues(l.place)
	return l
}

func (l *layout) place() (*places, error) {
	p := &places{slots: map[*schema.Attribute]slot{}, arities: make([]int, len(l.parts))}
	if l.Combination == nil {
		return p, nil
	}
	table, err := l.Combination.Attributes()
	if err != nil {
		return nil, err
	}
	for _, a := range table.Stored {
		at := 0
		if l.Complex {
			if at = slices.IndexFunc(l.parts, func(p part) bool { return p.entity == a.Entity }); at < 0 {
				continue
			}
		}
		if current := table.InForce(a); current.Kind == schema.Explicit {
			p.slots[a] = slot{part: at, position: p.arities[at], typ: current.Type}
		}
		p.arities[at]++
	}
	return p, nil
}
