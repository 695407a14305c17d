package view

import (
	"slices"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A Subject is what is known of the instances on which a name is written.
type Subject struct {
	Types typeinfo.Set
	// View is the one that they were last seen to be, if any, and Named is set if it is written just before the name.
	View  *ir.LibraryEntity
	Named bool
}

// A Meaning is what a name after a dot stands for, if that is not an attribute of the schema.
type Meaning struct {
	// Owners are the views whose attribute it is. Unless Known is set, each must be tested first.
	Owners []*ir.LibraryEntity
	Known  bool
	// OrSchema is set if the schema's attribute of that name counts where the view's gives nothing.
	OrSchema bool
	// Group is set in place of Owners if the name is that of a view whose attribute comes next, as Pset_X in w.Pset_X.Y.
	Group    *ir.LibraryEntity
	Warnings diag.List
}

// Resolve returns nil if a name is the schema's, or nobody's. In order, it is an attribute of the view
// that the instances are known to be, of the schema, or of a view that they may be.
func (s *Scope) Resolve(on Subject, name ir.Name, hasArgs bool) *Meaning {
	if s == nil {
		return nil
	}
	if s.homes[on.View] == nil {
		on.View = nil
	}
	own := &Meaning{Owners: []*ir.LibraryEntity{on.View}, Known: true}
	isOpen := IsOpen(on.View) && !hasArgs
	if on.View != nil && (s.offers(Load(on.View), name.Text) || isOpen && on.Named) {
		return own
	}
	if !hasArgs && inSchema(on.Types, name) {
		if !isOpen {
			s.fallThrough(on.View, name)
		}
		if _, everyOneHas, _ := on.Types.Own(name.Text); everyOneHas {
			return nil
		} else if !isOpen {
			return s.besideSchema(on.Types, name)
		}
		own.OrSchema = true
		return own
	}
	fitting, others := s.owners(on.Types, name)
	// Beside a view that takes any name, capitals tell the property Material from the attribute material.
	if len(fitting) > 0 && (!isOpen || slices.Contains(AttributeNames(fitting[0], false), name.Text)) {
		return &Meaning{Owners: fitting}
	}
	if group := s.Entity(name); IsOpen(group) && !hasArgs {
		return &Meaning{Group: group}
	}
	switch {
	case isOpen:
		return own
	case len(others) == 0:
		return nil
	}
	warning := diag.Warningf(name.Span, diag.NeverMatches, "%s is an attribute of %s, and the instances here are %s, so it is unset",
		name.Text, others[0].Name.Text, on.Types)
	return &Meaning{Owners: others, Warnings: diag.List{warning}}
}

// besideSchema is for a name that the schema has on only some of the instances. On the others it may be a view's.
// An aggregate of the schema keeps the name to itself, since a view would lose its shape.
func (s *Scope) besideSchema(types typeinfo.Set, name ir.Name) *Meaning {
	if !IsFlat(types, name) {
		return nil
	}
	fitting, _ := s.owners(types, name)
	fitting = slices.DeleteFunc(fitting, func(e *ir.LibraryEntity) bool { return inSchema(s.Types(e), name) })
	if len(fitting) == 0 || !slices.Contains(AttributeNames(fitting[0], false), name.Text) {
		return nil
	}
	return &Meaning{Owners: fitting, OrSchema: true}
}

// IsFlat reports whether a name is of attributes of the schema that are not aggregates.
func IsFlat(owners typeinfo.Set, name ir.Name) bool {
	attributes, err := owners.Attributes(name)
	for _, a := range attributes {
		if kind := a.Type.Base().Kind; kind.IsAggregate() || kind == schema.Generic {
			return false
		}
	}
	return err == nil
}

func inSchema(types typeinfo.Set, name ir.Name) bool {
	_, err := types.Attributes(name)
	return err == nil || diag.From(err)[0].Code != diag.UnknownAttribute
}

func (s *Scope) offers(e *ir.LibraryEntity, name string) bool {
	return slices.ContainsFunc(e.Attributes, func(a *ir.LibraryAttribute) bool {
		return strings.EqualFold(a.Name.Text, name) && (s.Inside || !a.Private)
	})
}

// owners returns the views with an attribute that the instances may be, from the first library that has any.
// others are those that they cannot be.
func (s *Scope) owners(types typeinfo.Set, name ir.Name) (fitting, others []*ir.LibraryEntity) {
	for l := range s.all {
		for _, e := range s.Declaring(l, name.Text) {
			if isFamily(e) || !s.offers(Load(e), name.Text) || IsEmpty(e) {
				continue
			}
			if s.homes[e] = l; mayBe(types, s.Types(e)) {
				fitting = append(fitting, e)
			} else if slices.Contains(AttributeNames(e, false), name.Text) || !inSchema(s.Types(e), name) {
				// With other capitals than the view's, a name that its entity has too is meant as the schema's.
				others = append(others, e)
			}
		}
		if len(fitting) > 0 {
			break
		}
	}
	return fitting, others
}

// mayBe leaves complex instances of unrelated entities aside: they would make nearly any name fit.
func mayBe(these, those typeinfo.Set) bool {
	return !these.Known() || !those.Known() || slices.ContainsFunc(these.Leaves(), func(a *schema.Entity) bool {
		return slices.ContainsFunc(those.Leaves(), func(b *schema.Entity) bool {
			return a.IsA(b) || b.IsA(a) || slices.ContainsFunc(b.Descendants(), func(sub *schema.Entity) bool { return sub.IsA(a) })
		})
	})
}

// Hint adds the attributes of views to those that an error about an unknown attribute can suggest.
func (s *Scope) Hint(err error, on Subject, name ir.Name) error {
	faults := diag.From(err)
	if s == nil || len(faults) != 1 || faults[0].Code != diag.UnknownAttribute {
		return err
	}
	if s.homes[on.View] != nil {
		fault := NoAttribute(on.View, name)
		if fault.Hint == "" {
			fault = fault.WithHint(faults[0].Hint).WithFixes(faults[0].Fixes()...)
		}
		return fault
	}
	var names []string
	for l := range s.all {
		for _, e := range l.Entities {
			// Only a view with a name that is near is loaded.
			if own := AttributeNames(e, false); ident.Nearest(name.Text, own) != "" && !isFamily(e) && !IsEmpty(e) &&
				mayBe(on.Types, s.Types(e)) {
				names = append(names, own...)
			}
		}
	}
	if !strings.HasPrefix(faults[0].Hint, "did you mean") {
		return guess.Name(faults[0], name.Text, names, name.Span)
	}
	return err
}

// NoAttribute returns the error for a name that is no attribute of a view.
func NoAttribute(e *ir.LibraryEntity, name ir.Name) diag.Diagnostic {
	return guess.Name(diag.Errorf(name.Span, diag.UnknownAttribute, "%s has no attribute %q", e.Name.Text, name.Text),
		name.Text, AttributeNames(e, false), name.Span)
}

// NoArguments returns the error for a name with arguments that is no view's.
func NoArguments(name ir.Name) diag.Diagnostic {
	return diag.Errorf(name.Span, diag.UnknownAttribute, "no view has an attribute %q, and only those take arguments", name.Text)
}

// Taking returns the definitions of an attribute that take so many arguments.
func Taking(e *ir.LibraryEntity, name ir.Name, count int) ([]*ir.LibraryAttribute, error) {
	all := Definitions(e, name)
	if len(all) == 0 {
		return nil, NoAttribute(e, name)
	}
	found := slices.DeleteFunc(slices.Clone(all), func(a *ir.LibraryAttribute) bool { return len(a.Params) != count })
	if len(found) > 0 {
		return found, nil
	}
	var forms []string
	for _, a := range all {
		if form := Signature(a.Name, a.Params); !slices.Contains(forms, form) {
			forms = append(forms, form)
		}
	}
	given := strconv.Itoa(count) + " arguments"
	if count == 1 {
		given = "1 argument"
	}
	return nil, diag.Errorf(name.Span, diag.TypeMismatch, "%s.%s is given %s", e.Name.Text, name.Text, given).
		WithHint("write " + strings.Join(forms, " or "))
}

// Signature returns an attribute's name with its parameters.
func Signature(name ir.Name, params []ir.Name) string {
	if len(params) == 0 {
		return name.Text
	}
	texts := make([]string, len(params))
	for i, param := range params {
		texts[i] = strings.ToUpper(param.Text)
	}
	return name.Text + "(" + strings.Join(texts, ", ") + ")"
}

// A Use is an attribute of one or more views, as a query writes it.
type Use struct {
	*Meaning
	Scope *Scope
	Name  ir.Name
	Args  []ir.Argument
}

// Kinds reports whether the attribute gives values, and whether instances.
func (u Use) Kinds() (values, instances bool, err error) {
	for _, e := range u.Owners {
		definitions, err := Taking(e, u.Name, len(u.Args))
		if err != nil {
			return false, false, err
		}
		for _, a := range definitions {
			values, instances = values || a.Value, instances || !a.Value
		}
	}
	return values, instances, nil
}

// Steps returns the unchecked steps that read the attribute as values, or else follow it to instances.
// step makes the Val, or the Fwd or Inv, for one owner.
func (u Use) Steps(asValue bool, step func(ir.Attribute) ir.Step) ir.Path {
	at := ir.At{Span: u.Name.Span}
	owners := slices.DeleteFunc(slices.Clone(u.Owners), func(e *ir.LibraryEntity) bool {
		return !slices.ContainsFunc(Definitions(e, u.Name), func(a *ir.LibraryAttribute) bool { return a.Value == asValue })
	})
	if len(owners) == 0 {
		// The checker says what is wrong with it.
		owners = u.Owners[:1]
	}
	var branches []ir.Path
	for _, e := range owners {
		var branch ir.Path
		if !u.Known {
			branch = ir.Path{u.Scope.Test(e, at)}
		}
		attribute := ir.Attribute{Entity: ir.Name{Text: e.Name.Text, Span: at.Span}, Name: u.Name}
		branches = append(branches, append(branch, u.Scope.Call(e, step(attribute), u.Args)))
	}
	return Either(at, branches)
}

// Target returns the view that the attribute leads to, if it has just one.
func (u Use) Target() *ir.LibraryEntity {
	if len(u.Owners) != 1 {
		return nil
	}
	return u.Scope.Target(u.Scope.Home(u.Owners[0]), u.Owners[0], u.Name)
}

// Target returns the entity of a library that an attribute leads to, if it has just one.
func (s *Scope) Target(l *ir.Library, e *ir.LibraryEntity, name ir.Name) *ir.LibraryEntity {
	if index := s.indexes[l]; index != nil {
		if target := index.Target(e, name.Text); target != nil {
			return s.In(l, target.Name)
		}
	}
	followed := slices.DeleteFunc(Definitions(e, name), func(a *ir.LibraryAttribute) bool { return a.Value })
	if len(followed) != 1 || len(followed[0].Label) != 1 {
		return nil
	}
	return s.In(l, followed[0].Label[0])
}
