package qtrans

import (
	"context"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/compile"
	"github.com/qtrans/qtrans/internal/p21"
	"github.com/qtrans/qtrans/internal/sema/domain"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// starts returns the part of a source on which the query asks to run.
func (r *run) starts(ctx context.Context, source Source) ([]start, error) {
	given, err := source.starts(ctx)
	if err != nil {
		return nil, err
	}
	var owned []*support.Lease
	for _, s := range given {
		if r.meter.Covers(s.instances); s.isOwned {
			owned = append(owned, s.model.lease)
		}
	}
	if owned != nil {
		r.own(owned)
	}
	outline := r.query.outline
	var starts []start
	for _, s := range given {
		if outline.Remote != nil && !s.isStored() && !r.query.isServed {
			return nil, diag.Errorf(outline.Remote.Span, diag.Unsupported, "a remote query needs a database or a server").
				WithHint(`give one with --db or --server, or remove context="remote" to run it on files`)
		}
		if len(outline.Domains) == 0 {
			starts = append(starts, s)
		} else if err := r.guarded(ctx, s, func(v visit) error {
			within, err := inDomain(outline.Domains, s, v)
			starts = append(starts, within...)
			return err
		}); err != nil {
			return nil, err
		}
	}
	if len(starts) == 0 && len(given) > 0 {
		r.warn(diag.Warningf(outline.Domains[0].Span, diag.Ignored, "no model is in the domain"))
	}
	return r.ofKnownSchemas(ctx, starts)
}

func (m *Model) lastValidation() domain.Validation {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.validation
}

// inDomain returns the start, or some of it, or nothing.
func inDomain(domains []ir.Domain, s start, v visit) ([]start, error) {
	sections, err := domain.Sections(domains, v.data, v.model.lastValidation())
	switch {
	case err != nil || !slices.Contains(sections, true):
		return nil, err
	case !slices.Contains(sections, false):
		return []start{s}, nil
	}
	within := p21.InSections(v.data, sections)
	if s.only != nil {
		within = slices.DeleteFunc(slices.Clone(s.only), func(i model.Index) bool {
			_, found := slices.BinarySearch(within, i)
			return !found
		})
	}
	s.only = within
	return []start{s}, nil
}

func isForAnotherSchema(fault diag.Diagnostic) bool {
	return compile.IsUnknownName(fault) || fault.Severity == diag.Error && fault.Code == diag.SchemaMismatch
}

// ofKnownSchemas skips, with a warning, the models whose schema lacks the query's names,
// where any mixture is to be expected: in a database, among XML documents, and if the caller says so. Some model must have them.
func (r *run) ofKnownSchemas(ctx context.Context, starts []start) (known []start, first error) {
	var warnings diag.List
	lacking := map[*schema.Schema]bool{}
	hasXML := slices.ContainsFunc(starts, func(s start) bool { return s.isXML })
	for _, s := range starts {
		dictionary := s.schema
		if (s.isStored() || hasXML || r.query.skipsOthers) && !lacking[dictionary] {
			if _, err := r.bind(ctx, dictionary); err != nil && isForAnotherSchema(diag.From(err)[0]) {
				warning := diag.From(err)[0]
				warning.Severity, warning.Hint = diag.Warning, "the models of "+dictionary.Name+" are skipped"
				if lacking[dictionary] = true; first == nil {
					first = err
				}
				warnings.Add(warning)
			}
		}
		if !lacking[dictionary] {
			known = append(known, s)
		}
	}
	if len(known) == 0 {
		return nil, first
	}
	r.warn(warnings...)
	return known, nil
}
