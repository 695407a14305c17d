package compile

import (
	"github.com/qtrans/qtrans/internal/lang/refpath"
	"github.com/qtrans/qtrans/internal/sema/check"
	"github.com/qtrans/qtrans/schema"
)

// Environment returns what a text's names are bound to, for one goroutine at a time.
func (v Vocabulary) Environment(dictionary *schema.Schema) (check.Environment, *refpath.Mapping) {
	return v.environment(dictionary)
}
