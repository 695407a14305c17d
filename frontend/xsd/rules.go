package xsd

import (
	"cmp"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/internal/xml/datatype"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
)

// Rules are one file of configuration rules.
type Rules struct {
	source *diag.Source
	all    []*rule
}

// Ignored returns a warning that the rules have no effect.
func (r *Rules) Ignored(reason string) diag.Diagnostic {
	warning := diag.InFile(r.source.Name(), diag.Ignored, reason)
	warning.Severity = diag.Warning
	return warning
}

type rule struct {
	node
	// targets are its <Element> and <ComplexType>, and attributes its <Attribute> or <IDSource>.
	targets, attributes []node
	// name is that of the composition, the reference or the child.
	name node
	// item is the type of a composition's members.
	item *datatype.Type
}

const (
	composition  = "AttributeComposition"
	provider     = "IDProvider"
	reference    = "IDReference"
	ordered      = "OrderedChild"
	unrecognized = "UnrecognizedChildElement"
)

// ruleParts has what each kind of rule can hold beside its targets.
var ruleParts = map[string][]string{
	composition: {"Attribute"}, provider: {"Attribute"}, reference: {"IDSource", "Reference"},
	ordered: nil, unrecognized: {"Child", "Attribute", "JavaMethod"},
}

var ruleKinds = []string{composition, provider, reference, ordered, unrecognized}

var declaration = support.LazyRegexp(`^\s*<\?xml[^>]*>`)

// ReadRules reads rules under a root of any name, or under none.
func ReadRules(source *diag.Source, warn func(diag.Diagnostic)) (*Rules, error) {
	source = xmldoc.WithPlainBlanks(source)
	parsed, err := xmldoc.Parse(source)
	if err != nil && strings.HasSuffix(diag.From(err)[0].Message, "a second root element") {
		// The added root stands before the first column, so that source positions stay right.
		const opening = "<rules>"
		text := declaration().ReplaceAllStringFunc(source.Text(), func(found string) string {
			return "<?xm_" + found[strings.Index(found, "<?xml")+len("<?xml"):]
		})
		parsed, err = xmldoc.Parse(diag.NewFragment(source.Name(), opening+text+"</rules>", 1, 1-len(opening)))
	}
	if err != nil {
		return nil, err
	}
	rules := &Rules{source: source}
	return rules, attempt(func() {
		root := (&document{Document: parsed}).root()
		written := root.children()
		if slices.Contains(ruleKinds, root.Tag) {
			written = []node{root}
		}
		for _, n := range written {
			rules.all = append(rules.all, readRule(n, warn))
		}
	})
}

func readRule(n node, warn func(diag.Diagnostic)) *rule {
	parts, isKnown := ruleParts[n.Tag]
	if !isKnown {
		fail(diag.Errorf(n.span(), diag.Structure, "<%s> is no rule", n.Tag).
			WithHint(cmp.Or(ident.Suggest(n.Tag, ruleKinds), "the rules are "+strings.Join(ruleKinds, ", "))))
	}
	r := &rule{node: n}
	for _, child := range n.children() {
		switch {
		case child.Tag == "Element" || child.Tag == "ComplexType":
			r.targets = append(r.targets, child)
		case !slices.Contains(parts, child.Tag):
			child.misplaced()
		case child.Tag == "JavaMethod":
			warn(diag.Warningf(child.span(), diag.Ignored, "Java is not run").
				WithHint(`say what it does with <Child Name="…"/> and <Attribute Name="…"/>`))
			continue
		case child.Tag == "Reference" || child.Tag == "Child":
			r.name = child
		default:
			r.attributes = append(r.attributes, child)
		}
		child.need("Name")
	}
	r.complete()
	return r
}

// complete validates that a rule has what its kind needs.
func (r *rule) complete() {
	lacks := func(isLacking bool, what string) {
		if isLacking {
			fail(diag.Errorf(r.span(), diag.Structure, "<%s> needs %s", r.Tag, what))
		}
	}
	lacks(r.Tag != composition && len(r.targets) == 0, "an <Element> or a <ComplexType>")
	switch r.Tag {
	case composition:
		r.name = r.node
		r.need("Name")
		r.item = datatype.BuiltIn(strings.TrimSuffix(r.oneOf("Type", "doubleArray", "stringArray"), "Array"))
		lacks(len(r.attributes) == 0, "an <Attribute>")
	case provider:
		lacks(len(r.attributes) == 0, "an <Attribute>")
	case reference:
		lacks(len(r.attributes) != 1 || r.name.Element == nil, "one <IDSource> and a <Reference>")
	case ordered:
		r.oneOf("Type", "original", "child")
		r.oneOf("Value", "enable", "disable")
	case unrecognized:
		lacks(len(r.attributes) > 1, "just one <Attribute>")
	}
}

func (r *rule) oneOf(attribute string, values ...string) string {
	if !slices.Contains(values, r.need(attribute)) {
		fail(diag.Errorf(r.valueSpan(attribute), diag.BadLiteral, "%s is %s, not %q", attribute, strings.Join(values, " or "), r.get(attribute)))
	}
	return r.get(attribute)
}

// File returns the name of the text that the rules were read from.
func (r *Rules) File() string { return r.source.Name() }
