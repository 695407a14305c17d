package qtrans

import (
	"context"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/compile"
	"github.com/qtrans/qtrans/internal/syntax"
)

// LintOptions adjust Lint.
type LintOptions struct {
	// JSDAI also warns of what JSDAI would refuse or answer differently: in XML as
	// it stands, and in any other syntax once it is translated.
	JSDAI bool
	// Disable are the codes that are not reported.
	Disable []diag.Code
	// Params are the values of PMQL properties.
	Params Params
}

// Lint returns all the errors and warnings in queries, libraries, mapping tables, EXPRESS schemas and files of rules,
// file by file and in the order of their lines. It goes on after a syntax error. The libraries, schemas and rules among
// the inputs serve the others, and the tables are checked together, against their ARM if there is one.
// A text for which there is no schema is checked for its syntax and structure, and gets a note that says so.
// The error is only ever the context's.
func (s *Session) Lint(ctx context.Context, options LintOptions, inputs ...Input) (diag.List, error) {
	vocabulary := s.currentVocabulary()
	files := make([]compile.File, len(inputs))
	for i, in := range inputs {
		files[i].Unit, files[i].Err = parseAs(s.admit(in).WithContext(ctx),
			syntax.Input{Modules: vocabulary.Modules, TakesSchemas: true, Recovers: true})
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		files[i].IsOnDisk = in.open == nil
	}
	linter := compile.Linter{
		Vocabulary: vocabulary, Schemas: &s.schemas, JSDAI: options.JSDAI, Disable: options.Disable, Params: options.Params,
	}
	return linter.Lint(ctx, files)
}
