package builtin

import (
	_ "embed" // for the libraries
	"sync"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/lang/refpath"
	"github.com/qtrans/qtrans/internal/sema/check"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// LibraryNames are the ids of the built-in libraries.
var LibraryNames = []string{"pdm", "ifc"}

var (
	//go:embed ifc.xml
	ifcText string
	//go:embed pdm.xml
	pdmText string
	//go:embed ifc-context.xml
	ifcContext string
	//go:embed pdm-context.xml
	pdmContext string
)

// A Library is a built-in mapping table.
type Library struct {
	ID     string
	Source *diag.Source
	// Context is the table that says what goes with an instance into a file of its own.
	Context *diag.Source
	// sign is an entity of the schemas that it suits.
	sign  string
	table func() *refpath.Table
}

var libraries = []*Library{
	newLibrary("ifc", "IfcRelDefinesByProperties", ifcText, ifcContext),
	newLibrary("pdm", "product_definition_formation", pdmText, pdmContext),
}

func newLibrary(id, sign, text, context string) *Library {
	l := &Library{ID: id, Source: diag.NewSource(check.BuiltInPrefix+id, text), sign: sign}
	l.Context = diag.NewSource(check.BuiltInPrefix+id+" context", context)
	l.table = sync.OnceValue(func() *refpath.Table {
		table, err := refpath.ReadTable(l.Source)
		if err != nil {
			panic(err)
		}
		return table
	})
	return l
}

// LibraryFor returns the library that suits a schema, or nil.
func LibraryFor(s *schema.Schema) *Library {
	for _, l := range libraries {
		if s.Entity(l.sign) != nil {
			return l
		}
	}
	return nil
}

// Link returns the library's views of a schema. Each is bound when it is first used.
func (l *Library) Link(s *schema.Schema) *ir.Library {
	return refpath.Specify([]*refpath.Table{l.table()}, nil).Link(check.BuiltInPrefix+l.ID, s).Library
}
