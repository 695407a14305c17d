package compile

import (
	"slices"
	"sync"

	"github.com/qtrans/qtrans/frontend/refpath"
	"github.com/qtrans/qtrans/internal/catalog/builtin"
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
