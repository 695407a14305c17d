// Package p21 takes an ISO 10303-21 exchange file, of editions 1 to 3, and gives a model.Model. It also writes parts of such files.
//
// A value is decoded only when it is asked for, so a fault inside one is found then.
// The model refers to the source's text for as long as it lives.
package p21

import (
	"context"
	"io"
	"iter"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/p21"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// BlockSpan is about the size of a block. HeaderKey is the key of the block before the first instance.
const (
	BlockSpan = p21.BlockSpan
	HeaderKey = p21.HeaderKey
)

// An Archive gives back the parts of a file. It is safe for concurrent use.
type Archive interface {
	Types(page int) *[model.PageSize]uint16
	Offset(i model.Index) int
	// Block returns a block's text, and its offset in the file.
	Block(key int) (*diag.Source, int)
	// Keys returns those of all the blocks, in order.
	Keys() []int
	model.Finder
}

// A Block is a stretch of a file that cuts no instance. It has those whose offsets, divided by BlockSpan, give its key.
type Block struct {
	Key, Start, Line, Column int
	Text                     string
}

// An Outline is all that a scan learnt of a file, but for where each instance is. With an Archive it gives the model again.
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

// Opens reports whether a text has the opening of a Part 21 file, and is not an XML document that quotes one.
func Opens(source *diag.Source) bool { return p21.Opens(source) }

// ReadHeader reads no further than the header, which names the file's schema.
func ReadHeader(source *diag.Source) (model.Header, error) { return p21.ReadHeader(source) }

// SchemaName returns a header's schema name without its object identifier.
func SchemaName(written string) string { return p21.SchemaName(written) }

// Read scans a file. The schema may be nil, in which case the model has types and counts but no attributes.
func Read(source *diag.Source, s *schema.Schema) (*model.Model, error) { return p21.Read(source, s) }

// ReadMapped is Read for a text that is mapped from a file. It scans the same
// bytes through the file, so that only what is decoded is brought into memory.
func ReadMapped(source *diag.Source, file io.ReaderAt, s *schema.Schema) (*model.Model, error) {
	return p21.ReadContext(context.Background(), source, file, s)
}

// Offset returns where an instance stands in its file.
func Offset(m *model.Model, i model.Index) int { return p21.Offset(m, i) }

// InSections returns, in order, the instances of the marked ones among a model's sections.
func InSections(m *model.Model, marked []bool) []model.Index { return p21.InSections(m, marked) }

// Values calls visit for each attribute that an instance stores.
func Values(m *model.Model, i model.Index, visit func(*schema.Attribute, model.Value)) error {
	return p21.Values(m, i, visit)
}

// References returns the instances that one of a model from Read refers to, other than through excluded attributes.
// It needs no schema, so it serves any instance.
func References(m *model.Model, i model.Index, excluded []*schema.Attribute) (found []model.Index, err error) {
	return p21.References(m, i, excluded)
}

// OutlineOf takes a model from Read.
func OutlineOf(m *model.Model) Outline { return Outline(p21.OutlineOf(m)) }

// Blocks yields the whole text of a model, in order.
func Blocks(m *model.Model) iter.Seq[Block] {
	return func(yield func(Block) bool) {
		p21.Blocks(m)(func(b p21.Block) bool { return yield(Block(b)) })
	}
}

// Restore returns a model that reads an archive as it needs to.
func Restore(name string, o Outline, numbering *model.Numbering, archive Archive, s *schema.Schema) *model.Model {
	return p21.Restore(name, p21.Outline(o), numbering, archive, s)
}

// A Part is some instances of a model that Read made.
type Part struct {
	// Instances rise.
	Instances []model.Index
	// Excluded gives the original attributes that are written as unset.
	Excluded map[model.Index][]*schema.Attribute
}

// Write copies a part of a model into a file of its own, each value as the source spells it. An instance that is referred to
// and left out is declared in a REFERENCE section of the third edition, which points at the source.
func Write(out io.Writer, m *model.Model, part Part) error {
	return p21.Write(out, m, p21.Part{Instances: part.Instances, Excluded: part.Excluded})
}

// AppendScalar writes a number, a string or a boolean as a parameter, and any other value as unset.
func AppendScalar(out []byte, v model.Value) []byte { return p21.AppendScalar(out, v) }

// AppendString keeps to ASCII, which every edition reads.
func AppendString(out []byte, text string) []byte { return p21.AppendString(out, text) }
