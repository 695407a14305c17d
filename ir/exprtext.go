package ir

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// ExprText returns an expression as EXPRESS on one line, with the schema's
// names in lower case and only the parentheses that it needs.
func ExprText(expr Expr) string {
	switch e := expr.(type) {
	case *Literal:
		return literalText(e)
	case *Ident:
		return nameText(e.Name)
	case *Unary:
		return string(e.Op) + when(e.Op == "NOT", " ") + operandText(e.Operand, primaryLevel)
	case *Binary:
		level := e.Op.Precedence()
		leftLevel := level
		if level == comparisonLevel || level == powerLevel {
			leftLevel++
		}
		if e.Op.Compares() {
			return comparedText(e.Left) + " " + string(e.Op) + " " + comparedText(e.Right)
		}
		return operandText(e.Left, leftLevel) + " " + string(e.Op) + " " + operandText(e.Right, level+1)
	case *Interval:
		return fmt.Sprintf("{%s %s %s %s %s}", comparedText(e.Low), e.LowOp, comparedText(e.Item), e.HighOp, comparedText(e.High))
	case *Apply:
		return nameText(e.Name) + "(" + joined(e.Args, ", ", ExprText) + ")"
	case *Dot:
		return qualifiedText(e.Of) + "." + e.Name.Key()
	case *Group:
		return qualifiedText(e.Of) + `\` + e.Entity.Key()
	case *Mapped:
		return mappedText(e)
	case *Index:
		return qualifiedText(e.Of) + "[" + joined(present(e.From, e.To), " : ", ExprText) + "]"
	case *Aggregate:
		return "[" + joined(e.Elements, ", ", func(element Element) string {
			return joined(present(element.Value, element.Count), " : ", ExprText)
		}) + "]"
	case *Select:
		return fmt.Sprintf("QUERY(%s <* %s | %s)", e.Var.Key(), ExprText(e.Source), ExprText(e.Test))
	}
	panic(fmt.Sprintf("ir: no text for %T", expr))
}

// mappedText keeps capitals, which tell a view from an entity of the schema, and one property from another.
func mappedText(e *Mapped) string {
	if e.Of == nil {
		return e.Entity.Text
	}
	of, isName := e.Of.(*Ident)
	qualified := e.Entity.Text != "" && (!e.Implied || isName && of.Name.Key() == Self)
	return qualifiedText(e.Of) + when(qualified, `\`+e.Entity.Text) + when(e.Name.Text != "", "."+e.Name.Text) + argumentsText(e.Args)
}

func argumentsText(args []Argument) string {
	return when(len(args) > 0, "("+joined(args, ", ", func(arg Argument) string {
		if arg.Param {
			return "$" + arg.Text
		}
		return literalText(&Literal{Kind: StringLiteral, Text: arg.Text})
	})+")")
}

var reservedNames = strings.Fields(`abs acos asin atan blength const_e cos exists exp format hibound hiindex
	lobound instance_id instance_type log log10 log2 model_name model_path
	loindex nvl odd pi rolesof self si sin sizeof sqrt tan typeof usedin userof value_in value_unique`)

// IsReserved reports whether a key is that of a built-in function or constant, and of no likely attribute.
func IsReserved(key string) bool { return slices.Contains(reservedNames, key) }

func nameText(name Name) string {
	if IsReserved(name.Key()) {
		return strings.ToUpper(name.Text)
	}
	return name.Key()
}

func operandText(expr Expr, level int) string {
	own := primaryLevel
	switch e := expr.(type) { //nolint:gochecksumtype // Only these forms are special.
	case *Unary:
		own = unaryLevel
	case *Binary:
		own = e.Op.Precedence()
	}
	if own < level {
		return "(" + ExprText(expr) + ")"
	}
	return ExprText(expr)
}

// comparedText also brackets logic, since few readers expect AND and NOT to
// bind more tightly than "=".
func comparedText(expr Expr) string {
	if IsLogic(expr) {
		return "(" + ExprText(expr) + ")"
	}
	return operandText(expr, additionLevel)
}

// IsLogic reports whether the expression's top operator is NOT, AND, OR or XOR.
func IsLogic(expr Expr) bool {
	switch e := expr.(type) { //nolint:gochecksumtype // Only these forms are special.
	case *Unary:
		return e.Op == "NOT"
	case *Binary:
		return e.Op == "AND" || e.Op == "OR" || e.Op == "XOR"
	}
	return false
}

// qualifiedText brackets a literal, so that its qualifier is not read as a
// decimal point.
func qualifiedText(expr Expr) string {
	if _, ok := expr.(*Literal); ok {
		return "(" + ExprText(expr) + ")"
	}
	return operandText(expr, primaryLevel)
}

func literalText(l *Literal) string {
	switch l.Kind {
	case UnsetLiteral:
		return "?"
	case BinaryLiteral:
		return "%" + l.Text
	case StringLiteral:
		if !strings.ContainsFunc(l.Text, func(r rune) bool { return !unicode.IsPrint(r) }) {
			return "'" + strings.ReplaceAll(l.Text, "'", "''") + "'"
		}
		return `"` + joined([]rune(l.Text), "", func(r rune) string { return fmt.Sprintf("%08X", r) }) + `"`
	}
	return l.Text
}
