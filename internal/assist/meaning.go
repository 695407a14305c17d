package assist

import (
	"fmt"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A meaning is something that a name can stand for. It is never changed once it is made.
type meaning struct {
	Candidate
	// at is its name where it is defined, if anywhere.
	at diag.Span
	// explain, unless it is nil, gives the texts of a hover. They are made only when they are wanted.
	explain func() (code, note string)
}

func (m *meaning) describe() (code, note string) {
	if m.explain == nil {
		return "", m.Detail
	}
	return m.explain()
}

func explained(code, note string) func() (string, string) {
	return func() (string, string) { return code, note }
}

var kindOfDeclaration = map[schema.DeclarationKind]Kind{
	schema.EntityDeclaration: Entity, schema.TypeDeclaration: Type, schema.ConstantDeclaration: Variable, schema.ConstraintDeclaration: Type,
	schema.FunctionDeclaration: Function, schema.ProcedureDeclaration: Function, schema.RuleDeclaration: Function,
}

func declarationMeaning(d *schema.Declaration) *meaning {
	return &meaning{
		Candidate: Candidate{d.Name.Text, strings.ToLower(string(d.Kind)), kindOfDeclaration[d.Kind]}, at: d.Name.Span,
		explain: func() (string, string) { return declarationText(d), "" },
	}
}

func objectMeaning(object schema.Object) *meaning {
	d := object.Declaration()
	m := declarationMeaning(d.Source)
	m.Label = d.Name
	if e, ok := object.(*schema.Entity); ok && len(e.Supertypes) > 0 {
		m.Detail = "subtype of " + listed(e.Supertypes, func(super *schema.Entity) string { return super.Name })
		m.explain = func() (string, string) { return declarationText(d.Source), inherited(e) }
	}
	return m
}

// declarationText leaves out the rules of an entity or a type, which can run to pages.
func declarationText(d *schema.Declaration) string {
	at := d.Span
	if d.RulesAt <= at.Start || d.RulesAt >= at.End {
		return excerpt(at)
	}
	at.End = d.RulesAt
	return excerpt(at) + "\nWHERE ...\nEND_" + string(d.Kind) + ";"
}

// excerpt returns the first lines of a span, without the indentation of the line that it starts on.
func excerpt(at diag.Span) string {
	const most = 40
	if at.Source == nil {
		return ""
	}
	before := at.Source.Text()[:at.Start]
	indent := before[len(strings.TrimRight(before, " \t")):]
	var lines []string
	for line := range strings.Lines(at.Text()) {
		if len(lines) == most {
			lines = append(lines, "...")
			break
		}
		lines = append(lines, strings.TrimRight(strings.TrimPrefix(line, indent), " \t\r\n"))
	}
	return strings.TrimSpace(strings.Join(lines, "\n"))
}

func inherited(e *schema.Entity) string {
	all := slices.DeleteFunc(attributesOf(e), func(a *schema.Attribute) bool { return a.Entity == e })
	if len(all) == 0 {
		return ""
	}
	names := make([]string, len(all))
	for i, a := range all {
		names[i] = a.Name.Text
	}
	return "Inherits " + strings.Join(names, ", ") + "."
}

// listed names the first few.
func listed[T any](items []T, name func(T) string) string {
	const shown = 4
	var names []string
	for _, item := range items[:min(shown, len(items))] {
		names = append(names, name(item))
	}
	if more := len(items) - shown; more > 0 {
		names = append(names, fmt.Sprintf("and %d more", more))
	}
	return strings.Join(names, ", ")
}

// attributesOf returns the declarations in force on an entity, in the order of Part 21.
func attributesOf(e *schema.Entity) (all []*schema.Attribute) {
	table, err := e.Scope.Schema.Combine(e).Attributes()
	if err != nil {
		return nil
	}
	for _, a := range table.All {
		// A renamed attribute goes by both its names.
		if current := table.InForce(a); current != nil && current.Name.Key() == a.Name.Key() {
			a = current
		}
		if !slices.Contains(all, a) {
			all = append(all, a)
		}
	}
	return all
}

func attributeMeaning(a *schema.Attribute) *meaning {
	detail := a.Type.String()
	if a.Optional {
		detail = "OPTIONAL " + detail
	}
	return &meaning{Candidate: Candidate{a.Name.Text, detail, Attribute}, at: a.Name.Span, explain: func() (code, note string) {
		code = a.String() + " : " + detail
		switch {
		case a.Kind == schema.Derived && a.Formula != nil:
			code = "DERIVE " + code + " := " + ir.ExprText(a.Formula)
		case a.Kind == schema.Derived:
			code = "DERIVE " + code
		case a.Kind == schema.Inverse:
			code = "INVERSE " + code + " FOR " + a.Inverts.Name.Text
		}
		if d := a.Type.Defined; d != nil {
			code += ";\n\n" + declarationText(d.Source)
		}
		return code, ""
	}}
}

func itemMeaning(d *schema.DefinedType, item string) *meaning {
	m := &meaning{Candidate: Candidate{item, d.Name, Item}, at: d.Source.Name.Span}
	m.explain = func() (string, string) { return declarationText(d.Source), "" }
	// The dictionary keeps an item only in lower case, and not where it stands.
	if rest := d.Source.Span; rest.Source == m.at.Source && rest.Source != nil && rest.End > m.at.End {
		for at, text := m.at.End, rest.Source.Text(); at < rest.End; at++ {
			word := wordAt(text, at, "")
			if at = word.end; strings.EqualFold(text[word.start:word.end], item) {
				m.at = rest.Source.Span(word.start, word.end)
				m.Label = m.at.Text()
				break
			}
		}
	}
	return m
}

func viewMeaning(e *ir.LibraryEntity) *meaning {
	return &meaning{Candidate: Candidate{e.Name.Text, "view", View}, at: e.Name.Span, explain: func() (code, note string) {
		note = "A view" + definedIn(e.Name.Span)
		if names := view.AttributeNames(view.Load(e), false); names != nil {
			note += ", with " + strings.Join(names, ", ")
		}
		return defined(e.Name.Span, note+".", e.Type)
	}}
}

func viewAttributeMeaning(e *ir.LibraryEntity, a *ir.LibraryAttribute) *meaning {
	signature := e.Name.Text + "." + view.Signature(a.Name, a.Params)
	m := &meaning{Candidate: Candidate{a.Name.Text, signature, Attribute}, at: a.Name.Span}
	if len(a.Label) > 0 {
		m.Detail += " : " + a.Label[len(a.Label)-1].Text
	}
	m.explain = func() (code, note string) {
		var paths []ir.Path
		for _, d := range view.Definitions(e, a.Name) {
			paths = append(paths, d.Path)
		}
		return defined(a.Name.Span, m.Detail+", of a view"+definedIn(a.Name.Span)+".", paths...)
	}
	return m
}

func definedIn(at diag.Span) string {
	if at.Source == nil {
		return ""
	}
	return " in " + at.Source.Name()
}

// defined returns a view's definition as its table writes it, with any description. One that is in no XML table is given as its steps.
func defined(name diag.Span, note string, paths ...ir.Path) (code, _ string) {
	var texts []string
	if name.Source != nil && textfile.StartsAsXML(name.Source.Text()) {
		if e := scanMarkup(name.Source).at(name.Start); e.is("ae", "aa", "be", "ba") {
			texts = e.texts("refpath", "refpath_extend", "formula")
			if texts == nil {
				texts = e.texts(elementTags...)
			}
			note = strings.Join(append(e.texts("description"), note), "\n\n")
		}
	}
	if texts == nil {
		for _, path := range paths {
			texts = append(texts, path.String())
		}
	}
	return strings.Join(texts, "\n"), note
}
