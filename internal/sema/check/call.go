package check

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
)

// An expansion is a library step being bound. Its child constraints become a
// step of their own, after the Call.
type expansion struct {
	*checker
	library *ir.Library
	call    *ir.Call
	// byName is set for a table, a built-in library, or any library that the query did not name.
	byName bool
}

// libraryOf lets the namespace of the mapping tables name any view that they lack.
func (c *checker) libraryOf(s *ir.Call, in flow) (*ir.Library, error) {
	library, err := c.findLibrary(s.Library)
	if err != nil || s.Library.Text != ir.MappingID {
		return library, err
	}
	entity := in.entity
	if test, ok := s.Step.(*ir.Type); ok && len(test.Entities) > 0 {
		entity = c.Views.Entity(test.Entities[0])
	} else if a := ir.AttributeOf(s.Step); a != nil && a.Entity.Text != "" {
		entity = c.Views.Entity(a.Entity)
	}
	if entity != nil && c.Views.In(library, entity.Name) == nil && c.Views.Home(entity) != nil {
		return c.Views.Home(entity), nil
	}
	return library, nil
}

func (c *checker) call(s *ir.Call, in flow) (ir.Path, flow, error) {
	library, err := c.libraryOf(s, in)
	if err != nil {
		return nil, in, err
	}
	if a := ir.AttributeOf(s.Step); a != nil && a.Formula != nil {
		return nil, in, diag.Errorf(a.Formula.Pos(), diag.Structure, "a formula belongs to a step in the schema's namespace")
	}
	_, byName := view.Unprefixed(s.Library)
	id := ir.Name{Text: library.ID.Text, Span: s.Library.Span}
	if byName = byName || strings.HasPrefix(id.Text, BuiltInPrefix); byName {
		id.Text = view.WithoutPrefix(library)
	}
	x := expansion{c, library, &ir.Call{At: s.At, Library: id, Args: s.Args}, byName}
	var out flow
	var where ir.Path
	switch step := s.Step.(type) {
	case *ir.Type:
		where = step.Where
		out, err = x.typeCall(step, in)
	case *ir.Fwd:
		where = step.Where
		out, err = x.fwdCall(step, in)
	case *ir.Inv:
		where = step.Where
		out, err = x.invCall(step, in)
	case *ir.Val:
		out, err = in, x.valCall(step, in)
	case *ir.Combine, *ir.Not, *ir.Closure, *ir.Call, *ir.Filter, *ir.In, *ir.Shared: // a library defines none of these
	}
	if err != nil {
		return nil, in, err
	}
	if _, isVal := s.Step.(*ir.Val); !isVal {
		out.byName = byName
	}
	return append(ir.Path{x.call}, c.path(where, out).path.Having(s.At)...), out, nil
}

func (x expansion) typeCall(s *ir.Type, in flow) (flow, error) {
	if s.Exact {
		x.report(diag.Warningf(s.Span, diag.Ignored, "exact has no effect on a library's entity"))
	}
	bound := &ir.Type{At: s.At}
	for _, name := range s.Entities {
		entity, err := x.findEntity(x.library, name)
		if err != nil {
			return in, err
		}
		w, err := x.typeDefinition(x.library, entity, name.Span)
		if err != nil {
			return in, err
		}
		x.lintCall(in, w.start.types, name)
		bound.Entities = append(bound.Entities, ir.Name{Text: entity.Name.Text, Span: name.Span})
		x.call.Body = append(x.call.Body, w.path.Having(s.At)...)
		in = flow{types: in.types.Meet(w.start.types), entity: entity}
	}
	x.call.Step = bound
	return in, nil
}

// A lookup is a library attribute's definitions, bound and joined.
type lookup struct {
	bound  ir.Attribute
	entity *ir.LibraryEntity
	path   ir.Path
	end    flow
	// labelled is set if the definitions were chosen by target or select.
	labelled bool
}

func (x expansion) lookUp(written ir.Attribute, value bool, label []ir.Name, in flow) (lookup, error) {
	entity, err := x.findOwner(x.library, written, in)
	if err != nil {
		return lookup{}, err
	}
	definitions, labelled, err := findDefinitions(entity, written.Name, len(x.call.Args), value, label)
	if err != nil && !value && x.byName {
		// A table names the widest target, and a query may ask for a narrower one.
		definitions, labelled, err = findDefinitions(entity, written.Name, len(x.call.Args), value, nil)
	}
	if err != nil {
		return lookup{}, err
	}
	if x.Lint {
		x.lintCall(in, x.statedTypes(entity), written.Name)
	}
	l := lookup{bound: written, entity: entity, labelled: labelled}
	if l.bound.Entity.Text = entity.Name.Text; strings.EqualFold(written.Name.Text, definitions[0].Name.Text) {
		l.bound.Name.Text = definitions[0].Name.Text
	}
	var branches []ir.Path
	for i, definition := range definitions {
		w, err := x.attributeDefinition(x.library, entity, definition, view.Pair(definition, written.Name, x.call.Args), written.Name.Span)
		if err != nil {
			return l, err
		}
		if branches = append(branches, w.path); i == 0 {
			l.end = w.end
		} else {
			l.end = flow{types: typeinfo.Union(l.end.types, w.end.types)}
		}
	}
	if target := x.Views.Target(x.library, entity, written.Name); target != nil && !value {
		l.end.entity = target
	}
	if labelled && !value && x.Views.In(x.library, label[0]) != nil {
		l.end.entity = x.Views.In(x.library, label[0])
	}
	l.path = either(x.call.At, branches)
	return l, nil
}

func (x expansion) fwdCall(s *ir.Fwd, in flow) (flow, error) {
	var label []ir.Name
	if s.Target.Text != "" {
		label = []ir.Name{s.Target}
	}
	l, err := x.lookUp(s.Attribute, false, label, in)
	if err != nil {
		return in, err
	}
	x.call.Step = &ir.Fwd{At: s.At, Attribute: l.bound, Target: s.Target}
	if x.call.Body, err = x.pickMembers(l.path, s.Members); err != nil || label == nil || l.labelled {
		return l.end, err
	}
	// No definition is for this target, so it filters, as an entity of the library or the schema.
	var test ir.Step = &ir.Type{At: s.At, Entities: label}
	if x.Views.In(x.library, s.Target) != nil {
		test = &ir.Call{At: s.At, Library: x.call.Library, Step: test}
	}
	bound, out, err := x.step(test, l.end)
	x.call.Body = slices.Concat(x.call.Body, bound)
	return out, err
}

func (x expansion) invCall(s *ir.Inv, in flow) (flow, error) {
	l, err := x.lookUp(s.Attribute, false, nil, x.anything())
	if err != nil {
		return flow{}, err
	}
	x.lintCall(in, l.end.types, s.Name)
	path, err := x.pickMembers(l.path, s.Members)
	// Binding the reversed path again is what gives the types at its end.
	back := path.Reversed()
	if x.byName {
		back = append(back, &ir.Call{At: s.At, Library: x.call.Library, Step: &ir.Type{At: s.At, Entities: []ir.Name{l.bound.Entity}}})
	}
	w := x.path(back, x.anything())
	x.call.Step, x.call.Body = &ir.Inv{At: s.At, Attribute: l.bound}, w.path
	w.end.entity = l.entity
	return w.end, err
}

// pickMembers gives an index or a size to the one step of a definition that
// reads an aggregate.
func (x expansion) pickMembers(path ir.Path, members ir.Members) (ir.Path, error) {
	if !members.Narrows() {
		return path, nil
	}
	picked, count := slices.Clone(path), 0
	for i, step := range path {
		if fwd, ok := step.(*ir.Fwd); ok && !fwd.Members.Narrows() {
			if _, attribute, err := typeinfo.Resolve(x.Schema, fwd.Attribute); err == nil && typeinfo.Summarize(attribute.Type).Depth > 0 {
				narrowed := *fwd
				narrowed.Members, picked[i] = members, &narrowed
				count++
			}
		}
	}
	if count != 1 {
		return nil, diag.Errorf(members.Span, diag.BadAggregate,
			"this needs a definition that follows one aggregate, and this one follows %d", count)
	}
	return picked, nil
}

func (x expansion) valCall(s *ir.Val, in flow) error {
	l, err := x.lookUp(s.Attribute, true, s.Select, in)
	if err != nil {
		return err
	}
	bound, asked := *s, *s
	bound.Attribute = l.bound
	if l.labelled {
		asked.Select = nil
	}
	x.call.Step = &bound
	if x.call.Body, err = x.ask(l.path, &asked); s.Output == ir.KeptInstances {
		x.call.Body = x.call.Body.Having(s.At)
	}
	return err
}

// ask applies the caller's test, select and members to each val that ends a query-val.
func (x expansion) ask(path ir.Path, caller *ir.Val) (ir.Path, error) {
	if !path.Yields() {
		return nil, diag.Errorf(caller.Span, diag.AttributeKind, "%s has a branch that ends in instances, not values", caller.Name.Text)
	}
	head, end := path[:len(path)-1], path[len(path)-1]
	if last, ok := end.(*ir.Call); ok {
		return x.ask(slices.Concat(head, last.Body), caller)
	}
	if val, ok := end.(*ir.Val); ok && val.Then != nil && (caller.Test != nil || caller.Select != nil || caller.Output == ir.KeptInstances) {
		each := &ir.Combine{At: val.At, Op: ir.Union}
		for _, one := range view.Unlisted(val) {
			each.Branches = append(each.Branches, ir.Path{one})
		}
		end = each
	}
	if last, ok := end.(*ir.Combine); ok {
		union := &ir.Combine{At: last.At, Op: ir.Union}
		start, fits := len(x.faults), false
		isBadLiteral := func(d diag.Diagnostic) bool { return d.Code == diag.BadLiteral }
		// A literal is bad only if it is so for every way.
		defer func() {
			if fits {
				x.faults = append(x.faults[:start], slices.DeleteFunc(x.faults[start:], isBadLiteral)...)
			}
		}()
		for _, branch := range last.Branches {
			before := len(x.faults)
			asked, err := x.ask(branch, caller)
			fits = fits || !slices.ContainsFunc(x.faults[before:], isBadLiteral)
			if err != nil {
				return nil, err
			}
			union.Branches = append(union.Branches, asked)
		}
		return slices.Concat(head, ir.Path{union}), nil
	}
	merged, err := mergeVals(*end.(*ir.Val), caller)
	if err != nil {
		return nil, err
	}
	return slices.Concat(head, x.path(merged, x.anything()).path), nil
}

// mergeVals makes the caller see the value that the definition yields. Only a
// definition that tests member by member shares its val with the caller's test.
func mergeVals(own ir.Val, caller *ir.Val) (ir.Path, error) {
	var path ir.Path
	byMember := own.Test != nil && (own.Members.Kind == ir.AnyMember || own.Members.Kind == ir.MembersOfSize)
	keepsMembers := byMember || own.Members.Kind == ir.MemberAt
	if !byMember && (own.Test != nil || own.Members.Kind == ir.MembersOfSize) {
		filter := own
		filter.Output, own.Test = ir.KeptInstances, nil
		path = append(path, &filter)
	}
	switch {
	case keepsMembers && caller.Members.Narrows():
		return nil, diag.Errorf(caller.Members.Span, diag.BadAggregate, "the definition of %s already picks from its aggregate", caller.Name.Text)
	case len(caller.Select) > 0 && len(own.Select) > 0 && lastKey(caller.Select) != lastKey(own.Select):
		return nil, diag.Errorf(caller.Select[0].Span, diag.BadSelect,
			"the definition of %s already selects %s", caller.Name.Text, lastKey(own.Select))
	case !keepsMembers:
		own.Members = caller.Members
	}
	if len(caller.Select) > 0 {
		own.Select = caller.Select
	}
	switch own.Output = caller.Output; {
	case own.Test == nil:
		own.Test = caller.Test
	case caller.Test != nil:
		own.Test = &ir.Junction{At: caller.At, Op: ir.And, Terms: []ir.Condition{own.Test, caller.Test}}
	}
	return append(path, &own), nil
}
