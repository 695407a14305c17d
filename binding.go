package qtrans

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/frontend/refpath"
	"github.com/qtrans/qtrans/internal/catalog/builtin"
	"github.com/qtrans/qtrans/internal/sema/check"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A binder says how a text's names are to be bound.
type binder struct {
	vocabulary
	// Environment has the schema and the options. The libraries come from the vocabulary.
	check.Environment
	params Params
	show   []ir.Name
}

// A binding is a text checked against a schema. Its document is nil if there are errors.
type binding struct {
	written, document ir.Document
	env               check.Environment
	// used are the parameters that the text took as it was read.
	used   []string
	faults diag.List
}

// bind turns to the built-in library only for a name that is otherwise unknown,
// so that it costs other queries nothing, and cannot change what they mean.
func (b binder) bind(text *reading) binding {
	bound := b.attempt(text)
	if first := slices.IndexFunc(bound.faults, isUnknownName); first >= 0 && text.table == nil && text.program == nil {
		if table := b.builtInTable(text); table != nil {
			b.tables, b.builtIn = b.tables.with(table), table.Name
			if again := b.attempt(text); !slices.ContainsFunc(again.faults, func(d diag.Diagnostic) bool { return samePlace(d, bound.faults[first]) }) ||
				bound.faults[first].Code != diag.UnknownAttribute {
				bound = again
			}
		}
	}
	for i, fault := range bound.faults {
		if partial := b.Schema.Partial; partial != nil && isUnknownName(fault) {
			bound.faults[i] = blamingDictionary(fault, partial)
		}
	}
	if !b.Lint {
		bound.faults = slices.DeleteFunc(bound.faults, func(d diag.Diagnostic) bool {
			return slices.Contains(lintCodes, d.Code) && (text.program == nil || d.Code != diag.Unused)
		})
	}
	return bound
}

// blamingDictionary rewords the error for a name that only the full schema has.
func blamingDictionary(fault diag.Diagnostic, partial *schema.Partial) diag.Diagnostic {
	quoted := strings.Split(fault.Message, `"`)
	switch {
	case fault.Code == diag.UnknownAttribute && fault.Hint == "":
		fault.Hint = "if it is a subtype's, " + partial.Advice
	case fault.Code != diag.UnknownAttribute && len(quoted) == 3 && partial.Lacks(strings.ToLower(quoted[1])):
		fault.Code, fault.Message, fault.Hint = diag.PartialSchema, "the built-in dictionary lacks "+quoted[1], partial.Advice
	}
	return fault
}

func isUnknownName(d diag.Diagnostic) bool {
	return d.Severity == diag.Error && strings.HasPrefix(string(d.Code), "unknown-")
}

func samePlace(a, b diag.Diagnostic) bool {
	return a.File == b.File && a.Line == b.Line && a.Column == b.Column
}

// builtInTable is nil if the user's own tables have any of its names, which must not merge.
func (b binder) builtInTable(text *reading) *refpath.Table {
	words := text.source.Text()
	for _, path := range b.show {
		words += " ." + path.Text
	}
	for _, value := range b.params {
		words += " ." + value
	}
	for _, library := range b.libraries {
		words += " " + library.Span.Source.Text()
	}
	source := builtin.Library(b.Schema, words)
	if source == nil {
		return nil
	}
	table, err := refpath.ReadTable(source)
	if own := b.tables.mapping(b.Schema); err != nil || slices.Contains(b.removed, table.Name.Key()) || own != nil && slices.ContainsFunc(own.Library.Entities, func(e *ir.LibraryEntity) bool { return table.Defines(e.Name, ir.Name{}) }) {
		return nil
	}
	return table
}

func (b binder) attempt(text *reading) binding {
	bound := binding{env: b.Environment}
	bound.env.Libraries = b.linked(b.Schema)
	if text.table != nil {
		bound.document, bound.faults = check.Table(text.table.Name, bound.env, text.table.Defines)
		return bound
	}
	var found diag.List
	bound.written, bound.used, bound.faults = text.resolve(b.Schema, b.vocabulary, b.params)
	if bound.written != nil && len(b.programs) > 0 {
		called, faults := b.calledPrograms(bound.written)
		bound.env.Libraries, bound.faults = slices.Concat(called, bound.env.Libraries), append(bound.faults, faults...)
	}
	switch written := bound.written.(type) {
	case *ir.Query:
		var checked *ir.Query
		if checked, found = check.Query(written, bound.env, b.show); checked != nil {
			bound.document = checked
		}
	case *ir.Library:
		bound.document, found = check.Document(written, bound.env)
	}
	if bound.faults.Add(found...); bound.faults.Err() != nil {
		bound.document = nil
	}
	return bound
}

// linked returns the libraries, with the mapping tables as one more.
func (v vocabulary) linked(dictionary *schema.Schema) []*ir.Library {
	mapping := v.tables.mapping(dictionary)
	if mapping == nil {
		return v.libraries
	}
	libraries := append(slices.Clip(v.libraries), mapping.Library)
	if v.builtIn.Text == "" {
		return libraries
	}
	// It comes first, so that a user's library of the same id hides it.
	named := *mapping.Library
	named.ID = v.builtIn
	return slices.Insert(libraries, 0, &named)
}
