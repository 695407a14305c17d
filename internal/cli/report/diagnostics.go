package report

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/qtrans/qtrans/diag"
)

// SARIF is a format of diagnostics only.
const SARIF Format = "sarif"

type withFixes struct {
	diag.Diagnostic
	Fixes []diag.Fix `json:"fixes,omitempty"`
}

// Diagnostics prints what lint found: as JSON, as SARIF, or else as text. tool is the command's name and version.
func (p Printer) Diagnostics(found diag.List, tool string) {
	switch p.Format {
	case JSON:
		list := p.jsonList()
		for _, d := range found {
			list.add(marshal(withFixes{d, d.Fixes()}))
		}
		list.end()
	case SARIF:
		encoder := json.NewEncoder(p.Out)
		encoder.SetIndent("", "  ")
		encoder.SetEscapeHTML(false)
		_ = encoder.Encode(sarifLog{sarifSchema, "2.1.0", []sarifRun{newRun(found, tool)}})
	default:
		for _, d := range found {
			p.diagnostic(d)
		}
	}
}

func (p Printer) diagnostic(d diag.Diagnostic) {
	if p.Colour {
		p.write(d.RenderInColour())
	} else {
		p.write(d.Render())
	}
}

// LintSummary counts what lint found in a line.
func LintSummary(files int, found diag.List) string {
	counts := map[diag.Severity]int{}
	for _, d := range found {
		counts[d.Severity]++
	}
	return counted(files, "file") + ": " + counted(counts[diag.Error], "error") + ", " + counted(counts[diag.Warning], "warning")
}

// FixSummary is LintSummary for what is left after some diagnostics are fixed.
func FixSummary(files int, left diag.List, fixed int) string {
	return fmt.Sprintf("%s; %d fixed", LintSummary(files, left), fixed)
}

// FixAdvice returns a line that counts the diagnostics with a certain fix, or "" if there are none.
func FixAdvice(found diag.List) string {
	count := 0
	for _, d := range found {
		if slices.ContainsFunc(d.Fixes(), func(f diag.Fix) bool { return f.Certain }) {
			count++
		}
	}
	if count == 0 {
		return ""
	}
	return "--fix can put " + counted(count, "warning") + " right\n"
}
