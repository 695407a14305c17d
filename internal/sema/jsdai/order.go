package jsdai

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/internal/types/literal"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// JSDAI has no comparison of order, but a pattern can tell it from the digits: any text that reads back as
// a real lies nearer to that than to any other. A comment in the pattern says what it stands for.

var orderSigns = map[ir.CompareOp]string{ir.Lt: "<", ir.Le: "<=", ir.Gt: ">", ir.Ge: ">="}

// numberPattern matches the texts of the numbers that pass a comparison. It fails for a limit that has several texts, or a very long one.
func numberPattern(op ir.CompareOp, limit string) (string, bool) {
	number := literal.Number(strings.TrimSpace(limit))
	x, size := number.Float(), math.Abs(number.Float())
	if !number.IsNumber() || orderSigns[op] == "" || size >= 1<<53 || size != 0 && size < 1e-30 || len(doubleTexts(x)) > 1 {
		return "", false
	}
	// All four are a test of being above a limit that is not negative, or else its opposite.
	orEqual, isOpposite, sign := op == ir.Ge || op == ir.Lt, op == ir.Lt || op == ir.Le, ""
	if x < 0 || x == 0 && orEqual {
		orEqual, isOpposite, sign = !orEqual, !isOpposite, "-"
	}
	test := sign + sizesAbove(size, orEqual) + `\z`
	if isOpposite {
		test = "(?!" + test + ")"
	}
	return fmt.Sprintf(`(?x)\A%s # %s %s`, test, orderSigns[op], model.FormatReal(x+0)), true
}

// isNumberPattern reports whether numberPattern made a text.
func isNumberPattern(text string) bool {
	_, comment, _ := strings.Cut(text, " # ")
	sign, limit, _ := strings.Cut(comment, " ")
	for op, known := range orderSigns {
		if made, ok := numberPattern(op, limit); known == sign && ok {
			return made == text
		}
	}
	return false
}

// sizesAbove matches a number with no sign, in plain or in scientific notation.
func sizesAbove(size float64, orEqual bool) string {
	plain := decimalsAbove(strconv.FormatFloat(size, 'f', -1, 64), orEqual)
	if size == 0 {
		return anyPattern(plain, `\d\.\d+E-?\d+`)
	}
	mantissa, power, _ := strings.Cut(strconv.FormatFloat(size, 'e', -1, 64), "e")
	exponent, _ := strconv.Atoi(power)
	higher := []string{`\d+`}
	if exponent >= 0 {
		higher = digitsAbove(strconv.Itoa(exponent), true)
	}
	for e := exponent + 1; e < 0; e++ {
		higher = append(higher, strconv.Itoa(e))
	}
	return anyPattern(plain, `\d\.\d+E`+anyPattern(higher...), decimalsAbove(mantissa, orEqual)+"E"+strconv.Itoa(exponent))
}

func decimalsAbove(limit string, orEqual bool) string {
	whole, fraction, _ := strings.Cut(limit, ".")
	fractions := append(digitsAbove(fraction, false), fraction+`0*[1-9]\d*`)
	ways := []string{anyPattern(digitsAbove(whole, true)...) + `(?:\.\d+)?`, whole + `\.` + anyPattern(fractions...)}
	if orEqual && fraction == "" {
		ways = append(ways, whole+`(?:\.0)?`)
	} else if orEqual {
		ways = append(ways, whole+`\.`+fraction)
	}
	return anyPattern(ways...)
}

// digitsAbove gives a pattern for each place at which some digits can first be greater. A whole number can also be longer.
func digitsAbove(digits string, isWhole bool) (ways []string) {
	for i, digit := range digits {
		rest := `\d*`
		if isWhole {
			rest = strings.Repeat(`\d`, len(digits)-i-1)
		}
		if digit < '9' {
			ways = append(ways, fmt.Sprintf("%s[%c-9]%s", digits[:i], digit+1, rest))
		}
	}
	if isWhole {
		ways = append(ways, fmt.Sprintf(`\d{%d,}`, len(digits)+1))
	}
	return ways
}

func anyPattern(ways ...string) string {
	if len(ways) == 1 {
		return ways[0]
	}
	return "(?:" + strings.Join(ways, "|") + ")"
}

// stringPattern matches the strings that pass a comparison, by their characters' numbers.
func stringPattern(op ir.CompareOp, limit string) string {
	var ways []string
	start := ""
	for _, r := range limit {
		ways = append(ways, fmt.Sprintf(`%s[^\x00-\x{%X}]`, start, r))
		start += quoted(r)
	}
	if op == ir.Gt || op == ir.Le {
		start += "."
	}
	above := anyPattern(append(ways, start)...)
	if op == ir.Lt || op == ir.Le {
		above = "(?!" + above + ")"
	}
	return `(?s)\A` + above
}
