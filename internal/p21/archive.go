package p21

import (
	"cmp"
	"iter"
	"maps"
	"math"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// An Outline is all that a scan learnt of a file, but for where each instance is. With an Archive
// it gives the model again. Databases keep it as JSON, so its fields keep their names and meanings.
type Outline struct {
	Header         model.Header
	Spellings      []string
	Counts         []int
	External       map[uint64]string
	ExternalValues map[uint64]string
	Anchors        map[string]uint64
	// Duplicates are the numbers that are defined again, by the offsets at which they are.
	Duplicates map[int]uint64
}

// A Block is a stretch of a file that cuts no instance. It has those whose offsets, divided by BlockSpan, give its key.
type Block struct {
	Key, Start, Line, Column int
	Text                     string
}

// BlockSpan is about the size of a block. HeaderKey is the key of the block before the first instance.
const (
	BlockSpan = 32 << 10
	HeaderKey = -1
)

// An Archive gives back the parts of a file. It fails by textfile.Fail, and is safe for concurrent use.
type Archive interface {
	Types(page int) *[model.PageSize]uint16
	Offset(i model.Index) int
	// Block returns a block's text, and its offset in the file.
	Block(key int) (*diag.Source, int)
	// Keys returns those of all the blocks, in order.
	Keys() []int
	model.Finder
}

// OutlineOf takes a model from Read.
func OutlineOf(m *model.Model) Outline {
	s := m.Store.(*store)
	o := Outline{Header: m.Header, External: s.external, ExternalValues: s.externalValues, Anchors: s.anchors, Duplicates: map[int]uint64{}}
	for _, l := range s.layouts {
		o.Spellings, o.Counts = append(o.Spellings, l.spelling), append(o.Counts, l.Count)
	}
	for _, duplicate := range m.Duplicates {
		o.Duplicates[duplicate.At.Start] = m.Number(duplicate.Of)
	}
	return o
}

// Offset returns where an instance stands in its file.
func Offset(m *model.Model, i model.Index) int { return m.Store.(*store).offset(i) }

// Blocks yields the whole text of a model, in order.
func Blocks(m *model.Model) iter.Seq[Block] {
	s := m.Store.(*store)
	return func(yield func(Block) bool) {
		if s.archive != nil {
			for _, key := range s.archive.Keys() {
				if source, start := s.archive.Block(key); !yield(Block{Key: key, Start: start, Text: source.Text()}) {
					return
				}
			}
			return
		}
		text := s.source.Text()
		starts := slices.Repeat([]int{math.MaxInt}, len(text)/BlockSpan+1)
		for i := range model.Index(m.Len()) {
			offset := s.offsets.get(i)
			starts[offset/BlockSpan] = min(starts[offset/BlockSpan], offset)
		}
		for _, duplicate := range m.Duplicates {
			starts[duplicate.At.Start/BlockSpan] = min(starts[duplicate.At.Start/BlockSpan], duplicate.At.Start)
		}
		block := Block{Key: HeaderKey}
		for key, start := range append(starts, len(text)) {
			if start == math.MaxInt {
				continue
			}
			block.Line, block.Column = s.source.Span(block.Start, block.Start).Position()
			if block.Text = text[block.Start:start]; !yield(block) {
				return
			}
			block = Block{Key: key, Start: start}
		}
	}
}

// Restore returns a model that reads an archive as it needs to.
func Restore(name string, o Outline, numbering *model.Numbering, archive Archive, s *schema.Schema) *model.Model {
	st := &store{archive: archive, external: o.External, externalValues: o.ExternalValues, anchors: o.Anchors}
	st.declaredTypes = &declaredTypes{}
	opening, _ := archive.Block(HeaderKey)
	if header, err := ReadHeader(opening); err == nil {
		o.Header.SchemasAt = header.SchemasAt
	}
	m := st.newModel(model.Contents{
		Name: name, Header: o.Header, Schema: s, Numbering: numbering, TypePage: archive.Types, Finder: archive,
	}, o.Spellings, o.Counts)
	warnings, _ := st.rereadHeader(func(headerEntry) {})
	for i, warning := range warnings {
		m.Warn(warning.Code, uint64(i), func() diag.Diagnostic { return warning })
	}
	var duplicates []entry
	for _, offset := range slices.Sorted(maps.Keys(o.Duplicates)) {
		duplicates = append(duplicates, entry{number: o.Duplicates[offset], offset: offset})
	}
	slices.SortStableFunc(duplicates, func(a, b entry) int { return cmp.Compare(a.number, b.number) })
	st.noteDuplicates(duplicates)
	st.warnOfForeignTypes()
	return m
}

func (s *store) offset(i model.Index) int {
	if s.archive != nil {
		return s.archive.Offset(i)
	}
	return s.offsets.get(i)
}

// cursorAt takes the offset of an instance, or HeaderKey times BlockSpan for the start of the file.
func (s *store) cursorAt(offset int) cursor {
	if s.archive == nil {
		return newCursor(s.source, max(offset, 0))
	}
	source, start := s.archive.Block(offset / BlockSpan)
	return newCursor(source, max(offset, 0)-start)
}

// InSections returns, in order, the instances of the marked ones among a model's sections.
func InSections(m *model.Model, marked []bool) []model.Index {
	found := []model.Index{}
	for i := range model.Index(m.Len()) {
		after, _ := slices.BinarySearchFunc(m.Header.Sections, Offset(m, i)+1, func(s model.Section, offset int) int { return s.Start - offset })
		if marked[after-1] {
			found = append(found, i)
		}
	}
	return found
}

// Values calls visit for each attribute that an instance stores.
func Values(m *model.Model, i model.Index, visit func(*schema.Attribute, model.Value)) error {
	s := m.Store.(*store)
	l := s.layouts[m.TypeIndex(i)]
	table, err := l.slotTable()
	if err != nil {
		return err
	}
	var d decoder
	s.start(&d, i, l)
	for at, attributes := range table.attributes {
		d.word()
		count, err := d.parameters(func(position int) error {
			if position >= len(attributes) || attributes[position] == nil {
				return d.skipParameter()
			}
			value, err := d.value(table.slots[attributes[position]].typ)
			visit(attributes[position], value)
			return err
		})
		if err != nil {
			return err
		}
		if l.parts[at].entity != nil {
			s.checkArity(i, l.parts[at], count, len(attributes))
		}
	}
	return nil
}
