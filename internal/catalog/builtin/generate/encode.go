package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// sideValueFunctions are those by which STEP derives an attribute from an entity beside its owner.
var sideValueFunctions = map[string]string{
	"name": "get_name_value", "id": "get_id_value", "description": "get_description_value", "role": "get_role",
}

// computedBounds are the values of the bounds that call a function, which a dictionary does not have.
var computedBounds = map[string]string{"ypr_index(yaw)": "1", "ypr_index(roll)": "3"}

// An encoder writes facts, and gathers the faults that it meets.
type encoder struct{ err error }

func facts(s *schema.Schema) (lines []string, err error) {
	var enc encoder
	for _, object := range s.Objects {
		switch o := object.(type) {
		case *schema.Entity:
			lines = append(lines, o.Name+" "+enc.entity(o))
		case *schema.DefinedType:
			lines = append(lines, o.Name+" "+enc.definedType(o))
		case *schema.Algorithm, *schema.Constant:
			if d := o.Declaration(); d.Source.Kind != schema.RuleDeclaration {
				lines = append(lines, d.Key+" -")
			}
		}
	}
	return lines, enc.err
}

func (enc *encoder) fail(err error) string {
	enc.err = errors.Join(enc.err, err)
	return ""
}

func (enc *encoder) entity(e *schema.Entity) string {
	body, err := e.Body()
	if err != nil {
		return enc.fail(err)
	}
	var supertypes []string
	for _, super := range e.Supertypes {
		supertypes = append(supertypes, super.Name)
	}
	text := "<" + strings.Join(supertypes, ",")
	for _, a := range body.Attributes {
		text += "|" + markedName(a) + " " + enc.typ(a.Type)
	}
	return text
}

func markedName(a *schema.Attribute) string {
	name := a.Name.Text
	if a.Redeclares.Name.Text != "" {
		if name = qualified(a.Redeclares); a.Redeclares.Name.Key() != a.Name.Key() {
			name += ">" + a.Name.Text
		}
	}
	switch call, _ := a.Formula.(*ir.Apply); {
	case a.Kind == schema.Inverse:
		return name + "<" + qualified(a.Inverts)
	case call != nil && call.Name.Key() == sideValueFunctions[name] && strings.EqualFold(ir.ExprText(call.Args[0]), "SELF"):
		return "==" + name
	case a.Kind == schema.Derived:
		return "=" + name
	case a.Optional:
		return "?" + name
	}
	return name
}

func qualified(name schema.AttributeName) string {
	return strings.TrimPrefix(name.Entity.Text+"."+name.Name.Text, ".")
}

func (enc *encoder) definedType(d *schema.DefinedType) string {
	if _, err := d.Type(); err != nil {
		return enc.fail(err)
	}
	switch t := d.Underlying(); t.Kind {
	case schema.Enumeration:
		return ":" + strings.Join(t.Items, ",")
	case schema.Select:
		var choices []string
		for _, choice := range t.Choices {
			choices = append(choices, choice.String())
		}
		return "?" + strings.Join(choices, ",")
	default:
		return "=" + enc.typ(t)
	}
}

func (enc *encoder) typ(t *schema.Type) string {
	switch t.Kind {
	case schema.Named:
		return t.String()
	case schema.Generic, schema.GenericEntity, schema.AnyAggregate:
		return enc.fail(fmt.Errorf("the format has no type %s", t))
	}
	text := string(t.Kind)
	if t.Unique || t.Fixed {
		text = "!" + text
	}
	if t.Optional {
		text = "?" + text
	}
	separator := "("
	for _, bound := range t.Bounds() {
		text, separator = text+separator+enc.bound(bound), ","
	}
	if t.Element != nil {
		text += "/" + enc.typ(t.Element)
	}
	return text
}

func (enc *encoder) bound(expr ir.Expr) string {
	text := ir.ExprText(expr)
	_, isLiteral := expr.(*ir.Literal)
	if _, isName := expr.(*ir.Ident); isLiteral || isName {
		return text
	}
	if value, ok := computedBounds[text]; ok {
		return value
	}
	return enc.fail(fmt.Errorf("the format has no bound like %s", text))
}
