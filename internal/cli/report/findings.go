package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support"
)

// Findings prints what a check found: as JSON, or else as diagnostics.
func (p Printer) Findings(findings []qtrans.Finding) {
	if p.Format != JSON {
		for _, finding := range findings {
			p.diagnostic(finding.Diagnostic)
		}
		return
	}
	list := p.jsonList()
	for _, finding := range findings {
		list.add(marshal(finding))
	}
	list.end()
}

// Checked is all that a check found in one model.
type Checked struct {
	Model string
	// Violations are those of the schema, if IsValidated is set.
	IsValidated bool
	Violations  []qtrans.Finding
	Audits      []qtrans.Audit
}

// Findings returns the violations, and then those of each specification.
func (c Checked) Findings() []qtrans.Finding {
	all := slices.Clone(c.Violations)
	for _, audit := range c.Audits {
		for _, verdict := range audit.Verdicts {
			all = append(all, verdict.Findings...)
		}
	}
	return all
}

// Summary counts the findings in a line.
func (c Checked) Summary() string { return support.EscapeControls(c.Model) + ": " + c.outcome() }

func (c Checked) outcome() string {
	var parts []string
	if c.IsValidated {
		parts = append(parts, violations(c.Violations))
	}
	passed, total := 0, 0
	for _, audit := range c.Audits {
		for _, verdict := range audit.Verdicts {
			if total++; verdict.Findings == nil {
				passed++
			}
		}
	}
	if total > 0 {
		parts = append(parts, fmt.Sprint(passed, " of ", counted(total, "specification"), " met"))
	}
	return strings.Join(parts, "; ")
}

func violations(findings []qtrans.Finding) string {
	unevaluated := 0
	for _, finding := range findings {
		if finding.Code == diag.Unevaluated {
			unevaluated++
		}
	}
	summary := counted(len(findings)-unevaluated, "violation")
	if unevaluated > 0 {
		summary += ", and " + counted(unevaluated, "check") + " that could not be evaluated"
	}
	return summary
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
