package jsdai

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/model"
)

// doubleTexts returns the ways in which Java may write a real. Since version 19 that is the shortest text. Earlier
// ones give some numbers more digits, in one of a few ways that all read back as the same number.
func doubleTexts(x float64) []string {
	texts := []string{model.FormatReal(x)}
	size := math.Abs(x)
	add := func(digits string, exponent int) {
		if text := javaNotation(math.Signbit(x), digits, exponent); !slices.Contains(texts, text) {
			if back, _ := strconv.ParseFloat(text, 64); back == x {
				texts = append(texts, text)
			}
		}
	}
	switch {
	case size == 0 || math.IsInf(x, 0):
	case size == math.Trunc(size) && size < 1<<63:
		add(wholeDigits(uint64(size)))
	default:
		add(generatedDigits(size, openMargin))
		add(generatedDigits(size, closedMargin))
		if 0x1p84 <= size && size < 0x1p85 {
			add(generatedDigits(size, truncated))
		}
	}
	return texts
}

// wholeDigits rounds away only those digits that a quarter of the distance to the next real covers.
func wholeDigits(n uint64) (digits string, exponent int) {
	unit, dropped := uint64(1), 0
	for spare := n >> 54; spare > 0 && unit*10 <= 1<<(bits.Len64(spare)-1); unit *= 10 {
		dropped++
	}
	digits = strconv.FormatUint((n+unit/2)/unit, 10)
	return digits, len(digits) - 1 + dropped
}

// A rounding is how the last digit is chosen, which in Java depends on the size of the integers that it works with.
type rounding uint8

const (
	openMargin rounding = iota
	// closedMargin lets a text lie just on the upper margin.
	closedMargin
	// truncated is what an overflow makes of one binade.
	truncated
)

// generatedDigits follows Steele and White, with one margin on both sides.
func generatedDigits(x float64, mode rounding) (digits string, exponent int) {
	rest, ten := new(big.Rat).SetFloat64(x), big.NewRat(10, 1)
	margin := new(big.Rat).SetFloat64(x - math.Nextafter(x, 0))
	if margin.Quo(margin, big.NewRat(2, 1)); x <= 0x1p-1022 && isPowerOfTwo(x) {
		margin.Quo(margin, big.NewRat(2, 1))
	}
	_, power, _ := strings.Cut(strconv.FormatFloat(x, 'e', 40, 64), "e")
	exponent, _ = strconv.Atoi(power)
	scale, _ := new(big.Rat).SetString("1e" + power)
	rest.Quo(rest, scale)
	margin.Quo(margin, scale)
	n, one := uint64(0), big.NewRat(1, 1)
	for count := 1; ; count++ {
		digit := new(big.Int).Quo(rest.Num(), rest.Denom())
		n = 10*n + digit.Uint64()
		rest.Sub(rest, new(big.Rat).SetInt(digit))
		above := new(big.Rat).Add(rest, margin).Cmp(one)
		low, high := rest.Cmp(margin) < 0, above > 0 || mode == closedMargin && above == 0
		// Scientific notation always has two digits.
		if (low || high) && (count > 1 || -3 <= exponent && exponent < 8) {
			if half := rest.Cmp(big.NewRat(1, 2)); mode != truncated && high && (!low || half > 0 || half == 0 && n%2 == 1) {
				n++
			}
			digits = strconv.FormatUint(n, 10)
			return digits, exponent + len(digits) - count
		}
		rest.Mul(rest, ten)
		margin.Mul(margin, ten)
	}
}

func isPowerOfTwo(x float64) bool {
	fraction, _ := math.Frexp(x)
	return fraction == 0.5
}

// javaNotation takes the exponent of the first digit.
func javaNotation(negative bool, digits string, exponent int) string {
	suffix := ""
	switch {
	case exponent < -3 || exponent >= 7:
		suffix, exponent = "E"+strconv.Itoa(exponent), 0
	case exponent < 0:
		digits, exponent = strings.Repeat("0", -exponent)+digits, 0
	}
	digits += strings.Repeat("0", exponent+1)
	fraction := strings.TrimRight(digits[exponent+1:], "0")
	if fraction == "" {
		fraction = "0"
	}
	if negative {
		return "-" + digits[:exponent+1] + "." + fraction + suffix
	}
	return digits[:exponent+1] + "." + fraction + suffix
}
