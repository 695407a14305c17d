package qtrans

import (
	"cmp"
	"slices"

	"github.com/qtrans/qtrans/diag"
)

// Info describes a model.
type Info struct {
	Model string `json:"model"`
	// Schema is the loaded schema that the model was read against, if any.
	Schema    string `json:"schema"`
	Header    Header `json:"header"`
	Instances int    `json:"instances"`
	// Types has the commonest first.
	Types    []TypeCount `json:"types"`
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

// Inspect describes a model. It needs no schema, but without one a complex
// instance's type lists all its entities, not just the leaves.
func (s *Session) Inspect(in Input) (Info, error) {
	m, err := s.open(in, false)
	if err != nil {
		return Info{}, err
	}
	h := m.data.Header
	list := func(texts []string) []string { return append([]string{}, texts...) }
	info := Info{Model: m.Name(), Instances: m.Len(), Types: []TypeCount{}, Warnings: m.Warnings(), Header: Header{
		Description: list(h.Description), ImplementationLevel: h.ImplementationLevel, Name: h.Name, TimeStamp: h.TimeStamp,
		Author: list(h.Author), Organization: list(h.Organization), PreprocessorVersion: h.PreprocessorVersion,
		OriginatingSystem: h.OriginatingSystem, Authorization: h.Authorization, Schemas: list(h.Schemas),
	}}
	if m.data.Schema != nil {
		info.Schema = m.data.Schema.Name
	}
	counts := map[string]int{}
	for _, t := range m.data.Types {
		counts[t.Name] += t.Count
	}
	for name, count := range counts {
		if count > 0 {
			info.Types = append(info.Types, TypeCount{name, count})
		}
	}
	slices.SortFunc(info.Types, func(a, b TypeCount) int { return cmp.Or(b.Count-a.Count, cmp.Compare(a.Type, b.Type)) })
	return info, m.Close()
}
