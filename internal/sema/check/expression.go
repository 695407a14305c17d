package check

import (
	"slices"

	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/exec/eval"
	"github.com/qtrans/qtrans/internal/sema/lower"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

func (c *checker) compiler() *eval.Machine {
	if c.machine == nil {
		c.machine = eval.NewCompiler(c.Schema)
		c.machine.Views = func() view.Binder { return binder{c.Environment} }
	}
	return c.machine
}

// caseless settles the names of XML data that differ only in case, which no later pass could tell apart.
func (c *checker) caseless(expr ir.Expr) ir.Expr {
	if !xmlschema.Describes(c.Schema) {
		return expr
	}
	functions := map[ir.Name]bool{}
	for pending := []ir.Expr{expr}; len(pending) > 0; pending = append(pending[1:], ir.Operands(pending[0])...) {
		if call, ok := pending[0].(*ir.Apply); ok {
			functions[call.Name] = true
		}
	}
	settle := func(ofAttribute bool) func(ir.Name) ir.Name {
		return func(name ir.Name) ir.Name {
			if !functions[name] {
				name.Text = c.Schema.Caseless(name.Text, ofAttribute)
			}
			return name
		}
	}
	return ir.Rewriter{Name: settle(false), Attribute: settle(true)}.Rewrite(expr)
}

// filter checks a filter's test, and lowers what it can of it.
func (c *checker) filter(s *ir.Filter, in flow) (ir.Path, flow, error) {
	bound := *s
	var entity *schema.Entity
	if s.Entity.Text != "" {
		var err error
		if entity, err = c.Schema.Root.Entity(s.Entity); err != nil {
			return nil, in, err
		}
		bound.Entity, in.types = typeinfo.NameOf(entity, s.Entity.Span), in.types.Narrow(entity)
	}
	m, test := c.compiler(), c.caseless(s.Test)
	faults := m.CompileTest(test, eval.InQuery(c.Schema, m.OfView(c.subject(in).View, typeinfo.Instances(entity)))).Faults
	if c.report(faults); faults.Err() != nil {
		return nil, in, errAlreadyReported
	}
	bound.Test = m.Resolved(test)
	c.lintExpression(bound.Test, true)
	if c.KeepFilters {
		return ir.Path{&bound}, in, nil
	}
	// Lowered steps name their attributes in full, so they are bound already.
	path := lower.Filter(c.Schema, &bound)
	c.lintLowered(path, in)
	for range path.Walk() {
		c.grow(1, s.Span)
	}
	return path, in, nil
}

// expression checks a result that is an expression. A set of instances becomes a path.
func (c *checker) expression(result *ir.Result) walk {
	m, lost := c.compiler(), walk{end: flow{types: typeinfo.Of(c.Schema), lost: true}}
	written := c.caseless(result.Expr)
	compiled := m.Compile(written, eval.InQuery(c.Schema, nil))
	if c.report(compiled.Faults); compiled.Faults.Err() != nil {
		return lost
	}
	result.Expr = m.Resolved(written)
	rows := compiled.Type
	if rows.Class() == typeinfo.Aggregates {
		rows = rows.Members()
	}
	// On its own, a name that is only an enumeration's item is probably meant as an entity of another schema.
	if name, ok := result.Expr.(*ir.Ident); ok && compiled.Type.Class() == typeinfo.Items && c.Schema.Root.Lookup(name.Name.Text) == nil {
		_, err := c.Schema.Root.Entity(name.Name)
		c.report(diag.From(err))
		return lost
	}
	if path, ok := lower.Population(c.Schema, result.Expr); ok {
		result.Expr = nil
		w := c.path(path, c.anything())
		w.end.entity, w.end.byName = m.ViewOf(rows), true
		return w
	}
	c.lintExpression(result.Expr, false)
	if !c.KeepFilters {
		result.Expr = lower.InSchemaNames(c.Schema, result.Expr)
	}
	if result.Items != nil && rows.Class()&typeinfo.Entities == 0 {
		c.report(diag.Errorf(result.Items.Span, diag.TypeMismatch, "each row is %s, which has no attributes", rows.Class()))
	}
	return walk{end: flow{types: rows.Entities(c.Schema), entity: m.ViewOf(rows), byName: true, ofValues: rows.Class()&typeinfo.Entities == 0}}
}

// maxFormulas bounds how deep formulas use each other, since each use binds its own copy.
const maxFormulas = 12

// formula checks the formula that a step reads in place of an attribute.
func (c *checker) formula(r resolution, written ir.Attribute, owner *schema.Entity) (resolution, error) {
	at := written.Formula.Pos()
	switch {
	case owner == nil:
		return r, diag.Errorf(at, diag.Structure, "a formula needs the entity that SELF is of")
	case slices.Contains(c.formulas, at):
		return r, diag.Errorf(at, diag.Cycle, "this formula is defined through itself")
	case len(c.formulas) == maxFormulas:
		return r, diag.Errorf(at, diag.Limit, "formulas use each other more than %d deep", maxFormulas)
	}
	inner := newChecker(c.Environment)
	if isBuiltIn(at) {
		// Its names are its own library's, whatever views the user has.
		inner.Views = view.NewScope(c.Schema, nil, c.Views.BuiltIn)
	}
	inner.formulas = append(slices.Clip(c.formulas), at)
	m, formula := inner.compiler(), c.caseless(written.Formula)
	faults := m.Compile(formula, eval.InFormula(c.Schema, owner)).Faults
	if c.report(faults); faults.Err() != nil {
		return r, errAlreadyReported
	}
	written.Entity, written.Formula = typeinfo.NameOf(owner, written.Entity.Span), lower.InSchemaNames(c.Schema, m.Resolved(formula))
	_, attribute, err := typeinfo.Resolve(c.Schema, written)
	if err == nil {
		r.meanings = []meaning{{bound: written, attribute: attribute, summary: typeinfo.Summarize(attribute.Type)}}
	}
	return r, err
}

func isBuiltIn(at diag.Span) bool {
	return at.Source != nil && strings.HasPrefix(at.Source.Name(), BuiltInPrefix)
}
