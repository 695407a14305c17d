package check

import (
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
)

// Reached returns what is known of the instances at the end of a path. After an error, that is only what the later steps say.
func Reached(path ir.Path, env Environment) view.Subject {
	c := newChecker(env)
	end := c.path(path, c.anything()).end
	return view.Subject{Types: end.types, View: end.entity}
}

// Library returns the library that the namespace of a step means, or nil.
func Library(id string, env Environment) *ir.Library {
	library, _ := newChecker(env).findLibrary(ir.Name{Text: id})
	return library
}
