// Package xmlq is the front end for SDAI XML V1.1, with the comparisons that
// JSDAI adds and the steps of qtrans's extension namespace. It takes the text of
// a query or a query library, and gives an ir.Query or an ir.Library.
//
// The IR follows V1.1 closely, so no schema is needed: names are left to the binder.
package xmlq

import (
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/repair"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/ir"
)

// Parse returns the query or library in source, and all the faults in its
// structure. If any is an error, the document is nil or is fit only for finding more. Names are not
// looked up. readExpression reads the EXPRESS inside extension elements.
func Parse(source *diag.Source, readExpression func(diag.Span) (ir.Expr, diag.List)) (ir.Document, diag.List) {
	if text := strings.TrimSpace(source.Text()); !strings.HasPrefix(text, "<") {
		return nil, diag.List{notXML(source, text)}
	}
	tree, err := xmldoc.Parse(source)
	if err != nil {
		return nil, diag.From(err)
	}
	return read(tree, readExpression)
}

// Recover is Parse for lint. It also goes on where the XML is ill-formed, so the document is fit only for finding more. It may be nil.
func Recover(source *diag.Source, readExpression func(diag.Span) (ir.Expr, diag.List)) (ir.Document, diag.List, repair.Damage) {
	tree, illFormed := xmldoc.Recover(source)
	damage := repair.Damage{Faults: illFormed.Faults, Broken: illFormed.Broken}
	switch {
	case tree != nil && (tree.Root.Tag == "query" || tree.Root.Tag == "query-lib"):
	case strings.HasPrefix(strings.TrimSpace(source.Text()), "<"):
		return nil, damage.Faults, damage
	default:
		return nil, nil, repair.Damage{}
	}
	for _, at := range damage.Broken {
		damage.Declares(at)
	}
	document, faults := read(tree, readExpression)
	if declared := xmldoc.Namespace(tree.Root, tree.Root.Space); document == nil && declared != nil && faults[0].Code == diag.Namespace {
		// The namespace is misspelt, and the rest is read as if it were not.
		if declared.Value = xmldoc.QueryNamespace; !illFormed.Touches(tree.ValueSpan(declared)) {
			damage.Report(faults[0])
		}
		document, faults = read(tree, readExpression)
	}
	// One wrong declaration puts each element that needs it in the wrong.
	said := map[string]bool{}
	faults = slices.DeleteFunc(faults, func(d diag.Diagnostic) bool {
		cause := d.Message
		if strings.HasSuffix(cause, "of a schema or a library") {
			cause = "no vocabulary"
		}
		isRepeated := said[cause]
		said[cause] = d.Code == diag.Namespace && !strings.HasPrefix(cause, "<")
		return isRepeated
	})
	if isOfNamespace := func(d diag.Diagnostic) bool { return d.Code == diag.Namespace }; tree.IsBroken(tree.Root) &&
		slices.ContainsFunc(faults, isOfNamespace) {
		// A broken root may have lost any of its declarations.
		document, faults = nil, slices.DeleteFunc(faults, isOfNamespace)
	}
	return document, slices.Concat(damage.Faults, faults), damage
}

func read(tree *xmldoc.Document, readExpression func(diag.Span) (ir.Expr, diag.List)) (ir.Document, diag.List) {
	p := &parser{
		Document: tree, readExpression: readExpression, listed: map[string]bool{},
		prefixes: map[string]bool{}, refused: map[*etree.Element]bool{}, taken: map[*etree.Element]bool{},
		sortKeys: map[*etree.Attr]bool{},
	}
	return p.root(), p.faults
}

func notXML(source *diag.Source, text string) diag.Diagnostic {
	start := strings.Index(source.Text(), text)
	fault := diag.Errorf(source.Span(start, start+1), diag.WrongKind, "this is not an XML query")
	switch {
	case text == "":
		fault.Message = "the query is empty"
	case strings.HasPrefix(text, "ISO-10303-21"):
		fault = fault.WithHint("it is a model; the query comes first, then the models")
	}
	return fault
}

// maxFaults keeps a file that is wrong throughout from flooding the terminal.
const maxFaults = 100

type parser struct {
	*xmldoc.Document
	readExpression func(diag.Span) (ir.Expr, diag.List)
	// prefixes are those in query-element-prefixes, and listed their namespaces.
	prefixes, listed map[string]bool
	schemas          []ir.Name
	faults           diag.List
	// old is set for version 1, which has one namespace, and names the schema on each result.
	old bool
	// refused are the elements among steps that are none, and unmarked counts the errors that no step stands for yet.
	refused  map[*etree.Element]bool
	unmarked int
	// taken are the arguments and parameters that have been read.
	taken map[*etree.Element]bool
	// sortKeys are the sort attributes that stand where one may.
	sortKeys map[*etree.Attr]bool
}

func (p *parser) report(fault diag.Diagnostic) {
	if fault.Severity == diag.Error {
		p.unmarked++
	}
	if len(p.faults) < maxFaults || p.faults.Err() == nil && fault.Severity == diag.Error {
		p.faults.Add(fault)
	}
}

func (p *parser) at(e *etree.Element) ir.At { return ir.At{Span: p.Span(e)} }

func (p *parser) root() ir.Document {
	root := p.Root
	if root.Tag != "query" && root.Tag != "query-lib" {
		p.report(diag.Errorf(p.Span(root), diag.WrongKind,
			"this is not an SDAI XML query: the root is <%s>, not <query> or <query-lib>", root.FullTag()))
		return nil
	}
	if !p.listPrefixes(root) || !p.known(root) {
		return nil
	}
	if root.Tag == "query" {
		return p.query(root)
	}
	library := p.library(root, ir.TransactionScope)
	library.Schemas = p.schemas
	return library
}

func (p *parser) query(e *etree.Element) *ir.Query {
	attributes := p.attributes(e, "context", "scope", "query-element-prefixes")
	q := &ir.Query{At: p.at(e), Remote: attributes.remote()}
	if scope := attributes.scope(); scope != ir.TransactionScope {
		q.Scope = scope
	}
	for _, child := range p.children(e, "result", "domain", "query-lib", "response") {
		switch child.Tag {
		case "response":
			p.response(q, child)
		case "result":
			q.Results = append(q.Results, p.result(child))
		case "domain":
			q.Domains = append(q.Domains, p.domain(child))
		case "query-lib":
			p.addPrefixes(child)
			q.Libraries = append(q.Libraries, p.library(child, ir.LocalScope))
		}
	}
	if len(q.Results) == 0 && p.faults.Err() == nil {
		p.report(diag.Errorf(q.Span, diag.Structure, "the query has no <result>"))
	}
	q.Schemas = p.schemas
	return q
}

func (p *parser) result(e *etree.Element) *ir.Result {
	allowed := []string{"name", "distinct", "entity-type-index"}
	if p.old {
		allowed = append(allowed, "schema")
	}
	a := p.attributes(e, allowed...)
	if name := a.name("schema"); name.Text != "" {
		p.addSchema(name)
	}
	r := &ir.Result{At: p.at(e), Name: a.name("name").Text, Distinct: a.yes("distinct")}
	if a.yes("entity-type-index") {
		r.TypeIndex = "yes"
	} else if a.byName["entity-type-index"] != nil {
		r.TypeIndex = "no"
	}
	steps := p.children(e, append([]string{"items", "expression", "table"}, stepNames...)...)
	if last := len(steps) - 1; last >= 0 && steps[last].Tag == "table" && p.isExtension(steps[last]) {
		r.Table, steps = p.table(steps[last]), steps[:last]
	}
	if last := len(steps) - 1; last >= 0 && steps[last].Tag == "items" {
		r.Items, steps = p.items(steps[last]), steps[:last]
	}
	if len(steps) == 1 && steps[0].Tag == "expression" && p.isExtension(steps[0]) {
		p.attributes(steps[0])
		r.Expr, steps = p.expression(steps[0]), nil
	}
	r.Path = p.steps(steps, false)
	return r
}

func (p *parser) items(e *etree.Element) *ir.Items {
	a := p.attributes(e, "instances", "rows")
	items := &ir.Items{At: p.at(e), Exclude: a.choice("instances", "include", "exclude") == "exclude"}
	for i, child := range p.children(e, branchNames...) {
		if key, ok := p.sortKey(child, i); ok {
			items.Sort = append(items.Sort, key)
		}
		items.Columns = append(items.Columns, p.branch(child, true))
	}
	if rows := a.choice("rows", "each", "first"); rows != "" {
		if items.Spread = len(items.Columns); rows == "first" {
			items.Spread = min(items.Spread, 1)
		}
		a.extension("rows")
	}
	return items
}

// sortKey reads the sort attribute of the element that gives a column its values.
func (p *parser) sortKey(column *etree.Element, index int) (key ir.SortKey, ok bool) {
	last := column
	if steps := column.ChildElements(); column.Tag == "grp" && len(steps) > 0 {
		last = steps[len(steps)-1]
	}
	at := slices.IndexFunc(last.Attr, func(a etree.Attr) bool { return a.Key == "sort" && !p.isForeign(last, &a) })
	if at < 0 || last.Tag != "val" && last.Tag != "values" {
		return key, false
	}
	sort := &last.Attr[at]
	p.sortKeys[sort] = true
	direction := attributes{p, last, map[string]*etree.Attr{"sort": sort}}.choice("sort", "asc", "desc")
	return ir.SortKey{At: ir.At{Span: p.ValueSpan(sort)}, Column: index, Descending: direction == "desc"}, true
}
