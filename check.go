package qtrans

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"time"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/compile"
	"github.com/qtrans/qtrans/internal/engine"
	"github.com/qtrans/qtrans/internal/exec/eval"
	"github.com/qtrans/qtrans/internal/exec/validate"
	"github.com/qtrans/qtrans/internal/sema/check"
	"github.com/qtrans/qtrans/internal/sema/domain"
	"github.com/qtrans/qtrans/internal/xml/xmldata"
	"github.com/qtrans/qtrans/model"
)

// CheckOptions choose what Check validates. The zero value is everything.
type CheckOptions struct {
	// SkipStructure leaves only global rules and WHERE rules, and SkipRules all but those.
	SkipStructure, SkipRules bool
	// Rules, if there are any, keep to those named. A name is "owner.label", an
	// owner (a rule, entity or type), or a label.
	Rules []string
	// Progress, unless it is nil, is told how many parts of the work are done. It is called from other goroutines, one at a time.
	Progress func(done, total int)
}

// A Finding is a violation of the schema or, with the code diag.Unevaluated, a
// rule that could not be evaluated. It points into the model's file.
type Finding struct {
	diag.Diagnostic
	// Rule names what was broken: a rule, or the entity or attribute concerned.
	Rule string `json:"rule"`
	// Instances are the numbers of those involved, the one at fault first.
	Instances []uint64 `json:"instances"`
	// The rest is only for a requirement, whose Rule is the name of its specification.
	// Entity, GlobalID and Name are those of the element, if there is one and it has them.
	Entity   string `json:"entity,omitempty"`
	GlobalID string `json:"global_id,omitempty"`
	Name     string `json:"name,omitempty"`
	// Required and Found are in words, as in: must have a material; it has no material.
	Required string `json:"required,omitempty"`
	Found    string `json:"found,omitempty"`
}

// Check validates the model against its schema, and any rules that were loaded beside
// it before the model was opened. Findings are in the order of the file. Unless
// it keeps to named rules, the outcome is recorded for the domains of later queries.
func (m *Model) Check(ctx context.Context, options CheckOptions) ([]Finding, error) {
	if partial := m.data.Schema.Partial; partial != nil {
		return nil, diag.InFile(m.Name(), diag.PartialSchema, "a check needs the schema's rules, and the built-in dictionary has none").
			WithHint(partial.Advice)
	}
	var findings []Finding
	meter := newMeter(ctx)
	meter.Covers(m.Len())
	checking := func(ctx context.Context) error {
		found, warnings, err := m.validate(ctx, validate.Options{
			Structure: !options.SkipStructure, Rules: !options.SkipRules, Names: options.Rules, Progress: options.Progress,
		})
		m.data.Schema.Warn(warnings...)
		for _, f := range found {
			numbers := make([]uint64, len(f.Instances))
			for at, i := range f.Instances {
				numbers[at] = m.data.Number(i)
			}
			findings = append(findings, Finding{Diagnostic: f.Diagnostic, Rule: f.Rule, Instances: numbers})
		}
		return err
	}
	err := meter.Do(ctx, func(ctx context.Context) error { return m.guarded(func() error { return checking(ctx) }) })
	if err == nil && len(options.Rules) == 0 {
		m.record(ctx, validationOf(findings, options))
	}
	return findings, err
}

func (m *Model) validate(ctx context.Context, options validate.Options) (found []validate.Finding, warnings diag.List, err error) {
	var matches []check.Match
	var mu sync.Mutex
	v, vocabulary := visit{model: m, data: m.data.ForRun(ctx)}, m.session.currentVocabulary()
	options.Prepare = func(machine *eval.Machine, data *model.Model) {
		views := vocabulary.Views(m.data.Schema, func(match check.Match) {
			mu.Lock()
			defer mu.Unlock()
			matches = append(matches, match)
		})
		machine.Views, machine.Follow = views, engine.Follower(ctx, data, engine.Options{Views: views})
		machine.FollowInOrder = engine.OrderedFollower(ctx, data, engine.Options{Views: views})
	}
	if documents := m.originals(); documents != nil {
		found, warnings, err = xmldata.Check(ctx, documents, m.data.Schema, options)
	} else {
		found, warnings, err = validate.Model(ctx, v.data, options)
	}
	if err != nil {
		return found, warnings, err
	}
	// Workers bind the names in any order.
	slices.SortStableFunc(matches, func(a, b check.Match) int {
		return cmp.Or(a.Name.Span.Start-b.Name.Span.Start, cmp.Compare(a.Name.Text, b.Name.Text))
	})
	unmatched, err := compile.Unmatched(ctx, []compile.Search{{Matches: matches, Reading: func(search func(compile.Searched) error) error {
		return search(v.searched())
	}}})
	for i, warning := range unmatched {
		v.data.Warn(warning.Code, uint64(i), func() diag.Diagnostic { return warning })
	}
	return found, warnings, err
}

func validationOf(findings []Finding, options CheckOptions) domain.Validation {
	v := domain.Validation{Date: time.Now().UTC().Format(time.RFC3339), Result: domain.Passed}
	if slices.ContainsFunc(findings, func(f Finding) bool { return f.Code != diag.Unevaluated }) {
		v.Result = domain.Failed
	} else if len(findings) > 0 {
		v.Result = domain.Unknown
	}
	if !options.SkipStructure {
		v.Level |= domain.Structure
	}
	if !options.SkipRules {
		v.Level |= domain.Rules
	}
	return v
}

// record only warns if the database cannot be written, since the findings still hold.
func (m *Model) record(ctx context.Context, v domain.Validation) {
	m.mu.Lock()
	m.validation = v
	m.mu.Unlock()
	if m.stored == nil {
		return
	}
	if err := m.stored.Validated(ctx, m.stored.ID, v); err != nil {
		m.warnOf(diag.From(err)[0].WithHint("the outcome of the check is not recorded"))
	}
}
