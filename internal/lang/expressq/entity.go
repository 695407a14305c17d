package expressq

import (
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/qtrans/qtrans/schema"
)

type entityDeclaration struct {
	entityHead
	End string `parser:"( @'END_ENTITY' ';' )?"`
}

// An entityHead is all that comes before the WHERE clause.
type entityHead struct {
	Abstract bool                 `parser:"'ENTITY' Ident @'ABSTRACT'?"`
	Subtypes *subtypeExpression   `parser:"( 'SUPERTYPE' ( 'OF' '(' @@ ')' )? )? ( 'SUBTYPE' 'OF' '(' Ident ( ',' Ident )* ')' )? ';'"`
	Explicit []*explicitAttribute `parser:"@@*"`
	Derived  []*derivedAttribute  `parser:"( 'DERIVE' @@* )?"`
	Inverse  []*inverseAttribute  `parser:"( 'INVERSE' @@* )?"`
	Unique   []*uniqueRule        `parser:"( 'UNIQUE' @@* )?"`
}

type attributeName struct {
	Entity  lexer.Token `parser:"( 'SELF' '\\\\' @Ident '.' )?"`
	Name    lexer.Token `parser:"@Ident"`
	Renamed lexer.Token `parser:"( 'RENAMED' @Ident )?"`
}

type explicitAttribute struct {
	Names    []*attributeName `parser:"@@ ( ',' @@ )* ':'"`
	Optional bool             `parser:"@'OPTIONAL'?"`
	Type     *typeSpec        `parser:"@@ ';'"`
}

type derivedAttribute struct {
	Name    *attributeName `parser:"@@ ':'"`
	Type    *typeSpec      `parser:"@@ ':='"`
	Formula *embedded      `parser:"@@ ';'"`
}

type inverseAttribute struct {
	Name      *attributeName `parser:"@@ ':'"`
	Type      *typeSpec      `parser:"@@ 'FOR'"`
	Entity    lexer.Token    `parser:"( (?= Ident '.') @Ident '.' )?"`
	Attribute lexer.Token    `parser:"@Ident ';'"`
}

type uniqueRule struct {
	Label      string           `parser:"( (?= Ident ':') @Ident ':' )?"`
	Attributes []*attributeName `parser:"@@ ( ',' @@ )* ';'"`
}

type subtypeExpression struct {
	Factors []*subtypeFactor `parser:"@@ ( 'ANDOR' @@ )*"`
}

type subtypeFactor struct {
	Terms []*subtypeTerm `parser:"@@ ( 'AND' @@ )*"`
}

type subtypeTerm struct {
	Name  lexer.Token          `parser:"  @Ident"`
	OneOf []*subtypeExpression `parser:"| 'ONEOF' '(' @@ ( ',' @@ )* ')'"`
	Inner *subtypeExpression   `parser:"| '(' @@ ')'"`
}

type constraintDeclaration struct {
	Abstract  bool               `parser:"'SUBTYPE_CONSTRAINT' Ident 'FOR' Ident ';' ( @'ABSTRACT' 'SUPERTYPE' ';' )?"`
	TotalOver []*word            `parser:"( 'TOTAL_OVER' '(' @@ ( ',' @@ )* ')' ';' )?"`
	Subtypes  *subtypeExpression `parser:"( @@ ';' )? 'END_SUBTYPE_CONSTRAINT' ';'"`
}

var (
	entityProduction     = newProduction[entityDeclaration]()
	constraintProduction = newProduction[constraintDeclaration]()
)

// Entity implements schema.Parser.
func (r *reader) Entity(d *schema.Declaration) (*schema.EntityBody, error) {
	return read(r, entityProduction, beforeRules(d), (*builder).entity)
}

func (b *builder) entity(tree *entityDeclaration) *schema.EntityBody {
	body := &schema.EntityBody{Subtyping: schema.Subtyping{Abstract: tree.Abstract, Of: b.subtypes(tree.Subtypes)}}
	add := func(kind schema.AttributeKind, name *attributeName, spec *typeSpec) *schema.Attribute {
		a := &schema.Attribute{Kind: kind, Name: b.name(name.Name), Type: b.typ(spec)}
		if name.Entity.Value != "" {
			a.Redeclares = b.attributeName(name)
		}
		if name.Renamed.Value != "" {
			a.Name = b.name(name.Renamed)
		}
		body.Attributes = append(body.Attributes, a)
		return a
	}
	for _, explicit := range tree.Explicit {
		for _, name := range explicit.Names {
			add(schema.Explicit, name, explicit.Type).Optional = explicit.Optional
		}
	}
	for _, derived := range tree.Derived {
		add(schema.Derived, derived.Name, derived.Type).Formula = b.expression(derived.Formula.tree)
	}
	for _, inverse := range tree.Inverse {
		add(schema.Inverse, inverse.Name, inverse.Type).Inverts = schema.AttributeName{
			Entity: b.name(inverse.Entity), Name: b.name(inverse.Attribute),
		}
	}
	for i, rule := range tree.Unique {
		body.Unique = append(body.Unique, schema.UniqueRule{Label: labelOr(rule.Label, i), Attributes: each(rule.Attributes, b.attributeName)})
	}
	return body
}

func (b *builder) attributeName(name *attributeName) schema.AttributeName {
	return schema.AttributeName{Entity: b.name(name.Entity), Name: b.name(name.Name)}
}

// Constraint implements schema.Parser.
func (r *reader) Constraint(d *schema.Declaration) (*schema.Subtyping, error) {
	return read(r, constraintProduction, d.Span, func(b *builder, tree *constraintDeclaration) *schema.Subtyping {
		return &schema.Subtyping{
			Abstract:  tree.Abstract,
			Of:        b.subtypes(tree.Subtypes),
			TotalOver: each(tree.TotalOver, func(w *word) *schema.SubtypeExpr { return &schema.SubtypeExpr{Name: b.name(w.Token)} }),
		}
	})
}

func (b *builder) subtypes(e *subtypeExpression) *schema.SubtypeExpr {
	if e == nil {
		return nil
	}
	return operatorOver("ANDOR", each(e.Factors, func(factor *subtypeFactor) *schema.SubtypeExpr {
		return operatorOver("AND", each(factor.Terms, b.subtypeTerm))
	}))
}

func (b *builder) subtypeTerm(t *subtypeTerm) *schema.SubtypeExpr {
	switch {
	case t.Inner != nil:
		return b.subtypes(t.Inner)
	case t.OneOf != nil:
		return operatorOver("ONEOF", each(t.OneOf, b.subtypes))
	}
	return &schema.SubtypeExpr{Name: b.name(t.Name)}
}

func operatorOver(op string, terms []*schema.SubtypeExpr) *schema.SubtypeExpr {
	if len(terms) == 1 {
		return terms[0]
	}
	return &schema.SubtypeExpr{Op: op, Terms: terms}
}
