package refpath

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/ir"
)

// An index is the view.Index of a mapping.
type index struct{ *Mapping }

func (x index) Entity(name ir.Name) *ir.LibraryEntity {
	if e := x.named(name); e != nil {
		return x.entity(e)
	}
	return x.namesakes[name.Text]
}

// Namesake is for a name such as Stratum, where a protocol's tables have STRATUM and its schema has stratum.
// It is the schema's entity, as without an ARM, but whoever writes it so means the ARM's attributes.
func (x index) Namesake(name ir.Name) (*ir.LibraryEntity, diag.List) {
	e, entity := x.spec.find(name), x.schema.Entity(name.Text)
	if e == nil || e.declared == nil || entity == nil || name.Text == entity.Name || name.Text[1:] != name.Key()[1:] {
		return nil, nil
	}
	test := &population{path: ir.Path{typeTest(ir.At{Span: e.name.Span}, entity)}, typeFacts: among(entity), isDone: true}
	if all := x.population(e); all.err() == nil && all.implies(x.schema, test.path) && test.implies(x.schema, all.path) {
		return x.entity(e), nil
	}
	title := ir.Name{Text: name.Text + " of the schema", Span: e.name.Span}
	if x.namesakes[title.Text] == nil {
		x.namesakes[title.Text] = x.newView(e, title, func() *population { return test })
	}
	return x.namesakes[title.Text], diag.List{guess.Words(diag.Warningf(name.Span, diag.AmbiguousPath,
		"%s is read as all the instances of the schema's %s, with the ARM's attributes", name.Text, entity.Name).
		WithHint("write "+e.name.Text+" for just those that its mapping holds for"), name.Text, e.name.Text, name.Span)}
}

// named returns an entity, a select of entities, a union that has been made before, or nil.
func (m *Mapping) named(name ir.Name) *element {
	if e := m.spec.find(name); e != nil {
		return e
	}
	if d := m.spec.arm.Lookup(name.Text); m.unions[name.Key()] == nil && d.IsSelect() {
		choices := m.spec.arm.RangeOf(name)
		if len(choices.Entities) == 0 && len(choices.Values) > 0 {
			return nil
		}
		m.unions[name.Key()] = &element{name: d.Name, declared: d}
		for _, choice := range choices.Entities {
			m.unions[name.Key()].subtypes = append(m.unions[name.Key()].subtypes, m.spec.find(choice.Name))
		}
	}
	return m.unions[name.Key()]
}

// isUnion reports whether the element is a select, or stands for the several targets of an attribute.
func (e *element) isUnion() bool { return e.parts == nil && !e.declared.IsEntity() }

func (x index) Declaring(attribute string) []*ir.LibraryEntity {
	key := strings.ToLower(attribute)
	if known, ok := x.declaring[key]; ok {
		return known
	}
	var having, defining []*element
	for _, e := range x.spec.elements {
		if !e.lists(key) && e.declared.Attribute(key) == nil {
			continue
		}
		having = append(having, e)
		if s := (source{e, key}); s.isMapped() || s.computed() != nil && slices.ContainsFunc(e.subtree(), (*element).isMapped) {
			defining = append(defining, e)
		}
	}
	// One that is only declared is named just for the sake of its error.
	if defining != nil {
		having = defining
	}
	x.declaring[key] = nil
	for _, e := range having {
		if !slices.ContainsFunc(e.lineage()[1:], func(super *element) bool { return slices.Contains(having, super) }) {
			x.declaring[key] = append(x.declaring[key], x.entity(e))
		}
	}
	return x.declaring[key]
}

func (x index) Target(owner *ir.LibraryEntity, attribute string) *ir.LibraryEntity {
	if e := x.elementOf(owner); e != nil {
		if target := x.target(e, attribute); target != nil {
			return x.entity(target)
		}
	}
	return nil
}

// target returns what an attribute leads to, by the ARM or else by its entries, or nil.
func (m *Mapping) target(e *element, attribute string) *element {
	names := m.targetNames(e, attribute)
	for _, sub := range e.subtree()[1:] {
		if e.inForce(attribute) == nil {
			names = append(names, m.targetNames(sub, attribute)...)
		}
	}
	slices.SortFunc(names, func(a, b ir.Name) int { return strings.Compare(a.Key(), b.Key()) })
	if names = slices.CompactFunc(names, func(a, b ir.Name) bool { return a.Key() == b.Key() }); len(names) == 0 {
		return nil
	} else if len(names) == 1 && m.named(names[0]) != nil {
		return m.named(names[0])
	}
	// The blank keeps its name from being any entity's.
	either := &element{name: ir.Name{Text: "the target", Span: names[0].Span}}
	for i, name := range names {
		if either.name.Text += [...]string{" ", " or "}[min(i, 1)] + name.Text; m.named(name) != nil {
			either.subtypes = append(either.subtypes, m.named(name))
		} else if m.spec.arm.Lookup(name.Text) == nil {
			either.missing = append(either.missing, name)
		}
	}
	if m.unions[either.name.Key()] == nil {
		m.unions[either.name.Key()] = either
	}
	return m.unions[either.name.Key()]
}

func (m *Mapping) targetNames(e *element, attribute string) (names []ir.Name) {
	if declared := e.inForce(attribute); declared != nil {
		if r := m.spec.arm.Range(declared.Type); r.Target != nil {
			return []ir.Name{r.Target.Name}
		}
	}
	for _, s := range e.sources(attribute) {
		for _, a := range s.entries() {
			if a.target.Text != "" {
				names = append(names, a.target)
			}
		}
	}
	return names
}

// FallsThrough is silent where the ARM shows that the name is none of the view's.
func (x index) FallsThrough(owner *ir.LibraryEntity, attribute ir.Name) diag.List {
	e := x.elementOf(owner)
	if e == nil {
		return nil
	}
	warn := func(format string, args ...any) diag.Diagnostic {
		return diag.Warningf(attribute.Span, diag.AmbiguousAttribute, "%s is read as the schema's attribute, though "+format,
			append([]any{attribute.Text}, args...)...)
	}
	relatives := e.lineage()
	if e.isUnion() {
		relatives = closure(e.subtypes, supertypesOf)
	}
	if others := x.Declaring(attribute.Text); e.isUnion() && e.missing != nil && (x.spec.arm != nil || others != nil) {
		return diag.List{warn("%s, which is not loaded, may have one", e.missing[0].Text).WithHint("give its module with --mapping too")}
	}
	for _, super := range relatives {
		if len(super.missing) > 0 {
			return diag.List{warn("%s may inherit one from %s, which is not loaded", super.name.Text, super.missing[0].Text).
				WithHint("give its module's arm.exp with --arm")}
		}
	}
	for _, super := range relatives {
		if others := x.Declaring(attribute.Text); super.declared == nil && len(others) > 0 {
			return diag.List{warn("%s has one of that name, and nothing says whether %s inherits it", others[0].Name.Text, e.name.Text).
				WithHint("give the ARM's schema with --arm")}
		}
	}
	return nil
}
