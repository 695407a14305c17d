package eval

import (
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/model"
)

// itemName gives an enumeration's item as a Part 21 file spells it, and text as it is.
func itemName(_ *Machine, v, _ model.Value, at diag.Span) model.Value {
	switch classOf(v) { //nolint:exhaustive // No other class has a name.
	case typeinfo.Items:
		return model.StringValue(strings.ToUpper(v.Text()))
	case typeinfo.Strings:
		return v
	}
	if isUnset(v) {
		return unset
	}
	return mismatch(at, v, "an enumeration item")
}

// joinText is unset if any member is.
func joinText(m *Machine, parts, separator model.Value, at diag.Span) model.Value {
	texts := make([]string, len(parts.Members()))
	for i, part := range parts.Members() {
		if isUnset(part) {
			return unset
		} else if part.Kind() != model.String {
			return mismatch(at, part, "a string")
		}
		texts[i] = part.Text()
		m.allocateText(int64(len(part.Text())+len(separator.Text())), at)
	}
	return model.StringValue(strings.Join(texts, separator.Text()))
}
