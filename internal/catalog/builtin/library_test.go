package builtin_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/catalog"
	"github.com/qtrans/qtrans/internal/catalog/builtin"
	"github.com/qtrans/qtrans/internal/compile"
	"github.com/qtrans/qtrans/internal/lang/refpath"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

func dictionary(t *testing.T, name string) *schema.Schema {
	t.Helper()
	found, err := new(catalog.Catalog).Find([]ir.Name{{Text: name}})
	require.NoError(t, err)
	return found
}

var pathElement = regexp.MustCompile(`(?s)<refpath>.*?</refpath>`)

// A path with a misspelt name would be left out of every schema without a word.
func TestEveryPathOfALibraryBindsInSomeSchema(t *testing.T) {
	for _, names := range [][]string{{"IFC4X3", "IFC2X3"}, {"AP242", "AP214"}} {
		library := builtin.LibraryFor(dictionary(t, names[0]))
		for _, source := range []*diag.Source{library.Source, library.Context} {
			bound := map[int]bool{}
			for _, name := range names {
				table, err := refpath.ReadTable(source)
				require.NoError(t, err)
				for _, e := range refpath.Link([]*refpath.Table{table}, dictionary(t, name)).Library.Entities {
					paths := []ir.Path{e.Type}
					for _, a := range e.Attributes {
						paths = append(paths, a.Path)
					}
					for _, path := range paths {
						for step := range path.Walk() {
							bound[step.Pos().Start] = true
						}
					}
				}
			}
			for _, at := range pathElement.FindAllStringIndex(source.Text(), -1) {
				isBound := false
				for offset := at[0]; offset < at[1]; offset++ {
					isBound = isBound || bound[offset]
				}
				assert.True(t, isBound, "%s: %s", source.Name(), source.Text()[at[0]:at[1]])
			}
		}
	}
}

// A user can do nothing about a warning that points into a built-in library.
func TestNoViewWarnsInAnyDictionary(t *testing.T) {
	for _, d := range builtin.Dictionaries {
		binder := compile.Vocabulary{}.Views(dictionary(t, d.Short), nil)()
		for _, listed := range binder.Scope().BuiltIn().Entities {
			e := binder.Scope().In(binder.Scope().BuiltIn(), ir.Name{Text: strings.Replace(listed.Name.Text, "*", "X", 1)})
			assert.Empty(t, binder.Test(e, e.At).Faults, "%s %s", d.Short, e.Name.Text)
			for _, a := range view.Load(e).Attributes {
				if !a.Private && a.Name.Text != "*" {
					link := view.Link{Name: a.Name, Args: make([]ir.Argument, len(a.Params))}
					meaning := &view.Meaning{Owners: []*ir.LibraryEntity{e}, Known: true}
					bound := binder.Attribute(view.Subject{Types: binder.Scope().Types(e), View: e}, meaning, link)
					assert.Empty(t, bound.Faults, "%s %s.%s", d.Short, e.Name.Text, a.Name.Text)
				}
			}
		}
	}
}
