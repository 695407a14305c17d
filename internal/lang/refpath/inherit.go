package refpath

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
)

// An instance has one value for an attribute, by whichever of its entities it is asked. So an entity's attribute
// is its own or nearest inherited mapping, but for the instances of each subtype that maps it in another way.

// defined is what one source makes of an attribute.
type defined struct {
	definitions []*ir.LibraryAttribute
	isDone      bool
}

func (m *Mapping) define(s source) []*ir.LibraryAttribute {
	d := m.defined[s]
	switch {
	case d == nil:
		d = &defined{}
		if m.defined[s] = d; s.isMapped() {
			d.definitions = m.entryDefinitions(s)
		} else {
			d.definitions = m.computedDefinitions(s.owner, s.computed())
		}
		d.isDone = true
	case !d.isDone:
		name := s.owner.name
		name.Text += "." + s.aliases()[0]
		return definitionsOf(&ir.LibraryAttribute{At: ir.At{Span: name.Span}, Name: name}, nil, diag.List{circular(name)})
	}
	return d.definitions
}

func faultsOf(definitions []*ir.LibraryAttribute) (faults diag.List) {
	for _, d := range definitions {
		faults.Add(d.Faults...)
	}
	return faults
}

// A region is an entity below another, whose instances get an attribute from sources of their own.
type region struct {
	*element
	definitions []*ir.LibraryAttribute
}

func (m *Mapping) definitions(e *element, name ir.Name) []*ir.LibraryAttribute {
	own := m.inherited(e, name)
	if faultsOf(own).Err() != nil {
		return own
	}
	regions, leftOut := m.regions(e, name)
	declaration := &ir.LibraryAttribute{At: ir.At{Span: name.Span}, Name: name}
	switch {
	case own == nil && regions == nil && leftOut != nil:
		return definitionsOf(declaration, nil, diag.List{leftOut[0].reason})
	case own == nil && regions == nil:
		return definitionsOf(declaration, nil, diag.List{e.unmappedAttribute(name)})
	case regions == nil:
		return withWarnings(labelled(own), omitted(e.name.Text+"."+name.Text, leftOut))
	}
	var all []*ir.LibraryAttribute
	for _, r := range append([]region{{e, own}}, regions...) {
		tests := m.testsOf(r, e, regions, declaration.At)
		for _, d := range r.definitions {
			tested := *d
			tested.Path, all = slices.Concat(tests, d.Path), append(all, &tested)
		}
	}
	return withWarnings(joined(all), omitted(e.name.Text+"."+name.Text, leftOut))
}

// inherited returns the definitions of an entity's nearest sources.
func (m *Mapping) inherited(e *element, name ir.Name) (definitions []*ir.LibraryAttribute) {
	sources := e.sources(name.Text)
	var warnings diag.List
	for _, s := range sources {
		own := m.define(s)
		if first := sources[0].owner; !first.isA(s.owner) && textOf(own) != textOf(m.define(sources[0])) {
			warnings.Add(diag.Warningf(e.name.Span, diag.AmbiguousAttribute, "%s inherits %s from both %s and %s, and gets the values of both",
				e.name.Text, name.Text, first.name.Text, s.owner.name.Text).WithHint("name the supertype that is meant"))
		}
		if definitions = append(definitions, own...); s.owner != e && m.cannotStart(s, e) {
			warnings.Add(diag.Warningf(s.entries()[0].name.Span, diag.NeverMatches,
				"%s inherits this path, which cannot start from %s, so its %s is unset", e.name.Text, m.ownerFacts(e), name.Text))
		}
	}
	return withWarnings(definitions, warnings)
}

// cannotStart reports whether a subtype is mapped to entities from which none of a source's paths can start.
func (m *Mapping) cannotStart(s source, sub *element) bool {
	return s.isMapped() && !slices.ContainsFunc(m.bindEntries(s), func(a *boundEntry) bool {
		return a.faults.Err() != nil || slices.ContainsFunc(a.ways, func(w boundWay) bool { return !m.ownerFacts(sub).excludes(w.starts) })
	})
}

func textOf(definitions []*ir.LibraryAttribute) (text string) {
	for _, d := range definitions {
		text += d.Path.String() + "\n"
	}
	return text
}

// regions returns the subtypes, at any depth, that have other sources than those above them.
func (m *Mapping) regions(e *element, name ir.Name) (regions []region, leftOut []omission) {
	subtree := e.subtree()
	above, sources := map[*element][]*element{}, map[*element][]source{}
	for _, super := range subtree {
		sources[super] = super.sources(name.Text)
		for _, sub := range super.subtypes {
			above[sub] = append(above[sub], super)
		}
	}
	for _, sub := range subtree[1:] {
		differs := func(super *element) bool { return !slices.Equal(sources[sub], sources[super]) }
		switch {
		case sources[sub] == nil:
			if sub.isMapped() && !sub.declared.IsAbstract() && sub.inForce(name.Text) != nil && !slices.ContainsFunc(above[sub], differs) {
				leftOut = append(leftOut, omission{sub.name.Text, sub.unmappedAttribute(name)})
			}
			continue
		case !slices.ContainsFunc(above[sub], differs), !slices.ContainsFunc(sub.subtree(), (*element).isMapped):
			continue
		}
		definitions := m.inherited(sub, name)
		if err := slices.Concat(diag.From(m.population(sub).err()), faultsOf(definitions)).Err(); err != nil {
			leftOut = append(leftOut, omission{sub.name.Text, firstError(err)})
		} else if slices.ContainsFunc(above[sub], func(super *element) bool { return m.overrides(sub, super, name) }) {
			regions = append(regions, region{sub, definitions})
		}
	}
	return regions, leftOut
}

// overrides reports whether a subtype's mapping replaces a supertype's. It does not where a file cannot tell their instances apart.
func (m *Mapping) overrides(sub, super *element, name ir.Name) bool {
	replaced := m.inherited(super, name)
	if replaced == nil {
		return true
	}
	own, wider := m.ownPopulation(sub), m.ownPopulation(super)
	isAlike := sub.isMapped() && super.isMapped() && (own.path.String() == wider.path.String() || wider.implies(m.schema, own.path))
	return !isAlike && textOf(m.inherited(sub, name)) != textOf(replaced)
}

// testsOf returns the steps that keep a region's instances, without those of the regions below it.
func (m *Mapping) testsOf(r region, whole *element, regions []region, at ir.At) (tests ir.Path) {
	// The subtypes' own warnings are about what they lack, which the whole has reported.
	if r.element != whole {
		tests = testOf(at, m.population(r.element).path)
	}
	isBelow := func(sub, super *element) bool { return sub != super && (super == whole || sub.isA(super)) }
	for _, lower := range regions {
		if isBelow(lower.element, r.element) && !slices.ContainsFunc(regions, func(between region) bool {
			return isBelow(between.element, r.element) && isBelow(lower.element, between.element)
		}) {
			tests = append(slices.Clip(tests), &ir.Not{At: at, Path: m.population(lower.element).path})
		}
	}
	return tests
}

func (e *element) unmappedAttribute(name ir.Name) diag.Diagnostic {
	for _, relative := range closure(slices.Concat(e.lineage(), e.subtree()), supertypesOf) {
		if entries := relative.entries(name.Text); entries != nil {
			return noMapping(entries[0].name)
		}
		if a := relative.declared.Attribute(name.Text); a != nil && (a.Redeclares.Name.Text == "" || a.Redeclares.Name.Key() != name.Key()) {
			return diag.Errorf(a.Name.Span, diag.Untranslated, "no table that is loaded maps %s.%s", relative.name.Text, a.Name.Text)
		}
	}
	return noMapping(name)
}

// labelled keeps a target where it tells definitions apart. A query that names no target must get them all.
func labelled(definitions []*ir.LibraryAttribute) (kept []*ir.LibraryAttribute) {
	for _, group := range byKind(definitions) {
		hasLabel := func(a *ir.LibraryAttribute) bool { return a.Label != nil }
		named := slices.DeleteFunc(slices.Clone(group), func(a *ir.LibraryAttribute) bool { return !hasLabel(a) })
		labels := map[string]bool{}
		for _, a := range named {
			labels[a.Label[0].Key()] = true
		}
		switch {
		case group[0].Value && len(group) == 1, len(labels) < len(named):
			kept = append(kept, joined(group)...)
		case len(named) < len(group) && len(group) > 1:
			kept = slices.Concat(kept, named, joined(group))
		default:
			kept = append(kept, group...)
		}
	}
	return kept
}

// byKind groups the definitions that one use chooses among.
func byKind(definitions []*ir.LibraryAttribute) (groups [][]*ir.LibraryAttribute) {
	for _, d := range definitions {
		at := slices.IndexFunc(groups, func(group []*ir.LibraryAttribute) bool {
			return group[0].Value == d.Value && len(group[0].Params) == len(d.Params)
		})
		if at < 0 {
			at, groups = len(groups), append(groups, nil)
		}
		groups[at] = append(groups[at], d)
	}
	return groups
}

// joined returns one definition, with no target, for each kind.
func joined(definitions []*ir.LibraryAttribute) (all []*ir.LibraryAttribute) {
	for _, group := range byKind(definitions) {
		one := *group[0]
		var paths []ir.Path
		for _, d := range group {
			renamed := view.Arguments{}
			for i, param := range d.Params {
				renamed[param.Text] = ir.Argument{Name: one.Params[i], Param: true}
			}
			paths = append(paths, renamed.In(d.Path))
		}
		one.Label, one.Path, one.Faults = nil, view.Either(one.At, paths), faultsOf(group)
		all = append(all, &one)
	}
	return all
}
