package assist

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/catalog"
	"github.com/qtrans/qtrans/internal/compile"
	"github.com/qtrans/qtrans/internal/front/draft"
	"github.com/qtrans/qtrans/internal/front/grammar"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/lang/expressq"
	"github.com/qtrans/qtrans/internal/lang/ids"
	"github.com/qtrans/qtrans/internal/lang/refpath"
	"github.com/qtrans/qtrans/internal/lang/sable"
	"github.com/qtrans/qtrans/internal/syntax"
	"github.com/qtrans/qtrans/internal/syntax/all"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/ir"
)

// An Input is a text, with all that its session has loaded.
type Input struct {
	Source *diag.Source
	// Syntax is the name that the user gave, if any.
	Syntax     string
	Vocabulary compile.Vocabulary
	Schemas    *catalog.Catalog
}

// Read never fails. If the context has ended, the document offers nothing.
func Read(ctx context.Context, in Input) *Document {
	d := &Document{text: in.Source.Text()}
	if ctx.Err() == nil {
		d.language = in.language(ctx)
	}
	return d
}

// language returns nil if the text is not ours.
func (in Input) language(ctx context.Context) language {
	text := in.Source.Text()
	name := in.syntaxName(ctx)
	if name != "express" && name != "sdai" && name != "prolog" && (name != "refpath" || refpath.IsTable(in.Source)) {
		return in.structured(name)
	}
	switch name {
	case "refpath":
		return path{Path: draft.Path{Span: in.Source.Span(0, len(text))}, names: in.namesFor(&ir.Query{})}
	case "prolog":
		return readProlog(in)
	}
	return readEXPRESS(in)
}

// syntaxName is that of the table of front ends, or "" for a mapping table. A file's name is trusted
// before its content, which may be only the start of something.
func (in Input) syntaxName(ctx context.Context) string {
	extension := strings.ToLower(filepath.Ext(in.Source.Name()))
	switch {
	case in.Syntax != "":
		return in.Syntax
	case extension == ".exp":
		return "express"
	case slices.Contains([]string{".xml", ".xsd", ".htm", ".html", ".yaml", ".yml"}, extension):
		return ""
	}
	for _, entry := range all.Syntaxes {
		if slices.Contains(entry.Extensions, extension) {
			return entry.Name
		}
	}
	if expressq.Declares(in.Source) {
		return "express"
	}
	unit, _ := grammar.Within(ctx, in.Source, func() (*syntax.Unit, error) {
		return all.Syntaxes.Parse(syntax.Input{Source: in.Source, Files: in.Vocabulary.Files, Modules: in.Vocabulary.Modules})
	})
	if unit == nil || unit.Syntax == "xml" {
		return ""
	}
	return unit.Syntax
}

// structured reads XML, HTML or YAML.
func (in Input) structured(syntaxName string) language {
	m := scanMarkup(in.Source)
	switch root := m.root(); {
	case syntaxName == "ids" || syntaxName == "" && ids.IsDocument(in.Source):
		return xmlText{m, readRequirements(in, m)}
	case !textfile.StartsAsXML(m.text) && syntaxName != "xml" && syntaxName != "sable":
	case syntaxName == "sable" || sable.IsDocument(in.Source):
		return xmlText{m, &pmql{m, in.namesFor(&ir.Query{})}}
	case isSDAI(root):
		return xmlText{m, readSDAI(in, m)}
	case slices.ContainsFunc(m.all, func(e *element) bool { return e.name == "mapping_table" }):
		return xmlText{m, readXMLTable(in, m)}
	case syntaxName == "xml" && !refpath.IsTable(in.Source):
		return xmlText{m, readSDAI(in, m)}
	}
	if read, err := refpath.ReadTable(in.Source); err == nil {
		return &table{in.Source, read.Entries(), in.withTable(read)}
	} else if refpath.IsTable(in.Source) && !textfile.StartsAsXML(m.text) {
		// Its key "ae" marks YAML as a table, even while it cannot be read.
		return &table{source: in.Source}
	}
	return nil
}

// isSDAI takes a query that lacks its namespace, since that is a slip which lint explains, but not one of another vocabulary.
func isSDAI(root *element) bool {
	if !root.is("query", "query-lib") {
		return false
	}
	space := root.namespace()
	return root.is("query-lib") || root.get(xmldoc.PrefixList).name != "" || strings.HasPrefix(space, xmldoc.OldQueryNamespace) ||
		space == "" && (len(root.each("result", "")) > 0 || len(root.children) == 0 && strings.Trim(root.content().Text(), blanks) == "")
}

// namesFor chooses the schema as lint does. It returns nil if there is none.
func (in Input) namesFor(outline ir.Document) *names {
	dictionary, err := in.Schemas.Find(in.Vocabulary.SchemaNames(outline))
	if err != nil {
		return nil
	}
	return newNames(in.Vocabulary, dictionary)
}
