package compile

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/catalog"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/lang/refpath"
	"github.com/qtrans/qtrans/internal/syntax"
	"github.com/qtrans/qtrans/ir"
)

// A Vocabulary is some libraries, modules and mapping tables. Its methods return a new one, so a query keeps those that it had.
type Vocabulary struct {
	// Files is where the ARM beside a table is looked for.
	Files     textfile.Files
	Modules   []syntax.Module
	libraries []*ir.Library
	tables    []*refpath.Table
	arm       []catalog.ARMModule
	// specification joins the tables and the ARM, once for all queries. It is nil while there are neither.
	specification func() *refpath.Specification
	// removed are the keys of libraries that were removed, for which a built-in one must not stand in.
	removed []string
}

// QueryLibrary returns nil unless the text is a query-lib.
func QueryLibrary(unit *syntax.Unit) *ir.Library {
	if unit.Table() != nil || unit.Module() != nil {
		return nil
	}
	library, _ := unit.Outline().(*ir.Library)
	return library
}

// WithLibrary adds a library, which hides any earlier one of the same id, or drops the one that it says to remove.
func (v Vocabulary) WithLibrary(library *ir.Library) (Vocabulary, error) {
	if !library.Remove {
		// One that could never be seen again is not kept.
		v = v.without(func(l *ir.Library) bool {
			return l.ID.Key() == library.ID.Key() && l.Scope == library.Scope && fileAt(l.Span) == fileAt(library.Span)
		})
		v.libraries = append(v.libraries, library)
		return v, nil
	}
	rest := v.without(func(l *ir.Library) bool { return l.ID.Key() == library.ID.Key() })
	if len(rest.libraries) == len(v.libraries) {
		return v, diag.Errorf(library.ID.Span, diag.UnknownLibrary, "the library %q is not loaded, so it cannot be removed", library.ID.Text)
	}
	if !slices.Contains(v.removed, library.ID.Key()) {
		rest.removed = append(slices.Clip(v.removed), library.ID.Key())
	}
	return rest, nil
}

func fileAt(at diag.Span) string {
	if at.Source == nil {
		return ""
	}
	return at.Source.Name()
}

// WithoutFiles drops all that was read from some files, and reports whether there was any.
func (v Vocabulary) WithoutFiles(isUnloaded func(file string) bool) (_ Vocabulary, found bool) {
	count := func() int { return len(v.libraries) + len(v.Modules) + len(v.tables) + len(v.arm) }
	before := count()
	v = v.without(func(l *ir.Library) bool { return isUnloaded(fileAt(l.Span)) })
	v.Modules = slices.DeleteFunc(slices.Clone(v.Modules), func(m syntax.Module) bool { return isUnloaded(fileAt(m.Outline().Pos())) })
	others := count()
	v.tables = slices.DeleteFunc(slices.Clone(v.tables), func(t *refpath.Table) bool { return isUnloaded(fileAt(t.Span)) })
	v.arm = slices.DeleteFunc(slices.Clone(v.arm), func(m catalog.ARMModule) bool { return isUnloaded(m.File()) })
	if count() < others {
		// An ARM that nobody named was only there for the tables.
		if len(v.tables) == 0 && !slices.ContainsFunc(v.arm, func(m catalog.ARMModule) bool { return m.Origin == catalog.Named }) {
			v.arm, v.specification = nil, nil
		} else {
			v = v.respecified()
		}
	}
	return v, count() < before
}

// WithoutScope drops the libraries of a scope.
func (v Vocabulary) WithoutScope(scope ir.Scope) Vocabulary {
	return v.without(func(l *ir.Library) bool { return l.Scope == scope })
}

func (v Vocabulary) without(matches func(*ir.Library) bool) Vocabulary {
	v.libraries = slices.DeleteFunc(slices.Clone(v.libraries), matches)
	return v
}

// WithModule adds a module's definitions, in place of any earlier ones from the same file.
func (v Vocabulary) WithModule(module syntax.Module) (Vocabulary, error) {
	library, err := module.AsLibrary()
	if err != nil {
		return v, err
	}
	file := func(m syntax.Module) string { return m.Outline().Pos().Source.Name() }
	v.Modules = append(slices.DeleteFunc(slices.Clone(v.Modules), func(m syntax.Module) bool { return file(m) == file(library) }), library)
	return v, nil
}

// SchemaNames returns the schemas that a document names, or else those of the
// libraries that it calls. If there are none, it returns one empty name.
func (v Vocabulary) SchemaNames(document ir.Document) []ir.Name {
	return schemaNames(document, v.libraries)
}

func schemaNames(document ir.Document, libraries []*ir.Library) []ir.Name {
	switch d := document.(type) {
	case *ir.Query:
		if len(d.Schemas) > 0 {
			return d.Schemas
		}
	case *ir.Library:
		if len(d.Schemas) > 0 {
			return d.Schemas
		}
	}
	for _, path := range ir.PathsOf(document) {
		for step := range path.Walk() {
			call, ok := step.(*ir.Call)
			for i, library := range slices.Backward(libraries) {
				if ok && library.ID.Key() == call.Library.Key() {
					return schemaNames(library, slices.Delete(slices.Clone(libraries), i, i+1))
				}
			}
		}
	}
	return []ir.Name{{Span: document.Pos()}}
}
