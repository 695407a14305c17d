package literal

import (
	"path/filepath"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// Instances returns those of a model that a step or its parameter lists: #12, or MODEL#12 for that of one model only,
// with commas or line breaks between them. A number that the model lacks is ignored.
func Instances(in *ir.In, params map[string]string, m *model.Model) (found []model.Index, err error) {
	text, at, subject := in.Listed.Text, in.Listed.Span, "this"
	if in.Param.Text != "" {
		text, err = Param(in.Param, params)
		at, subject = in.Param.Span, "the parameter "+strconv.Quote(in.Param.Text)
	}
	pending := ""
	for _, item := range strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == '\n' || r == '\r' }) {
		// A model's name may have a comma.
		item, pending = strings.TrimSpace(pending+item), ""
		sign := strings.LastIndexByte(item, '#')
		number, numberErr := strconv.ParseUint(item[sign+1:], 10, 64)
		if sign < 0 || numberErr != nil {
			pending = strings.TrimPrefix(item+",", ",")
			continue
		}
		if owner := strings.TrimSpace(item[:sign]); owner == "" || owner == m.Name || owner == filepath.Base(m.Name) {
			if i, known := m.Find(number); known {
				found = append(found, i)
			}
		}
	}
	if err == nil && pending != "" {
		err = diag.Errorf(at, diag.BadLiteral, "%s must list instances, as in #12,#13, and has %q", subject, strings.TrimSuffix(pending, ","))
	}
	return found, err
}
