package check

import (
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
)

// A Match is a name that is looked for in the data, such as a property's.
type Match struct {
	// Name is as it is written, and Val is the checked step that keeps the instances that have it.
	Name ir.Name
	Val  *ir.Val
}

// NewBinder returns what binds views for the evaluator and the front ends.
func NewBinder(env Environment) view.Binder { return binder{env.withViews()} }

// A binder has a new checker for each name, so that each hears of all the faults in what it uses.
type binder struct{ env Environment }

func (b binder) Scope() *view.Scope { return b.env.Views }

func (b binder) Test(e *ir.LibraryEntity, at ir.At) view.Bound {
	c := newChecker(b.env)
	return c.bound(c.path(ir.Path{c.Views.Test(e, at)}, c.anything()), at)
}

func (b binder) Attribute(on view.Subject, meaning *view.Meaning, link view.Link) view.Bound {
	c := newChecker(b.env)
	return c.bound(c.named(flow{types: on.Types, entity: on.View, byName: true}, meaning, link, true), ir.At{Span: link.Span})
}

func (c *checker) bound(w walk, at ir.At) view.Bound {
	bound := view.Bound{Path: view.Inline(w.path), View: w.end.entity, Faults: c.faults}
	if len(bound.Path) == 0 {
		// A checked path is never empty, even where a table maps an attribute to the instance itself.
		bound.Path = ir.Path{&ir.Not{At: at, Path: ir.Path{&ir.Not{At: at}}}}
	}
	if _, hasInstances := view.Instances(bound.Path); hasInstances {
		for _, e := range w.end.types.Leaves() {
			bound.Types = append(bound.Types, typeinfo.NameOf(e, at.Span))
		}
	}
	return bound
}

// subject offers a query library's entity only if the query named it without the library, since after
// a step in a library's namespace the plain names are still the schema's.
func (c *checker) subject(in flow) view.Subject {
	if !in.byName {
		return view.Subject{Types: in.types}
	}
	return view.Subject{Types: in.types, View: in.entity}
}

// named binds a name after a dot, to the instances that it leads to and, if withValues is set, its values.
// The meaning is nil for an attribute of the schema. The walk ends with what is known of the instances.
func (c *checker) named(in flow, meaning *view.Meaning, link view.Link, withValues bool) walk {
	at := ir.At{Span: link.Span}
	steps := func(_ bool, step func(ir.Attribute) ir.Step) ir.Path {
		return ir.Path{step(ir.Attribute{Name: link.Name})}
	}
	var values, instances bool
	var err error
	if meaning == nil {
		values, instances, err = kindsInSchema(in.types, link.Name)
	} else {
		use := view.Use{Meaning: meaning, Scope: c.Views, Name: link.Name, Args: link.Args}
		c.report(meaning.Warnings)
		values, instances, err = use.Kinds()
		steps = use.Steps
	}
	if err != nil {
		c.report(err)
		return walk{end: flow{types: typeinfo.Of(c.Schema), lost: true}}
	}
	var w walk
	if values = values && withValues; instances || !values {
		w = c.path(steps(false, func(a ir.Attribute) ir.Step { return &ir.Fwd{At: at, Attribute: a} }), in)
	}
	if values {
		read := c.path(steps(true, func(a ir.Attribute) ir.Step { return &ir.Val{At: at, Attribute: a, Output: ir.Values} }), in)
		if instances {
			w.path = view.Union(at, view.Inline(w.path), view.Inline(read.path))
		} else {
			w = walk{path: read.path, end: c.anything()}
		}
	}
	if meaning != nil && meaning.OrSchema {
		own := c.named(in, nil, link, withValues)
		if meaning.Known {
			own.path = append(ir.Path{&ir.Not{At: at, Path: w.path}}, own.path...)
		}
		w.path = view.Either(at, []ir.Path{w.path, own.path})
		w.end = c.anything()
	}
	return w
}

func kindsInSchema(owners typeinfo.Set, name ir.Name) (values, instances bool, err error) {
	attributes, err := owners.Attributes(name)
	for _, a := range attributes {
		summary := typeinfo.Summarize(a.Type)
		values, instances = values || summary.HoldsValues(), instances || summary.HoldsInstances()
	}
	return values, instances, err
}
