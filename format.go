package qtrans

import (
	"github.com/qtrans/qtrans/frontend/expressq"
	"github.com/qtrans/qtrans/frontend/prolog"
	"github.com/qtrans/qtrans/frontend/refpath"
	"github.com/qtrans/qtrans/internal/front/layout"
)

// Format lays a query, library or mapping table out in the one way, as UTF-8. It keeps
// comments and meaning, and needs no schema. A table in HTML is returned as it is.
func Format(in Input) ([]byte, error) {
	text, err := parse(in, "", nil)
	if err != nil {
		return nil, err
	}
	format := layout.XML
	switch {
	case text.table != nil && text.table.IsHTML:
		return []byte(text.source.Text()), nil
	case text.program != nil:
		format = prolog.Format
	case text.syntax == RefPath:
		format = refpath.Format
	case text.syntax == EXPRESS, text.syntax == SDAI, text.syntax == expressionOrPath:
		format = expressq.Format
	}
	formatted, err := format(text.source)
	return []byte(formatted), err
}
