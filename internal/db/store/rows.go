package store

import (
	"maps"
	"slices"

	"github.com/qtrans/qtrans/internal/dbschema"
	"github.com/qtrans/qtrans/internal/p21"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A rowWriter turns a model's attributes into rows.
type rowWriter struct {
	model              *model.Model
	references, values *sorter

	attributes map[*schema.Attribute]*dbschema.Attribute
	// chains numbers each run of defined types, from the outermost in, that a value lies within. 0 is none.
	chains map[chainLink]int64
	names  [][]string
}

type chainLink struct {
	outer int64
	tag   *schema.DefinedType
}

func newRowWriter(m *model.Model, references, values *sorter) *rowWriter {
	return &rowWriter{model: m, references: references, values: values,
		attributes: map[*schema.Attribute]*dbschema.Attribute{}, chains: map[chainLink]int64{}, names: [][]string{nil}}
}

func (w *rowWriter) instance(i model.Index) error {
	node := dbschema.Node(w.model, i)
	return p21.Values(w.model, i, func(a *schema.Attribute, v model.Value) { w.attribute(node, a, v) })
}

// A position is where in an attribute's value a leaf is.
type position struct {
	attribute *dbschema.Attribute
	node      int64
	// ordinal, for the column "place", counts the rows so far.
	// member is the position at the top from 1, and size is NULL unless that is an aggregate.
	ordinal, member, size int64
}

func (w *rowWriter) attribute(node int64, a *schema.Attribute, v model.Value) {
	if v.Kind() == model.Unset {
		return
	}
	at := position{attribute: w.attributes[a], node: node, size: dbschema.Null}
	if at.attribute == nil {
		at.attribute = &dbschema.Attribute{ID: int64(len(w.attributes))}
		w.attributes[a] = at.attribute
	}
	if v.Kind() == model.Aggregate {
		at.size = int64(len(v.Members()))
	}
	w.leaves(&at, v, 0, 0)
}

func (w *rowWriter) leaves(at *position, v model.Value, chain int64, depth int) {
	chain = w.chain(chain, v.Tag())
	switch v.Kind() {
	case model.Missing:
	case model.Constant:
		at.attribute.Kinds |= 1 << dbschema.Constant
	case model.Instance:
		w.references.add(at.attribute.ID, "", at.node, dbschema.Node(w.model, v.Index()), at.ordinal, at.member, at.size)
		at.ordinal++
	case model.Unset:
		if depth == 1 {
			w.value(at, chain, dbschema.Gap, "")
		} else {
			w.value(at, chain, dbschema.Hollow, "")
		}
	case model.Aggregate:
		if len(v.Members()) == 0 {
			w.value(at, chain, dbschema.Hollow, "")
		}
		for _, member := range v.Members() {
			if depth == 0 {
				at.member++
			}
			w.leaves(at, member, chain, depth+1)
		}
	default:
		w.value(at, chain, dbschema.Kinds[v.Kind()], v.ScalarText())
	}
}

func (w *rowWriter) value(at *position, chain int64, kind dbschema.Kind, text string) {
	digest := int64(dbschema.Null)
	if kind == dbschema.String && text != "" {
		text = dbschema.Text(text)
		digest = dbschema.Digest(text)
	}
	at.attribute.Kinds |= 1 << kind
	w.values.add(at.attribute.ID, text, at.node, at.ordinal, at.member, at.size, chain, digest, int64(kind))
	at.ordinal++
}

func (w *rowWriter) chain(outer int64, tag *schema.DefinedType) int64 {
	if tag == nil || slices.Contains(w.names[outer], tag.Key) {
		return outer
	}
	id, known := w.chains[chainLink{outer, tag}]
	if !known {
		id = int64(len(w.names))
		w.chains[chainLink{outer, tag}], w.names = id, append(w.names, append(slices.Clone(w.names[outer]), tag.Key))
	}
	return id
}

// dictionaries writes the names behind the model's numbers, once all its instances have been written.
func (w *rowWriter) dictionaries(types, attributes, tags *batcher) {
	for i, t := range w.model.Types {
		if t.Combination == nil {
			continue
		}
		for _, e := range t.Combination.Entities {
			types.add(types.Keep([]byte(e.Key)), int64(i))
		}
		if !t.Foreign {
			types.add(types.Keep([]byte(dbschema.ExactName(t.Combination))), int64(i))
		}
	}
	for _, a := range slices.SortedFunc(maps.Keys(w.attributes),
		func(a, b *schema.Attribute) int { return int(w.attributes[a].ID - w.attributes[b].ID) }) {
		attributes.add(attributes.Keep([]byte(dbschema.NameOf(a))), w.attributes[a].ID, w.attributes[a].Kinds)
	}
	for id, names := range w.names {
		for _, name := range names {
			tags.add(tags.Keep([]byte(name)), int64(id))
		}
	}
	types.flush()
	attributes.flush()
	tags.flush()
}
