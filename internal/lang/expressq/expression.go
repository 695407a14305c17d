package expressq

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
)

// An expression is parsed flat, and precedence.go gives it its shape. A rule
// for each level would cost Participle a struct a level for every operand.
type expression struct {
	First *operand    `parser:"@@"`
	Rest  []*operated `parser:"@@*"`
}

type operated struct {
	Op      lexer.Token `parser:"@('=' | 'AND' | 'IN' | '+' | '*' | 'OR' | '<>' | '-' | '<' | '<=' | '>' | '>=' | ':=:' | ':<>:' | '/' | '||' | '**' | 'XOR' | 'DIV' | 'MOD' | 'LIKE')"`
	Operand *operand    `parser:"@@"`
}

type operand struct {
	Signs      []*sign      `parser:"@@*"`
	Primary    *primary     `parser:"@@"`
	Qualifiers []*qualifier `parser:"@@*"`
}

type sign struct {
	Token lexer.Token `parser:"@('NOT' | '-' | '+')"`
}

type primary struct {
	Pos       lexer.Position
	Name      lexer.Token `parser:"( @(Ident | 'SELF' | 'ENTITY')"`
	Arguments *arguments  `parser:"  @@?"`
	Literal   lexer.Token `parser:"| @(String | Integer | Real | Encoded | Binary | Instance | '?' | 'TRUE' | 'FALSE' | 'UNKNOWN')"`
	Inner     *inner      `parser:"| @@"`
	Query     *query      `parser:"| @@"`
	Aggregate *aggregate  `parser:"| @@"`
	Interval  *interval   `parser:"| @@ )"`
}

type inner struct {
	Value *expression `parser:"'(' @@"`
	Close lexer.Token `parser:"@')'"`
}

type interval struct {
	Value *expression `parser:"'{' @@"`
	Close lexer.Token `parser:"@'}'"`
}

type arguments struct {
	Values []*expression `parser:"'(' ( @@ ( ',' @@ )* )?"`
	Close  lexer.Token   `parser:"@')'"`
}

type query struct {
	Variable lexer.Token `parser:"'QUERY' '(' @Ident '<*'"`
	Source   *expression `parser:"@@ '|'"`
	Test     *expression `parser:"@@"`
	Close    lexer.Token `parser:"@')'"`
}

type aggregate struct {
	Elements []*element  `parser:"'[' ( @@ ( ',' @@ )* )?"`
	Close    lexer.Token `parser:"@']'"`
}

type element struct {
	Value *expression `parser:"@@"`
	Count *expression `parser:"( ':' @@ )?"`
}

type qualifier struct {
	Attribute lexer.Token `parser:"  '.' @(Ident | Keyword)"`
	Arguments *arguments  `parser:"  @@?"`
	Group     lexer.Token `parser:"| '\\\\' @Ident"`
	Index     *element    `parser:"| '[' @@"`
	Close     lexer.Token `parser:"  @']'"`
}

func (b *builder) optional(e *expression) ir.Expr {
	if e == nil {
		return nil
	}
	return b.expression(e)
}

// term converts an operand, without its first skipSigns signs.
func (b *builder) term(o *operand, skipSigns int) term {
	t := b.primary(o.Primary)
	for _, q := range o.Qualifiers {
		switch {
		case q.Index != nil:
			t.span = t.span.To(b.span(q.Close))
			t.expr = &ir.Index{At: t.at(), Of: t.expr, From: b.expression(q.Index.Value), To: b.optional(q.Index.Count)}
		case q.Group.Value != "":
			t.span = t.span.To(b.span(q.Group))
			t.expr = &ir.Group{At: t.at(), Of: t.expr, Entity: b.name(q.Group)}
		case q.Arguments != nil:
			t.span = t.span.To(b.span(q.Arguments.Close))
			t.expr = &ir.Mapped{At: t.at(), Of: t.expr, Name: b.name(q.Attribute), Args: b.strings(q.Arguments)}
		default:
			t.span = t.span.To(b.span(q.Attribute))
			t.expr = &ir.Dot{At: t.at(), Of: t.expr, Name: b.name(q.Attribute)}
		}
	}
	for _, s := range slices.Backward(o.Signs[skipSigns:]) {
		t = b.signed(s, t)
	}
	return t
}

// strings reads the arguments of a view's attribute, which must be known before the query runs.
func (b *builder) strings(written *arguments) (args []ir.Argument) {
	if len(written.Values) == 0 {
		b.fail(diag.Errorf(b.span(written.Close), diag.Syntax, "an attribute with no arguments takes no parentheses"))
	}
	for _, expr := range each(written.Values, b.expression) {
		text, isConstant := typeinfo.ConstantString(expr)
		if !isConstant {
			b.fail(diag.Errorf(expr.Pos(), diag.Syntax, "an attribute's argument must be a string in apostrophes"))
		}
		args = append(args, ir.Argument{Name: ir.Name{Text: text, Span: expr.Pos()}})
	}
	return args
}

func (b *builder) signed(s *sign, t term) term {
	t.span = b.span(s.Token).To(t.span)
	t.expr = &ir.Unary{At: t.at(), Op: ir.Operator(s.Token.Value), Operand: t.expr}
	return t
}

func (b *builder) primary(p *primary) term {
	t := term{span: b.source.Span(p.Pos.Offset, p.Pos.Offset+1)}
	switch {
	case p.Arguments != nil:
		t.span = t.span.To(b.span(p.Arguments.Close))
		t.expr = &ir.Apply{At: t.at(), Name: b.name(p.Name), Args: each(p.Arguments.Values, b.expression)}
	case p.Name.Value != "":
		t.span = b.span(p.Name)
		t.expr = &ir.Ident{At: t.at(), Name: b.name(p.Name)}
	case p.Literal.Value != "":
		t.span = b.span(p.Literal)
		t.expr = b.literal(p.Literal)
	case p.Aggregate != nil:
		t.span = t.span.To(b.span(p.Aggregate.Close))
		t.expr = &ir.Aggregate{At: t.at(), Elements: each(p.Aggregate.Elements, func(e *element) ir.Element {
			return ir.Element{Value: b.expression(e.Value), Count: b.optional(e.Count)}
		})}
	case p.Query != nil:
		t.span = t.span.To(b.span(p.Query.Close))
		t.expr = &ir.Select{At: t.at(), Var: b.name(p.Query.Variable), Source: b.expression(p.Query.Source), Test: b.expression(p.Query.Test)}
	case p.Interval != nil:
		t.span = t.span.To(b.span(p.Interval.Close))
		t.expr = b.interval(p.Interval.Value, t.at())
	default:
		t.span = t.span.To(b.span(p.Inner.Close))
		t.expr = b.expression(p.Inner.Value)
	}
	return t
}

func (b *builder) literal(token lexer.Token) ir.Expr {
	l := &ir.Literal{At: ir.At{Span: b.span(token)}, Text: token.Value}
	var err error
	switch token.Type {
	case stringToken:
		l.Kind, l.Text = ir.StringLiteral, strings.ReplaceAll(token.Value[1:len(token.Value)-1], "''", "'")
	case encodedToken:
		l.Kind, l.Text = ir.StringLiteral, b.decoded(token)
	case integerToken:
		l.Kind = ir.IntegerLiteral
		_, err = strconv.ParseInt(l.Text, 10, 64)
	case realToken:
		l.Kind = ir.RealLiteral
		_, err = strconv.ParseFloat(l.Text, 64)
	case binaryToken:
		l.Kind, l.Text = ir.BinaryLiteral, token.Value[1:]
		if l.Text == "" || strings.Trim(l.Text, "01") != "" {
			b.fail(diag.Errorf(l.Span, diag.Syntax, "a binary literal is %% and then the digits 0 and 1"))
		}
	case instanceToken:
		var number uint64
		number, err = strconv.ParseUint(l.Text[1:], 10, 64)
		l.Kind, l.Text = ir.InstanceLiteral, "#"+strconv.FormatUint(number, 10)
	case keywordToken:
		l.Kind = ir.LogicalLiteral
	}
	if err != nil {
		b.fail(diag.Errorf(l.Span, diag.Limit, "the number does not fit in 64 bits"))
	}
	return l
}

// decoded reads "0000004100000042": eight hexadecimal digits a character.
func (b *builder) decoded(token lexer.Token) string {
	var text strings.Builder
	for digits := token.Value[1 : len(token.Value)-1]; digits != ""; digits = digits[8:] {
		code, err := strconv.ParseUint(digits[:min(8, len(digits))], 16, 31)
		if err != nil || len(digits) < 8 || !utf8.ValidRune(rune(code)) {
			b.fail(diag.Errorf(b.span(token), diag.Syntax, "double quotes hold eight hexadecimal digits a character").
				WithHint("plain strings take apostrophes: 'text'"))
			break
		}
		text.WriteRune(rune(code))
	}
	return text.String()
}
