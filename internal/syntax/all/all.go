// Package all is the table of front ends. A new syntax is one line here.
package all

import (
	"github.com/qtrans/qtrans/internal/syntax"
	"github.com/qtrans/qtrans/internal/syntax/expresssyntax"
	"github.com/qtrans/qtrans/internal/syntax/idssyntax"
	"github.com/qtrans/qtrans/internal/syntax/pathsyntax"
	"github.com/qtrans/qtrans/internal/syntax/pmqlsyntax"
	"github.com/qtrans/qtrans/internal/syntax/prologsyntax"
	"github.com/qtrans/qtrans/internal/syntax/xmlsyntax"
)

// Syntaxes are in the order of how sure their signs are. EXPRESS has none, and takes what is left.
var Syntaxes = syntax.Table{
	{FrontEnd: expresssyntax.Schemas{}, Markup: true, Within: []string{"express"}},
	{Name: "sable", FrontEnd: pmqlsyntax.FrontEnd{}, Markup: true},
	{Name: "ids", FrontEnd: idssyntax.FrontEnd{}, Extensions: []string{".ids"}, Markup: true},
	{
		FrontEnd: pathsyntax.Tables{}, Extensions: []string{".htm", ".html", "mapping.yaml"},
		Markup: true, Within: []string{"xml", "refpath"}, Library: true,
	},
	{Name: "prolog", FrontEnd: prologsyntax.FrontEnd{}, Extensions: []string{".pl"}, Library: true},
	{Name: "xml", FrontEnd: xmlsyntax.FrontEnd{}, Extensions: []string{".xml"}, Library: true},
	{Name: "sdai", FrontEnd: expresssyntax.Where{}, Extensions: []string{".exp"}},
	{Name: "refpath", FrontEnd: pathsyntax.FrontEnd{}, Extensions: []string{".refpath"}, Rows: true},
	{Name: "express", FrontEnd: expresssyntax.FrontEnd{}, Extensions: []string{".exp"}},
}
