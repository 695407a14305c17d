package expressq

import (
	"slices"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

type algorithmDeclaration struct {
	Kind       string              `parser:"@('FUNCTION' | 'PROCEDURE' | 'RULE')"`
	Name       lexer.Token         `parser:"@Ident ( 'FOR' '(' Ident ( ',' Ident )* ')' )?"`
	Params     []*variables        `parser:"( '(' ( @@ ';'? )* ')' )?"`
	Result     *typeSpec           `parser:"( ':' @@ )? ';'"`
	Inner      []*innerDeclaration `parser:"@@*"`
	Constants  []*variables        `parser:"( 'CONSTANT' ( @@ ';' )* 'END_CONSTANT' ';' )?"`
	Locals     []*variables        `parser:"( 'LOCAL' ( @@ ';' )* 'END_LOCAL' ';' )?"`
	Statements []*statement        `parser:"@@*"`
	Rules      []*domainRule       `parser:"( 'WHERE' @@+ )?"`
	End        lexer.Token         `parser:"@('END_FUNCTION' | 'END_PROCEDURE' | 'END_RULE') ';'"`
}

// An innerDeclaration that is no algorithm is only marked off here, and parsed as one of the schema's is.
type innerDeclaration struct {
	Algorithm *algorithmDeclaration `parser:"  @@"`
	Start     lexer.Token           `parser:"| @('TYPE' | 'ENTITY' | 'SUBTYPE_CONSTRAINT') ( ~('END_TYPE' | 'END_ENTITY' | 'END_SUBTYPE_CONSTRAINT') )*"`
	End       lexer.Token           `parser:"  ('END_TYPE' | 'END_ENTITY' | 'END_SUBTYPE_CONSTRAINT') @';'"`
}

type variables struct {
	ByReference bool        `parser:"@'VAR'?"`
	Names       []*word     `parser:"@@ ( ',' @@ )* ':'"`
	Type        *typeSpec   `parser:"@@"`
	Value       *expression `parser:"( ':=' @@ )?"`
}

type constantDeclaration struct {
	Name  lexer.Token `parser:"@Ident ':'"`
	Type  *typeSpec   `parser:"@@ ':='"`
	Value *expression `parser:"@@ ';'"`
}

type statement struct {
	Pos    lexer.Position
	Target *operand         `parser:"( (?= Ident | 'SELF') @@"`
	Value  *expression      `parser:"  ( ':=' @@ )?"`
	If     *ifStatement     `parser:"| @@"`
	Return *returnStatement `parser:"| @@"`
	Repeat *repeatStatement `parser:"| @@"`
	Case   *caseStatement   `parser:"| @@"`
	Alias  *aliasStatement  `parser:"| @@"`
	Jump   string           `parser:"| @('ESCAPE' | 'SKIP')"`
	Block  []*statement     `parser:"| 'BEGIN' @@* 'END' )? ';'"`
}

type ifStatement struct {
	Test *expression  `parser:"'IF' @@ 'THEN'"`
	Then []*statement `parser:"@@*"`
	Else []*statement `parser:"( 'ELSE' @@* )? 'END_IF'"`
}

type returnStatement struct {
	Keyword string      `parser:"@'RETURN'"`
	Value   *expression `parser:"@@?"`
}

type repeatStatement struct {
	Variable lexer.Token  `parser:"'REPEAT' ( @Ident ':='"`
	From     *expression  `parser:"  @@ 'TO'"`
	To       *expression  `parser:"  @@"`
	By       *expression  `parser:"  ( 'BY' @@ )? )?"`
	While    *expression  `parser:"( 'WHILE' @@ )?"`
	Until    *expression  `parser:"( 'UNTIL' @@ )? ';'"`
	Body     []*statement `parser:"@@* 'END_REPEAT'"`
}

type caseStatement struct {
	Selector  *expression   `parser:"'CASE' @@ 'OF'"`
	Actions   []*caseAction `parser:"@@*"`
	Otherwise []*statement  `parser:"( 'OTHERWISE' ':' @@ )? 'END_CASE'"`
}

type caseAction struct {
	Labels []*expression `parser:"@@ ( ',' @@ )* ':'"`
	Body   []*statement  `parser:"@@"`
}

type aliasStatement struct {
	Name   lexer.Token  `parser:"'ALIAS' @Ident 'FOR'"`
	Target *expression  `parser:"@@ ';'"`
	Body   []*statement `parser:"@@* 'END_ALIAS'"`
}

var (
	algorithmProduction = newProduction[algorithmDeclaration]()
	constantProduction  = newProduction[constantDeclaration]()
)

// Algorithm implements schema.Parser.
func (r *reader) Algorithm(d *schema.Declaration) (*schema.AlgorithmBody, error) {
	return read(r, algorithmProduction, d.Span, (*builder).algorithm)
}

// Constant implements schema.Parser.
func (r *reader) Constant(d *schema.Declaration) (*schema.Variable, error) {
	return read(r, constantProduction, d.Span, func(b *builder, tree *constantDeclaration) *schema.Variable {
		return &schema.Variable{Name: b.name(tree.Name), Type: b.typ(tree.Type), Value: b.expression(tree.Value), Constant: true}
	})
}

func (b *builder) algorithm(tree *algorithmDeclaration) *schema.AlgorithmBody {
	body := &schema.AlgorithmBody{
		Name:       b.name(tree.Name),
		Params:     b.variables(tree.Params, false),
		Locals:     slices.Concat(b.variables(tree.Constants, true), b.variables(tree.Locals, false)),
		Statements: b.statements(tree.Statements),
		Rules:      b.domainRules(tree.Rules),
	}
	b.mendRepetitions(body, body.Statements)
	for _, inner := range tree.Inner {
		if inner.Algorithm != nil {
			body.Nested = append(body.Nested, b.algorithm(inner.Algorithm))
			continue
		}
		s := splitter{scanner: newScanner(b.span(inner.Start).To(b.span(inner.End)))}
		s.next()
		if body.Declarations = append(body.Declarations, s.declaration()); s.err != nil {
			b.fail(diag.From(s.err)[0])
		}
	}
	if tree.Result != nil {
		body.Result = b.typ(tree.Result)
	}
	switch {
	case tree.End.Value != "END_"+tree.Kind:
		b.fail(unexpected(b.source, tree.End, `"END_`+tree.Kind+`"`))
	case (tree.Kind == "FUNCTION") != (tree.Result != nil):
		b.fail(diag.Errorf(body.Name.Span, diag.Syntax, "a function has a result type, and a procedure or rule has none"))
	case (tree.Kind == "RULE") != (tree.Rules != nil):
		b.fail(diag.Errorf(body.Name.Span, diag.Syntax, "a rule has a WHERE clause, and a function or procedure has none"))
	}
	return body
}

func (b *builder) variables(groups []*variables, constant bool) []*schema.Variable {
	var all []*schema.Variable
	for _, group := range groups {
		for _, w := range group.Names {
			all = append(all, &schema.Variable{
				Name: b.name(w.Token), Type: b.typ(group.Type), Value: b.optional(group.Value),
				ByReference: group.ByReference, Constant: constant,
			})
		}
	}
	return all
}

func (b *builder) statements(statements []*statement) []ir.Stmt {
	var all []ir.Stmt
	for _, s := range statements {
		if converted := b.statement(s); converted != nil {
			all = append(all, converted)
		}
		all = append(all, b.statements(s.Block)...)
	}
	return all
}

// statement returns nil for a block and for the empty statement.
func (b *builder) statement(s *statement) ir.Stmt {
	first, _ := newScanner(b.source.Span(s.Pos.Offset, len(b.source.Text()))).scan()
	at := ir.At{Span: b.span(first)}
	switch {
	case s.Value != nil:
		target := b.term(s.Target, 0)
		return &ir.Assign{At: target.at(), Target: target.expr, Value: b.expression(s.Value)}
	case s.Target != nil:
		return b.invocation(b.term(s.Target, 0))
	case s.If != nil:
		return &ir.If{At: at, Test: b.expression(s.If.Test), Then: b.statements(s.If.Then), Else: b.statements(s.If.Else)}
	case s.Return != nil:
		return &ir.Return{At: at, Value: b.optional(s.Return.Value)}
	case s.Repeat != nil:
		r := s.Repeat
		return &ir.Repeat{
			At: at, Var: b.name(r.Variable), From: b.optional(r.From), To: b.optional(r.To), By: b.optional(r.By),
			While: b.optional(r.While), Until: b.optional(r.Until), Body: b.statements(r.Body),
		}
	case s.Case != nil:
		actions := each(s.Case.Actions, func(a *caseAction) ir.CaseAction {
			return ir.CaseAction{Labels: each(a.Labels, b.expression), Body: b.statements(a.Body)}
		})
		return &ir.Case{At: at, Selector: b.expression(s.Case.Selector), Actions: actions, Otherwise: b.statements(s.Case.Otherwise)}
	case s.Alias != nil:
		return &ir.Alias{At: at, Name: b.name(s.Alias.Name), Target: b.expression(s.Alias.Target), Body: b.statements(s.Alias.Body)}
	case s.Jump == "ESCAPE":
		return &ir.Escape{At: at}
	case s.Jump == "SKIP":
		return &ir.Skip{At: at}
	}
	return nil
}

func (b *builder) invocation(t term) ir.Stmt {
	switch e := t.expr.(type) { //nolint:gochecksumtype // Only these forms are special.
	case *ir.Apply:
		return &ir.Invoke{At: t.at(), Name: e.Name, Args: e.Args}
	case *ir.Ident:
		return &ir.Invoke{At: t.at(), Name: e.Name}
	}
	b.fail(diag.Errorf(t.span, diag.Syntax, "this is neither an assignment nor a call of a procedure"))
	return nil
}
