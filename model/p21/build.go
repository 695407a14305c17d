package p21

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// maxInstances leaves indexes free for the entity values that a query derives.
const maxInstances = 2_000_000_000

// build turns the scanned table into a model.
func (r *reader) build(header model.Header, s *schema.Schema) (*model.Model, error) {
	t := &r.table
	if len(t.numbers) > maxInstances {
		return nil, diag.Errorf(r.source.Span(0, 0), diag.Limit, "the file has more than %d instances", maxInstances)
	}
	if err := r.closeScopes(); err != nil {
		return nil, err
	}
	duplicates := t.order()
	st := &store{source: r.source, offsets: t.offsets, external: r.external, externalValues: r.externalValues, anchors: r.anchors}
	contents := model.Contents{Name: r.source.Name(), Header: header, Schema: s, Numbers: t.numbers, TypeIndexes: t.types, Store: st}
	for _, name := range t.spellings {
		l := newLayout(name, s)
		st.layouts, contents.Types = append(st.layouts, l), append(contents.Types, &l.Type)
	}
	firsts := make([]model.Index, len(t.spellings))
	for i, index := range t.types {
		if st.layouts[index].Count++; st.layouts[index].Count == 1 {
			firsts[index] = model.Index(i)
		}
	}
	m := model.New(contents)
	st.model = m
	r.warnOfSections(s)
	for i, warning := range r.warnings {
		m.Warn(warning.Code, uint64(i), func() diag.Diagnostic { return warning })
	}
	st.noteDuplicates(duplicates)
	// A partial schema is known to lack types, so they matter only to the answers that they could change.
	if s != nil && s.Partial == nil {
		st.warnOfForeignTypes(firsts)
	}
	if len(r.text) < sweepBelow {
		for _, section := range r.dataSections {
			st.warnOfDangling(section.Start, section.End)
		}
	}
	return m, nil
}

// closeScopes gives the record after each ENDSCOPE the number of its &SCOPE.
func (r *reader) closeScopes() error {
	t := &r.table
	if !slices.ContainsFunc(t.spellings, func(name spelling) bool { return name == scopeOpening || strings.HasPrefix(name, scopeClosing) }) {
		return nil
	}
	var open, kept columns
	for i, number := range t.numbers {
		name, offset := t.spellings[t.types[i]], t.offsets[i]
		if name == scopeOpening {
			open.numbers, open.offsets = append(open.numbers, number), append(open.offsets, offset)
			continue
		}
		if own, closes := strings.CutPrefix(name, scopeClosing); closes {
			last := len(open.numbers) - 1
			if last < 0 {
				return diag.Errorf(r.source.Span(offset, offset+1), diag.Syntax, "the ENDSCOPE before this record has no &SCOPE")
			}
			name, number = own, open.numbers[last]
			open.numbers, open.offsets = open.numbers[:last], open.offsets[:last]
		}
		kept.numbers, kept.types, kept.offsets = append(kept.numbers, number), append(kept.types, t.index(name)), append(kept.offsets, offset)
	}
	if len(open.offsets) > 0 {
		return diag.Errorf(r.source.Span(open.offsets[0], open.offsets[0]+1), diag.Syntax, "this &SCOPE has no ENDSCOPE")
	}
	t.columns = kept
	return nil
}

type entry struct {
	number uint64
	offset int
	typ    uint32
}

// order sorts the table by instance number. Of instances that share a number
// it keeps the first in the file, and returns the others.
func (t *table) order() (duplicates []entry) {
	rising := true
	for i := 1; i < len(t.numbers) && rising; i++ {
		rising = t.numbers[i-1] < t.numbers[i]
	}
	if rising {
		return nil
	}
	entries := make([]entry, len(t.numbers))
	for i := range entries {
		entries[i] = entry{t.numbers[i], t.offsets[i], t.types[i]}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if a.number != b.number {
			return cmp.Compare(a.number, b.number)
		}
		return a.offset - b.offset
	})
	t.numbers, t.offsets, t.types = t.numbers[:0], t.offsets[:0], t.types[:0]
	for i, e := range entries {
		if i > 0 && e.number == entries[i-1].number {
			duplicates = append(duplicates, e)
			continue
		}
		t.numbers, t.offsets, t.types = append(t.numbers, e.number), append(t.offsets, e.offset), append(t.types, e.typ)
	}
	return duplicates
}

func (r *reader) warnOfSections(s *schema.Schema) {
	for _, section := range r.sectionSchemas {
		name := SchemaName(section.name)
		if s != nil && !strings.EqualFold(name, SchemaName(r.sectionSchemas[0].name)) && !strings.EqualFold(name, s.Name) {
			r.warnings.Add(diag.Warningf(section.at, diag.SchemaMismatch, "this section is for the schema %s, and is read as %s", name, s.Name))
		}
	}
}

func (s *store) noteDuplicates(duplicates []entry) {
	for _, duplicate := range duplicates {
		kept, _ := s.model.Find(duplicate.number)
		c := newCursor(s.source, duplicate.offset)
		at := c.instanceSpan()
		s.model.Duplicates = append(s.model.Duplicates, model.Duplicate{Of: kept, At: at})
		s.model.Warn(diag.DuplicateInstance, duplicate.number, func() diag.Diagnostic {
			line, _ := s.Span(kept).Position()
			return diag.Warningf(at, diag.DuplicateInstance, "#%d is defined again; the one on line %d is used", duplicate.number, line)
		})
	}
}

// warnOfForeignTypes warns once for each entity that the schema lacks, at its
// first instance. firsts holds the first instance of each layout.
func (s *store) warnOfForeignTypes(firsts []model.Index) {
	counts, first := map[string]int{}, map[string]model.Index{}
	var names []string
	for i, l := range s.layouts {
		for _, p := range l.parts {
			if p.entity != nil || l.Count == 0 {
				continue
			}
			if earliest, seen := first[p.name]; !seen {
				names, first[p.name] = append(names, p.name), firsts[i]
			} else {
				first[p.name] = min(earliest, firsts[i])
			}
			counts[p.name] += l.Count
		}
	}
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(first[a], first[b]) })
	for i, name := range names {
		s.model.Warn(diag.ForeignInstance, uint64(i), func() diag.Diagnostic {
			kept := fmt.Sprintf("its %d instances are kept, but have", counts[name])
			if counts[name] == 1 {
				kept = "its one instance is kept, but has"
			}
			return diag.Warningf(s.Span(first[name]), diag.ForeignInstance, "%s has no entity %s; %s no supertypes or attributes from it", s.model.Schema.Name, name, kept)
		})
	}
}
