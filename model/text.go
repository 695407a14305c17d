package model

import (
	"cmp"
	"math"
	"strconv"
	"strings"
)

// FormatReal returns the shortest text that reads back as x and shows it to be
// a real: 31.0, 2.54, 1.0E-6. It is valid in JSON, EXPRESS and Part 21, and it
// is the spelling that JSDAI compares with.
func FormatReal(x float64) string {
	var digits, exponent string
	if size := math.Abs(x); size == 0 || size >= 1e-3 && size < 1e7 {
		digits = strconv.FormatFloat(x, 'f', -1, 64)
	} else {
		digits, exponent, _ = strings.Cut(strconv.FormatFloat(x, 'E', -1, 64), "E")
		power, _ := strconv.Atoi(exponent)
		exponent = "E" + strconv.Itoa(power)
	}
	if !strings.Contains(digits, ".") {
		digits += ".0"
	}
	return digits + exponent
}

// ScalarText returns a number, truth value, string, binary or item as plain text.
func (v Value) ScalarText() string {
	switch v.Kind() {
	case Integer:
		return strconv.FormatInt(v.Int(), 10)
	case Real:
		return FormatReal(v.Float())
	case Boolean, Logical:
		return v.Truth().String()
	}
	return v.Text()
}

// CompareNumbers orders two numbers by their exact values.
func CompareNumbers(a, b Value) int {
	if a.Kind() == Integer && b.Kind() == Integer {
		return cmp.Compare(a.Int(), b.Int())
	}
	switch order := cmp.Compare(a.Float(), b.Float()); {
	case order != 0 || a.Kind() == b.Kind():
		return order
	case a.Kind() == Real:
		return -CompareNumbers(b, a)
	case b.Float() >= 1<<63:
		return -1
	}
	// The integer may have been rounded on its way to a float.
	return cmp.Compare(a.Int(), int64(b.Float()))
}
