package check

import (
	"cmp"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/exec/eval"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A root is a variable of a row, from which a chain can start.
type root struct {
	variable string
	flow
	isValue bool
	// aliases are what a column may call it: a goal's variable, start or end. each is the path of its --each.
	aliases []string
	each    []string
	// isEnd is set for the further ends of a pair or an answer.
	isEnd bool
}

// A rowScope is what the columns of one result can read. Its first root is SELF.
type rowScope struct {
	roots []root
	// headings are those of the result's own items.
	headings []string
	// addsAttribute is set for a plain column to show, which can hardly mean an item that is shown already.
	addsAttribute   bool
	parseExpression func(diag.Span) (ir.Expr, diag.List)
}

func (s *rowScope) named(variable string) (root, bool) {
	at := slices.IndexFunc(s.roots, func(r root) bool { return r.variable == variable })
	return s.roots[max(at, 0)], at >= 0
}

func (s *rowScope) types() map[string][]ir.Name {
	types := map[string][]ir.Name{}
	for _, r := range s.roots {
		for _, e := range r.types.Leaves() {
			if !r.isValue {
				types[r.variable] = append(types[r.variable], typeinfo.NameOf(e, diag.Span{}))
			}
		}
	}
	return types
}

// rowsOf takes a result as it is written and as it is bound, with what is known of its subject and of each cell.
func (c *checker) rowsOf(written, bound *ir.Result, subject flow, cells []flow) *rowScope {
	s := &rowScope{roots: []root{{variable: ir.Self, flow: subject}}, headings: Headings(written, bound.Expr != nil)}
	add := func(r root) {
		r.variable = ir.ItemVariable(len(s.roots))
		s.roots = append(s.roots, r)
	}
	spread := 0
	if bound.Items != nil {
		spread = bound.Items.Spread
	}
	if bound.Items == nil || !bound.Items.Exclude {
		add(root{flow: subject})
	} else if spread > 0 {
		s.roots[0].isValue = true
	}
	if bound.Goal != nil {
		first := bound.Goal.Predicates[0]
		s.roots[1].aliases = s.headings[:1:1]
		for i := 1; i < first.Arity; i++ {
			end := flow{types: c.argumentType(first, i, map[*ir.Predicate]bool{})}
			add(root{flow: end, isEnd: true, aliases: s.headings[i : i+1 : i+1]})
		}
	}
	for i, cell := range cells {
		isValue := bound.Items.Columns[i].Yields()
		add(root{flow: cell, isValue: isValue, isEnd: i < spread && !bound.Items.Exclude})
	}
	if len(s.roots) > 2 && s.roots[2].isEnd {
		s.roots[1].aliases, s.roots[2].aliases = append(s.roots[1].aliases, "start"), append(s.roots[2].aliases, "end")
	}
	return s
}

// Headings returns those of a result's own items.
func Headings(result *ir.Result, ofValues bool) []string {
	var names []string
	if result.Goal != nil {
		for _, column := range result.Goal.Columns() {
			names = append(names, column.Text)
		}
		ofValues = true
	}
	switch {
	case names != nil, result.Items != nil && result.Items.Exclude:
	case ofValues:
		names = []string{"value"}
	default:
		names = []string{"instance"}
	}
	for _, column := range result.Paths()[1:] {
		name := "item"
		for _, step := range column {
			if call, ok := step.(*ir.Call); ok {
				step = call.Step
			}
			if inv, ok := step.(*ir.Inv); ok && inv.Entity.Text != "" {
				name = inv.Entity.Key()
			} else if attribute := ir.AttributeOf(step); attribute != nil {
				name = attribute.Name.Key()
			}
		}
		names = append(names, name)
	}
	return names
}

// A reading is a chain of names, tried from one root. Its faults have not been reported.
type reading struct {
	dottedPath
	root root
	// names are those that follow the root's own.
	names []name
	findings
}

// findings are what binding a text has found, held back until it is known that the text is to be read so.
type findings struct {
	faults  diag.List
	matches []Match
}

// try binds something with a checker of its own.
func (c *checker) try(bind func(*checker)) (found findings) {
	env := c.Environment
	env.OnMatch = func(match Match) { found.matches = append(found.matches, match) }
	trial := newChecker(env)
	bind(trial)
	return findings{trial.faults, found.matches}
}

func (c *checker) accept(found findings) {
	c.report(found.faults)
	for _, match := range found.matches {
		if c.OnMatch != nil {
			c.OnMatch(match)
		}
	}
}

func (c *checker) readFrom(from root, names []name, withValues bool) reading {
	r := reading{root: from, names: names}
	if from.isValue && len(names) > 0 {
		r.faults.Add(diag.Errorf(names[0].Span, diag.TypeMismatch, "each row is a value, which has no attributes").
			WithHint("with --pairs, a row has the instance that it starts from"))
		return r
	}
	r.findings = c.try(func(trial *checker) { r.dottedPath = trial.dotted(names, from.flow, withValues) })
	return r
}

// read finds the root that some names start from: one that they name, or else the end of the row that best has the first.
func (c *checker) read(s *rowScope, names []name, withValues bool) reading {
	first := names[0]
	isPlain := first.Args == nil && first.indexes == nil && !first.isGroup
	if isPlain && first.Key() == ir.Self {
		return c.readFrom(s.roots[0], names[1:], withValues)
	}
	if each, isIndexed := s.eachFor(names); isIndexed {
		return reading{dottedPath: dottedPath{misindexed: true}}
	} else if each.each != nil {
		found := c.readFrom(each, names[len(each.each):], withValues)
		if each.isValue && found.faults != nil {
			found.faults = diag.List{diag.Errorf(names[len(each.each)].Span, diag.TypeMismatch, "--each gives values, which have no attributes")}
		}
		return found
	}
	alias := slices.IndexFunc(s.roots, func(r root) bool { return isPlain && slices.Contains(r.aliases, first.Text) })
	if alias >= 0 && (len(names) > 1 || first.Text == "start" || first.Text == "end") {
		return c.readFrom(s.roots[alias], names[1:], withValues)
	}
	best := c.fromBestEnd(s, names, withValues)
	if heading := slices.Index(s.headings, first.Text); heading >= 0 && isPlain && len(names) == 1 {
		// "instance" and "value" are not the user's names for an instance, and so give way to its attributes.
		item := s.roots[1+heading]
		isOurs := heading == 0 && item.aliases == nil && !item.isValue && !item.ofValues
		if !s.addsAttribute && (best.faults.Err() != nil || !isOurs) {
			return c.readFrom(item, nil, withValues)
		}
	}
	if hint := commonWishes[first.Key()]; hint != "" && len(names) == 1 && best.faults.Err() != nil &&
		best.faults[0].Code == diag.UnknownAttribute {
		best.faults[0] = best.faults[0].WithHint(hint).WithFixes()
	}
	return best
}

// commonWishes are columns that other tools have.
var commonWishes = map[string]string{
	"class": "INSTANCE_TYPE(SELF) is the class", "count": "COUNT() counts the rows", "number": "INSTANCE_ID(SELF) is the instance's number",
}

// eachFor returns the longest path of --each that some names start with. isIndexed is set if they go on to index the value that it gives.
func (s *rowScope) eachFor(names []name) (longest root, isIndexed bool) {
	for _, r := range s.roots {
		if len(r.each) <= len(longest.each) || len(r.each) > len(names) {
			continue
		}
		start := slices.Clone(names[:len(r.each)])
		isStart := func() bool {
			return slices.EqualFunc(r.each, start, func(label string, n name) bool { return strings.EqualFold(label, n.label()) })
		}
		if isStart() {
			longest, isIndexed = r, false
		} else if start[len(start)-1].indexes = nil; r.isValue && isStart() {
			longest, isIndexed = r, true
		}
	}
	return longest, isIndexed
}

// How well a chain's first name suits the instances that it is read from.
const (
	unknown = iota
	excluded
	possible
	certain
)

func (c *checker) fromBestEnd(s *rowScope, names []name, withValues bool) reading {
	best, isTied := c.readFrom(s.roots[0], names, withValues), false
	for _, r := range s.roots {
		if !r.isEnd || r.isValue {
			continue
		}
		if other := c.readFrom(r, names, withValues); c.suits(other) > c.suits(best) {
			best, isTied = other, false
		} else if c.suits(other) == possible && c.suits(best) == possible && r.types.Known() {
			isTied = true
		}
	}
	if isTied {
		other := s.roots[len(s.headings)].aliases
		best.faults.Add(diag.Warningf(names[0].Span, diag.AmbiguousAttribute,
			"either end may have %s, and it is read from the first", names[0].Text).
			WithHint("say which, as in " + cmp.Or(append(slices.Clip(other), "end")...) + "." + names[0].label()))
	}
	return best
}

func (c *checker) suits(r reading) int {
	switch {
	case r.faults.Err() != nil:
		return unknown
	case slices.ContainsFunc(r.faults, neverMatches):
		return excluded
	}
	var needed *schema.Entity
	if path := view.Inline(r.path()); len(path) > 0 {
		if t, ok := path[0].(*ir.Type); ok {
			needed = c.Schema.Entity(t.Entities[0].Text)
		} else if _, isInv := path[0].(*ir.Inv); !isInv && ir.AttributeOf(path[0]) != nil {
			needed = c.Schema.Entity(ir.AttributeOf(path[0]).Entity.Text)
		}
	}
	if needed != nil && r.root.types.Known() &&
		!slices.ContainsFunc(r.root.types.Leaves(), func(e *schema.Entity) bool { return !e.IsA(needed) }) {
		return certain
	}
	return possible
}

func neverMatches(d diag.Diagnostic) bool { return d.Code == diag.NeverMatches }

// chain returns the reading in the form that runs: inlined, and without the names that have no steps.
func (r reading) chain(name string, at diag.Span) ir.Chain {
	chain, pending := ir.Chain{At: ir.At{Span: at}, Name: name, From: r.root.variable}, ""
	for _, link := range r.links {
		if pending += link.Label; len(link.Path) == 0 && link.Indexes == nil {
			pending += "."
			continue
		}
		link.Path, link.Label, pending = view.Inline(link.Path), pending, ""
		chain.Links = append(chain.Links, link)
	}
	return chain
}

// static is the type of a root's variable.
func (r root) static(m *eval.Machine) (static typeinfo.Static) {
	if !r.types.Known() || r.isValue {
		return nil
	}
	for _, e := range r.types.Leaves() {
		static = append(static, typeinfo.Instances(e)...)
	}
	if r.byName {
		return m.OfView(r.entity, static)
	}
	return static
}
