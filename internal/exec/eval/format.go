package eval

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/model"
)

var (
	symbolicFormat = support.LazyRegexp(`^([+-]?)(0?)(\d{0,3})(?:\.(\d{1,3}))?([IFEife])$`)
	pictureFormat  = support.LazyRegexp(`^([^#]*)(#(?:[#,.]*#)?)([^#]*)$`)
)

// format is FORMAT: a symbolic format such as '+7I' or '8.2F', a picture such
// as '#,###.##', or nothing for the standard one.
func format(_ *Machine, number, how model.Value, at diag.Span) model.Value {
	text := how.Text()
	if text == "" {
		if text = "10E"; number.Kind() == model.Integer {
			text = "7I"
		}
	}
	if parts := symbolicFormat().FindStringSubmatch(text); parts != nil {
		return model.StringValue(symbolic(number, parts[1] == "+", parts[2] == "0", parts[3], parts[4], strings.ToUpper(parts[5])))
	}
	if parts := pictureFormat().FindStringSubmatch(text); parts != nil {
		return model.StringValue(picture(number.Float(), parts[1], parts[2], parts[3]))
	}
	return fail(at, "%q is not a format", text)
}

func symbolic(number model.Value, signed, zeros bool, widthText, decimalsText, kind string) string {
	width, _ := strconv.Atoi(widthText)
	decimals, err := strconv.Atoi(decimalsText)
	flags := "%"
	if signed {
		flags += "+"
	}
	if zeros {
		flags += "0"
	}
	switch {
	case kind == "I" && number.Kind() == model.Integer:
		return fmt.Sprintf(flags+"*d", width, number.Int())
	case kind == "I":
		return fmt.Sprintf(flags+"*.0f", width, math.Round(number.Float())+0)
	case kind == "F" && err != nil:
		decimals = 2
	case err != nil:
		decimals = max(width-len("-1.E+00"), 1)
	}
	return fmt.Sprintf(flags+"*.*"+kind, width, decimals, number.Float())
}

// picture takes the last separator as the decimal one, unless it is a comma
// and there is no point before it.
func picture(x float64, before, digits, after string) string {
	whole, point, decimals := digits, "", 0
	if last := strings.LastIndexAny(digits, ",."); last >= 0 &&
		strings.Contains(digits, ".") && strings.Count(digits, digits[last:last+1]) == 1 {
		whole, point, decimals = digits[:last], digits[last:last+1], len(digits)-last-1
	}
	integer, fraction, _ := strings.Cut(strconv.FormatFloat(math.Abs(x), 'f', decimals, 64), ".")
	filled := []byte(whole)
	for i := len(filled) - 1; i >= 0; i-- {
		if integer == "" {
			filled[i] = ' '
		} else if filled[i] == '#' {
			filled[i], integer = integer[len(integer)-1], integer[:len(integer)-1]
		}
	}
	body := integer + string(filled) + point + fraction
	signs := strings.NewReplacer("-", " ", "(", " ", ")", " ")
	if x < 0 {
		signs = strings.NewReplacer("+", "-")
		if !strings.ContainsAny(before+after, "+-(") {
			bare := strings.TrimLeft(body, " ")
			body = strings.Repeat(" ", max(len(body)-len(bare)-1, 0)) + "-" + bare
		}
	}
	return signs.Replace(before) + body + signs.Replace(after)
}
