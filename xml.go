package qtrans

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/qtrans/qtrans/backend/pgraph"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/internal/xml/xmldata"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// LoadRules reads configuration rules, which shape the dictionary of each XML Schema that is used from then on.
func (s *Session) LoadRules(in Input) error {
	source, err := s.admit(in).text()
	if err != nil {
		return err
	}
	return s.schemas.AddRules(source, in.open == nil)
}

// Ontology writes the XML Schema in use as a Simantics ontology, in the pgraph syntax. Each name in it starts with the prefix.
func (s *Session) Ontology(prefix string) ([]byte, error) {
	dictionary, err := s.schemas.Find(nil)
	if err != nil {
		return nil, err
	}
	return pgraph.Write(dictionary, prefix)
}

// An xmlDocument is a model's text that has not met its schema yet.
type xmlDocument struct {
	source   *diag.Source
	in       Input
	version  textfile.Version
	warnings diag.List
}

// openXML finds the dictionary unless it is given.
func (s *Session) openXML(document *xmlDocument, dictionary *schema.Schema) (*Model, error) {
	in := document.in
	if dictionary == nil {
		root, err := xmldata.RootOf(document.source)
		if err != nil {
			return nil, err
		}
		if dictionary, err = s.schemas.FindFor(in.access(), root, in.folder()); err != nil {
			return nil, err
		}
	}
	m, err := s.xmlModel(xmldata.Read(in.context(), []*diag.Source{document.source}, dictionary))
	if err == nil {
		m.warnOfEncoding(document.warnings)
		m.origin = originOf(in, document.version)
	}
	return m, err
}

func (s *Session) xmlModel(data *xmldata.Data, err error) (*Model, error) {
	if err != nil {
		return nil, err
	}
	m := s.fileModel(&textfile.Mapped{})
	m.data, m.xml = data.Model, data
	return m, nil
}

// Link joins XML documents where one refers to an ID that only another has. Each such group becomes one new model, at the
// position of its first, whose elements are numbered on from document to document. All other models are returned as they are.
func (models Models) Link() (Models, error) {
	linked, err := models.parked().Link(context.Background())
	return linked.kept(), err
}

// Link is that of Models. The documents that are joined stay open.
func (models ParkedModels) Link(ctx context.Context) (linked ParkedModels, _ error) {
	needs := make([]xmldata.Needs, len(models))
	for i, p := range models {
		needs[i] = p.needs
	}
	groups, err := xmldata.Linked(needs, func(i int) (*xmldata.Data, error) {
		m, err := models[i].Open(ctx)
		if err != nil {
			return nil, err
		}
		return m.xml, nil
	})
	if err != nil {
		return nil, err
	}
	for _, group := range groups {
		p := models[group[0]]
		if len(group) > 1 {
			if p, err = models.joined(ctx, group); err != nil {
				return nil, err
			}
		}
		linked = append(linked, p)
	}
	return linked, nil
}

func (models ParkedModels) joined(ctx context.Context, group []int) (Parked, error) {
	var documents []*diag.Source
	var warnings diag.List
	for _, i := range group {
		m, err := models[i].Open(ctx)
		if err != nil {
			return Parked{}, err
		}
		documents, warnings = append(documents, m.xml.Sources...), append(warnings, m.Warnings()...)
	}
	first := models[group[0]]
	m, err := first.session.xmlModel(xmldata.Read(ctx, documents, first.schema))
	if err != nil {
		return Parked{}, err
	}
	m.warnOfEncoding(warnings)
	return m.Kept(), nil
}

// Documents returns the names of the XML documents that the model was read from, and nil for a model of any other kind.
func (m *Model) Documents() (names []string) {
	for _, document := range m.documents() {
		names = append(names, document.Name)
	}
	return names
}

func (m *Model) documents() []xmldata.Document {
	if m.standIn == nil {
		m.listDocuments.Do(func() { m.listed = xmldata.Documents(m.data) })
	}
	return m.listed
}

// Origin returns the name of the instance's model or, if that is of several XML documents, of its document.
func (i Instance) Origin() string {
	if documents := i.model.documents(); len(documents) > 1 && i.value.Kind() == model.Instance {
		number, _ := i.Number()
		return xmldata.Holding(documents, number).Name
	}
	return i.model.Name()
}

// Origin is that of the row's instance, or else the name of its model, or "" if it has none.
func (r Row) Origin() string {
	if r.subject.model == nil {
		return ""
	}
	return Instance(r.subject).Origin()
}

// originals returns the text of the model's XML documents, if it has it. It must be guarded.
func (m *Model) originals() []*diag.Source {
	switch {
	case m.xml != nil:
		return m.xml.Sources
	case m.stored != nil:
		return m.stored.Documents(m.Documents())
	}
	return nil
}

// withText returns the model's data with all of its Part 21 text, which for XML has to be made.
func (m *Model) withText(ctx context.Context) (*model.Model, error) {
	if m.xml == nil {
		return m.data, nil
	}
	return m.xml.Whole(ctx)
}

// WriteXML writes one of the model's XML documents. If there is only one, the name may be "".
func (m *Model) WriteXML(ctx context.Context, w io.Writer, document string) error {
	names := m.Documents()
	at := slices.Index(names, document)
	switch {
	case len(names) == 0:
		return diag.InFile(m.Name(), diag.WrongKind, "only a model that was read from XML can be written as XML")
	case document == "" && len(names) == 1:
		at = 0
	case document == "":
		return diag.InFile(m.Name(), diag.UnknownName, fmt.Sprintf("the model is of several documents: %q", names)).
			WithHint("choose one with --document")
	case at < 0:
		return diag.InFile(m.Name(), diag.UnknownName, fmt.Sprintf("the model has no document %q", document)).
			WithHint(ident.Suggest(document, names))
	}
	return m.guarded(func() error {
		root, found := m.data.Find(m.documents()[at].Root)
		if !found {
			return diag.InFile(m.Name(), diag.DanglingReference, "the model lacks the root of "+names[at])
		}
		return xmldata.Write(ctx, m.verified(w), m.data, root)
	})
}
