package qtrans

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/frontend/expressq"
	"github.com/qtrans/qtrans/frontend/xmlq"
	"github.com/qtrans/qtrans/ir"
)

// A Syntax is a language that queries are written in.
type Syntax string

// The syntaxes.
const (
	// XML is SDAI XML V1.1.
	XML Syntax = "xml"
	// EXPRESS is any expression, such as a QUERY.
	EXPRESS Syntax = "express"
	// SDAI is the query string of the SDAI API: a logical expression in which
	// ENTITY is each instance of the source.
	SDAI Syntax = "sdai"
)

// As returns the input marked as a query in a syntax. An unmarked query's
// syntax is told by its file's extension, and then by its content.
func (in Input) As(syntax Syntax) Input {
	in.syntax = syntax
	return in
}

func detect(source *diag.Source) Syntax {
	text := strings.TrimSpace(source.Text())
	switch extension := strings.ToLower(filepath.Ext(source.Name())); {
	case extension == ".xml", extension != ".exp" && (strings.HasPrefix(text, "<") || strings.HasPrefix(text, "ISO-10303-21")):
		return XML
	case expressq.IsWhere(source):
		return SDAI
	}
	return EXPRESS
}

// parse returns a query or library, and its warnings.
func parse(in Input) (ir.Document, diag.List, error) {
	source, err := in.text()
	if err != nil {
		return nil, nil, err
	}
	if in.syntax == "" {
		in.syntax = detect(source)
	}
	var document ir.Document
	var faults diag.List
	switch in.syntax {
	case XML:
		document, faults = xmlq.Parse(source, expressq.ParseExpression)
	case EXPRESS:
		document, faults = expressq.ParseQuery(source)
	case SDAI:
		document, faults = expressq.ParseWhere(source)
	default:
		return nil, nil, fmt.Errorf("qtrans: unknown syntax %q", in.syntax)
	}
	return document, faults, faults.Err()
}
