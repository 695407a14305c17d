package assist

import (
	"strings"

	"github.com/qtrans/qtrans/internal/front/draft"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// named returns a type for the dictionary to resolve, which is GENERIC if it could not.
func (m *module) named(l draft.Lexeme) *schema.Type {
	kind := m.kinds[strings.ToLower(l.Text)]
	if kind != schema.EntityDeclaration && kind != schema.TypeDeclaration || m.linked != nil && m.linked.Root.Lookup(l.Text) == nil {
		return &schema.Type{Kind: schema.Generic}
	}
	return &schema.Type{Kind: schema.Named, Name: m.nameOf(l)}
}

var attributeKinds = map[string]schema.AttributeKind{"DERIVE": schema.Derived, "INVERSE": schema.Inverse}

// Entity implements schema.Parser.
func (m *module) Entity(source *schema.Declaration) (*schema.EntityBody, error) {
	body, seen := &schema.EntityBody{}, map[string]bool{}
	for _, own := range m.declarations[source.Span.Start].members {
		a := &schema.Attribute{
			Name: m.nameOf(m.code[own.name]), Kind: attributeKinds[own.section], Type: m.code.typeAt(own.typeAt, m.named),
			Optional: m.code.is(own.typeAt, "OPTIONAL"),
		}
		if a.Kind == schema.Inverse {
			a.Inverts.Name = m.nameOf(m.code.at(m.code.next(own.typeAt, ";") - 1))
		}
		if !seen[a.Name.Key()] {
			seen[a.Name.Key()], body.Attributes = true, append(body.Attributes, a)
		}
	}
	return body, nil
}

// Type implements schema.Parser.
func (m *module) Type(source *schema.Declaration) (*schema.Type, error) {
	d, t := m.declarations[source.Span.Start], &schema.Type{Kind: schema.Enumeration}
	for _, item := range d.listAfter(m.code, "ENUMERATION") {
		t.Items = append(t.Items, strings.ToLower(item.Text))
	}
	switch {
	case source.Enumeration:
	case d.find(m.code, "SELECT") >= 0:
		t.Kind = schema.Select
		for _, choice := range d.listAfter(m.code, "SELECT") {
			if named := m.named(choice); named.Kind == schema.Named {
				t.Choices = append(t.Choices, named)
			}
		}
	default:
		t = m.code.typeAt(d.first+3, m.named)
	}
	return t, nil
}

// Algorithm implements schema.Parser.
func (m *module) Algorithm(source *schema.Declaration) (*schema.AlgorithmBody, error) {
	d, body := m.declarations[source.Span.Start], &schema.AlgorithmBody{Name: source.Name}
	for _, own := range d.members {
		if own.section == parameters {
			body.Params = append(body.Params, &schema.Variable{Name: m.nameOf(m.code[own.name]), Type: m.code.typeAt(own.typeAt, m.named)})
		}
	}
	if d.result > 0 {
		body.Result = m.code.typeAt(d.result, m.named)
	}
	return body, nil
}

// Constant implements schema.Parser.
func (m *module) Constant(source *schema.Declaration) (*schema.Variable, error) {
	t := m.code.typeAt(m.constants[source.Name.Span.Start].typeAt, m.named)
	return &schema.Variable{Name: source.Name, Type: t, Value: &ir.Literal{}, Constant: true}, nil
}

// Rules implements schema.Parser.
func (*module) Rules(*schema.Declaration) ([]schema.DomainRule, error) { return nil, nil }

// Constraint implements schema.Parser.
func (*module) Constraint(*schema.Declaration) (*schema.Subtyping, error) {
	return &schema.Subtyping{}, nil
}
