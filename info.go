package qtrans

import (
	"cmp"
	"context"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/xml/xmldata"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// Info describes a model.
type Info struct {
	Model string `json:"model"`
	// Schema is the loaded schema that the model was read against, if any.
	Schema    string `json:"schema"`
	Header    Header `json:"header"`
	Instances int    `json:"instances"`
	// Types has the commonest first.
	Types []TypeCount `json:"types"`
	// ARM is nil unless mapping tables are loaded. It has their entities that have instances, those of subtypes included.
	ARM      []TypeCount `json:"arm,omitzero"`
	Warnings diag.List   `json:"-"`
}

// A Header is what a file says of itself.
type Header struct {
	Description         []string `json:"description"`
	ImplementationLevel string   `json:"implementation_level"`
	Name                string   `json:"name"`
	TimeStamp           string   `json:"time_stamp"`
	Author              []string `json:"author"`
	Organization        []string `json:"organization"`
	PreprocessorVersion string   `json:"preprocessor_version"`
	OriginatingSystem   string   `json:"originating_system"`
	Authorization       string   `json:"authorization"`
	Schemas             []string `json:"schemas"`
}

// A TypeCount is the number of instances of just one type, without its subtypes.
type TypeCount struct {
	Type  string `json:"type"`
	Count int    `json:"count"`
}

// Inspect describes a model. It needs no schema, but without one a complex instance's
// type lists all its entities, not just the leaves. XML elements are counted by name.
func (s *Session) Inspect(in Input) (Info, error) {
	m, document, err := s.open(in, s.offeredSchema)
	if err != nil {
		return Info{}, err
	} else if document != nil {
		return s.inspectXML(document)
	}
	info, err := m.Info(in.context())
	return info, cmp.Or(err, m.Close())
}

// Info describes an open model, as Inspect does a file.
func (m *Model) Info(ctx context.Context) (Info, error) {
	header, counts := m.data.Header, map[string]int{}
	if m.Documents() == nil {
		for _, t := range m.data.Types {
			counts[t.Name] += t.Count
		}
	} else if err := m.guarded(func() error {
		header = model.Header{}
		for _, document := range m.originals() {
			own, err := xmldata.Counts(ctx, document)
			if err != nil {
				return err
			}
			for name, count := range own {
				counts[name] += count
			}
		}
		return nil
	}); err != nil {
		return Info{}, err
	}
	info := newInfo(m.Name(), header, counts)
	if err := m.session.describe(ctx, &info, m); err != nil {
		return Info{}, err
	}
	return info, nil
}

// offeredSchema returns nil where there is no certain one.
func (s *Session) offeredSchema(names []ir.Name) (dictionary *schema.Schema, err error) {
	if s.schemas.Offers(names) {
		dictionary, err = s.schemas.FindForPart21(names)
	}
	return dictionary, err
}

// describe adds what takes a schema.
func (s *Session) describe(ctx context.Context, info *Info, m *Model) error {
	v := s.currentVocabulary()
	if m.data.Schema == nil {
		if info.Warnings = m.Warnings(); v.Specification() != nil {
			return diag.InFile(m.Name(), diag.MissingSchema, "the mapping needs the model's schema, which is not loaded").
				WithHint("give its EXPRESS file with --schema")
		}
		return nil
	}
	return m.guarded(func() error {
		counts, warnings, err := v.Census(ctx, m.data)
		if info.Schema, info.Warnings = m.data.Schema.Name, append(m.Warnings(), warnings...); counts != nil {
			info.ARM = commonestFirst(counts)
		}
		return err
	})
}

func (s *Session) inspectXML(document *xmlDocument) (Info, error) {
	counts, err := xmldata.Counts(document.in.context(), document.source)
	if err != nil {
		return Info{}, err
	}
	info := newInfo(document.source.Name(), model.Header{}, counts)
	info.Warnings = document.warnings
	switch m, err := s.openXML(document, nil); {
	case err == nil:
		if err := s.describe(document.in.context(), &info, m); err != nil {
			return Info{}, err
		}
	case diag.From(err)[0].Code != diag.MissingSchema:
		return Info{}, err
	}
	return info, nil
}

func newInfo(name string, h model.Header, counts map[string]int) Info {
	list := func(texts []string) []string { return append([]string{}, texts...) }
	info := Info{Model: name, Types: commonestFirst(counts), Header: Header{
		Description: list(h.Description), ImplementationLevel: h.ImplementationLevel, Name: h.Name, TimeStamp: h.TimeStamp,
		Author: list(h.Author), Organization: list(h.Organization), PreprocessorVersion: h.PreprocessorVersion,
		OriginatingSystem: h.OriginatingSystem, Authorization: h.Authorization, Schemas: list(h.Schemas),
	}}
	for _, t := range info.Types {
		info.Instances += t.Count
	}
	return info
}

func commonestFirst(counts map[string]int) []TypeCount {
	types := []TypeCount{}
	for name, count := range counts {
		if count > 0 {
			types = append(types, TypeCount{name, count})
		}
	}
	slices.SortFunc(types, func(a, b TypeCount) int { return cmp.Or(b.Count-a.Count, cmp.Compare(a.Type, b.Type)) })
	return types
}
