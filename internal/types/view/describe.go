package view

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// Facts are what one view says of an instance.
type Facts struct {
	Name       string
	Attributes []Fact
}

// A Fact is what an attribute reaches. If that is of a view with the attribute "value", Values has it for each end.
type Fact struct {
	Name         string
	Ends, Values []model.Value
}

// A Follow gives the ends of a checked path from an instance.
type Follow = func(*ir.Path, model.Value) ([]model.Value, error)

// Describe returns the views of the built-in library that an instance is of, with their attributes that take no arguments
// and give no computed instances.
func Describe(b Binder, instance model.Value, follow Follow) (all []Facts, _ error) {
	library := b.Scope().BuiltIn()
	if library == nil {
		return nil, nil
	}
	for _, listed := range library.Entities {
		e := b.Scope().In(library, listed.Name)
		if isFamily(listed) || e == nil {
			continue
		}
		test := b.Test(e, e.At)
		if test.Faults.Err() != nil {
			continue
		}
		if ends, err := follow(&test.Path, instance); err != nil {
			return nil, err
		} else if len(ends) == 0 {
			continue
		}
		facts := Facts{Name: e.Name.Text}
		for _, a := range Load(e).Attributes {
			if a.Private || a.Params != nil || slices.ContainsFunc(facts.Attributes, func(f Fact) bool { return f.Name == a.Name.Text }) {
				continue
			}
			fact, err := describeAttribute(b, e, a.Name, instance, follow)
			// A cycle in the data is what one looks at an instance for, so it spoils only its own attribute.
			if err != nil && diag.From(err)[0].Code != diag.Cycle {
				return nil, err
			}
			if err == nil && len(fact.Ends) > 0 && fact.Ends[0].Kind() != model.Record {
				facts.Attributes = append(facts.Attributes, fact)
			}
		}
		all = append(all, facts)
	}
	return all, nil
}

// BindOwn binds an attribute on instances that are known to be of its view.
func BindOwn(b Binder, e *ir.LibraryEntity, name ir.Name) Bound {
	return b.Attribute(Subject{Types: b.Scope().Types(e), View: e}, &Meaning{Owners: []*ir.LibraryEntity{e}, Known: true}, Link{Name: name})
}

func describeAttribute(b Binder, e *ir.LibraryEntity, name ir.Name, instance model.Value, follow Follow) (fact Fact, err error) {
	bound := BindOwn(b, e, name)
	if fact.Name = name.Text; bound.Faults.Err() != nil {
		return fact, bound.Faults
	}
	if fact.Ends, err = follow(&bound.Path, instance); err != nil || bound.View == nil || !Declares(bound.View, "value") {
		return fact, err
	}
	value := BindOwn(b, bound.View, ir.Name{Text: "value", Span: name.Span})
	for i := 0; i < len(fact.Ends) && value.Faults.Err() == nil; i++ {
		ends, err := follow(&value.Path, fact.Ends[i])
		if err != nil {
			return fact, err
		}
		if fact.Values = append(fact.Values, model.Value{}); len(ends) == 1 {
			fact.Values[i] = ends[0]
		} else if len(ends) > 1 {
			fact.Values[i] = model.ListValue(ends)
		}
	}
	return fact, nil
}
