package qtrans

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"sync"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/db/store"
	"github.com/qtrans/qtrans/internal/exec/link"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/p21"
	"github.com/qtrans/qtrans/internal/sema/domain"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/internal/xml/xmldata"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// ErrClosed is returned for any reading of a model, or of results, after their Close.
var ErrClosed = errors.New("qtrans: the model is closed")

// A Model is an open STEP, IFC or XML file, or one in a database.
type Model struct {
	data *model.Model
	// session has the views that its rules can name.
	session *Session
	// A file has text, and any other model stored. lease releases either, and does not refer to the model.
	text   *textfile.Mapped
	stored *store.Model
	lease  *support.Lease
	// origin is nil unless the model is of one file.
	origin   *origin
	machines sync.Pool
	// standIn is nil unless this only stands for a parked model.
	standIn *standIn
	// xml is nil unless the text was made from XML documents.
	xml           *xmldata.Data
	listed        []xmldata.Document
	listDocuments sync.Once

	mu         sync.Mutex
	validation domain.Validation
}

// Open reads a Part 21 file against the schema that its header names, or else
// the only one loaded. A large file is mapped into memory until Close. It reads
// an XML document against the XML Schema that has its root element.
func (s *Session) Open(in Input) (*Model, error) {
	m, document, err := s.open(in, s.schemas.FindForPart21)
	if document != nil {
		return s.openXML(document, nil)
	}
	return m, err
}

// A schemaFinder takes the names in a file's header. It may return no schema.
type schemaFinder func([]ir.Name) (*schema.Schema, error)

func (s *Session) fileModel(text *textfile.Mapped) *Model {
	return &Model{text: text, session: s, lease: &support.Lease{Release: text.Close}}
}

// open returns an XML document in place of a model.
func (s *Session) open(in Input, find schemaFinder) (_ *Model, document *xmlDocument, err error) {
	in = s.admit(in)
	text, err := in.mapped()
	if err != nil {
		return nil, nil, err
	}
	defer text.Release()
	m := s.fileModel(text)
	m.origin = originOf(in, text.Version)
	var source *diag.Source
	err = text.Guard(in.name, func() (err error) {
		if in.encoding != "" {
			err = text.Recode(in.encoding)
		}
		if err == nil && !p21.Opens(text.Source) {
			source, err = text.XML()
		}
		if source == nil && err == nil {
			m.data, err = readModel(in.context(), text, find)
		}
		return err
	})
	if err != nil || source != nil {
		_ = text.Close()
	}
	switch {
	case err != nil:
		return nil, nil, err
	case source != nil:
		return nil, &xmlDocument{source, in, text.Version, text.Warnings}, nil
	}
	m.warnOfEncoding(text.Warnings)
	return m, nil, nil
}

func (m *Model) warnOfEncoding(warnings diag.List) {
	for _, warning := range warnings {
		if warning.Code == diag.Encoding {
			m.data.Warn(diag.Encoding, 0, func() diag.Diagnostic { return warning })
		}
	}
}

func readModel(ctx context.Context, text *textfile.Mapped, find schemaFinder) (*model.Model, error) {
	header, err := p21.ReadHeader(text.Source)
	if err != nil {
		return nil, err
	}
	var names []ir.Name
	for _, written := range header.Schemas {
		names = append(names, ir.Name{Text: p21.SchemaName(written), Span: header.SchemasAt})
	}
	if len(names) == 0 {
		names = []ir.Name{{Span: header.SchemasAt}}
	}
	dictionary, err := find(names)
	if err != nil {
		return nil, err
	}
	m, err := p21.ReadContext(ctx, text.Source, text.Plain, dictionary)
	if err != nil || dictionary == nil {
		return m, err
	}
	link.WarnOfStubs(ctx, m)
	return m, checkSchema(m, names)
}

// checkSchema warns when a model is read against a schema that it does not
// name, and refuses when most of it is then unknown.
func checkSchema(m *model.Model, names []ir.Name) error {
	for _, name := range names {
		if m.Schema.AnswersTo(name.Text) {
			return nil
		}
	}
	foreign := 0
	for _, t := range m.Types {
		if t.Combination == nil {
			foreign += t.Count
		}
	}
	claim := "the file names no schema"
	if names[0].Text != "" {
		claim = "the file's schema is " + names[0].Text
	}
	if 2*foreign > m.Len() {
		return diag.Errorf(names[0].Span, diag.SchemaMismatch, "%s, and %s has no entity for %d of its %d instances",
			claim, m.Schema.Name, foreign, m.Len()).
			WithHint("give the file's own schema with --schema")
	}
	m.Warn(diag.SchemaMismatch, ^uint64(0), func() diag.Diagnostic {
		return diag.Warningf(names[0].Span, diag.SchemaMismatch, "%s, and it is read as %s", claim, m.Schema.Name)
	})
	return nil
}

// Name returns the name of the model's input.
func (m *Model) Name() string { return m.data.Name }

// SchemaName returns the name of the schema that the model is read against.
func (m *Model) SchemaName() string { return m.data.Schema.Name }

// Len returns the number of instances.
func (m *Model) Len() int { return m.data.Len() }

// Instance returns the instance with a number.
func (m *Model) Instance(number uint64) (Instance, bool) {
	i, found := m.data.Find(number)
	if !found {
		return Instance{}, false
	}
	return Instance{model.InstanceValue(i), m}, true
}

// Warnings returns the flaws found in the file so far. Values are decoded only when they are needed,
// so the list can grow with each query. It also has what any run has met in the model; Results.Warnings keeps runs apart.
func (m *Model) Warnings() diag.List { return m.data.Warnings() }

// warnOf is for a failure of the database that spoils no answer.
func (m *Model) warnOf(err error) {
	warning := diag.From(err)[0]
	warning.Severity = diag.Warning
	m.data.ForRun(context.Background()).Warn(diag.Database, 0, func() diag.Diagnostic { return warning })
}

// Close releases the file or the snapshot, once any reading in progress has ended. Values that
// were already returned stay valid.
func (m *Model) Close() error { return m.lease.Close() }

// closeWhenDropped is for a model that the caller may never have seen.
func (m *Model) closeWhenDropped() {
	runtime.AddCleanup(m, func(lease *support.Lease) { go func() { _ = lease.Close() }() }, m.lease)
}

// reading keeps the file's text in place while read runs. If the file has been written by then, that is the error.
func (m *Model) reading(read func() error) error {
	if !m.lease.Enter() {
		return ErrClosed
	}
	defer m.lease.Leave()
	err := read()
	return cmp.Or(m.text.Verify(m.Name()), err)
}

// guarded is reading for work that touches the text itself.
func (m *Model) guarded(read func() error) error {
	return m.reading(func() error { return textfile.Guard(m.Name(), read) })
}
