package engine

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/internal/exec/eval"
	"github.com/qtrans/qtrans/internal/exec/table"
	"github.com/qtrans/qtrans/internal/exec/units"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// A column is an ir.Column ready to run. Its variables are the row's, without SELF, and then one for each chain.
type column struct {
	ir.Column
	chains []chain
	// variable is the index of what the whole expression is, counting SELF, or else -1.
	variable int
	value    eval.Column
	// terms are the operands of its arithmetic, whose units its value has.
	terms []eval.Column
	// reads are the row's variables that it depends on.
	reads     []int
	needsUnit bool
}

func (t *tabulation) compileColumn(index int) (*column, error) {
	c := &column{Column: t.Table.Columns[index], variable: -1}
	if c.Expr == nil {
		return c, nil
	}
	c.needsUnit = c.Total != "" && c.Total != ir.Count ||
		c.Total == "" && slices.ContainsFunc(t.Table.Sort, func(key ir.SortKey) bool { return key.Column == index })
	names, variables := slices.Clone(t.variables), []eval.Variable{}
	for i, name := range t.variables {
		if i > 0 {
			variables = append(variables, eval.Variable{Name: name})
		}
		if ir.Mentions(c.Expr, name) || slices.ContainsFunc(c.Chains, func(chain ir.Chain) bool { return chain.From == name }) {
			c.reads = append(c.reads, i)
		}
	}
	for _, written := range c.Chains {
		compiled, err := t.compileChain(written.Links)
		if err != nil {
			return nil, err
		}
		c.chains, names = append(c.chains, compiled), append(names, written.Name)
		variables = append(variables, eval.PathVariable(t.model.Schema, written))
	}
	if name, ok := c.Expr.(*ir.Ident); ok {
		c.variable = slices.Index(names, name.Name.Key())
	}
	if c.variable >= 0 {
		return c, nil
	}
	self := eval.SetTypes(t.model.Schema, variables, c.Types)
	c.value = t.machine.CompileColumn(c.Expr, self, variables)
	if terms := termsOf(c.Expr); c.needsUnit && (len(terms) != 1 || terms[0] != c.Expr) {
		for _, term := range terms {
			c.terms = append(c.terms, t.machine.CompileColumn(term, self, variables))
		}
	}
	return c, c.value.Faults.Err()
}

func termsOf(expr ir.Expr) (terms []ir.Expr) {
	switch e := expr.(type) { //nolint:gochecksumtype // Only these forms are special.
	case *ir.Literal:
		return nil
	case *ir.Unary, *ir.Binary:
		if binary, ok := e.(*ir.Binary); ir.IsLogic(e) || ok && binary.Op.Compares() {
			return nil
		}
	case *ir.Apply:
		if e.Name.Key() != "abs" && e.Name.Key() != "sqrt" {
			return []ir.Expr{expr}
		}
	default:
		return []ir.Expr{expr}
	}
	for _, operand := range ir.Operands(expr) {
		terms = append(terms, termsOf(operand)...)
	}
	return terms
}

// fill gives each row's cell and note to set.
func (t *tabulation) fill(c *column, rows []tableRow, set func(row int, cell model.Value, note table.Note)) (err error) {
	if c.Expr == nil {
		return nil
	}
	all := make([][]reached, len(c.chains))
	for i, compiled := range c.chains {
		if all[i], err = t.descend(compiled, startsOf(rows, t.variable(c.Chains[i].From))); err != nil {
			return err
		}
	}
	var variables []model.Value
	for i, row := range rows {
		var ends []model.Value
		switch {
		case c.variable >= len(row.values):
			ends = all[c.variable-len(row.values)][i].ends
		case c.variable >= 0:
			ends = row.values[c.variable : c.variable+1]
		default:
			variables = append(variables[:0], row.values[1:]...)
			for _, reached := range all {
				variables = append(variables, model.ListValue(reached[i].ends))
			}
			if ends, err = c.value.Ends(row.Subject, variables); err != nil {
				return t.machine.Blame(err, row.Subject)
			}
		}
		note := t.noteOf(c, row)
		if c.needsUnit {
			if note.Units, err = t.unitsOf(c, ends, row.Subject, variables); err != nil {
				return err
			}
		}
		set(i, c.cell(ends), note)
	}
	return t.ctx.Err()
}

func (c *column) cell(ends []model.Value) model.Value {
	switch {
	case len(ends) == 1 && eval.IsSequence(ends[0]):
		ends = ends[0].Members()
	case len(ends) > 1 && c.Total == "":
		slices.SortStableFunc(ends, model.Order)
		ends = withoutRepeats(ends)
	}
	switch len(ends) {
	case 0:
		return model.Value{}
	case 1:
		return ends[0]
	}
	return model.ListValue(ends)
}

func (t *tabulation) noteOf(c *column, row tableRow) (note table.Note) {
	if c.Total == "" || !t.mayRepeat {
		return note
	}
	for _, variable := range c.reads {
		note.Source += row.sources[variable] + ","
		note.OfSubject = note.OfSubject || strings.HasPrefix(row.sources[variable], row.sources[0])
	}
	return note
}

// unitsOf returns the distinct units that are known of a cell's numbers.
func (t *tabulation) unitsOf(c *column, ends []model.Value, self model.Value, variables []model.Value) (found []units.Unit, err error) {
	if len(ends) == 0 {
		return nil, nil
	}
	for _, term := range c.terms {
		values, err := term.Ends(self, variables)
		if err != nil {
			return nil, err
		}
		own, err := t.unitsIn(values)
		if err != nil {
			return nil, err
		}
		if own != nil {
			found = append(found, own[0])
		}
	}
	if found != nil {
		return []units.Unit{units.Combined(found)}, nil
	}
	return t.unitsIn(ends)
}

func (t *tabulation) unitsIn(values []model.Value) (found []units.Unit, err error) {
	for _, value := range values {
		value.Leaves(func(v model.Value) {
			if _, isOwned := v.Owner(); err != nil || !v.IsNumber() || !isOwned && v.Tag() == nil {
				return
			}
			var u units.Unit
			var isKnown bool
			if u, isKnown, err = t.machine.UnitOf(v); isKnown && !slices.Contains(found, u) {
				found = append(found, u)
			}
		})
	}
	return found, err
}
