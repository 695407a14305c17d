package ir

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
)

// String returns the path in the IR's text form, such as
//
//	type product {inv category.products[*]} | val product.id = "nut"
//
// Two paths have the same text only if they are the same.
func (p Path) String() string { return joined(p, " | ", stepText) }

func joined[T any](items []T, separator string, text func(T) string) string {
	parts := make([]string, len(items))
	for i, item := range items {
		parts[i] = text(item)
	}
	return strings.Join(parts, separator)
}

func stepText(step Step) string {
	switch s := step.(type) {
	case *Type:
		return "type " + when(s.Exact, "exactly ") + joined(s.Entities, "+", Name.Key) + whereText(s.Where)
	case *Fwd:
		return "fwd " + s.String() + when(s.Target.Text != "", " to "+s.Target.Key()) + whereText(s.Where)
	case *Inv:
		return "inv " + s.String() + whereText(s.Where)
	case *Val:
		text := [...]string{"val ", "values ", "show "}[s.Output] + s.String()
		text += when(len(s.Then) > 0, " then "+joined(s.Then, ", ", Name.Key))
		text += when(len(s.Select) > 0, " as "+joined(s.Select, ".", Name.Key))
		return text + when(s.Test != nil, " "+conditionText(s.Test))
	case *Combine:
		return string(s.Op) + branchesText(s.Branches)
	case *Not:
		return "not(" + s.Path.String() + ")"
	case *Closure:
		return "closure(" + s.Path.String() + ")"
	case *In:
		return "in " + when(s.Result.Text != "", "result "+strconv.Quote(s.Result.Text)) +
			when(s.Param.Text != "", "$"+strconv.Quote(s.Param.Text)) + s.Listed.Text
	case *Shared:
		return "shared(" + s.Path.String() + ")"
	case *Filter:
		return "filter " + when(s.Entity.Text != "", s.Entity.Key()+" ") + "(" + ExprText(s.Test) + ")"
	case *Call:
		return s.Library.Key() + ":" + stepText(s.Step) + argumentsText(s.Args)
	}
	panic(fmt.Sprintf("ir: no text for %T", step))
}

func when(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}

func whereText(where Path) string { return when(len(where) > 0, " {"+where.String()+"}") }

func branchesText(branches []Path) string {
	return "(" + joined(branches, "; ", func(branch Path) string {
		return branch.String() + when(len(branch) == 0, "self")
	}) + ")"
}

// String returns the attribute as entity.name, with its members.
func (a Attribute) String() string {
	text := when(a.Entity.Text != "", a.Entity.Key()+".") + a.Name.Key()
	if a.Formula != nil {
		text = a.Entity.Key() + ".(" + ExprText(a.Formula) + ")"
	}
	switch a.Members.Kind {
	case AnyMember:
		return text + "[*]"
	case MemberAt:
		return fmt.Sprintf("%s[%d]", text, a.Members.N)
	case MembersOfSize:
		return fmt.Sprintf("%s[size %d]", text, a.Members.N)
	}
	return text
}

var comparisonSigns = map[CompareOp]string{
	Eq: "=", Neq: "!=", Regex: "~", NRegex: "!~", Lt: "<", Le: "<=", Gt: ">", Ge: ">=", Like: "like", Matches: "matches",
}

func conditionText(condition Condition) string {
	switch c := condition.(type) {
	case *Comparison:
		if c.Param.Text != "" {
			return comparisonSigns[c.Op] + " $" + strconv.Quote(c.Param.Text) + when(c.As != "", " as "+string(c.As))
		}
		return comparisonSigns[c.Op] + " " + strconv.Quote(c.Text) + when(c.As != "", " as "+string(c.As))
	case *Junction:
		return string(c.Op) + "(" + joined(c.Terms, ", ", conditionText) + ")"
	}
	return ""
}

// String returns the result on one line.
func (r *Result) String() string {
	text := "result" + when(r.Name != "", " "+r.Name) + ": " + r.Path.String()
	if r.Expr != nil {
		text += "value (" + ExprText(r.Expr) + ")"
	}
	if r.Goal != nil {
		text += "goal (" + r.Goal.String() + ")"
	}
	if r.Items != nil {
		text += when(len(r.Path) > 0 || r.Expr != nil || r.Goal != nil, " | ") + "items" +
			when(r.Items.Exclude, " only") + when(r.Items.Spread > 0, fmt.Sprint(" spread ", r.Items.Spread)) + branchesText(r.Items.Columns)
		text += when(len(r.Items.Sort) > 0, " | sort by "+joined(r.Items.Sort, ", ", SortKey.String))
	}
	text += when(r.Distinct, " | distinct") + when(r.TypeIndex != "", " | type index "+r.TypeIndex)
	if r.Table != nil {
		text += " | " + r.Table.String()
	}
	return strings.TrimSpace(text)
}

// String returns the key as "column 1", or "column 1 descending".
func (k SortKey) String() string {
	return fmt.Sprint("column ", k.Column+1, when(k.Descending, " descending"))
}

// String returns the query, a line for each of its parts.
func (q *Query) String() string {
	lines := []string{"query" + headText(q.Schemas, q.Remote) + when(q.Scope != "", " scope "+string(q.Scope))}
	for _, domain := range q.Domains {
		lines = append(lines, "domain "+joined(domain.Places, "; ", scopeText))
	}
	for _, library := range q.Libraries {
		lines = append(lines, library.String())
	}
	for _, result := range q.Results {
		lines = append(lines, result.String())
	}
	if q.Response != nil {
		lines = append(lines, "response "+joined(q.Response.Contents, ", ", (*Content).String))
	}
	return strings.Join(lines, "\n")
}

func headText(schemas []Name, remote *At) string {
	return when(len(schemas) > 0, " on "+joined(schemas, ", ", Name.Key)) + when(remote != nil, " remote")
}

func scopeText(scope Place) string {
	return scope.Kind + "(" + joined(scope.Criteria, ", ", func(c Criterion) string {
		return c.Name + " " + cmp.Or(c.Match, "=") + " " + strconv.Quote(c.Value) +
			when(c.From+c.To != "", fmt.Sprintf(" from %q to %q", c.From, c.To))
	}) + ")"
}

// String returns the library, a line for each definition.
func (l *Library) String() string {
	if l.Remove {
		return "remove library " + l.ID.Key()
	}
	lines := []string{fmt.Sprintf("%s library %s%s", l.Scope, l.ID.Key(), headText(l.Schemas, l.Remote))}
	for _, entity := range l.Entities {
		lines = append(lines, fmt.Sprintf("  type %s: %s", entity.Name.Key(), entity.Type))
		for _, a := range entity.Attributes {
			label := when(len(a.Label) > 0, " as "+joined(a.Label, ".", Name.Key))
			label = when(len(a.Params) > 0, "("+joined(a.Params, ", ", Name.Key)+")") + label
			kind := when(a.Value, "val") + when(!a.Value, "fwd")
			lines = append(lines, fmt.Sprintf("  %s %s.%s%s: %s", kind, entity.Name.Key(), a.Name.Key(), label, a.Path))
		}
	}
	return strings.Join(lines, "\n")
}
