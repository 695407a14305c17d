package p21

import (
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A store decodes values straight from the file's text.
type store struct {
	// The text is either source, with offsets, or in archive.
	source   *diag.Source
	archive  Archive
	model    *model.Model
	offsets  offsets
	layouts  []*layout
	external map[uint64]string
	// externalValues is as external, for values.
	externalValues map[uint64]string
	anchors        map[string]uint64
	// places is nil unless the model is joined from the files that pieces names.
	places []place
	pieces []string
	*declaredTypes
}

// declaredTypes has an empty value of each aggregate type that has been read, and the types that keywords have named.
type declaredTypes struct {
	aggregates   support.Cache[*schema.Type, model.Value]
	definedTypes support.Cache[string, *schema.Type]
}

// For returns a copy for another model with the same contents, which it then warns.
func (s *store) For(m *model.Model) model.Store {
	copied := *s
	copied.model = m
	return &copied
}

// Span implements model.Store.
func (s *store) Span(i model.Index) diag.Span {
	c := s.cursorAt(s.offset(i))
	if s.places != nil {
		return s.placed(i, c.instanceSpan())
	}
	return c.instanceSpan()
}

// Prefetch implements sweep.Prefetcher.
func (s *store) Prefetch(instances []model.Index) (sum byte) {
	const cacheLine = 64
	if s.archive != nil {
		return 0
	}
	text, count := s.source.Text(), s.model.Len()
	for _, i := range instances {
		if int(i) < count {
			at := s.offsets.get(i)
			sum += text[at] + text[min(at+cacheLine, len(text)-1)]
		}
	}
	return sum
}

// IsExternal implements model.Store.
func (s *store) IsExternal(number uint64) bool {
	_, external := s.external[number]
	return external
}

// Stored implements model.Store. It walks the whole record, because values
// that are too few or too many may have shifted the wanted one.
func (s *store) Stored(i model.Index, a *schema.Attribute) (model.Value, error) {
	l := s.layouts[s.model.TypeIndex(i)]
	table, err := l.slotTable()
	if err != nil {
		return model.Value{}, err
	}
	wanted, ok := table.slots[a.Original]
	if !ok {
		return model.Value{}, nil
	}
	var d decoder
	s.start(&d, i, l)
	for range wanted.part {
		d.word()
		if _, err := d.skipParameters(); err != nil {
			return model.Value{}, err
		}
	}
	d.word()
	var value model.Value
	count := 0
	more, err := d.firstParameter()
	for ; more && err == nil; count++ {
		if count == wanted.position {
			value, err = d.value(wanted.typ)
		} else {
			err = d.skipParameter()
		}
		if err == nil {
			more, err = d.nextParameter()
		}
	}
	if err == nil && !l.Complex {
		err = d.expect(';')
	}
	if err == nil {
		s.checkArity(i, l.parts[wanted.part], count, len(table.attributes[wanted.part]))
	}
	return value, err
}

func (s *store) checkArity(i model.Index, p part, count, arity int) {
	if count != arity {
		s.model.Warn(diag.AttributeCount, uint64(s.model.TypeIndex(i)), func() diag.Diagnostic {
			warning := s.wrongArity(i, p, count, arity)
			warning.Severity = diag.Warning
			return warning.WithHint("values are matched by position, so check that the schema is the file's")
		})
	}
}

// Arity implements model.Store.
func (s *store) Arity(i model.Index) error {
	l := s.layouts[s.model.TypeIndex(i)]
	table, err := l.slotTable()
	if err != nil {
		return err
	}
	var d decoder
	s.start(&d, i, l)
	for at, p := range l.parts {
		d.word()
		count, err := d.skipParameters()
		if err != nil {
			return err
		}
		if p.entity != nil && count != len(table.attributes[at]) {
			return s.wrongArity(i, p, count, len(table.attributes[at]))
		}
	}
	if l.Complex && !l.Foreign && len(l.parts) != len(l.Combination.Entities) {
		return diag.Errorf(s.Span(i), diag.AttributeCount, "#%d lists %d entities, but %s has %d with its supertypes",
			s.model.Number(i), len(l.parts), l.Combination, len(l.Combination.Entities))
	}
	return nil
}

func (s *store) wrongArity(i model.Index, p part, count, arity int) diag.Diagnostic {
	return diag.Errorf(s.Span(i), diag.AttributeCount, "#%d has %d values where %s has %d attributes",
		s.model.Number(i), count, p.entity.Name, arity)
}

// start puts a decoder on an instance's first keyword.
func (s *store) start(d *decoder, i model.Index, l *layout) {
	d.cursor, d.store, d.owner = s.cursorAt(s.offset(i)), s, i
	if d.accept('#') {
		d.run(digitClass)
		d.accept('=')
	}
	if l.Complex {
		d.accept('(')
	}
}

// resolve returns the instance that a reference at a span names.
func (s *store) resolve(number uint64, at diag.Span) model.Value {
	if i, found := s.model.Find(number); found {
		return model.InstanceValue(i)
	}
	uri, external := s.external[number]
	if anchored, local := s.anchors[uri]; local {
		if i, found := s.model.Find(anchored); found {
			return model.InstanceValue(i)
		}
	}
	if external {
		s.model.Warn(diag.ExternalReference, number, func() diag.Diagnostic {
			return diag.Warningf(at, diag.ExternalReference, "#%d is in another file, <%s>, and is not followed", number, uri)
		})
	} else {
		s.model.Warn(diag.DanglingReference, number, func() diag.Diagnostic {
			return diag.Warningf(at, diag.DanglingReference, "#%d is not in the file", number)
		})
	}
	return model.MissingValue(number)
}
