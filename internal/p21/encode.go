package p21

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/model"
)

// AppendScalar writes a number, a string or a boolean as a parameter, and any other value as unset.
func AppendScalar(out []byte, v model.Value) []byte {
	switch v.Kind() {
	case model.Integer:
		return strconv.AppendInt(out, v.Int(), 10)
	case model.Real:
		digits, exponent, hasExponent := strings.Cut(strconv.FormatFloat(v.Float(), 'G', -1, 64), "E")
		if out = append(out, digits...); !strings.Contains(digits, ".") {
			out = append(out, '.')
		}
		if hasExponent {
			out = append(append(out, 'E'), exponent...)
		}
		return out
	case model.String:
		return AppendString(out, v.Text())
	case model.Boolean:
		return append(out, '.', "FUT"[v.Truth()], '.')
	}
	return append(out, '$')
}

// AppendString keeps to ASCII, which every edition reads.
func AppendString(out []byte, text string) []byte {
	out = append(out, '\'')
	for _, r := range text {
		switch {
		case r == '\'' || r == '\\':
			out = append(out, byte(r), byte(r))
		case r >= ' ' && r <= '~':
			out = append(out, byte(r))
		case r <= 0xffff:
			out = fmt.Appendf(out, `\X2\%04X\X0\`, r)
		default:
			out = fmt.Appendf(out, `\X4\%08X\X0\`, r)
		}
	}
	return append(out, '\'')
}
