// Package validate takes a model and gives the findings of validating it against its schema: first
// the structure that the declarations give, then the WHERE clauses and global rules. The reader
// accepts invalid files so that they can be queried, which leaves all such checks to this package.
//
// Only FALSE breaks a rule; UNKNOWN does not. A rule that cannot be evaluated
// is a finding of its own kind, and never passes.
package validate

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/exec/eval"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// Options choose the checks.
type Options struct {
	Structure, Rules bool
	// OnlyGlobal leaves out the rules of entities and types.
	OnlyGlobal bool
	// Names, if there are any, keep to the rules so called: by "owner.label",
	// by the owner alone, or by the label alone.
	Names []string
	// Prepare, unless it is nil, is given the machine before it evaluates anything.
	Prepare func(*eval.Machine, *model.Model)
}

// A Finding is a violation, or a rule that could not be evaluated.
type Finding struct {
	diag.Diagnostic
	// Rule names what was broken: a rule, or the entity or attribute concerned.
	Rule string
	// Instances are those involved. The diagnostic points at the first.
	Instances []model.Index
}

type validator struct {
	Options
	ctx      context.Context
	model    *model.Model
	machine  *eval.Machine
	findings []Finding
	warnings diag.List

	rules   map[schema.Object][]*rule
	bounds  map[*schema.Type][]*eval.Expression
	choices map[choiceKey][]*schema.Type
}

// Model returns the findings, in the order of the file, and any warnings about
// the rules' text.
func Model(ctx context.Context, m *model.Model, options Options) ([]Finding, diag.List, error) {
	v := &validator{
		Options: options, ctx: ctx, model: m, machine: eval.NewMachine(ctx, m),
		rules: map[schema.Object][]*rule{}, bounds: map[*schema.Type][]*eval.Expression{}, choices: map[choiceKey][]*schema.Type{},
	}
	if options.Prepare != nil {
		options.Prepare(v.machine, m)
	}
	if err := v.checkNames(); err != nil {
		return nil, nil, err
	}
	checks := []func() error{v.header, v.instances, v.uniqueness, v.globalRules}
	if options.OnlyGlobal {
		checks = checks[len(checks)-1:]
	}
	for _, check := range checks {
		if err := cmp.Or(check(), ctx.Err()); err != nil {
			return nil, nil, err
		}
	}
	slices.SortStableFunc(v.findings, func(a, b Finding) int { return cmp.Or(a.Line-b.Line, a.Column-b.Column) })
	return v.findings, v.warnings, nil
}

// Wants reports whether the names select a rule.
func (o Options) Wants(owner, label string) bool {
	return len(o.Names) == 0 || slices.ContainsFunc(o.Names, func(name string) bool { return isCalled(name, owner, label) })
}

func isCalled(name, owner, label string) bool {
	return strings.EqualFold(name, owner) || strings.EqualFold(name, label) || strings.EqualFold(name, owner+"."+label)
}

// IsStructural reports whether the checks that have no name are wanted.
func (o Options) IsStructural() bool { return o.Structure && len(o.Names) == 0 }

func (v *validator) subject(i model.Index) string {
	return fmt.Sprintf("#%d (%s)", v.model.Number(i), v.model.TypeOf(i).Name)
}

// report records a finding about one instance. The message follows its name.
func (v *validator) report(i model.Index, code diag.Code, rule, format string, args ...any) {
	message := v.subject(i) + " " + fmt.Sprintf(format, args...)
	v.add(diag.Errorf(v.model.Span(i), code, "%s", message), rule, i)
}

func (v *validator) add(d diag.Diagnostic, rule string, instances ...model.Index) {
	v.findings = append(v.findings, Finding{Diagnostic: d, Rule: rule, Instances: instances})
}

// cause puts an error, with its location, inside another message.
func cause(err error) string {
	d := diag.From(err)[0]
	if d.Line == 0 {
		return d.Message
	}
	return fmt.Sprintf("%s, at %s:%d:%d", d.Message, d.File, d.Line, d.Column)
}

func (v *validator) instances() error {
	plans := make([]*plan, len(v.model.Types))
	for i := range model.Index(v.model.Len()) {
		if err := v.ctx.Err(); err != nil {
			return err
		}
		at := v.model.TypeIndex(i)
		if plans[at] == nil {
			var err error
			if plans[at], err = v.plan(v.model.Types[at]); err != nil {
				return err
			}
		}
		if err := v.instance(i, plans[at]); err != nil {
			return err
		}
	}
	if v.IsStructural() {
		for _, duplicate := range v.model.Duplicates {
			at := duplicate.At
			v.add(diag.Errorf(at, diag.DuplicateInstance, "%s is defined again", v.subject(duplicate.Of)),
				v.model.TypeOf(duplicate.Of).Name, duplicate.Of)
		}
	}
	return nil
}
