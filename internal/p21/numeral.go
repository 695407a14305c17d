package p21

import (
	"errors"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

func (d *decoder) numeral(base *schema.Type) (model.Value, error) {
	isReal := base != nil && base.Kind == schema.Real
	if v, length := exactNumber(d.text[d.at:], isReal); length > 0 {
		d.at += length
		return v, nil
	}
	start := d.at
	digits := d.run(numberClass)
	var v model.Value
	var err error
	if isReal || strings.ContainsAny(digits, ".Ee") {
		var x float64
		x, err = strconv.ParseFloat(digits, 64)
		v = model.RealValue(x)
	} else {
		var n int64
		n, err = strconv.ParseInt(digits, 10, 64)
		v = model.IntegerValue(n)
	}
	switch {
	case errors.Is(err, strconv.ErrRange):
		return v, diag.Errorf(d.source.Span(start, d.at), diag.Limit, "the number does not fit in 64 bits")
	case err != nil:
		return v, diag.Errorf(d.source.Span(start, d.at), diag.Syntax, "%.40q is not a number", digits)
	}
	return v, nil
}

var exactPowers = [...]float64{
	1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
}

// exactNumber reads, in one pass, a number that a comma or a bracket follows. It takes only those whose digits and power of ten are both
// exact as floats, so that one operation rounds them correctly. That is nearly all, and for any other the length is 0.
func exactNumber(text string, isReal bool) (_ model.Value, length int) {
	const mostDigits, mostExponentDigits = 15, 3
	at, isNegative := signAt(text, 0)
	whole, at, digits := digitsAt(text, at, 0)
	power := 0
	if digits > 0 && at < len(text) && text[at] == '.' {
		whole, at, power = digitsAt(text, at+1, whole)
		digits, power, isReal = digits+power, -power, true
	}
	if at < len(text) && text[at]|0x20 == 'e' {
		from, isSmall := signAt(text, at+1)
		exponent, end, count := digitsAt(text, from, 0)
		if count == 0 || count > mostExponentDigits {
			return model.Value{}, 0
		} else if isSmall {
			exponent = -exponent
		}
		at, power, isReal = end, power+int(exponent), true
	}
	if digits == 0 || digits > mostDigits || max(power, -power) >= len(exactPowers) || at == len(text) || text[at] != ',' && text[at] != ')' {
		return model.Value{}, 0
	}
	x := float64(whole)
	if isNegative {
		whole, x = -whole, -x
	}
	switch {
	case !isReal:
		return model.IntegerValue(whole), at
	case power < 0:
		return model.RealValue(x / exactPowers[-power]), at
	}
	return model.RealValue(x * exactPowers[power]), at
}

func signAt(text string, at int) (end int, isNegative bool) {
	if at < len(text) && (text[at] == '-' || text[at] == '+') {
		return at + 1, text[at] == '-'
	}
	return at, false
}

// digitsAt appends digits to a number, which overflows if there are many.
func digitsAt(text string, at int, number int64) (_ int64, end, count int) {
	for end = at; uint(end) < uint(len(text)) && text[end]-'0' <= 9; end++ {
		number = number*10 + int64(text[end]-'0')
	}
	return number, end, end - at
}
