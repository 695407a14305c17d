package qtrans

import (
	"github.com/qtrans/qtrans/backend/xmlout"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/canon"
	"github.com/qtrans/qtrans/internal/check"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// TranslateOptions adjust a translation.
type TranslateOptions struct {
	// Strict makes it an error to need anything beyond plain V1.1.
	Strict bool
	// JSDAI inlines libraries, spells literals as JSDAI compares them, and
	// warns of each step that JSDAI would still get wrong.
	JSDAI bool
	// Params replace the parameters that they name. Others stay parameters.
	Params Params
}

// A Translation is a query or library as canonical SDAI XML V1.1.
type Translation struct {
	Text     []byte
	Warnings diag.List
}

// Translate writes a query or a library in its one canonical spelling.
// Translating the text again gives the same bytes, and running it the same rows.
func (s *Session) Translate(in Input, options TranslateOptions) (Translation, error) {
	document, faults, err := parse(in)
	if err != nil {
		return Translation{}, err
	}
	var dictionary *schema.Schema
	if library, ok := document.(*ir.Library); ok && library.Remove {
		document = &ir.Library{At: library.At, ID: library.ID, Remove: true}
	} else {
		env := check.Environment{Libraries: s.currentLibraries()}
		if env.Schema, err = s.schemas.Find(schemaNames(document, env.Libraries)); err != nil {
			return Translation{}, err
		}
		bound, found := check.Document(document, env)
		if faults.Add(found...); bound == nil {
			return Translation{}, faults
		}
		faults.Add(unusedParams(bound, options.Params)...)
		if document, err = canon.Document(bound, env, canon.Options{JSDAI: options.JSDAI, Params: options.Params}); err != nil {
			return Translation{}, err
		}
		dictionary = env.Schema
	}
	text, found := xmlout.Write(document)
	for _, fault := range found {
		if fault.Code == diag.Extension && options.Strict {
			fault.Severity = diag.Error
		}
		faults.Add(fault)
	}
	if options.JSDAI {
		faults.Add(canon.JSDAIFaults(document, dictionary)...)
	}
	if err := faults.Err(); err != nil {
		return Translation{}, err
	}
	return Translation{Text: text, Warnings: faults}, nil
}
