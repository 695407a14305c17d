package ids

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/internal/xml/datatype"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// lintText reports whether any text passes a constraint, which may be nil.
func (l *linter) lintText(c *constraint) bool { return c == nil || l.lintValue(c, untyped[0]) }

// lintValue reports whether a value of any of some simple types passes.
func (l *linter) lintValue(c *constraint, types ...*schema.Type) bool {
	isPossible, t := slices.ContainsFunc(types, c.admits), types[0]
	typeName := "a string"
	if t.Defined != nil {
		typeName = t.Defined.Name
	} else if t.Kind != schema.String {
		typeName = string(t.Kind)
	}
	for _, p := range c.patterns {
		if strings.HasPrefix(p.Text, "^") || strings.HasSuffix(p.Text, "$") && !strings.HasSuffix(p.Text, `\$`) {
			l.report(diag.Warningf(p.Span, diag.BadPattern, "^ and $ are plain characters in a pattern of XML Schema").
				WithHint("a pattern always matches the whole text"), false)
		}
	}
	if wanted := datatype.BuiltIn(c.base.Text); wanted != nil && len(types) == 1 && isPossible && !suits(wanted, t) {
		l.report(diag.Warningf(c.base.Span, diag.TypeMismatch, "the value is read as %s, not as xs:%s", typeName, c.base.Text), false)
	}
	for _, b := range c.bounds {
		if _, _, isNumber := readNumber(b.Text, false); !isNumber && !c.boundsText() {
			l.fatal(diag.Warningf(b.Span, diag.BadLiteral, "%q is not a number", b.Text).WithHint(numberHint))
			return false
		}
	}
	if t.Base().Kind.IsNumeric() && c.isOfText() && !isPossible {
		l.fatal(diag.Warningf(c.Span, diag.TypeMismatch, "a pattern or a length is for text, and %s is a number", typeName))
		return false
	}
	for _, choice := range c.choices {
		alone := *c
		if alone.choices = []ir.Name{choice}; !slices.ContainsFunc(types, alone.admits) {
			l.report(badChoice(choice, t, typeName), !isPossible)
		} else if form := timeForms[typeName]; form != "" && datatype.BuiltIn(form).Fault(choice.Text) != nil {
			l.report(diag.Warningf(choice.Span, diag.BadLiteral, "%q is not written as an %s is", choice.Text, typeName).
				WithHint("it is compared as text, with an xs:"+form), false)
		}
	}
	if !isPossible && c.choices == nil {
		l.fatal(diag.Warningf(c.Span, diag.Contradiction, "no value of %s passes this restriction", typeName))
	}
	return isPossible
}

func suits(base *datatype.Type, t *schema.Type) bool {
	isNumber := base.Kind() == datatype.Integer || base.Kind() == datatype.Real
	return isNumber == t.Base().Kind.IsNumeric()
}

// timeForms are the types of XML Schema whose texts those of IFC hold.
var timeForms = map[string]string{"IfcDate": "date", "IfcDateTime": "dateTime", "IfcTime": "time", "IfcDuration": "duration"}

const numberHint = "write a number as in 1234.5 or 1.2345e3"

func badChoice(choice ir.Name, t *schema.Type, typeName string) diag.Diagnostic {
	plain := &constraint{choices: []ir.Name{choice}, longest: -1}
	if choice.Text == "" {
		return diag.Warningf(choice.Span, diag.BadLiteral, "an empty text counts as no value, so this equals nothing")
	} else if plain.admits(t) {
		return diag.Warningf(choice.Span, diag.Contradiction, "%q does not pass the rest of its restriction", choice.Text)
	}
	fault := diag.Warningf(choice.Span, diag.BadLiteral, "%q is not a value of %s", choice.Text, typeName)
	switch base := t.Base(); {
	case base.Kind == schema.Enumeration:
		var items []string
		for _, item := range base.Items {
			items = append(items, strings.ToUpper(item))
		}
		return guess.Name(fault, choice.Text, items, choice.Span)
	case base.Kind == schema.Boolean || base.Kind == schema.Logical:
		return fault.WithHint("write true or false, in lower case")
	case isInteger(t):
		return fault.WithHint("write a whole number, with no point")
	case base.Kind.IsNumeric():
		return fault.WithHint(numberHint)
	}
	return fault.WithHint("IDS compares only texts, numbers, booleans and items")
}
