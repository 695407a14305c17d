package qtrans

import (
	"context"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/compile"
	"github.com/qtrans/qtrans/internal/sema/domain"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/model/p21"
	"github.com/qtrans/qtrans/schema"
)

// starts returns the part of a source on which the query asks to run.
func (q *Query) starts(ctx context.Context, source Source, params Params) ([]start, error) {
	given, err := source.starts(ctx)
	if err != nil {
		return nil, err
	}
	var starts []start
	for _, s := range given {
		if remote := q.outline.Remote; remote != nil && s.model.stored == nil {
			return nil, diag.Errorf(remote.Span, diag.Unsupported, "a remote query needs a database").
				WithHint(`give one with --db, or remove context="remote" to run it on files`)
		}
		if err := s.model.guarded(func() error {
			within, err := q.inDomain(s)
			starts = append(starts, within...)
			return err
		}); err != nil {
			return nil, err
		}
	}
	if len(starts) == 0 && len(given) > 0 {
		q.warn(diag.Warningf(q.outline.Domains[0].Span, diag.Ignored, "no model is in the domain"))
	}
	return q.ofKnownSchemas(starts, params)
}

// inDomain returns the start, or some of it, or nothing.
func (q *Query) inDomain(s start) ([]start, error) {
	if len(q.outline.Domains) == 0 {
		return []start{s}, nil
	}
	s.model.mu.Lock()
	validation := s.model.validation
	s.model.mu.Unlock()
	sections, err := domain.Sections(q.outline.Domains, s.model.data, validation)
	switch {
	case err != nil || !slices.Contains(sections, true):
		return nil, err
	case !slices.Contains(sections, false):
		return []start{s}, nil
	}
	within := p21.InSections(s.model.data, sections)
	if s.only == nil {
		return []start{{s.model, within}}, nil
	}
	return []start{{s.model, slices.DeleteFunc(slices.Clone(s.only), func(i model.Index) bool {
		_, found := slices.BinarySearch(within, i)
		return !found
	})}}, nil
}

// ofKnownSchemas skips, with a warning, the models whose schema lacks the query's names,
// where any mixture is to be expected: in a database, and among XML documents. Some model must have them.
func (q *Query) ofKnownSchemas(starts []start, params Params) (known []start, first error) {
	var warnings diag.List
	lacking := map[*schema.Schema]bool{}
	hasXML := slices.ContainsFunc(starts, func(s start) bool { return s.model.xml != nil })
	for _, s := range starts {
		dictionary := s.model.data.Schema
		if (s.model.stored != nil || hasXML) && !lacking[dictionary] {
			if _, err := q.bind(dictionary, params); err != nil && compile.IsUnknownName(diag.From(err)[0]) {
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
	for _, warning := range warnings {
		q.warn(warning)
	}
	return known, nil
}
