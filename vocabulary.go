package qtrans

import (
	"slices"
	"sync"

	"github.com/qtrans/qtrans/frontend/prolog"
	"github.com/qtrans/qtrans/frontend/refpath"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A vocabulary is the libraries and mapping tables that a session had at one time.
type vocabulary struct {
	libraries []*ir.Library
	programs  []*prolog.Program
	tables    *tableSet
	// builtIn is the id of the built-in library, once that is among the tables.
	builtIn ir.Name
	// removed are the keys of libraries that were removed, for which a built-in one must not stand in.
	removed []string
}

// A tableSet is some mapping tables, read against each schema once. It may be nil.
type tableSet struct {
	tables []*refpath.Table

	mu     sync.Mutex
	linked map[*schema.Schema]*refpath.Mapping
}

// with returns the set with one more table, which replaces an earlier one from the same file.
func (t *tableSet) with(table *refpath.Table) *tableSet {
	var earlier []*refpath.Table
	if t != nil {
		earlier = slices.DeleteFunc(slices.Clone(t.tables), func(other *refpath.Table) bool {
			return other.Span.Source.Name() == table.Span.Source.Name()
		})
	}
	return &tableSet{tables: append(earlier, table), linked: map[*schema.Schema]*refpath.Mapping{}}
}

func (t *tableSet) mapping(dictionary *schema.Schema) *refpath.Mapping {
	if t == nil {
		return nil
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.linked[dictionary] == nil {
		t.linked[dictionary] = refpath.Link(t.tables, dictionary)
	}
	return t.linked[dictionary]
}
