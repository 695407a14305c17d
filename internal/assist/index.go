package assist

import (
	"cmp"
	"slices"
	"sync"

	"github.com/qtrans/qtrans/internal/lang/refpath"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// An index has what is asked of a schema at every keystroke. It lasts as long as the schema, and each part is made on first use.
type index struct {
	meanings map[schema.Object]*meaning
	// byKind has each list in the order of the alphabet.
	byKind       map[schema.DeclarationKind][]*meaning
	enumerations []*meaning
	// referrers has the attributes that are declared to hold an entity, and selects those that have it as a choice, at any depth.
	referrers func() map[*schema.Entity][]*schema.Attribute
	selects   func() map[*schema.Entity][]*schema.DefinedType
	// attributes has one of each name.
	attributes      func() []*meaning
	builtIn, mapped viewCache
}

// A viewCache keeps what the views of one set of tables are of, since each text would otherwise bind them all again.
type viewCache struct {
	mu     sync.Mutex
	tables *refpath.Specification
	facts  map[string]viewFacts
}

type viewFacts struct {
	entities []*schema.Entity
	isEmpty  bool
}

func (c *viewCache) get(tables *refpath.Specification, e *ir.LibraryEntity, work func() viewFacts) viewFacts {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.facts == nil || c.tables != tables {
		c.tables, c.facts = tables, map[string]viewFacts{}
	}
	facts, known := c.facts[e.Name.Text]
	if !known {
		facts = work()
		c.facts[e.Name.Text] = facts
	}
	return facts
}

func indexOf(s *schema.Schema) *index {
	return support.Attached(&s.Attachment, func() *index {
		x := &index{meanings: make(map[schema.Object]*meaning, len(s.Objects)), byKind: map[schema.DeclarationKind][]*meaning{}}
		objects := slices.SortedFunc(slices.Values(s.Objects), byName)
		for _, object := range objects {
			kind := object.Declaration().Source.Kind
			x.meanings[object] = objectMeaning(object)
			x.byKind[kind] = append(x.byKind[kind], x.meanings[object])
			if object.Declaration().Source.Enumeration {
				x.enumerations = append(x.enumerations, x.meanings[object])
			}
		}
		x.referrers = sync.OnceValue(func() map[*schema.Entity][]*schema.Attribute { return referrersAmong(objects) })
		x.selects = sync.OnceValue(func() map[*schema.Entity][]*schema.DefinedType { return selectsAmong(objects) })
		x.attributes = sync.OnceValue(func() []*meaning { return attributesAmong(objects) })
		return x
	})
}

func byName[T schema.Object](a, b T) int {
	return cmp.Compare(a.Declaration().Key, b.Declaration().Key)
}

// ownAttributes returns none for an object that is no entity, or has a fault.
func ownAttributes(object schema.Object) []*schema.Attribute {
	if e, ok := object.(*schema.Entity); ok {
		if body, err := e.Body(); err == nil {
			return body.Attributes
		}
	}
	return nil
}

// summaryOf is empty for an object that is no type, or has a fault.
func summaryOf(object schema.Object) typeinfo.Summary {
	if d, ok := object.(*schema.DefinedType); ok {
		if t, err := d.Type(); err == nil {
			return typeinfo.Summarize(t)
		}
	}
	return typeinfo.Summary{}
}

func referrersAmong(objects []schema.Object) map[*schema.Entity][]*schema.Attribute {
	referrers := map[*schema.Entity][]*schema.Attribute{}
	for _, object := range objects {
		for _, a := range ownAttributes(object) {
			for _, e := range typeinfo.Summarize(a.Type).Entities {
				referrers[e] = append(referrers[e], a)
			}
		}
	}
	return referrers
}

func selectsAmong(objects []schema.Object) map[*schema.Entity][]*schema.DefinedType {
	selects := map[*schema.Entity][]*schema.DefinedType{}
	for _, object := range objects {
		if summary := summaryOf(object); summary.Selects != nil && summary.Selects[0] == object {
			for _, e := range summary.Entities {
				selects[e] = append(selects[e], summary.Selects[0])
			}
		}
	}
	return selects
}

func attributesAmong(objects []schema.Object) []*meaning {
	var c choices
	for _, object := range objects {
		for _, a := range ownAttributes(object) {
			if !c.labels[a.Name.Text] {
				m := attributeMeaning(a)
				m.Detail = a.String()
				c.add(m)
			}
		}
	}
	return slices.SortedFunc(slices.Values(c.meanings), byLabel)
}

func byLabel(a, b *meaning) int { return cmp.Compare(a.Label, b.Label) }
