package check

import (
	"slices"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/internal/sema/column"
	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
)

// A Layout is what is asked of every result's rows, as the flags of run give it.
type Layout struct {
	Each, GroupBy, Show, Sort []diag.Span
	Limit                     *int
	Form                      Form
	// ParseExpression reads EXPRESS in which any word may name an attribute.
	ParseExpression func(diag.Span) (ir.Expr, diag.List)
	// Star, unless it is nil, is given the attributes that a * stands for in this schema, and returns those to show.
	Star func(star Star, known []string) []string
}

// A Form is what the bound query is for. It decides when columns become those of Items, which V1.1 can say, and not a Table.
type Form uint8

// The forms.
const (
	// ToRun uses Items only where a table could have nothing to warn of.
	ToRun Form = iota
	// ToTranslate uses them wherever they give the same rows.
	ToTranslate
	// ToPlain also gives up the order of lists, with a warning.
	ToPlain
)

// A Star is a column * or PATH.* of one result.
type Star struct {
	Result int
	Text   string
}

// IsEmpty reports whether the rows are to stay as they are.
func (l Layout) IsEmpty() bool { return l.onlyShows() && len(l.Show) == 0 }

func (l Layout) onlyShows() bool {
	return len(l.Each)+len(l.GroupBy)+len(l.Sort) == 0 && l.Limit == nil
}

// A shaping is a result whose table is being made.
type shaping struct {
	*ir.Result
	*rowScope
	index   int
	table   ir.Table
	columns []boundColumn
}

// shape gives each result the layout, and returns the headings of its rows.
func (c *checker) shape(results []*ir.Result, scopes []*rowScope, layout Layout) (headings [][]string) {
	all := make([]*shaping, len(results))
	for i, result := range results {
		scopes[i].parseExpression = layout.ParseExpression
		all[i] = &shaping{Result: result, rowScope: scopes[i], index: i, table: ir.Table{At: result.At}}
		if result.Table != nil {
			all[i].table = *result.Table
			for _, column := range result.Table.Columns {
				all[i].columns = append(all[i].columns, boundColumn{Column: column})
			}
		}
	}
	for _, text := range layout.Each {
		c.onAll(all, func(trial *checker, s *shaping) { trial.each(s, text) })
	}
	for i, text := range slices.Concat(layout.GroupBy, layout.Show) {
		if w, err := column.Parse(text); err != nil {
			c.report(err)
		} else {
			c.onAll(all, func(trial *checker, s *shaping) { trial.addColumns(s, w, i < len(layout.GroupBy), layout) })
		}
	}
	for _, text := range slices.Backward(layout.Sort) {
		if c.failures == 0 {
			c.onAll(all, func(trial *checker, s *shaping) { trial.sortFirstBy(s, text) })
		}
	}
	for _, s := range all {
		if layout.Limit != nil && (s.table.Limit == nil || *layout.Limit < *s.table.Limit) {
			s.table.Limit = layout.Limit
		}
		headings = append(headings, c.finish(s, layout))
	}
	return headings
}

// onAll binds one flag's value for each result. Where a result's instances lack an attribute its cells are
// unset, but it is an error if all do. Likewise it only warns that nothing can match if that is so for all.
func (c *checker) onAll(all []*shaping, bind func(*checker, *shaping)) {
	var firstFaults, warnings diag.List
	fits, matches := false, false
	for _, s := range all {
		trial := newChecker(c.Environment)
		if bind(trial, s); trial.failures == 0 {
			fits, matches = true, matches || !slices.ContainsFunc(trial.faults, neverMatches)
			warnings.Add(trial.faults...)
		} else if firstFaults == nil {
			firstFaults = trial.faults
		}
	}
	if matches {
		warnings = slices.DeleteFunc(warnings, neverMatches)
	}
	if c.report(warnings); !fits {
		c.report(firstFaults)
	}
}

func nothingAt(at diag.Span) ir.Path { return ir.Path{&ir.Not{At: ir.At{Span: at}}} }

// pathNames reads a text that must be a path.
func (s *rowScope) pathNames(text diag.Span) ([]name, error) {
	if !strings.ContainsAny(text.Text(), `[\`) && !spacedOperator().MatchString(text.Text()) && strings.TrimSpace(text.Text()) != "" {
		return parseNames(text)
	}
	expr, faults := s.parseExpression(text)
	if expr != nil && namesIn(expr) == nil {
		return nil, diag.Errorf(text, diag.Syntax, "a path of attributes is needed here, such as a.b")
	}
	return namesIn(expr), faults.Err()
}

func (c *checker) each(s *shaping, text diag.Span) {
	each := root{variable: "each_" + strconv.Itoa(len(s.table.Each)+1), flow: c.anything()}
	chain := ir.Chain{At: ir.At{Span: text}, Name: each.variable, From: ir.Self, Links: []ir.Link{{Path: nothingAt(text)}}}
	names, err := s.pathNames(text)
	if c.report(err); err == nil {
		r, instances := c.read(s.rowScope, names, true), c.read(s.rowScope, names, false)
		if each.isValue = instances.faults.Err() != nil; !each.isValue {
			each.flow = instances.end
		}
		if c.accept(r.findings); r.misindexed {
			c.report(diag.Errorf(text, diag.BadAggregate, "an index here follows what is no aggregate"))
		}
		if c.failures == 0 {
			chain = r.chain(each.variable, text)
		}
		for _, n := range names {
			each.each = append(each.each, n.label())
		}
	}
	s.table.Each, s.roots = append(slices.Clip(s.table.Each), chain), append(s.roots, each)
}

func (c *checker) addColumns(s *shaping, w column.Written, isKey bool, layout Layout) {
	var added []boundColumn
	if prefix, isStar := strings.CutSuffix(w.Whole.Text(), "*"); isStar && (prefix == "" || strings.HasSuffix(prefix, ".")) {
		added = c.star(s, w, layout)
	} else {
		scope := *s.rowScope
		scope.addsAttribute = !isKey && w.Total == "" && ident.IsName(w.Value.Text())
		added = []boundColumn{c.orUnset(c.tableColumn(&scope, w))}
	}
	for _, column := range added {
		if column.Key = isKey; isKey && column.Total != "" {
			c.report(diag.Errorf(column.Span, diag.TypeMismatch, "rows cannot be grouped by a total").WithHint("give it to --show"))
		}
		s.columns = append(s.columns, column)
	}
}

func (c *checker) orUnset(b boundColumn) boundColumn {
	if c.failures > 0 {
		if b.Expr, b.Chains = (&ir.Literal{At: b.At}), nil; b.Total == "" && b.Heading == b.text {
			b.path = nothingAt(b.Span)
		}
	}
	return b
}

// sortFirstBy takes a heading, or a column's text, or else adds a column that is not shown.
func (c *checker) sortFirstBy(s *shaping, text diag.Span) {
	text, isDescending, err := column.Direction(text)
	if c.report(err); err != nil {
		return
	}
	at := slices.IndexFunc(s.columns, func(b boundColumn) bool { return column.Names(text.Text(), b.Heading) })
	if at < 0 {
		at = slices.IndexFunc(s.columns, func(b boundColumn) bool { return b.text == text.Text() })
	}
	if at < 0 {
		w, err := column.Parse(text)
		if c.report(err); err != nil {
			return
		}
		hidden := c.orUnset(c.tableColumn(s.rowScope, w))
		if hidden.Hidden = true; c.failures > 0 {
			c.suggestHeading(s, text)
		}
		at, s.columns = len(s.columns), append(s.columns, hidden)
	}
	s.table.Sort = append([]ir.SortKey{{At: ir.At{Span: text}, Column: at, Descending: isDescending}}, s.table.Sort...)
}

func (c *checker) suggestHeading(s *shaping, text diag.Span) {
	last := &c.faults[len(c.faults)-1]
	*last = guess.Name(*last, text.Text(), namesOf(s.columns, func(b boundColumn) string { return b.Heading }), text)
}

// finish gives the result its table, or the columns that stand for one.
func (c *checker) finish(s *shaping, layout Layout) (headings []string) {
	s.table.Columns = nil
	for _, b := range s.columns {
		b.Types = s.types()
		s.table.Columns = append(s.table.Columns, b.Column)
	}
	if !s.table.Groups() {
		headings = slices.Clone(s.headings)
	}
	for _, b := range s.columns {
		if !b.Hidden {
			headings = append(headings, b.Heading)
		}
	}
	switch {
	case layout.IsEmpty() || c.failures > 0:
	case s.Table == nil && layout.onlyShows() && c.fitItems(s, layout.Form):
		items := ir.Items{At: s.At}
		if s.Items != nil {
			items = *s.Items
		}
		for _, b := range s.columns {
			items.Columns = append(items.Columns, b.path)
		}
		s.Items = &items
	default:
		c.checkGrouping(&s.table)
		s.Table = &s.table
	}
	return headings
}

func (c *checker) fitItems(s *shaping, form Form) bool {
	if slices.ContainsFunc(s.columns, func(b boundColumn) bool { return b.path == nil }) {
		return false
	}
	for i, b := range s.columns {
		switch isOrdered := typeinfo.PassesList(c.Schema, view.Inline(b.path)); {
		case isOrdered && form == ToPlain:
			c.report(diag.Warningf(b.Span, diag.Ignored, "this column passes through a list, whose order and repeats the translation loses"))
		case isOrdered, form == ToRun && slices.ContainsFunc(s.columns[:i], func(other boundColumn) bool { return c.startAlike(b, other) }):
			return false
		}
	}
	return true
}

// startAlike reports whether two columns may run through one set.
func (c *checker) startAlike(a, b boundColumn) bool {
	return len(a.Chains) > 0 && len(b.Chains) > 0 &&
		slices.ContainsFunc(view.SharedLinks(a.Chains[0], b.Chains[0]), func(l ir.Link) bool { return !typeinfo.IsSingle(c.Schema, l.Path) })
}

func (c *checker) checkGrouping(t *ir.Table) {
	for _, column := range t.Columns {
		switch {
		case !t.Groups() || column.Key || column.Total != "":
		case column.Hidden:
			c.report(diag.Errorf(column.Span, diag.TypeMismatch, "groups can be sorted only by a key or a total"))
		case slices.ContainsFunc(t.Columns, func(key ir.Column) bool { return key.Key && key.Span.Text() == column.Span.Text() }):
			c.report(diag.Errorf(column.Span, diag.Duplicate, "this is a key, and the keys are shown already").WithHint("leave it out of --show"))
		default:
			c.report(diag.Errorf(column.Span, diag.TypeMismatch, "a row is a group here, so this must be a key or a total").
				WithHint("give it to --group-by, or write COUNT, SUM, MIN, MAX or AVG around it"))
		}
	}
}
