package store

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/dbschema"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/p21"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A Model is one of a snapshot's. It implements p21.Archive.
type Model struct {
	*Snapshot
	Entry
	Data *model.Model
	// IsReadWhole is set for a model that the engine reads as it does a file, with no steps pushed down.
	IsReadWhole bool
	codes       dbschema.Codes
	types       []atomic.Pointer[[model.PageSize]uint16]
	attributes  func() attributes
}

// A statement is for one model. For a small one it takes longer to write and to plan than the whole text takes to read,
// which matters once there are many.
const manyModels, fewInstances = 8, 4096

// Open reads a model's numbering and codes. All else waits until it is needed. among is the number of models that are opened together.
func (s *Snapshot) Open(ctx context.Context, entry Entry, dictionary *schema.Schema, among int) (*Model, error) {
	codes := dbschema.Codes{Model: entry.ID, Attributes: map[string]dbschema.Attribute{}, Tags: map[string][]int64{}}
	m := &Model{Snapshot: s, Entry: entry, codes: codes, IsReadWhole: among >= manyModels && entry.Instances() <= fewInstances}
	m.attributes = sync.OnceValue(m.resolveAttributes)
	var name string
	var a dbschema.Attribute
	err := errors.Join(
		s.query(ctx, "SELECT name, id, kinds FROM qtrans_attribute WHERE model = $1",
			[]any{entry.ID}, []any{&name, &a.ID, &a.Kinds}, func() { m.codes.Attributes[name] = a }),
		s.query(ctx, "SELECT name, id FROM qtrans_tag WHERE model = $1", []any{entry.ID}, []any{&name, &a.ID}, func() {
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
// Those take the model as a parameter, so that a server plans each once for all models.
func (m *Model) mustQuery(statement string, args, cells []any, visit func()) {
	textfile.Fail(m.query(context.Background(), statement, args, cells, visit))
}

func (m *Model) part(kind int64, key int) (b p21.Block, data []byte) {
	m.mustQuery("SELECT start, first_line, first_column, data FROM qtrans_part WHERE model = $1 AND kind = $2 AND place = $3",
		[]any{m.ID, kind, key}, []any{&b.Start, &b.Line, &b.Column, &data}, func() {})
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

type partKey struct {
	model int64
	key   int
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
