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
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/exec/budget"
	"github.com/qtrans/qtrans/internal/exec/eval"
	"github.com/qtrans/qtrans/internal/support"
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
	// Prepare, unless it is nil, is given each machine before it evaluates anything.
	Prepare func(*eval.Machine, *model.Model)
	// Progress, unless it is nil, is told how many parts of the work are done, by one goroutine at a time.
	Progress func(done, total int)
}

// A Finding is a violation, or a rule that could not be evaluated.
type Finding struct {
	diag.Diagnostic
	// Rule names what was broken: a rule, or the entity or attribute concerned.
	Rule string
	// Instances are those involved. The diagnostic points at the first.
	Instances []model.Index
	// isVoid, unless it is nil, says at the end whether a failure in another task has replaced the finding.
	isVoid func() bool
}

// A validation is what the workers on one model share.
type validation struct {
	Options
	ctx   context.Context
	model *model.Model
	memo  *eval.Memo
	// runaways has, for each rule, the first instance on which it ran away.
	runaways    sync.Map // ir.Expr to *firstInstance
	populations support.Cache[*schema.Entity, []model.Index]
	workers     int
}

// A validator is one worker. Compiled code belongs to one machine, so each has its own.
type validator struct {
	*validation
	machine *eval.Machine
	// outcome is that of the task in hand.
	*outcome

	plans   []*plan
	rules   map[schema.Object][]*rule
	types   map[*schema.Type]*typePlan
	choices map[choiceKey][]*schema.Type
	fields  []model.Value
	users   []model.Index

	lastRule     *schema.Algorithm
	lastCompiled *eval.Rule
}

func (all *validation) newValidator() *validator {
	v := &validator{
		validation: all, machine: eval.NewMachine(all.ctx, all.model), plans: make([]*plan, len(all.model.Types)),
		rules: map[schema.Object][]*rule{}, types: map[*schema.Type]*typePlan{}, choices: map[choiceKey][]*schema.Type{},
	}
	if v.machine.Memo = all.memo; all.Prepare != nil {
		all.Prepare(v.machine, all.model)
	}
	return v
}

// Model returns the findings, in the order of the file, and any warnings about
// the rules' text. It uses all cores, and gives the same however many there are.
func Model(ctx context.Context, m *model.Model, options Options) ([]Finding, diag.List, error) {
	all := &validation{Options: options, ctx: ctx, model: m, memo: eval.NewMemo(m)}
	// More workers would spend longer compiling the rules than running them.
	all.workers = min(runtime.GOMAXPROCS(0), 2+m.Len()/perTask)
	if budget.Of(ctx).Steps > 0 {
		// Workers repeat some of each other's steps, and a limit must not depend on their number.
		all.workers = 1
	}
	if err := all.checkNames(); err != nil {
		return nil, nil, err
	}
	var tasks []task
	if !options.OnlyGlobal {
		if err := all.warnInOrder(); err != nil {
			return nil, nil, err
		}
		tasks = slices.Concat([]task{{run: (*validator).header}}, all.instanceTasks(), []task{{run: (*validator).duplicates}},
			all.uniquenessTasks())
	}
	global, err := all.globalRuleTasks()
	if err != nil {
		return nil, nil, err
	}
	outcomes, err := all.perform(append(tasks, global...), options.Progress)
	if err != nil {
		return nil, nil, err
	}
	var findings []Finding
	var warnings diag.List
	for _, o := range outcomes {
		findings = append(findings, slices.DeleteFunc(o.findings, func(f Finding) bool { return f.isVoid != nil && f.isVoid() })...)
		warnings.Add(o.warnings...)
	}
	slices.SortStableFunc(findings, func(a, b Finding) int { return cmp.Or(a.Line-b.Line, a.Column-b.Column) })
	return findings, warnings, nil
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

func (v *validator) duplicates() error {
	if v.IsStructural() {
		for _, duplicate := range v.model.Duplicates {
			at := duplicate.At
			v.add(diag.Errorf(at, diag.DuplicateInstance, "%s is defined again", v.subject(duplicate.Of)),
				v.model.TypeOf(duplicate.Of).Name, duplicate.Of)
		}
	}
	return nil
}
