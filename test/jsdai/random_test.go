package jsdai_test

import (
	"fmt"
	"html"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/schema"
)

// A drawer draws queries by walking a model, so that most have rows.
type drawer struct {
	*rand.Rand
	t      *testing.T
	schema *schema.Schema
	// byType keeps the commonest types from crowding out the others.
	byType [][]qtrans.Instance
	users  map[string][]use
}

type use struct {
	user      qtrans.Instance
	attribute *schema.Attribute
}

func newDrawer(t *testing.T, s *subject, seed uint64) *drawer {
	d := &drawer{Rand: rand.New(rand.NewPCG(seed, 1)), t: t, schema: s.schema, users: map[string][]use{}}
	all, err := qtest.Run(t, s.session, qtrans.Text("all.xml", inQuery(s.schema, "")), s.model)[0].Instances()
	require.NoError(t, err)
	positions := map[string]int{}
	for _, instance := range all {
		if _, known := positions[instance.Type()]; !known {
			positions[instance.Type()], d.byType = len(d.byType), append(d.byType, nil)
		}
		d.byType[positions[instance.Type()]] = append(d.byType[positions[instance.Type()]], instance)
		for _, a := range d.attributes(instance, func(a *schema.Attribute) bool { return a.Kind == schema.Explicit }) {
			for _, target := range d.targets(instance, a) {
				d.users[target.String()] = append(d.users[target.String()], use{instance, a})
			}
		}
	}
	return d
}

func pick[T any](d *drawer, options ...T) T { return options[d.IntN(len(options))] }

func (d *drawer) oneIn(n int) bool { return d.IntN(n) == 0 }

func (d *drawer) instance() qtrans.Instance { return pick(d, pick(d, d.byType...)...) }

func (d *drawer) combination(i qtrans.Instance) *schema.Combination {
	var leaves []*schema.Entity
	for name := range strings.SplitSeq(i.Type(), "+") {
		leaves = append(leaves, d.schema.Entity(name))
	}
	return d.schema.Combine(leaves...)
}

func (d *drawer) attributes(i qtrans.Instance, wanted func(*schema.Attribute) bool) []*schema.Attribute {
	return slices.DeleteFunc(slices.Clone(qtest.Must(d.combination(i).Attributes()).All), func(a *schema.Attribute) bool {
		return a != a.Original || !wanted(a)
	})
}

func (d *drawer) leaves(i qtrans.Instance, a *schema.Attribute) (leaves []qtrans.Value) {
	value, _ := i.Attribute(d.t.Context(), a.Entity.Key+"."+a.Name.Key())
	for pending := []qtrans.Value{value}; len(pending) > 0; pending = append(pending[1:], pending[0].Members()...) {
		if kind := pending[0].Kind(); kind != qtrans.KindAggregate && kind != qtrans.KindUnset {
			leaves = append(leaves, pending[0])
		}
	}
	return leaves
}

func (d *drawer) targets(i qtrans.Instance, a *schema.Attribute) (targets []qtrans.Instance) {
	for _, leaf := range d.leaves(i, a) {
		if target, ok := leaf.Instance(); ok {
			targets = append(targets, target)
		}
	}
	return targets
}

// attribute returns nil if there is none. It seldom takes one that is not stored.
func (d *drawer) attribute(i qtrans.Instance, holds func(typeinfo.Summary) bool) *schema.Attribute {
	anyKind := d.oneIn(4)
	all := d.attributes(i, func(a *schema.Attribute) bool {
		return (anyKind || a.Kind == schema.Explicit) && holds(typeinfo.Summarize(a.Type))
	})
	if len(all) == 0 {
		return nil
	}
	return pick(d, all...)
}

// follow stays where it is if the attribute is unset.
func (d *drawer) follow(i qtrans.Instance, a *schema.Attribute) qtrans.Instance {
	if targets := d.targets(i, a); len(targets) > 0 {
		return pick(d, targets...)
	}
	return i
}

// literal is mostly a value that the instance has.
func (d *drawer) literal(i qtrans.Instance, a *schema.Attribute) (text string, kind qtrans.Kind) {
	if leaves := d.leaves(i, a); len(leaves) > 0 && !d.oneIn(6) {
		if leaf := pick(d, leaves...); leaf.Kind() != qtrans.KindInstance {
			return leaf.String(), leaf.Kind()
		}
	}
	return pick(d, "0", "1", "1.0", "2"), qtrans.KindReal
}

func (d *drawer) query() string {
	at := d.instance()
	if d.oneIn(3) {
		return fmt.Sprintf("QUERY(x <* %s | %s)", pick(d, d.combination(at).Leaves...).Key, d.test(at, 2))
	}
	body, end := d.path(at, 2, 4)
	if body = d.typeStep(at) + body; d.oneIn(4) {
		body += `<items instances="` + pick(d, "include", "include", "exclude") + `">`
		for range 1 + d.IntN(2) {
			column, last := d.path(end, 0, d.IntN(3))
			body += "<grp>" + column + d.val(last, false) + "</grp>"
		}
		body += "</items>"
	}
	return inQuery(d.schema, body)
}

func inQuery(s *schema.Schema, body string) string {
	return `<query xmlns="http://www.lksoft.com/SDAI/Query/V1.1" xmlns:s="jsdai:schema:` + s.Name + `" query-element-prefixes="s">` +
		"<result>" + body + "</result></query>"
}

func (d *drawer) typeStep(at qtrans.Instance) string {
	if d.oneIn(12) {
		return fmt.Sprintf(`<s:type ent="%s" exact="yes"/>`, at.Type())
	}
	return fmt.Sprintf(`<s:type ent="%s"/>`, pick(d, d.combination(at).Entities...).Key)
}

func (d *drawer) path(at qtrans.Instance, depth, most int) (xml string, end qtrans.Instance) {
	for range min(most, 1+d.IntN(most+1)) {
		var step string
		step, at = d.step(at, depth)
		xml += step
	}
	return xml, at
}

func (d *drawer) step(at qtrans.Instance, depth int) (string, qtrans.Instance) {
	tag := pick(d, "fwd", "fwd", "inv", "inv", "val", "val", "type")
	if depth > 0 && d.oneIn(3) {
		tag = pick(d, "union", "union", "intersect", "and", "or", "not", "not")
	}
	switch tag {
	case "type":
		return d.typeStep(at), at
	case "val":
		return d.val(at, !d.oneIn(4)), at
	case "fwd":
		if a := d.attribute(at, typeinfo.Summary.HoldsInstances); a != nil {
			return d.owner(a) + "<s:fwd" + d.naming(a) + "/>", d.follow(at, a)
		}
	case "inv":
		if users := d.users[at.String()]; len(users) > 0 {
			u := pick(d, users...)
			return "<s:inv" + d.naming(u.attribute) + "/>", u.user
		}
	case "not":
		inside, _ := d.path(pick(d, at, d.instance()), depth-1, 2)
		return "<not>" + inside + "</not>", at
	default:
		xml, end := "", at
		for range 1 + d.IntN(3) {
			var branch string
			branch, end = d.path(at, depth-1, 2)
			xml += "<grp>" + branch + "</grp>"
		}
		if tag == "and" || tag == "or" {
			end = at
		}
		return "<" + tag + ">" + xml + "</" + tag + ">", end
	}
	return "", at
}

// owner is the type that JSDAI needs before an attribute, and that users do not always write.
func (d *drawer) owner(a *schema.Attribute) string {
	if d.oneIn(5) {
		return ""
	}
	return fmt.Sprintf(`<s:type ent="%s"/>`, a.Entity.Key)
}

func (d *drawer) naming(a *schema.Attribute) string {
	text := fmt.Sprintf(` ent="%s" attr="%s"`, a.Entity.Key, a.Name.Key())
	if a.Type.Base().Kind.IsAggregate() {
		text += pick(d, "", "", "", "", "", ` aggr="*"`, ` aggr="*"`, ` aggr="*"`, ` aggr="1"`, ` aggr-size="0"`)
	}
	return text
}

func (d *drawer) val(at qtrans.Instance, compares bool) string {
	a := d.attribute(at, typeinfo.Summary.HoldsValues)
	if a == nil {
		return ""
	}
	xml, summary := d.owner(a)+"<s:val"+d.naming(a), typeinfo.Summarize(a.Type)
	if names := slices.Concat(summary.Tags, summary.Selects); len(names) > 0 && d.oneIn(4) {
		xml += fmt.Sprintf(` select="%s"`, pick(d, names...).Key)
	}
	if !compares {
		return xml + "/>"
	}
	test := d.comparison(at, a)
	if tag := pick(d, "or", "or", "and"); d.oneIn(5) {
		test = "<" + tag + ">" + test + d.comparison(at, a) + "</" + tag + ">"
	}
	return xml + ">" + test + "</s:val>"
}

func (d *drawer) comparison(at qtrans.Instance, a *schema.Attribute) string {
	text, _ := d.literal(at, a)
	tag := pick(d, "eq", "eq", "eq", "eq", "neq", "neq", "regex", "nregex")
	if runes := []rune(text); strings.HasSuffix(tag, "regex") {
		half := len(runes) / 2
		text = pick(d, "^"+regexp.QuoteMeta(string(runes[:half])), regexp.QuoteMeta(strings.TrimSpace(string(runes[half:])))+"$", `\d`)
	}
	return "<" + tag + ">" + html.EscapeString(text) + "</" + tag + ">"
}

// test draws an EXPRESS test of x.
func (d *drawer) test(at qtrans.Instance, depth int) string {
	if depth > 0 && d.oneIn(2) {
		if d.oneIn(3) {
			return "NOT (" + d.test(at, depth-1) + ")"
		}
		return "(" + d.test(at, depth-1) + ") " + pick(d, "AND", "OR") + " (" + d.test(at, depth-1) + ")"
	}
	chain := "x"
	for range d.IntN(3) {
		a := d.attribute(at, typeinfo.Summary.HoldsInstances)
		if a == nil {
			break
		}
		if chain += "." + a.Name.Key(); a.Type.Base().Kind.IsAggregate() {
			return "SIZEOF(" + chain + ") " + pick(d, "= 0", "> 0")
		}
		at = d.follow(at, a)
	}
	a := d.attribute(at, typeinfo.Summary.HoldsValues)
	if a == nil || d.oneIn(8) {
		return "EXISTS(" + chain + ")"
	}
	chain += "." + a.Name.Key()
	text, kind := d.literal(at, a)
	if kind == qtrans.KindString {
		if runes := []rune(text); d.oneIn(3) {
			return chain + " LIKE '" + string(runes[:len(runes)/2]) + pick(d, "*", "?*", "@&", "$*", "!#*") + "'"
		}
		text = "'" + text + "'"
	}
	if a.Type.Base().Kind.IsAggregate() {
		return pick(d, text+" IN "+chain, "SIZEOF("+chain+") = 0")
	}
	return pick(d, "EXISTS("+chain+")", chain+" = "+text, chain+" = "+text, chain+" = "+text, chain+" <> "+text,
		chain+pick(d, " < ", " <= ", " > ", " >= ")+text)
}
