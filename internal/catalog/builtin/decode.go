package builtin

import (
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/lang/expressq"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A decoder reads entities and types from their facts, and leaves our own functions to the EXPRESS parser.
// All that it makes has the span of the declaration's name.
type decoder struct {
	schema.Parser
	dictionary *Dictionary
}

// Entity implements schema.Parser.
func (d decoder) Entity(declaration *schema.Declaration) (*schema.EntityBody, error) {
	body := &schema.EntityBody{}
	for _, text := range strings.Split(declaration.Span.Text(), "|")[1:] {
		a, err := d.attribute(declaration.Name, text)
		if err != nil {
			return nil, err
		}
		body.Attributes = append(body.Attributes, a)
	}
	return body, nil
}

func (d decoder) attribute(entity ir.Name, text string) (a *schema.Attribute, err error) {
	at := entity.Span
	marked, typ, _ := strings.Cut(text, " ")
	written := strings.TrimLeft(marked, "?=")
	mark := marked[:len(marked)-len(written)]
	written, inverts, isInverse := strings.Cut(written, "<")
	original, renamed, _ := strings.Cut(written, ">")

	name := attributeName(original, at)
	a = &schema.Attribute{Name: name.Name, Type: decodeType(typ, at), Optional: mark == "?"}
	if name.Entity.Text != "" {
		a.Redeclares = name
	}
	if renamed != "" {
		a.Name.Text = renamed
	}
	switch {
	case isInverse:
		a.Kind, a.Inverts = schema.Inverse, attributeName(inverts, at)
	case mark == "==":
		a.Kind = schema.Derived
		a.Formula, err = formula(d.dictionary.sideValue(written), at)
	case mark == "=":
		a.Kind = schema.Derived
		a.Formula, err = formula(formulas[entity.Text+" "+written], at)
	}
	return a, err
}

func attributeName(text string, at diag.Span) schema.AttributeName {
	if entity, name, isQualified := strings.Cut(text, "."); isQualified {
		return schema.AttributeName{Entity: ir.Name{Text: entity, Span: at}, Name: ir.Name{Text: name, Span: at}}
	}
	return schema.AttributeName{Name: ir.Name{Text: text, Span: at}}
}

// formula gives ? for no text, which in a partial schema means that the formula is not known.
func formula(text string, at diag.Span) (ir.Expr, error) {
	if text == "" {
		return unset(at), nil
	}
	expr, faults := expressq.ParseExpression(diag.NewSource(at.Source.Name(), text).Span(0, len(text)))
	return expr, faults.Err()
}

func unset(at diag.Span) ir.Expr {
	return &ir.Literal{At: ir.At{Span: at}, Kind: ir.UnsetLiteral, Text: "?"}
}

// Type implements schema.Parser.
func (decoder) Type(declaration *schema.Declaration) (*schema.Type, error) {
	f, at := readFact(declaration.Span.Text(), declaration.Span.Start), declaration.Name.Span
	switch f.kind {
	case enumerationFact:
		return &schema.Type{Kind: schema.Enumeration, Items: strings.Split(f.rest, ",")}, nil
	case selectFact:
		t := &schema.Type{Kind: schema.Select}
		for _, name := range nameList(f.rest, at) {
			t.Choices = append(t.Choices, &schema.Type{Kind: schema.Named, Name: name})
		}
		return t, nil
	}
	return decodeType(f.rest, at), nil
}

func decodeType(text string, at diag.Span) *schema.Type {
	text, element, isAggregate := strings.Cut(text, "/")
	text, isOptional := strings.CutPrefix(text, "?")
	text, isStrict := strings.CutPrefix(text, "!")
	word, bounds, _ := strings.Cut(text, "(")
	switch kind := schema.Kind(word); {
	case isAggregate:
		low, high, _ := strings.Cut(bounds, ",")
		return &schema.Type{
			Kind: kind, Element: decodeType(element, at), Low: bound(low, at), High: bound(high, at), Optional: isOptional, Unique: isStrict,
		}
	case kind.IsNumeric(), kind == schema.String, kind == schema.Binary, kind == schema.Boolean, kind == schema.Logical:
		return &schema.Type{Kind: kind, Width: bound(bounds, at), Fixed: isStrict}
	}
	return &schema.Type{Kind: schema.Named, Name: ir.Name{Text: word, Span: at}}
}

// bound reads nothing, ?, a number, or the name of an attribute.
func bound(text string, at diag.Span) ir.Expr {
	switch {
	case text == "":
		return nil
	case text == "?":
		return unset(at)
	case text[0] <= '9':
		return &ir.Literal{At: ir.At{Span: at}, Kind: ir.IntegerLiteral, Text: text}
	}
	return &ir.Ident{At: ir.At{Span: at}, Name: ir.Name{Text: text, Span: at}}
}
