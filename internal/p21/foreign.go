package p21

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/model"
)

// A foreignEntity is one that a model has instances of, and its schema lacks.
type foreignEntity struct {
	name  string
	count int
	first model.Index
}

// warnOfForeignTypes warns once for each entity that the schema lacks, since its instances could be of any
// other. Where a built-in dictionary knows better, the model warns only of those that an answer depends on.
func (s *store) warnOfForeignTypes() {
	foreign := s.foreignEntities()
	if len(foreign) == 0 {
		return
	}
	if partial := s.model.Schema.Partial; partial != nil {
		foreign = slices.DeleteFunc(foreign, func(e foreignEntity) bool { return partial.Lacks(e.name) })
		family, ok := s.model.Schema.Modules()[0].Parser.(interface{ StandsAlone(key string) bool })
		if ok && !slices.ContainsFunc(foreign, func(e foreignEntity) bool { return !family.StandsAlone(e.name) }) {
			return
		}
	}
	for i, e := range foreign {
		s.model.Warn(diag.ForeignInstance, uint64(i), func() diag.Diagnostic { return s.foreignWarning(e) })
	}
}

// foreignEntities are in the order of their first instances, which are not looked for in a database.
func (s *store) foreignEntities() (all []foreignEntity) {
	firsts := make([]model.Index, len(s.layouts))
	if s.archive == nil {
		for _, i := range slices.Backward(s.model.Select(s.model.Matching(func(t *model.Type) bool { return t.Foreign }))) {
			firsts[s.model.TypeIndex(i)] = i
		}
	}
	positions := map[string]int{}
	for i, l := range s.layouts {
		for _, p := range l.parts {
			if p.entity != nil || !l.Foreign || l.Count == 0 {
				continue
			}
			if _, seen := positions[p.name]; !seen {
				positions[p.name], all = len(all), append(all, foreignEntity{name: p.name, first: firsts[i]})
			}
			e := &all[positions[p.name]]
			e.count, e.first = e.count+l.Count, min(e.first, firsts[i])
		}
	}
	slices.SortStableFunc(all, func(a, b foreignEntity) int { return cmp.Compare(a.first, b.first) })
	return all
}

func (s *store) foreignWarning(e foreignEntity) diag.Diagnostic {
	kept := fmt.Sprintf("its %d instances are kept, but have", e.count)
	if e.count == 1 {
		kept = "its one instance is kept, but has"
	}
	message := fmt.Sprintf("%s has no entity %s; %s no supertypes or attributes from it", s.model.Schema.Name, e.name, kept)
	if s.archive == nil {
		return diag.Warningf(s.Span(e.first), diag.ForeignInstance, "%s", message)
	}
	warning := diag.InFile(s.model.Name, diag.ForeignInstance, message)
	warning.Severity = diag.Warning
	return warning
}
