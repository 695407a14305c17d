package qtrans

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/audit"
	"github.com/qtrans/qtrans/internal/syntax"
	"github.com/qtrans/qtrans/model"
)

// An Audit is how one model meets the specifications of an IDS.
type Audit struct {
	// Title is that of the IDS.
	Title    string
	Verdicts []Verdict
	// Warnings are those of the run, such as of a unit that the model lacks.
	Warnings diag.List
}

// A Verdict is how a model meets one specification. It passes if it has no findings.
type Verdict struct {
	Name, Identifier, Description, Instructions string
	// AppliesTo completes "elements that", and each of Requirements "an element".
	AppliesTo    string
	Requirements []string
	// Applicable counts the elements that it applies to, and Failed those of them that have findings.
	Applicable, Failed int
	// Findings are in the order of the elements, with one for each requirement that an element fails.
	// A required specification that applies to nothing has one with no instances.
	Findings []Finding
}

// Audit checks a model against a query that is an IDS. It needs no more of the schema than a built-in dictionary has.
func (q *Query) Audit(ctx context.Context, m *Model) (Audit, error) {
	requirements, ok := q.unit.Text.(syntax.Requirements)
	if !ok {
		return Audit{}, diag.Errorf(q.outline.Pos(), diag.WrongKind, "this is a query, not an IDS")
	}
	q.auditing.Do(func() {
		var text syntax.Text
		q.auditing.plan, text = requirements.Audit()
		q.auditing.query = &Query{
			unit: &syntax.Unit{Syntax: q.unit.Syntax, Source: q.unit.Source, Text: text}, outline: q.auditing.plan.Outline,
			vocabulary: q.vocabulary, compileOptions: compileOptions{asWritten: q.asWritten}, parsed: q.parsed,
		}
	})
	results, err := q.auditing.query.Run(ctx, m, nil)
	if err != nil {
		return Audit{}, err
	}
	outcome, rest := Audit{Title: q.auditing.plan.Title}, results
	for _, s := range q.auditing.plan.Specifications {
		verdict, err := m.verdict(s, rest[0], rest[1:])
		if err != nil {
			return Audit{}, err
		}
		outcome.Verdicts, rest = append(outcome.Verdicts, verdict), rest[1+len(s.Requirements):]
	}
	outcome.Warnings = results.Warnings()
	return outcome, nil
}

func (m *Model) verdict(s audit.Specification, applicable *Result, failing Results) (v Verdict, err error) {
	v = Verdict{Name: s.Name, Identifier: s.Identifier, Description: s.Description, Instructions: s.Instructions, AppliesTo: s.AppliesTo}
	if v.Applicable, err = applicable.Count(); err != nil {
		return v, err
	}
	if v.Applicable == 0 && s.NeedsElements {
		f := Finding{Rule: s.Name, Instances: []uint64{}, Required: "must have elements that " + s.AppliesTo, Found: "it has none"}
		f.Diagnostic = diag.InFile(m.Name(), diag.Requirement, f.sentence("the model")).WithHint(s.Instructions)
		v.Findings = []Finding{f}
	}
	for i, r := range s.Requirements {
		if v.Requirements = append(v.Requirements, r.Text); v.Applicable == 0 {
			continue
		}
		var rows []Row
		for row, err := range failing[i].Rows() {
			if err != nil {
				return v, err
			}
			rows = append(rows, row)
		}
		if err := m.guarded(func() error {
			for _, row := range rows {
				v.Findings = append(v.Findings, m.failure(s, r, row))
			}
			return nil
		}); err != nil {
			return v, err
		}
	}
	slices.SortStableFunc(v.Findings, func(a, b Finding) int { return slices.Compare(a.Instances, b.Instances) })
	for i, f := range v.Findings {
		if len(f.Instances) > 0 && (i == 0 || !slices.Equal(f.Instances, v.Findings[i-1].Instances)) {
			v.Failed++
		}
	}
	return v, nil
}

// failure must be guarded.
func (m *Model) failure(s audit.Specification, r audit.Requirement, row Row) Finding {
	element := row.subject.value.Index()
	evidence := audit.Evidence{Schema: m.data.Schema, Entity: m.entityOf(row.subject.value), EntityOf: m.entityOf}
	for _, cell := range row.Items[1:] {
		var values []model.Value
		cell.value.Leaves(func(leaf model.Value) {
			if leaf.Kind() != model.Unset {
				values = append(values, leaf)
			}
		})
		evidence.Cells = append(evidence.Cells, values)
	}
	f := Finding{Rule: s.Name, Instances: []uint64{m.data.Number(element)}, Entity: evidence.Entity, Required: r.Text}
	labels := []string{f.Entity}
	if name := evidence.Cells[1]; name != nil {
		f.Name = name[0].Text()
		labels[0] += ` "` + f.Name + `"`
	}
	if id := evidence.Cells[0]; id != nil {
		f.GlobalID = id[0].Text()
		labels = append(labels, f.GlobalID)
	}
	evidence.Cells = evidence.Cells[2:]
	f.Found = r.Found(evidence)
	subject := fmt.Sprintf("#%d (%s)", f.Instances[0], strings.Join(labels, ", "))
	f.Diagnostic = diag.Errorf(m.data.Span(element), diag.Requirement, "%s", f.sentence(subject)).
		WithHint(cmp.Or(r.Instructions, s.Instructions))
	return f
}

// entityOf spells an instance's entity as its schema does. It must be guarded.
func (m *Model) entityOf(instance model.Value) string {
	t := m.data.TypeOf(instance.Index())
	if t.Combination == nil {
		return strings.ToUpper(t.Name)
	}
	return t.Combination.String()
}

func (f Finding) sentence(subject string) string {
	return subject + ` fails "` + f.Rule + `": it ` + f.Required + ", but " + f.Found
}
