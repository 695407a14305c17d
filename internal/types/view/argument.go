package view

import (
	"regexp"
	"strings"

	"github.com/qtrans/qtrans/ir"
)

// Arguments are those of one use of a definition, by the names of its parameters.
type Arguments map[string]ir.Argument

// Pair gives each parameter of a definition its argument. name is the attribute's, as it is written.
func Pair(a *ir.LibraryAttribute, name ir.Name, args []ir.Argument) Arguments {
	paired := Arguments{}
	for i, arg := range args {
		paired[a.Params[i].Text] = arg
	}
	if a.Name.Text == star && name.Text != star {
		paired[attributeParam] = ir.Argument{Name: name, Identifier: true}
	}
	return paired
}

// In returns an unchecked path with the arguments in place of their parameters.
func (args Arguments) In(path ir.Path) ir.Path {
	if len(args) == 0 || len(path) == 0 {
		return path
	}
	replaced := make(ir.Path, len(path))
	for i, step := range path {
		replaced[i] = ir.WithSubpaths(step, args.In)
		if val, ok := replaced[i].(*ir.Val); ok && val.Test != nil {
			val.Test = ChangeComparisons(val.Test, args.comparison)
		}
		if call, ok := replaced[i].(*ir.Call); ok {
			call.Step, call.Args = args.In(ir.Path{call.Step})[0], args.passed(call.Args)
		}
	}
	return replaced
}

func (args Arguments) passed(written []ir.Argument) (passed []ir.Argument) {
	for _, arg := range written {
		if given, ok := args[arg.Text]; ok && arg.Param {
			arg = given
		}
		passed = append(passed, arg)
	}
	return passed
}

// matchesIdentifier is Matches for an argument that was written as an identifier.
const matchesIdentifier ir.CompareOp = "matches-identifier"

func (args Arguments) comparison(c ir.Comparison) ir.Condition {
	switch arg, given := args[c.Param.Text]; {
	case !given || c.Param.Text == "":
	case arg.Param:
		c.Param = arg.Name
	default:
		if c.Span, c.Text, c.Param = arg.Span, arg.Text, (ir.Name{}); c.Op == ir.Matches && arg.Identifier {
			c.Op = matchesIdentifier
		}
	}
	return &c
}

// ChangeComparisons returns a copy of a condition with each comparison replaced.
func ChangeComparisons(condition ir.Condition, change func(ir.Comparison) ir.Condition) ir.Condition {
	junction, ok := condition.(*ir.Junction)
	if !ok {
		return change(*condition.(*ir.Comparison))
	}
	changed := &ir.Junction{At: junction.At, Op: junction.Op}
	for _, term := range junction.Terms {
		changed.Terms = append(changed.Terms, ChangeComparisons(term, change))
	}
	return changed
}

// IsMatch reports whether a comparison is with a name that may have stars.
func IsMatch(op ir.CompareOp) bool { return op == ir.Matches || op == matchesIdentifier }

// mostUnderscores bounds the spellings that are listed. A list can use an index, and any engine can run it.
const mostUnderscores = 2

// Match returns the plain test for a comparison of which IsMatch is true.
func Match(c ir.Comparison) ir.Condition {
	plain := func(op ir.CompareOp, text string) ir.Condition { return &ir.Comparison{At: c.At, Op: op, Text: text} }
	whole := func(pattern string) ir.Condition { return plain(ir.Regex, `(?s)\A`+pattern+`\z`) }
	if c.Op == ir.Matches {
		parts := splitAtStars(c.Text)
		if len(parts) == 1 {
			return plain(ir.Eq, parts[0])
		}
		for i, part := range parts {
			parts[i] = regexp.QuoteMeta(part)
		}
		return whole(strings.Join(parts, ".*"))
	}
	words := strings.Split(c.Text, "_")
	if len(words) > mostUnderscores+1 {
		return whole(strings.ReplaceAll(regexp.QuoteMeta(c.Text), "_", "[_ ]"))
	}
	spellings := words[:1]
	for _, word := range words[1:] {
		var longer []string
		for _, start := range spellings {
			longer = append(longer, start+"_"+word, start+" "+word)
		}
		spellings = longer
	}
	if len(spellings) == 1 {
		return plain(ir.Eq, c.Text)
	}
	either := &ir.Junction{At: c.At, Op: ir.Or}
	for _, spelling := range spellings {
		either.Terms = append(either.Terms, plain(ir.Eq, spelling))
	}
	return either
}

func splitAtStars(pattern string) []string {
	parts := []string{""}
	for i, piece := range strings.Split(pattern, `\*`) {
		if i > 0 {
			parts[len(parts)-1] += star
		}
		pieces := strings.Split(piece, star)
		parts[len(parts)-1] += pieces[0]
		parts = append(parts, pieces[1:]...)
	}
	return parts
}
