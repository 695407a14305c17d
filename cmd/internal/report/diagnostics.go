package report

import (
	"encoding/json"

	"github.com/qtrans/qtrans/diag"
)

// SARIF is a format of diagnostics only.
const SARIF Format = "sarif"

// Diagnostics prints what lint found: as JSON, as SARIF, or else as text. tool is the command's name and version.
func (p Printer) Diagnostics(found diag.List, tool string) {
	switch p.Format {
	case JSON:
		list := p.jsonList()
		for _, d := range found {
			list.add(marshal(d))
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
