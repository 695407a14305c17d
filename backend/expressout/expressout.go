// Package expressout takes a schema and gives one EXPRESS long form, for tools that cannot follow
// imports: all that the schema imports is declared in it, under the names that it uses for them.
package expressout

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// kinds is the order of declarations. Constants must come first.
var kinds = []schema.DeclarationKind{
	schema.ConstantDeclaration, schema.TypeDeclaration, schema.EntityDeclaration, schema.ConstraintDeclaration,
	schema.RuleDeclaration, schema.FunctionDeclaration, schema.ProcedureDeclaration,
}

// Write returns the long form. Remarks and layout are not kept.
func Write(s *schema.Schema) ([]byte, error) {
	if err := s.LoadAll(); err != nil {
		return nil, err
	}
	// With everything loaded, no accessor below can fail.
	objects := slices.SortedFunc(slices.Values(s.Objects), func(a, b schema.Object) int {
		x, y := a.Declaration(), b.Declaration()
		return cmp.Or(slices.Index(kinds, x.Source.Kind)-slices.Index(kinds, y.Source.Kind), cmp.Compare(x.Key, y.Key))
	})
	w := &writer{schema: s}
	w.line("SCHEMA %s;", s.Name)
	for i, object := range objects {
		w.names = w.renamer(object.Declaration().Scope)
		if constant, ok := object.(*schema.Constant); ok {
			_, more := objects[min(i+1, len(objects)-1)].(*schema.Constant)
			w.constant(constant, i == 0, !more || i == len(objects)-1)
			continue
		}
		w.line("")
		w.object(object)
	}
	w.dependencyRules(objects)
	w.line("\nEND_SCHEMA;")
	return []byte(w.String()), nil
}

func (w *writer) object(object schema.Object) {
	switch o := object.(type) {
	case *schema.DefinedType:
		w.definedType(o)
	case *schema.Entity:
		w.entity(o)
	case *schema.Constraint:
		w.constraint(o)
	case *schema.Algorithm:
		body, _ := o.Body()
		w.algorithm(o.Name, body, o.For)
	}
}

type writer struct {
	strings.Builder
	schema *schema.Schema
	indent int
	// names rewrites the expressions of the declaration being written.
	names ir.Rewriter
}

func (w *writer) line(format string, args ...any) {
	if format != "" {
		w.WriteString(strings.Repeat("  ", w.indent))
	}
	w.WriteString(fmt.Sprintf(format, args...) + "\n")
}

// section writes a heading, and the body one level in.
func (w *writer) section(heading string, body func()) {
	if heading != "" {
		w.line("%s", heading)
	}
	w.indent++
	body()
	w.indent--
}

func (w *writer) renamer(scope *schema.Scope) ir.Rewriter {
	return ir.Rewriter{
		Name: func(name ir.Name) ir.Name {
			if object := scope.Lookup(name.Text); object != nil {
				name.Text = object.Declaration().Name
			}
			return name
		},
		// TYPEOF and USEDIN name things by their schema, which is now this one.
		String: func(text string) string {
			module, rest, qualified := strings.Cut(text, ".")
			if !qualified || w.schema.Scope(module) == nil {
				return text
			}
			if object, attribute := typeinfo.Qualified(w.schema, text); object != nil &&
				object.Declaration().Key != object.Declaration().Source.Name.Key() {
				if rest = strings.ToUpper(object.Declaration().Name); strings.Count(text, ".") > 1 {
					rest += "." + attribute
				}
			}
			return strings.ToUpper(w.schema.Name) + "." + rest
		},
	}
}

func (w *writer) expr(e ir.Expr) string { return ir.ExprText(w.names.Rewrite(e)) }

func (w *writer) typ(t *schema.Type) string {
	if t == nil {
		return ""
	}
	return w.renamed(t).String()
}

func (w *writer) renamed(t *schema.Type) *schema.Type {
	if t == nil || t.Kind == schema.Named {
		return t
	}
	renamed := *t
	renamed.Low, renamed.High, renamed.Width = w.names.Rewrite(t.Low), w.names.Rewrite(t.High), w.names.Rewrite(t.Width)
	renamed.Element = w.renamed(t.Element)
	return &renamed
}

func list[T any](items []T, text func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	return strings.Join(texts, ", ")
}

func entityName(e *schema.Entity) string { return e.Name }

// labelled leaves out the label that a rule got from its position.
func labelled(label string) string {
	if label[0] >= '0' && label[0] <= '9' {
		return ""
	}
	return label + " : "
}

func (w *writer) rules(rules []schema.DomainRule) {
	if len(rules) > 0 {
		w.section("WHERE", func() {
			for _, rule := range rules {
				w.line("%s%s;", labelled(rule.Label), w.expr(rule.Test))
			}
		})
	}
}

func (w *writer) constant(c *schema.Constant, first, last bool) {
	body, _ := c.Body()
	if first {
		w.line("\nCONSTANT")
	}
	w.line("  %s : %s := %s;", c.Name, w.typ(body.Type), w.expr(body.Value))
	if last {
		w.line("END_CONSTANT;")
	}
}

func (w *writer) definedType(d *schema.DefinedType) {
	text := w.typ(d.Underlying())
	// One that nothing has extended can be written only as still open.
	if open, isEmpty := strings.CutSuffix(strings.Replace(text, " OF ()", " ()", 1), " ()"); isEmpty {
		text = "EXTENSIBLE " + open
	}
	w.line("TYPE %s = %s;", d.Name, text)
	rules, _ := d.Rules()
	w.rules(rules)
	w.line("END_TYPE;")
}

// dependencyRules says with a rule what one schema cannot say by importing:
// that an instance of a second-class entity must be used by another.
func (w *writer) dependencyRules(objects []schema.Object) {
	for _, object := range objects {
		e, ok := object.(*schema.Entity)
		if !ok || e.Independent || slices.ContainsFunc(e.Supertypes, func(super *schema.Entity) bool { return !super.Independent }) {
			continue
		}
		exempt := slices.DeleteFunc(e.Descendants(), func(sub *schema.Entity) bool { return !sub.Independent })
		names := list(exempt, func(sub *schema.Entity) string { return "'" + typeinfo.QualifiedName(sub) + "'" })
		name := "dependent_" + e.Name
		for w.schema.Root.Lookup(name) != nil {
			name += "_rule"
		}
		w.line("\nRULE %s FOR (%s);", name, e.Name)
		unused := "SIZEOF(USEDIN(x, '')) = 0"
		if len(exempt) > 0 {
			unused = fmt.Sprintf("(SIZEOF([%s] * TYPEOF(x)) = 0) AND (%s)", names, unused)
		}
		w.line("WHERE\n  used : SIZEOF(QUERY(x <* %s | %s)) = 0;", e.Name, unused)
		w.line("END_RULE;")
	}
}
