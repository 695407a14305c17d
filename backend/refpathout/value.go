package refpathout

import (
	"slices"
	"strings"
	"unicode"

	"github.com/qtrans/qtrans/internal/types/literal"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

func (w *writer) val(p *fragment, s *ir.Val) {
	attribute := w.members(s.Attribute)
	compared, _ := typeinfo.Compared(w.schema, s, attribute)
	named, whole := attributeText(s.Attribute), typeinfo.Summarize(attribute.Type)
	if s.Members.Kind == ir.WholeValue && whole.Depth > 0 && s.Test != nil {
		w.refuse(s, "a test of an aggregate as a whole")
	}
	if s.Test == nil && s.Output == ir.KeptInstances && len(s.Select) == 0 && !s.Members.Narrows() && mayBeEmpty(attribute.Type) {
		w.refuse(s, "that an aggregate is set, even if it is empty")
	}
	var texts []string
	_, isJunction := s.Test.(*ir.Junction)
	switch {
	case len(s.Select) > 0 && !compared.HoldsInstances():
		texts = []string{w.typedValue(named, s.Select[0].Text, s.Test, compared)}
	case len(s.Select) == 0 && s.Test != nil && s.Output == ir.KeptInstances && (!isJunction || !hasConjunction(s.Test)):
		texts = []string{w.condition(named, s.Test, compared)}
	case whole.HoldsInstances():
		for _, tag := range compared.Tags {
			if chosen, _ := typeinfo.Chosen(tag); chosen.HoldsValues() {
				texts = append(texts, "("+w.typedValue(named, tag.Key, s.Test, compared)+")")
			}
		}
	case s.Test == nil:
		texts = []string{named}
	default:
		texts = []string{w.typedValue(named, elementName(attribute.Type), s.Test, compared)}
	}
	if text := lines(texts...); s.Output == ir.KeptInstances {
		p.line("{"+text+"}", "")
	} else if strings.HasPrefix(text, "(") && p.ended == endedAlternatives {
		p.line("<"+text+">", "")
	} else {
		p.owned(s.Attribute, text)
	}
}

func mayBeEmpty(t *schema.Type) bool {
	low, _ := t.Base().Low.(*ir.Literal)
	return t.Base().Kind.IsAggregate() && t.Base().Kind != schema.Array && (low == nil || low.Text == "0")
}

func hasConjunction(condition ir.Condition) bool {
	j, ok := condition.(*ir.Junction)
	return ok && (j.Op == ir.And || slices.ContainsFunc(j.Terms, hasConjunction))
}

func elementName(t *schema.Type) string {
	for t.Base().Kind.IsAggregate() {
		t = t.Base().Element
	}
	if t.Kind == schema.Named {
		return strings.ToLower(t.String())
	}
	return string(t.Kind)
}

// typedValue tests a value by the name of its type, so that each test is of the same member.
func (w *writer) typedValue(attribute, typeName string, test ir.Condition, against typeinfo.Summary) string {
	if test == nil {
		return attribute + " ->\n" + typeName
	}
	return attribute + " ->\n" + typeName + "\n{" + w.condition(typeName, test, against) + "}"
}

func (w *writer) condition(subject string, condition ir.Condition, against typeinfo.Summary) string {
	if j, ok := condition.(*ir.Junction); ok {
		brackets := map[ir.SetOp]string{ir.And: "{}", ir.Or: "()"}[j.Op]
		var terms []string
		for _, term := range j.Terms {
			terms = append(terms, brackets[:1]+w.condition(subject, term, against)+brackets[1:])
		}
		return lines(terms...)
	}
	c := condition.(*ir.Comparison)
	switch {
	case !c.Op.IsEquality():
		w.refuse(c, "a pattern or an order")
	case c.As != "":
		w.refuse(c, "that only a "+string(c.As)+" can match")
	case c.Param.Text != "":
		w.refuse(c, "a parameter")
	}
	if c.Op.Negated() {
		return subject + " != " + w.literal(c, against)
	}
	return subject + " = " + w.literal(c, against)
}

func (w *writer) literal(c *ir.Comparison, against typeinfo.Summary) string {
	read := literal.Read(c.Text, against)
	for _, t := range against.Scalars {
		switch spelling, ok := read.Spelling(t); {
		case !ok || spelling != c.Text:
		case t.Kind.IsNumeric():
			return spelling
		case t.Kind == schema.Enumeration || t.Kind == schema.Boolean || t.Kind == schema.Logical:
			return "." + strings.ToUpper(spelling) + "."
		}
	}
	// The reader of paths would take these for typesetting.
	if strings.ContainsFunc(c.Text, func(r rune) bool {
		return !unicode.IsPrint(r) && r != '\t' && r != '\u3000' || '\uFB00' <= r && r <= '\uFB06'
	}) {
		w.refuse(c, "a string with a line break, a ligature or an invisible character")
	}
	return "'" + strings.ReplaceAll(c.Text, "'", "''") + "'"
}

// filter can say only that a select holds a named aggregate.
func (w *writer) filter(p *fragment, s *ir.Filter) {
	if test, ok := s.Test.(*ir.Binary); ok && test.Op == "IN" && s.Entity.Text != "" {
		name, _ := typeinfo.ConstantString(test.Left)
		object, _ := typeinfo.Qualified(w.schema, name)
		args, _ := typeinfo.Builtin(test.Right, "typeof", 1)
		if d, isType := object.(*schema.DefinedType); isType && args != nil {
			if dot, ok := args[0].(*ir.Dot); ok && ir.ExprText(dot.Of) == "SELF" && isAggregateOfInstances(d) {
				p.line("{"+s.Entity.Text+"."+dot.Name.Key()+" ->\n"+d.Key+"}", "")
				return
			}
		}
	}
	w.refuse(s, "this test")
}

func isAggregateOfInstances(d *schema.DefinedType) bool {
	t, err := d.Type()
	return err == nil && t.Base().Kind.IsAggregate() && !typeinfo.Summarize(t).HoldsValues()
}
