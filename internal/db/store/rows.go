package store

import (
	"maps"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/internal/dbschema"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/model/p21"
	"github.com/qtrans/qtrans/schema"
)

// A batcher gathers one table's rows.
type batcher struct {
	dbschema.Batch
	model any
	bytes int
	send  func(dbschema.Batch)
}

const cellsPerBatch, bytesPerBatch = 32 << 10, 1 << 20

func (b *batcher) add(cells ...any) {
	if b.Cells == nil {
		b.Cells = make([]any, 0, cellsPerBatch+len(b.Columns))
	}
	if b.Cells = append(append(b.Cells, b.model), cells...); len(b.Cells) >= cellsPerBatch || b.bytes >= bytesPerBatch {
		b.flush()
	}
}

func (b *batcher) flush() {
	if len(b.Cells) > 0 {
		b.send(b.Batch)
		b.Cells, b.bytes = nil, 0
	}
}

// A rowWriter turns a model into rows.
type rowWriter struct {
	Import
	tables                        map[string]*batcher
	instances, references, values *batcher

	attributes map[*schema.Attribute]*dbschema.Attribute
	// chains numbers each run of defined types, from the outermost in, that a value lies within. 0 is none.
	chains map[chainLink]int64
	names  [][]string
}

type chainLink struct {
	outer int64
	tag   *schema.DefinedType
}

func newRowWriter(id int64, in Import, send func(dbschema.Batch)) *rowWriter {
	w := &rowWriter{Import: in, tables: map[string]*batcher{},
		attributes: map[*schema.Attribute]*dbschema.Attribute{}, chains: map[chainLink]int64{}, names: [][]string{nil}}
	for _, t := range modelTables {
		columns := []string{"model"}
		for column := range strings.SplitSeq(t.columns, ",") {
			columns = append(columns, strings.Fields(column)[0])
		}
		w.tables[t.name] = &batcher{Batch: dbschema.Batch{Table: t.name, Columns: columns}, model: id, send: send}
	}
	w.instances, w.references, w.values = w.tables["qtrans_instance"], w.tables["qtrans_reference"], w.tables["qtrans_value"]
	return w
}

func (w *rowWriter) write() error {
	const instancesPerStep = 4096
	m := w.Model
	for i := range model.Index(m.Len()) {
		if i%instancesPerStep == 0 {
			w.Step(int(i))
		}
		var node any = dbschema.Node(m, i)
		w.instances.add(int64(m.TypeIndex(i)), node, int64(m.Number(i)))
		if err := p21.Values(m, i, func(a *schema.Attribute, v model.Value) { w.attribute(node, a, v) }); err != nil {
			return err
		}
	}
	w.Step(m.Len())
	w.dictionaries()
	w.parts()
	for _, t := range modelTables {
		w.tables[t.name].flush()
	}
	return nil
}

// A position is where in an attribute's value a leaf is.
type position struct {
	attribute *dbschema.Attribute
	node      any
	// ordinal, for the column "place", counts the rows so far.
	// member is the position at the top from 1, and size is nil unless that is an aggregate.
	ordinal, member int64
	size            any
}

func (w *rowWriter) attribute(node any, a *schema.Attribute, v model.Value) {
	if v.Kind() == model.Unset {
		return
	}
	if w.attributes[a] == nil {
		w.attributes[a] = &dbschema.Attribute{ID: int64(len(w.attributes))}
	}
	at := position{attribute: w.attributes[a], node: node}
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
		w.references.add(at.attribute.ID, at.node, dbschema.Node(w.Model, v.Index()), at.ordinal, at.member, at.size)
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
	var digest any
	// The copy keeps the database's goroutine out of the mapped file.
	if kind == dbschema.String && text != "" {
		text = strings.Clone(dbschema.Text(text))
		digest = dbschema.Digest(text)
	} else if kind == dbschema.Item {
		text = strings.Clone(text)
	}
	at.attribute.Kinds |= 1 << kind
	w.values.bytes += len(text)
	w.values.add(at.attribute.ID, at.node, at.ordinal, at.member, at.size, chain, digest, int64(kind), text)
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

func (w *rowWriter) dictionaries() {
	for i, t := range w.Model.Types {
		if t.Combination == nil {
			continue
		}
		for _, e := range t.Combination.Entities {
			w.tables["qtrans_type"].add(e.Key, int64(i))
		}
		if !t.Foreign {
			w.tables["qtrans_type"].add(dbschema.ExactName(t.Combination), int64(i))
		}
	}
	for _, a := range slices.SortedFunc(maps.Keys(w.attributes),
		func(a, b *schema.Attribute) int { return int(w.attributes[a].ID - w.attributes[b].ID) }) {
		w.tables["qtrans_attribute"].add(dbschema.NameOf(a), w.attributes[a].ID, w.attributes[a].Kinds)
	}
	for id, names := range w.names {
		for _, name := range names {
			w.tables["qtrans_tag"].add(name, int64(id))
		}
	}
}
