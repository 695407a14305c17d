package expressout

import (
	"strings"

	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

func (w *writer) entity(e *schema.Entity) {
	body, _ := e.Body()
	table, _ := w.schema.Combine(e).Attributes()
	var attributeNames []ir.Name
	for _, a := range table.All {
		attributeNames = append(attributeNames, a.Name)
	}
	owners := w.names
	w.names = w.names.Hiding(attributeNames...)

	heading := "ENTITY " + e.Name
	switch of := w.subtypes(body.Of); {
	case body.Abstract && of != "":
		heading += "\n  ABSTRACT SUPERTYPE OF (" + of + ")"
	case body.Abstract:
		heading += "\n  ABSTRACT SUPERTYPE"
	case of != "":
		heading += "\n  SUPERTYPE OF (" + of + ")"
	}
	if len(e.Supertypes) > 0 {
		heading += "\n  SUBTYPE OF (" + list(e.Supertypes, entityName) + ")"
	}
	w.line("%s;", heading)
	for i, a := range body.Attributes {
		if i == 0 && a.Kind != schema.Explicit || i > 0 && a.Kind != body.Attributes[i-1].Kind {
			w.line("%s", map[schema.AttributeKind]string{schema.Derived: "DERIVE", schema.Inverse: "INVERSE"}[a.Kind])
		}
		w.line("  %s;", w.attribute(a, owners))
	}
	for i, rule := range body.Unique {
		if i == 0 {
			w.line("UNIQUE")
		}
		w.line("  %s%s;", labelled(rule.Label),
			list(rule.Attributes, func(name schema.AttributeName) string { return qualified(`SELF\`, name, owners) }))
	}
	rules, _ := e.Rules()
	w.rules(rules)
	w.line("END_ENTITY;")
}

func qualified(prefix string, name schema.AttributeName, owners ir.Rewriter) string {
	if name.Entity.Text == "" {
		return name.Name.Text
	}
	return prefix + owners.Name(name.Entity).Text + "." + name.Name.Text
}

func (w *writer) attribute(a *schema.Attribute, owners ir.Rewriter) string {
	text := a.Name.Text
	switch {
	case a.Redeclares.Name.Text != "":
		if text = qualified(`SELF\`, a.Redeclares, owners); a.Redeclares.Name.Key() != a.Name.Key() {
			text += " RENAMED " + a.Name.Text
		}
	case a.Original != a:
		text = `SELF\` + a.Original.String()
	}
	if text += " : "; a.Optional {
		text += "OPTIONAL "
	}
	switch text += w.typ(a.Type); a.Kind {
	case schema.Derived:
		text += " := " + w.expr(a.Formula)
	case schema.Inverse:
		text += " FOR " + qualified("", a.Inverts, owners)
	}
	return text
}

// subtypes leaves out the entities that the schema does not include.
func (w *writer) subtypes(expr *schema.SubtypeExpr) string {
	if expr == nil || expr.Entity != nil && !w.schema.Includes(expr.Entity) {
		return ""
	}
	if expr.Entity != nil {
		return expr.Entity.Name
	}
	var terms []string
	for _, term := range expr.Terms {
		if text := w.subtypes(term); text != "" {
			terms = append(terms, text)
		}
	}
	switch {
	case len(terms) < 2:
		return strings.Join(terms, "")
	case expr.Op == "ONEOF":
		return "ONEOF (" + strings.Join(terms, ", ") + ")"
	}
	return "(" + strings.Join(terms, " "+expr.Op+" ") + ")"
}

func (w *writer) constraint(c *schema.Constraint) {
	body, _ := c.Body()
	w.section("SUBTYPE_CONSTRAINT "+c.Name+" FOR "+c.For.Name+";", func() {
		if body.Abstract {
			w.line("ABSTRACT SUPERTYPE;")
		}
		var total []string
		for _, sub := range body.TotalOver {
			if name := w.subtypes(sub); name != "" {
				total = append(total, name)
			}
		}
		if len(total) > 0 {
			w.line("TOTAL_OVER (%s);", strings.Join(total, ", "))
		}
		if of := w.subtypes(body.Of); of != "" {
			w.line("%s;", of)
		}
	})
	w.line("END_SUBTYPE_CONSTRAINT;")
}
