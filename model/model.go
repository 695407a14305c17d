// Package model holds a population of instances and its header. A reader makes it from a file or
// a database, and the engine and the validator work on it without knowing which.
//
// A Model keeps only each instance's number and type. Attribute values stay in
// the reader's Store until they are asked for. A Model is safe for concurrent use.
package model

import (
	"context"
	"slices"
	"sync"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/schema"
)

// An Index is an instance's position in its model. Indexes run from 0, in the
// order of instance numbers.
type Index = uint32

// PageSize is how many instances one page of a column is for.
const PageSize = 1 << 14

// A Header describes a model as its file does.
type Header struct {
	Description         []string
	ImplementationLevel string
	Name                string
	TimeStamp           string
	Author              []string
	Organization        []string
	PreprocessorVersion string
	OriginatingSystem   string
	Authorization       string
	// Schemas are the names as written, with any object identifier.
	Schemas []string
	// SchemasAt is where the file names its schemas.
	SchemasAt diag.Span `json:"-"`
	// Languages and Contexts are by the name of a section. Those under "" are for any other.
	Languages, Contexts map[string][]string
	// Sections are known once the whole file has been read.
	Sections []Section
}

// A Section is one DATA section. In a file with just one, it need have no name or schema.
type Section struct {
	Name    string
	Schemas []string
	// Start is the offset in the file at which its instances start.
	Start int
}

// A Finder looks users up, for a model that is too large to index in memory.
type Finder interface {
	// UsersOf returns, in order, the user behind each reference to a target. A nil attribute stands for any.
	UsersOf(target Index, a *schema.Attribute) []Use
}

// A Type is one way in which the file spells the type of its instances.
type Type struct {
	// Name is the leaf entities in lower case, joined by "+".
	Name string
	// Combination is nil when the schema has none of the type's entities.
	Combination *schema.Combination
	// Foreign is set when the schema lacks any of them.
	Foreign bool
	// Complex is set when the file lists each of the entities.
	Complex bool
	Count   int
}

// Is reports whether instances of the type are of an entity.
func (t *Type) Is(e *schema.Entity) bool { return t.Combination != nil && t.Combination.Is(e) }

// A Store decodes values on demand.
type Store interface {
	// Stored returns the value that an instance holds for an explicit
	// attribute. It is unset if the instance has no such attribute, or derives it.
	Stored(i Index, a *schema.Attribute) (Value, error)
	// Targets adds to found the instances that an explicit attribute refers to, faster than Stored would.
	// It reports false, and says nothing, if the value or the instance is in any way out of the ordinary.
	Targets(found []Index, i Index, a *schema.Attribute) ([]Index, bool)
	// Arity returns an error unless the instance is well formed and has one
	// value for each of its attributes.
	Arity(i Index) error
	// IsExternal reports whether the model says that another file has an instance number.
	IsExternal(number uint64) bool
	// Span returns where the instance's number is written.
	Span(i Index) diag.Span
}

// Contents are what a reader finds.
type Contents struct {
	Name   string
	Header Header
	// Schema is nil for a model that was read without one.
	Schema *schema.Schema
	Types  []*Type
	*Numbering
	// TypePages give each instance's index in Types.
	TypePages []*[PageSize]uint16
	// TypePage and Finder are nil unless the model is in a database, and then TypePages is.
	TypePage func(page int) *[PageSize]uint16
	Finder   Finder
	// Duplicates are the further definitions of instance numbers, which are not used.
	Duplicates []Duplicate
	Store
}

// A Duplicate is a second instance with the number of an earlier one.
type Duplicate struct {
	Of Index
	At diag.Span
}

// A Model is a population of instances.
type Model struct {
	Contents

	*shared
	// ctx is that of the run whose model this is, and notes what that has met. Both are nil for the reader's own.
	ctx   context.Context
	notes *notes
	// abandon is nil unless the context is that of a trial, which a new warning ends.
	abandon context.CancelFunc
}

// shared is what all the runs on a model have in common.
type shared struct {
	uses  support.Once[*uses]
	users sync.Map // usersKey to *support.Once[*Users]
	masks sync.Map // a page's number to its []typeMask
	// flaws are those of the file, and ofRuns what all runs have noted, up to a cap.
	flaws, ofRuns notes
	foreign       []*Type
	findForeign   sync.Once
}

// New returns the model with the given contents.
func New(contents Contents) *Model { return &Model{Contents: contents, shared: &shared{}} }

// ForRun returns the same model for one run: the building of its indexes ends with the context,
// and its Warnings are the file's flaws and what it is told itself, without those of other runs.
func (m *Model) ForRun(ctx context.Context) *Model {
	run := &Model{Contents: m.Contents, shared: m.shared, ctx: ctx, notes: &notes{}, abandon: support.TrialEnd(ctx)}
	if run.abandon != nil {
		run.notes = m.notes
	}
	return run
}

func (m *Model) context() context.Context {
	if m.ctx == nil {
		return context.Background()
	}
	return m.ctx
}

// TypeIndex returns the index in Types of an instance's type.
func (m *Model) TypeIndex(i Index) int { return int(m.page(int(i / PageSize))[i%PageSize]) }

func (m *Model) page(p int) *[PageSize]uint16 {
	if p < len(m.TypePages) {
		return m.TypePages[p]
	}
	return m.TypePage(p)
}

// TypeOf returns an instance's type.
func (m *Model) TypeOf(i Index) *Type { return m.Types[m.TypeIndex(i)] }

// Matching returns, for each of Types, whether it passes a test.
func (m *Model) Matching(test func(*Type) bool) []bool {
	matches := make([]bool, len(m.Types))
	for i, t := range m.Types {
		matches[i] = test(t)
	}
	return matches
}

// Select returns, in order, the instances whose types are marked in matches.
func (m *Model) Select(matches []bool) []Index {
	count, wanted := 0, typeMask(0)
	for i, t := range m.Types {
		if matches[i] {
			count, wanted = count+t.Count, wanted|maskOf(uint16(i))
		}
	}
	selected := make([]Index, 0, count)
	for p := 0; len(selected) < count; p++ {
		types := m.page(p)[:min(PageSize, m.Len()-p*PageSize)]
		for s, mask := range m.masksOf(p, types) {
			if mask&wanted == 0 {
				continue
			}
			first := s * stretchSize
			for i, t := range types[first:min(first+stretchSize, len(types))] {
				if matches[t] {
					selected = append(selected, Index(p*PageSize+first+i))
				}
			}
		}
	}
	return selected
}

// A typeMask has a bit for each type among a stretch of instances, so that a search can pass over most. Types may share a bit.
type typeMask uint64

const stretchSize = 64

func maskOf(t uint16) typeMask { return 1 << (t % 64) }

func (m *Model) masksOf(page int, types []uint16) []typeMask {
	if known, ok := m.masks.Load(page); ok {
		return known.([]typeMask)
	}
	masks := make([]typeMask, 0, (len(types)+stretchSize-1)/stretchSize)
	for stretch := range slices.Chunk(types, stretchSize) {
		var mask typeMask
		for _, t := range stretch {
			mask |= maskOf(t)
		}
		masks = append(masks, mask)
	}
	m.masks.Store(page, masks)
	return masks
}

// Population returns, in order, the instances of an entity and its subtypes.
func (m *Model) Population(e *schema.Entity) []Index {
	m.DoubtSubtypes(e)
	return m.Select(m.Matching(func(t *Type) bool { return t.Is(e) }))
}
