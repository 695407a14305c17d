package store

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/dbschema"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/model/p21"
	"github.com/qtrans/qtrans/schema"
)

// A Model is one of a snapshot's. It implements p21.Archive.
type Model struct {
	*Snapshot
	Entry
	Data  *model.Model
	codes dbschema.Codes
	types []atomic.Pointer[[model.PageSize]uint16]
	// attributes are those that have references, by their ids.
	attributes func() map[int64]*schema.Attribute
}

// Open reads a model's numbering and codes. All else waits until it is needed.
func (s *Snapshot) Open(ctx context.Context, entry Entry, dictionary *schema.Schema) (*Model, error) {
	codes := dbschema.Codes{Model: entry.ID, Attributes: map[string]dbschema.Attribute{}, Tags: map[string][]int64{}}
	m := &Model{Snapshot: s, Entry: entry, codes: codes}
	m.attributes = sync.OnceValue(m.resolveAttributes)
	var name string
	var a dbschema.Attribute
	err := errors.Join(
		s.query(ctx, fmt.Sprint("SELECT name, id, kinds FROM qtrans_attribute WHERE model = ", entry.ID),
			nil, []any{&name, &a.ID, &a.Kinds}, func() { m.codes.Attributes[name] = a }),
		s.query(ctx, fmt.Sprint("SELECT name, id FROM qtrans_tag WHERE model = ", entry.ID), nil, []any{&name, &a.ID}, func() {
			m.codes.Tags[name] = append(m.codes.Tags[name], a.ID)
		}))
	if err != nil {
		return nil, err
	}
	return m, textfile.Guard(entry.Name, func() error {
		numbering := model.NewNumbering(m.words(marksPart), m.words(largePart))
		m.types = make([]atomic.Pointer[[model.PageSize]uint16], numbering.Len()/model.PageSize+1)
		m.Data = p21.Restore(entry.Name, entry.Outline.Outline, numbering, m, dictionary)
		entry.Outline.warn(m.Data)
		return nil
	})
}

// mustQuery has no context: it is for short look-ups, deep inside the reading of a value.
func (m *Model) mustQuery(statement string, args, cells []any, visit func()) {
	textfile.Fail(m.query(context.Background(), statement, args, cells, visit))
}

func (m *Model) part(kind int64, key int) (b p21.Block, data []byte) {
	m.mustQuery(fmt.Sprintf("SELECT start, first_line, first_column, data FROM qtrans_part WHERE model = %d AND kind = %d AND place = $1",
		m.ID, kind),
		[]any{key}, []any{&b.Start, &b.Line, &b.Column, &data}, func() {})
	unpacked, err := decoder().DecodeAll(data, nil)
	if err != nil || data == nil {
		textfile.Fail(diag.InFile(m.Store.Name, diag.Database, "a part of the model "+m.Entry.Name+" is lost or damaged").
			WithHint("import it again"))
	}
	return b, unpacked
}

func (m *Model) words(kind int64) []uint64 {
	_, data := m.part(kind, 0)
	words := make([]uint64, len(data)/8)
	for i := range words {
		words[i] = binary.LittleEndian.Uint64(data[8*i:])
	}
	return words
}

// Types implements p21.Archive. A page is kept once it is read, so that a row's type outlives the model.
func (m *Model) Types(page int) *[model.PageSize]uint16 {
	if m.types[page].Load() == nil {
		_, data := m.part(typesPart, page)
		types := new([model.PageSize]uint16)
		for i := range min(len(data)/2, len(types)) {
			types[i] = binary.LittleEndian.Uint16(data[2*i:])
		}
		m.types[page].Store(types)
	}
	return m.types[page].Load()
}

// Offset implements p21.Archive.
func (m *Model) Offset(i model.Index) int {
	const mostPages = 32
	page := int(i / model.PageSize)
	return m.offsets.get(partKey{m.ID, page}, mostPages, func() []int {
		_, data := m.part(offsetsPart, page)
		offsets := make([]int, 0, model.PageSize)
		for offset := 0; len(data) > 0; {
			difference, length := binary.Varint(data)
			offset += int(difference)
			offsets, data = append(offsets, offset), data[max(length, 1):]
		}
		return offsets
	})[i%model.PageSize]
}

type block struct {
	source *diag.Source
	start  int
}

// Block implements p21.Archive.
func (m *Model) Block(key int) (*diag.Source, int) {
	const mostBlocks = 128
	found := m.blocks.get(partKey{m.ID, key}, mostBlocks, func() block {
		b, data := m.part(textPart, key)
		return block{diag.NewFragment(m.Name, string(data), b.Line, b.Column), b.Start}
	})
	return found.source, found.start
}

// Keys implements p21.Archive.
func (m *Model) Keys() []int { return m.partKeys(textPart) }

func (m *Model) partKeys(kind int64) (keys []int) {
	var key int
	m.mustQuery(fmt.Sprintf("SELECT place FROM qtrans_part WHERE model = %d AND kind = %d ORDER BY place", m.ID, kind),
		nil, []any{&key}, func() { keys = append(keys, key) })
	return keys
}

// Documents returns the XML that the model was made from, which has these names, or nil if it was not.
func (m *Model) Documents(names []string) (documents []*diag.Source) {
	if len(names) == 0 || len(m.partKeys(documentPart)) != len(names) {
		return nil
	}
	for key, name := range names {
		_, text := m.part(documentPart, key)
		documents = append(documents, diag.NewSource(name, string(text)))
	}
	return documents
}

func (m *Model) resolveAttributes() map[int64]*schema.Attribute {
	attributes := map[int64]*schema.Attribute{}
	for name, code := range m.codes.Attributes {
		entity, own, _ := strings.Cut(name, ".")
		attribute, err := m.Data.Schema.Entity(entity).Attribute(ir.Name{Text: own})
		textfile.Fail(err)
		attributes[code.ID] = attribute.Original
	}
	return attributes
}

// UsersOf implements model.Finder.
func (m *Model) UsersOf(target model.Index, a *schema.Attribute) (uses []model.Use) {
	var ids []string
	if a == nil {
		for _, id := range slices.Sorted(maps.Keys(m.attributes())) {
			ids = append(ids, strconv.FormatInt(id, 10))
		}
	} else if code, known := m.codes.Attributes[dbschema.NameOf(a)]; known {
		ids = []string{strconv.FormatInt(code.ID, 10)}
	}
	if ids == nil {
		return nil
	}
	var node, id int64
	index := map[dbschema.Dialect]string{dbschema.SQLite: " INDEXED BY qtrans_reference_users"}[m.Dialect]
	m.mustQuery(fmt.Sprintf("SELECT node, attribute FROM qtrans_reference%s WHERE model = %d AND attribute IN (%s) AND target = $1",
		index, m.ID, strings.Join(ids, ",")),
		[]any{dbschema.Node(m.Data, target)}, []any{&node, &id}, func() {
			if use := (model.Use{User: dbschema.IndexOf(node), Attribute: a}); a != nil {
				uses = append(uses, use)
			} else {
				uses = append(uses, model.Use{User: use.User, Attribute: m.attributes()[id]})
			}
		})
	slices.SortFunc(uses, func(a, b model.Use) int {
		return cmp.Or(cmp.Compare(a.User, b.User), cmp.Compare(a.Attribute.Name.Text, b.Attribute.Name.Text))
	})
	return uses
}
