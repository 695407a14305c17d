package qtrans

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/compile"
	"github.com/qtrans/qtrans/internal/sema/canon"
	"github.com/qtrans/qtrans/internal/sema/check"
	"github.com/qtrans/qtrans/ir"
)

// LintOptions adjust Lint.
type LintOptions struct {
	// JSDAI also warns of what JSDAI would refuse or answer differently: in XML as
	// it stands, and in any other syntax once it is translated.
	JSDAI bool
	// Disable are the codes that are not reported.
	Disable []diag.Code
	// Params are the values of PMQL properties.
	Params Params
}

// Lint returns all the faults and doubts in queries, libraries and mapping tables, file by file
// and in the order of their lines. The libraries among the inputs serve the others.
// A text for which there is no schema is held to its syntax and structure, and gets a note that says so.
// The error is only ever the context's.
func (s *Session) Lint(ctx context.Context, options LintOptions, inputs ...Input) (diag.List, error) {
	l := linter{Session: s, LintOptions: options, texts: make([]*reading, len(inputs))}
	found := make([]diag.List, len(inputs))
	for i, in := range inputs {
		var err error
		l.texts[i], err = parse(in, "", s.currentVocabulary().programs)
		found[i] = diag.From(err)
	}
	var all diag.List
	for i, text := range l.texts {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if text != nil {
			found[i] = compile.Suppress(text.source, stricter(slices.Concat(found[i], l.lint(text))))
		}
		slices.SortStableFunc(found[i], func(a, b diag.Diagnostic) int {
			return cmp.Or(cmp.Compare(a.File, b.File), a.Line-b.Line, a.Column-b.Column)
		})
		all = append(all, found[i]...)
	}
	return options.distinct(all), nil
}

// stricter makes an error of a doubt that all but certainly gives wrong rows.
func stricter(found diag.List) diag.List {
	for i := range found {
		if found[i].Code == diag.StrayVariable {
			found[i].Severity = diag.Error
		}
	}
	return found
}

// distinct keeps the first of the warnings that share a place and a code, as when the reader and the checker both see a fault.
func (options LintOptions) distinct(all diag.List) diag.List {
	seen := map[diag.Diagnostic]bool{}
	return slices.DeleteFunc(all, func(d diag.Diagnostic) bool {
		key := d
		if d.Code == diag.NeverMatches {
			key = diag.Diagnostic{File: d.File, Line: d.Line, Code: d.Code}
		}
		repeated := seen[key]
		seen[key] = true
		return repeated || slices.Contains(options.Disable, d.Code)
	})
}

// lintCodes are of the doubts that only Lint reports. Each is about a query that runs as its text says.
var lintCodes = []diag.Code{diag.MissingAggregate, diag.OutOfBounds, diag.Contradiction, diag.AlwaysHolds, diag.Unused}

type linter struct {
	*Session
	LintOptions
	texts []*reading
}

func (l linter) lint(text *reading) diag.List {
	if text.document == nil && text.path == nil && text.pmql == nil && text.table == nil && text.program == nil {
		return nil
	}
	found := l.withoutSchema(text)
	if library, ok := text.document.(*ir.Library); ok && library.Remove {
		if l.JSDAI {
			found.Add(canon.JSDAIFaults(library, nil)...)
		}
		return found
	}
	v := l.vocabularyFor(text)
	dictionary, err := l.schemas.Find(schemaNames(text.outline(), v.libraries))
	if faults := diag.From(err); err != nil && faults[0].Code == diag.MissingSchema && faults[0].File == text.source.Name() {
		note := diag.InFile(text.source.Name(), diag.Skipped, "names, types and values are not checked: "+faults[0].Message).WithHint(faults[0].Hint)
		note.Severity = diag.Note
		if text.program != nil && text.faults().Err() == nil {
			_, found = text.program.Query(v.programs)
		}
		return slices.Concat(found, text.faults(), diag.List{note})
	} else if err != nil {
		return append(found, faults...)
	}
	if text.program != nil && text.faults().Err() != nil {
		// A clause that was not read would make its predicate seem undefined.
		return found
	}
	bound := binder{vocabulary: v, Environment: check.Environment{Schema: dictionary, Lint: true}, params: l.Params}.bind(text)
	for _, fault := range bound.faults {
		switch {
		case fault.Code == diag.PartialSchema, fault.Code == diag.UnsetParameter && text.pmql != nil && strings.Contains(fault.Hint, "--param"):
			// The query may well be right, with the full schema or with a parameter.
			fault.Severity = diag.Note
		case fault.File != text.source.Name() && fault.Severity != diag.Error:
			continue
		}
		found.Add(fault)
	}
	if l.JSDAI && bound.document != nil && text.program == nil {
		found.Add(jsdaiFaults(text, bound)...)
	}
	return found
}

func (l linter) withoutSchema(text *reading) (found diag.List) {
	switch library, isLibrary := text.document.(*ir.Library); {
	case text.table != nil:
		return text.table.Slips()
	case text.pmql != nil:
		return slices.Concat(check.LintNames(text.outline()), text.pmql.UnusedProperties())
	case isLibrary:
		// A library by itself is for queries elsewhere.
		var queries, all []ir.Document
		for _, other := range l.texts {
			if other != nil && other.document != nil {
				if all = append(all, other.document); other.document != text.document {
					queries = append(queries, other.document)
				}
			}
		}
		if len(check.Calls(library, queries)) > 0 {
			found = check.UnusedEntries(library, all)
		}
	}
	return append(found, check.LintNames(text.outline())...)
}

// vocabularyFor adds the other inputs that are libraries. Of two with one id, that in the text's own folder counts.
func (l linter) vocabularyFor(text *reading) vocabulary {
	v := l.currentVocabulary()
	if text.table != nil {
		v.tables = v.tables.with(text.table)
	}
	var far, near []*ir.Library
	for _, other := range l.texts {
		if other == nil || other == text {
			continue
		}
		if other.program != nil && text.program != nil {
			if library, err := other.program.AsLibrary(); err == nil && !text.program.Overlaps(library) {
				v.programs = slices.Insert(v.programs, 0, library)
			}
		}
		switch library, ok := other.document.(*ir.Library); {
		case !ok || library.Remove:
		case filepath.Dir(other.source.Name()) == filepath.Dir(text.source.Name()):
			near = append(near, library)
		default:
			far = append(far, library)
		}
	}
	v.libraries = slices.Concat(far, near, v.libraries)
	return v
}

func jsdaiFaults(text *reading, bound binding) diag.List {
	if text.syntax == XML {
		return canon.JSDAIFaultsAsWritten(bound.written, bound.document, bound.env.Schema)
	}
	document, err := canon.Document(bound.document, bound.env, canon.Options{JSDAI: true})
	if err != nil {
		return diag.From(err)
	}
	return canon.JSDAIFaults(document, bound.env.Schema)
}
