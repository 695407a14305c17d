package compile

import (
	"slices"
	"sync"

	"github.com/qtrans/qtrans/internal/catalog/builtin"
	"github.com/qtrans/qtrans/internal/lang/refpath"
	"github.com/qtrans/qtrans/internal/sema/check"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// environment links the tables anew, since their entries are bound as they are used, by one goroutine.
func (v Vocabulary) environment(dictionary *schema.Schema) (check.Environment, *refpath.Mapping) {
	libraries := v.libraries
	mapping := v.Specification().Link(ir.MappingID, dictionary)
	if mapping != nil {
		libraries = append(slices.Clip(libraries), mapping.Library)
	}
	views := view.NewScope(dictionary, libraries, sync.OnceValue(func() *ir.Library {
		if l := builtin.LibraryFor(dictionary); l != nil && !slices.Contains(v.removed, l.ID) {
			return l.Link(dictionary)
		}
		return nil
	}))
	return check.Environment{Schema: dictionary, Libraries: libraries, Views: views}, mapping.Within(views)
}

// Views returns what binds the views in users' functions and rules, for one run. onMatch may be nil.
func (v Vocabulary) Views(dictionary *schema.Schema, onMatch func(check.Match)) func() view.Binder {
	return sync.OnceValue(func() view.Binder {
		env, _ := v.environment(dictionary)
		env.OnMatch = onMatch
		return check.NewBinder(env)
	})
}

// Context returns the table that says what goes with an instance into a file of its own, and what binds its views.
// The table is nil for a schema that has no built-in library.
func Context(dictionary *schema.Schema) (view.Binder, *ir.Library, error) {
	l := builtin.LibraryFor(dictionary)
	if l == nil {
		return nil, nil, nil
	}
	table, err := refpath.ReadTable(l.Context)
	if err != nil {
		return nil, nil, err
	}
	library := refpath.Specify([]*refpath.Table{table}, nil).Link(l.Context.Name(), dictionary).Library
	return check.NewBinder(check.Environment{Schema: dictionary, Libraries: []*ir.Library{library}}), library, nil
}
