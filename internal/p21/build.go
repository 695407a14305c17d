package p21

import (
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// build turns the scanned table into a model.
func (r *reader) build(header model.Header, s *schema.Schema) (*model.Model, error) {
	t := r.table
	numbering, err := t.finish()
	if err != nil {
		return nil, err
	}
	st := &store{source: r.source, offsets: t.offsets, external: r.external, externalValues: r.externalValues, anchors: r.anchors}
	st.declaredTypes = &declaredTypes{}
	header.Sections = r.described
	m := st.newModel(model.Contents{
		Name: r.source.Name(), Header: header, Schema: s, Numbering: numbering, TypePages: t.types,
	}, t.spellings, t.counts)
	r.warnOfSections(s)
	for i, warning := range r.warnings {
		m.Warn(warning.Code, uint64(i), func() diag.Diagnostic { return warning })
	}
	st.noteDuplicates(t.duplicates)
	st.warnOfForeignTypes()
	if t.mentions != nil && !t.mentions.within(t.marks) {
		for _, section := range r.dataSections {
			st.warnOfDangling(section.Start, section.End)
		}
	}
	return m, nil
}

func (s *store) newModel(contents model.Contents, spellings []spelling, counts []int) *model.Model {
	for i, name := range spellings {
		l := newLayout(name, contents.Schema)
		l.Count = counts[i]
		s.layouts, contents.Types = append(s.layouts, l), append(contents.Types, &l.Type)
	}
	contents.Store = s
	s.model = model.New(contents)
	return s.model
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
		c := s.cursorAt(duplicate.offset)
		at := c.instanceSpan()
		s.model.Duplicates = append(s.model.Duplicates, model.Duplicate{Of: kept, At: at})
		s.model.Warn(diag.DuplicateInstance, duplicate.number, func() diag.Diagnostic {
			line, _ := s.Span(kept).Position()
			return diag.Warningf(at, diag.DuplicateInstance, "#%d is defined again; the one on line %d is used", duplicate.number, line)
		})
	}
}
