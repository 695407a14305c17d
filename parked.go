package qtrans

import (
	"context"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/sema/domain"
	"github.com/qtrans/qtrans/internal/xml/xmldata"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// An origin is what it takes to read a file again.
type origin struct {
	in      Input
	version textfile.Version
}

// originOf returns nil unless the input is a file that could be read again.
func originOf(in Input, version textfile.Version) *origin {
	if in.open != nil || version == (textfile.Version{}) {
		return nil
	}
	in.ctx = nil
	return &origin{in, version}
}

// A Parked is a model that takes no memory until it is needed. Its file is then read again, and must be as it was.
type Parked struct {
	// Just one of model and origin is set.
	model      *Model
	session    *Session
	origin     *origin
	schema     *schema.Schema
	instances  int
	validation domain.Validation
	warnings   diag.List
	isXML      bool
	needs      xmldata.Needs
}

// Park closes a model that was read from one file, and returns what stands for it. Any other model stays open.
func (m *Model) Park() Parked {
	p := m.Kept()
	if m.origin != nil {
		_ = m.Close()
		p.model, p.origin, p.validation, p.warnings = nil, m.origin, m.lastValidation(), m.Warnings()
	}
	return p
}

// Kept returns the model, which stays open, for a place among ParkedModels.
func (m *Model) Kept() Parked {
	if m.standIn != nil {
		return m.standIn.Parked
	}
	p := Parked{model: m, session: m.session, schema: m.data.Schema, instances: m.Len(), isXML: m.xml != nil}
	if p.isXML {
		p.needs = m.xml.Needs()
	}
	return p
}

// Warnings returns the model's or, if it is closed, those that it had by then.
func (p Parked) Warnings() diag.List {
	if p.model != nil {
		return p.model.Warnings()
	}
	return slices.Clone(p.warnings)
}

// Open returns the model. One that is read again needs no Close: it is released when nothing refers to it.
func (p Parked) Open(ctx context.Context) (*Model, error) {
	if p.model != nil {
		return p.model, nil
	}
	in := p.origin.in.WithContext(ctx)
	m, document, err := p.session.open(in, func([]ir.Name) (*schema.Schema, error) { return p.schema, nil })
	if document != nil {
		m, err = p.session.openXML(document, p.schema)
	}
	if err != nil {
		return nil, err
	}
	if m.origin == nil || m.origin.version != p.origin.version {
		_ = m.Close()
		return nil, textfile.Changed(in.name)
	}
	m.validation = p.validation
	m.closeWhenDropped()
	return m, nil
}

// ParkedModels is a source of any number of models, of which a run has only a few open at a time.
// Rows come model by model, in this order.
type ParkedModels []Parked

func (models ParkedModels) starts(context.Context) ([]start, error) {
	starts := make([]start, len(models))
	for i, p := range models {
		starts[i] = start{Parked: p}
	}
	return starts, nil
}

// kept returns the models, all of which must have been kept open.
func (models ParkedModels) kept() (open Models) {
	for _, p := range models {
		open = append(open, p.model)
	}
	return open
}
