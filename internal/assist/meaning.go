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
	m.Label, m.explain = d.Name, func() (string, string) { return objectText(object), "" }
	if e, ok := object.(*schema.Entity); ok && len(e.Supertypes) > 0 {
		m.Detail = "subtype of " + listed(e.Supertypes, entityName)
		m.explain = func() (string, string) { return objectText(e), inherited(e) }
	}
	return m
}

func entityName(e *schema.Entity) string { return e.Name }

// objectText returns a declaration as it is written or, since a built-in dictionary is not kept as EXPRESS, as it could be.
func objectText(object schema.Object) string {
	d := object.Declaration()
	if d.Scope.Schema.Partial == nil {
		return declarationText(d.Source)
	}
	switch o := object.(type) {
	case *schema.DefinedType:
		if _, err := o.Type(); err == nil {
			return "TYPE " + d.Name + " = " + o.Underlying().String() + ";\nEND_TYPE;"
		}
	case *schema.Entity:
		text, kind := "ENTITY "+d.Name, schema.Explicit
		if len(o.Supertypes) > 0 {
			text += " SUBTYPE OF (" + listed(o.Supertypes, entityName) + ")"
		}
		text += ";\n"
		for _, a := range ownAttributes(o) {
			if a.Kind != kind {
				text, kind = text+sections[a.Kind]+"\n", a.Kind
			}
			text += "  " + a.Name.Text + " : " + attributeText(a) + ";\n"
		}
		return text + "END_ENTITY;"
	}
	return declarationText(d.Source)
}

var sections = map[schema.AttributeKind]string{schema.Derived: "DERIVE", schema.Inverse: "INVERSE"}

func typeText(a *schema.Attribute) string {
	if a.Optional {
		return "OPTIONAL " + a.Type.String()
	}
	return a.Type.String()
}

// attributeText returns what follows the colon of its declaration.
func attributeText(a *schema.Attribute) string {
	switch {
	case a.Kind == schema.Derived && a.Formula != nil:
		return typeText(a) + " := " + ir.ExprText(a.Formula)
	case a.Kind == schema.Inverse:
		return typeText(a) + " FOR " + a.Inverts.Name.Text
	}
	return typeText(a)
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
	return &meaning{Candidate: Candidate{a.Name.Text, typeText(a), Attribute}, at: a.Name.Span, explain: func() (code, note string) {
		code = strings.TrimSpace(sections[a.Kind] + " " + a.String() + " : " + attributeText(a) + ";")
		if d := a.Type.Defined; d != nil {
			code += "\n\n" + objectText(d)
		}
		return code, ""
	}}
}

func itemMeaning(d *schema.DefinedType, item string) *meaning {
	m := &meaning{Candidate: Candidate{item, d.Name, Item}, at: d.Source.Name.Span}
	m.explain = func() (string, string) { return objectText(d), "" }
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
	at := e.Name.Span
	if at.Source == nil {
		// It is one of a family, such as Pset_*.
		at = e.Span
	}
	return &meaning{Candidate: Candidate{e.Name.Text, "view", View}, at: at, explain: func() (code, note string) {
		note = "A view" + definedIn(at)
		if names := view.AttributeNames(view.Load(e), false); view.IsOpen(e) {
			note += ", which takes any name as an attribute"
		} else if names != nil {
			note += ", with " + strings.Join(names, ", ")
		}
		return defined(at, note+".", e.Type)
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

// longestSteps is what can be taken in at a glance. Go to definition shows any other.
const longestSteps = 300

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
			if steps := path.String(); len(steps) <= longestSteps {
				texts = append(texts, steps)
			}
		}
	}
	return strings.Join(texts, "\n"), note
}
