package expressq

import (
	"strconv"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/schema"
)

type typeDeclaration struct {
	typeHead
	End string `parser:"( @'END_TYPE' ';' )?"`
}

// A typeHead is all that comes before the WHERE clause.
type typeHead struct {
	Name        lexer.Token  `parser:"'TYPE' @Ident '='"`
	Constructed *constructed `parser:"( (?= 'EXTENSIBLE'? 'GENERIC_ENTITY'? ('SELECT' | 'ENUMERATION')) @@"`
	Underlying  *typeSpec    `parser:"| @@ ) ';'"`
}

type constructed struct {
	Kind  string   `parser:"'EXTENSIBLE'? 'GENERIC_ENTITY'? @('SELECT' | 'ENUMERATION') ( 'BASED_ON' Ident )?"`
	Items []string `parser:"( ('OF' | 'WITH')? '(' @Ident ( ',' @Ident )* ')' )?"`
	// Tokens gives the items' positions at less cost than a struct for each.
	Tokens []lexer.Token
}

// A typeSpec is flat, like an expression: LIST OF SET OF x is two layers and x.
type typeSpec struct {
	Layers  []*layer    `parser:"@@*"`
	Generic string      `parser:"( @('GENERIC' | 'GENERIC_ENTITY') ( ':' Ident )?"`
	Name    lexer.Token `parser:"| @Ident"`
	Simple  lexer.Token `parser:"| @('STRING' | 'REAL' | 'INTEGER' | 'BOOLEAN' | 'LOGICAL' | 'NUMBER' | 'BINARY')"`
	Width   *embedded   `parser:"  ( '(' @@ ')' )?"`
	Fixed   bool        `parser:"  @'FIXED'? )"`
}

type layer struct {
	Kind     lexer.Token `parser:"@('SET' | 'LIST' | 'BAG' | 'ARRAY' | 'AGGREGATE') ( ':' Ident )?"`
	Low      *embedded   `parser:"( '[' @@ ':'"`
	High     *embedded   `parser:"  @@ ']' )? 'OF'"`
	Optional bool        `parser:"@'OPTIONAL'?"`
	Unique   bool        `parser:"@'UNIQUE'?"`
}

type whereClause struct {
	Rules []*domainRule `parser:"'WHERE' @@+ ('END_ENTITY' | 'END_TYPE') ';'"`
}

type domainRule struct {
	Label string      `parser:"( (?= Ident ':') @Ident ':' )?"`
	Test  *expression `parser:"@@ ';'"`
}

var (
	typeProduction  = newProduction[typeDeclaration]()
	whereProduction = newProduction[whereClause]()
)

// beforeRules leaves out the WHERE clause, which most uses never need.
func beforeRules(d *schema.Declaration) diag.Span {
	span := d.Span
	if d.RulesAt > 0 {
		span.End = d.RulesAt
	}
	return span
}

// Type implements schema.Parser.
func (r *reader) Type(d *schema.Declaration) (*schema.Type, error) {
	return read(r, typeProduction, beforeRules(d), func(b *builder, tree *typeDeclaration) *schema.Type {
		if tree.Constructed == nil {
			return b.typ(tree.Underlying)
		}
		t := &schema.Type{Kind: schema.Kind(tree.Constructed.Kind)}
		tokens := tree.Constructed.Tokens
		for i := range tree.Constructed.Items {
			// The tokens end with each item and the comma or bracket after it.
			item := tokens[len(tokens)-2*(len(tree.Constructed.Items)-i)]
			if t.Kind == schema.Enumeration {
				t.Items = append(t.Items, strings.ToLower(item.Value))
			} else {
				t.Choices = append(t.Choices, &schema.Type{Kind: schema.Named, Name: b.name(item)})
			}
		}
		return t
	})
}

// Rules implements schema.Parser.
func (r *reader) Rules(d *schema.Declaration) ([]schema.DomainRule, error) {
	return read(r, whereProduction, r.source.Span(d.RulesAt, d.Span.End), func(b *builder, tree *whereClause) []schema.DomainRule {
		return b.domainRules(tree.Rules)
	})
}

func (b *builder) domainRules(rules []*domainRule) []schema.DomainRule {
	all := make([]schema.DomainRule, len(rules))
	for i, rule := range rules {
		all[i] = schema.DomainRule{Label: labelOr(rule.Label, i), Test: b.expression(rule.Test)}
	}
	return all
}

func labelOr(label string, index int) string {
	if label == "" {
		return strconv.Itoa(index + 1)
	}
	return label
}

func (b *builder) typ(spec *typeSpec) *schema.Type {
	t := &schema.Type{Kind: schema.Kind(spec.Simple.Value), Width: b.optional(spec.Width.optional()), Fixed: spec.Fixed}
	switch {
	case spec.Generic != "":
		t.Kind = schema.Kind(strings.ToUpper(spec.Generic))
	case spec.Name.Value != "":
		t.Kind, t.Name = schema.Named, b.name(spec.Name)
	case t.Width != nil && t.Kind != schema.String && t.Kind != schema.Binary && t.Kind != schema.Real:
		b.warn(diag.Warningf(t.Width.Pos(), diag.Nonstandard, "%s takes no width in EXPRESS, so this one is ignored", t.Kind))
		t.Width = nil
	}
	if len(spec.Layers) > maxNesting {
		b.fail(diag.Errorf(b.span(spec.Layers[maxNesting].Kind), diag.Limit, "nested more than %d deep", maxNesting))
		return t
	}
	for i := len(spec.Layers) - 1; i >= 0; i-- {
		l := spec.Layers[i]
		t = &schema.Type{
			Kind: schema.Kind(l.Kind.Value), Element: t,
			Low: b.optional(l.Low.optional()), High: b.optional(l.High.optional()), Optional: l.Optional, Unique: l.Unique,
		}
	}
	return t
}
