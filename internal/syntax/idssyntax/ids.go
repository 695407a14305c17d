// Package idssyntax is buildingSMART's IDS behind the interface of a front end.
package idssyntax

import (
	"sync"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/catalog/builtin"
	"github.com/qtrans/qtrans/internal/front/audit"
	"github.com/qtrans/qtrans/internal/front/layout"
	"github.com/qtrans/qtrans/internal/front/repair"
	"github.com/qtrans/qtrans/internal/lang/ids"
	"github.com/qtrans/qtrans/internal/syntax"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// FrontEnd reads IDS documents.
type FrontEnd struct{}

// Detect goes by the file's extension, or by the root element.
func (FrontEnd) Detect(in syntax.Input) syntax.Match { return syntax.When(ids.IsDocument(in.Source)) }

// Parse reads a document.
func (FrontEnd) Parse(in syntax.Input) (syntax.Text, diag.List) {
	document, faults := ids.Parse(in.Source)
	if document == nil {
		return nil, faults
	}
	return text{document, in.Source}, faults
}

// Recover finds each place where the XML is ill-formed. Parse itself goes on after any other fault.
func (FrontEnd) Recover(in syntax.Input) (syntax.Text, diag.List, repair.Damage) {
	_, illFormed := xmldoc.Recover(in.Source)
	return nil, illFormed.Faults, repair.Damage{Faults: illFormed.Faults, Broken: illFormed.Broken}
}

type text struct {
	document *ids.Document
	source   *diag.Source
}

func (t text) Outline() ir.Document { return t.document.Outline() }

func (t text) Resolve(env syntax.Env) syntax.Resolved {
	return syntax.OfQuery(t.document.Query(env.Schema, env.Views))
}

func (t text) Format() (string, error) { return layout.XML(t.source) }

// Lint takes no schema from the user, since each specification names its own.
func (t text) Lint(syntax.Env) diag.List { return t.document.Lint(Dictionary) }

func (t text) Audit() (audit.Plan, syntax.Text) {
	plan := t.document.Audit()
	return plan, audited{t, plan.Outline}
}

type audited struct {
	text
	outline *ir.Query
}

func (a audited) Outline() ir.Document { return a.outline }

func (a audited) Resolve(env syntax.Env) syntax.Resolved {
	return syntax.OfQuery(a.document.AuditQuery(env.Schema, env.Views))
}

// dictionaries are linked once, since an editor lints at each key.
var dictionaries sync.Map

// Dictionary returns the built-in one for a version of IFC that IDS can name.
func Dictionary(version string) *schema.Schema {
	link, _ := dictionaries.LoadOrStore(version, sync.OnceValue(func() *schema.Schema {
		module, err := builtin.Find(version).Module()
		if err != nil {
			return nil
		}
		linked, _ := schema.Link(module, nil)
		return linked
	}))
	return link.(func() *schema.Schema)()
}
