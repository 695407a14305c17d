package report

import (
	"fmt"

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

// Summary counts a model's findings in a line.
func Summary(model string, findings []qtrans.Finding) string {
	unevaluated := 0
	for _, finding := range findings {
		if finding.Code == diag.Unevaluated {
			unevaluated++
		}
	}
	summary := support.EscapeControls(model) + ": " + counted(len(findings)-unevaluated, "violation")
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
