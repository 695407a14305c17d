package typeinfo

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// Qualified reads a string such as 'SCHEMA.ENTITY' or 'SCHEMA.ENTITY.ATTRIBUTE'.
// The schema may be any module that can name the entity or type. The object is
// nil if the string names none.
func Qualified(s *schema.Schema, text string) (object schema.Object, attribute string) {
	module, rest, _ := strings.Cut(text, ".")
	name, attribute, _ := strings.Cut(rest, ".")
	scope := s.Scope(module)
	if scope == nil {
		return nil, ""
	}
	switch object := scope.Lookup(name); object.(type) {
	case *schema.Entity, *schema.DefinedType:
		return object, attribute
	}
	return nil, ""
}

// QualifiedName returns the string by which TYPEOF names an entity or type.
func QualifiedName(object schema.Object) string {
	d := object.Declaration()
	return strings.ToUpper(d.Scope.Schema.Name + "." + d.Name)
}

// Role returns the entity and attribute that a role of USEDIN names, or nil for both.
func Role(s *schema.Schema, text string) (*schema.Entity, *schema.Attribute) {
	object, name := Qualified(s, text)
	if e, ok := object.(*schema.Entity); ok {
		if attribute, err := e.Attribute(ir.Name{Text: name}); err == nil {
			return e, attribute
		}
	}
	return nil, nil
}

// ConstantString returns the text of a string literal, or of several joined by "+".
func ConstantString(expr ir.Expr) (string, bool) {
	switch e := expr.(type) { //nolint:gochecksumtype // Only these forms are special.
	case *ir.Literal:
		return e.Text, e.Kind == ir.StringLiteral
	case *ir.Binary:
		if right, ok := ConstantString(e.Right); ok && e.Op == "+" {
			left, ok := ConstantString(e.Left)
			return left + right, ok
		}
	}
	return "", false
}

// Builtin returns the arguments of an expression that calls a built-in
// function, given by its key, with that many arguments.
func Builtin(expr ir.Expr, key string, arity int) ([]ir.Expr, bool) {
	if call, ok := expr.(*ir.Apply); ok && call.Name.Key() == key && len(call.Args) == arity {
		return call.Args, true
	}
	return nil, false
}

// Extent returns what has a defined type among its types: the instances of
// Entities, and the values that carry one of Tags or a type defined as one.
func Extent(d *schema.DefinedType) (Summary, error) {
	t, err := d.Type()
	if err != nil {
		return Summary{}, err
	}
	extent := Summary{Tags: []*schema.DefinedType{d}}
	for _, choice := range (Static{t}).Choices() {
		if e := choice.Base().Entity; e != nil {
			extent.Entities = append(extent.Entities, e)
		} else if choice.Defined != nil && choice.Defined != d {
			extent.Tags = append(extent.Tags, choice.Defined)
		}
	}
	return extent, nil
}

// Admits reports whether a tag is one of Tags, or is defined as one of them.
func (s Summary) Admits(tag *schema.DefinedType) bool {
	for ; tag != nil; tag = tag.Underlying().Defined {
		for _, known := range s.Tags {
			if known == tag {
				return true
			}
		}
	}
	return false
}

// HasType returns the expression 'SCHEMA.TYPE' IN TYPEOF(value).
func HasType(at ir.At, value ir.Expr, object schema.Object) ir.Expr {
	return &ir.Binary{
		At: at, Op: "IN", Left: &ir.Literal{At: at, Kind: ir.StringLiteral, Text: QualifiedName(object)},
		Right: &ir.Apply{At: at, Name: ir.Name{Text: "TYPEOF", Span: at.Span}, Args: []ir.Expr{value}},
	}
}

// withUnlisted adds the types that are defined on the chosen ones and that a select does not list. A value may have such a type, and
// then counts as the nearest choice.
func withUnlisted(s *schema.Schema, chosen, listed []*schema.DefinedType) []*schema.DefinedType {
	all := slices.Clip(chosen)
	for _, d := range definedOn(s, chosen) {
		for base := d; base != nil && !slices.Contains(all, d); base = base.Underlying().Defined {
			if slices.Contains(chosen, base) {
				all = append(all, d)
			} else if slices.Contains(listed, base) {
				break
			}
		}
	}
	return all
}

// definedOn returns the types that are defined on any of some, at any depth. It loads only those whose text has such a name.
func definedOn(s *schema.Schema, bases []*schema.DefinedType) []*schema.DefinedType {
	all := slices.Clip(bases)
	for i := 0; i < len(all); i++ {
		all = append(all, directlyOn(s, all[i])...)
	}
	return all[len(bases):]
}

// derivations keep what directlyOn has found, since each step with a select asks again, and it reads all the schema's types.
type derivations struct {
	support.Cache[*schema.DefinedType, []*schema.DefinedType]
}

func directlyOn(s *schema.Schema, base *schema.DefinedType) []*schema.DefinedType {
	known := support.Attached(&s.Attachment, func() *derivations { return new(derivations) })
	found, isKnown := known.Get(base)
	if isKnown {
		return found
	}
	for _, object := range s.Objects {
		d, ok := object.(*schema.DefinedType)
		if !ok || d == base || !ident.Mentions(d.Source.Span.Text(), base.Source.Name.Text) {
			continue
		}
		if _, err := d.Type(); err == nil && d.Underlying().Defined == base {
			found = append(found, d)
		}
	}
	known.Put(base, found)
	return found
}
