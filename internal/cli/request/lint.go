package request

import (
	"slices"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/compile"
	"github.com/qtrans/qtrans/internal/support/ident"
)

// Lint says what is reported.
type Lint struct {
	JSDAI   bool     `json:"jsdai,omitempty" doc:"Also warn of what JSDAI would refuse or answer differently."`
	Disable []string `json:"disable,omitempty" doc:"Do not report these codes."`
}

// Options refuses a code that does not exist.
func (l Lint) Options() (qtrans.LintOptions, error) {
	options := qtrans.LintOptions{JSDAI: l.JSDAI}
	for _, code := range l.Disable {
		if options.Disable = append(options.Disable, diag.Code(code)); !slices.Contains(compile.CodeNames(), code) {
			return options, Usagef("there is no code %q%s", code, Aside(ident.Suggest(code, compile.CodeNames())))
		}
	}
	return options, nil
}
