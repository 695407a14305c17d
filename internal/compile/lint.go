package compile

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/catalog"
	"github.com/qtrans/qtrans/internal/sema/check"
	"github.com/qtrans/qtrans/internal/sema/jsdai"
	"github.com/qtrans/qtrans/internal/syntax"
	"github.com/qtrans/qtrans/ir"
)

// A Linter binds texts only for their diagnostics.
type Linter struct {
	Vocabulary
	Schemas *catalog.Catalog
	JSDAI   bool
	Disable []diag.Code
	Params  map[string]string
	// withTables also has the tables among the files, which only they themselves see.
	withTables Vocabulary
	// drafts also has the schemas and rules among the files.
	drafts *catalog.Drafts
}

// A File is the outcome of parsing one.
type File struct {
	Unit *syntax.Unit
	Err  error
	// IsOnDisk is set if there may be files beside it.
	IsOnDisk bool
}

// Lint returns the diagnostics file by file, in the order of their lines. The libraries
// and tables among the files serve the others. What the tables leave unmapped of their ARM comes last.
func (l Linter) Lint(ctx context.Context, files []File) (diag.List, error) {
	var units []*syntax.Unit
	for _, file := range files {
		if file.Unit != nil && file.Unit.Text != nil {
			units = append(units, file.Unit)
		}
	}
	var all diag.List
	l.withTables, all = l.withTablesOf(files)
	l.drafts = l.Schemas.With(l.draftsOf(units))
	ofSchemas := l.lintSchemas(ctx, units)
	for _, file := range files {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		found := diag.From(file.Err)
		if unit := file.Unit; unit != nil {
			found = sifted(slices.Concat(found, ofSchemas[unit.Source.Name()], l.lint(unit, units)), units)
			found = Suppress(unit.Source, stricter(doubted(unit, found)))
		}
		slices.SortStableFunc(found, func(a, b diag.Diagnostic) int {
			return cmp.Or(cmp.Compare(a.File, b.File), a.Line-b.Line, a.Column-b.Column)
		})
		all = append(all, found...)
	}
	return l.distinct(append(all, l.coverage(units)...)), nil
}

// sifted drops what only follows from a syntax error, in the text itself or in one that it uses.
func sifted(found diag.List, units []*syntax.Unit) diag.List {
	for _, unit := range units {
		found = unit.Damage.Sift(unit.Source, found)
	}
	return found
}

// stricter makes an error of a warning that all but certainly gives wrong rows.
func stricter(found diag.List) diag.List {
	for i := range found {
		if found[i].Code == diag.StrayVariable {
			found[i].Severity = diag.Error
		}
	}
	return found
}

// distinct keeps the first of the warnings that share a position and a code, as when the reader and the checker both see a fault.
func (l Linter) distinct(all diag.List) diag.List {
	seen := map[diag.Diagnostic]bool{}
	return slices.DeleteFunc(all, func(d diag.Diagnostic) bool {
		key := d
		if d.Code == diag.NeverMatches {
			key = diag.Diagnostic{File: d.File, Line: d.Line, Code: d.Code}
		}
		repeated := seen[key]
		seen[key] = true
		return repeated || slices.Contains(l.Disable, d.Code)
	})
}

func (l Linter) lint(unit *syntax.Unit, all []*syntax.Unit) diag.List {
	if _, isSchemas := unit.Text.(syntax.Schemas); unit.Text == nil || isSchemas {
		return nil
	}
	found := slices.Concat(unusedEntries(unit, all), check.LintNames(unit.Outline()))
	if library := QueryLibrary(unit); library != nil && library.Remove {
		if l.JSDAI {
			found.Add(jsdai.Faults(library, nil)...)
		}
		return found
	}
	v := l.vocabularyFor(unit, all)
	if table := unit.Table(); table != nil {
		found = append(found, v.Specification().Strays(table, len(v.armOf(table)) > 0)...)
	}
	dictionary, err := l.drafts.Find(v.SchemaNames(unit.Outline()), filepath.Dir(unit.Source.Name()))
	if linter, ok := unit.Text.(syntax.Linter); ok {
		found = append(found, linter.Lint(syntax.Env{Schema: dictionary, Modules: v.Modules})...)
	}
	if _, ok := unit.Text.(syntax.Requirements); ok {
		if found = append(found, unit.Faults...); l.JSDAI && err == nil && found.Err() == nil {
			found.Add(jsdaiFaults(unit, Binder{Vocabulary: v, Schema: dictionary}.Bind(unit))...)
		}
		return found
	}
	if faults := diag.From(err); err != nil && faults[0].Code == diag.MissingSchema && faults[0].File == unit.Source.Name() {
		if slices.ContainsFunc(unit.Damage.Faults, func(d diag.Diagnostic) bool { return d.Severity == diag.Error }) {
			return append(found, unit.Faults...)
		}
		return slices.Concat(found, unit.Faults, diag.List{skipped(unit.Source.Name(), faults[0])})
	} else if err != nil {
		return append(found, faults...)
	}
	bound := Binder{Vocabulary: v, Schema: dictionary, Lint: true, Params: l.Params}.Bind(unit)
	for _, fault := range bound.Faults {
		switch {
		case fault.Code == diag.PartialSchema, fault.Code == diag.UnsetParameter && unit.UsesParams() && strings.Contains(fault.Hint, "--param"):
			// The query may well be right, with the full schema or with a parameter.
			fault.Severity = diag.Note
		case fault.File != unit.Source.Name() && fault.Severity != diag.Error:
			continue
		}
		found.Add(fault)
	}
	if l.JSDAI && unit.Module() == nil {
		found.Add(jsdaiFaults(unit, bound)...)
	}
	return found
}

// skipped is the note for a file that is checked only for its syntax.
func skipped(file string, why diag.Diagnostic) diag.Diagnostic {
	note := diag.InFile(file, diag.Skipped, "names, types and values are not checked: "+why.Message)
	note.Severity, note.Hint = diag.Note, why.Hint
	return note
}

// unusedEntries says nothing of a library that no other file calls, since that one is for queries elsewhere.
func unusedEntries(unit *syntax.Unit, units []*syntax.Unit) diag.List {
	library := QueryLibrary(unit)
	if library == nil || len(unit.Damage.Faults) > 0 {
		return nil
	}
	var others []ir.Document
	for _, other := range units {
		if len(other.Damage.Faults) > 0 && other.Syntax == unit.Syntax {
			return nil // its broken part may call any entry
		} else if other != unit {
			others = append(others, other.Outline())
		}
	}
	if len(check.Calls(library, others)) == 0 {
		return nil
	}
	return check.UnusedEntries(library, append(others, library))
}

// vocabularyFor adds the other files that are libraries. Of two with one id, that in the text's own folder counts.
func (l Linter) vocabularyFor(unit *syntax.Unit, all []*syntax.Unit) Vocabulary {
	v := l.Vocabulary
	if unit.Table() != nil {
		v = l.withTables
	}
	var far, near []*ir.Library
	for _, other := range all {
		if other == unit {
			continue
		}
		if own, module := unit.Module(), other.Module(); own != nil && module != nil {
			if library, err := module.AsLibrary(); err == nil && !own.Overlaps(library) {
				v.Modules = slices.Concat([]syntax.Module{library}, v.Modules)
			}
		}
		switch library := QueryLibrary(other); {
		case library == nil || library.Remove:
		case filepath.Dir(other.Source.Name()) == filepath.Dir(unit.Source.Name()):
			near = append(near, library)
		default:
			far = append(far, library)
		}
	}
	v.libraries = slices.Concat(far, near, v.libraries)
	return v
}

func jsdaiFaults(unit *syntax.Unit, bound Binding) diag.List {
	if bound.Document == nil {
		return nil
	}
	// JSDAI reads XML as it stands, and any other syntax only once it is translated.
	if unit.Syntax == "xml" {
		return jsdai.FaultsAsWritten(bound.Written, bound.Document, bound.Env.Schema)
	}
	document, err := jsdai.Document(bound.Document, bound.Env, nil)
	if err != nil {
		return diag.From(err)
	}
	return jsdai.Faults(document, bound.Env.Schema)
}
