package assist

import (
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
)

func definitionText(_ diag.Span, paths ...ir.Path) string {
	var texts []string
	for _, p := range paths {
		texts = append(texts, p.String())
	}
	return strings.Join(texts, "\n")
}
