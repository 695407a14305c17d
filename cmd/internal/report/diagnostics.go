package report

import (
	"encoding/json"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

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

const sarifSchema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"

type sarifLog struct {
	Schema  string     `json:"$schema"`
	Version string     `json:"version"`
	Runs    []sarifRun `json:"runs"`
}

type sarifRun struct {
	Tool struct {
		Driver struct {
			Name    string      `json:"name"`
			Version string      `json:"version"`
			Rules   []sarifRule `json:"rules"`
		} `json:"driver"`
	} `json:"tool"`
	ColumnKind string        `json:"columnKind"`
	Results    []sarifResult `json:"results"`
}

type sarifRule struct {
	ID diag.Code `json:"id"`
}

type sarifResult struct {
	RuleID    diag.Code     `json:"ruleId"`
	RuleIndex int           `json:"ruleIndex"`
	Level     diag.Severity `json:"level"`
	Message   struct {
		Text string `json:"text"`
	} `json:"message"`
	Locations []sarifLocation `json:"locations,omitempty"`
}

type sarifLocation struct {
	Physical struct {
		Artifact struct {
			URI string `json:"uri"`
		} `json:"artifactLocation"`
		Region struct {
			Line   int `json:"startLine"`
			Column int `json:"startColumn"`
		} `json:"region,omitzero"`
	} `json:"physicalLocation"`
}

func newRun(found diag.List, tool string) sarifRun {
	run := sarifRun{ColumnKind: "unicodeCodePoints", Results: []sarifResult{}}
	driver := &run.Tool.Driver
	driver.Rules = []sarifRule{}
	driver.Name, driver.Version, _ = strings.Cut(tool, " ")
	for _, d := range found {
		result := sarifResult{RuleID: d.Code, RuleIndex: slices.Index(driver.Rules, sarifRule{d.Code}), Level: d.Severity}
		if result.RuleIndex < 0 {
			result.RuleIndex, driver.Rules = len(driver.Rules), append(driver.Rules, sarifRule{d.Code})
		}
		if result.Message.Text = d.Message; d.Hint != "" {
			result.Message.Text += " (" + d.Hint + ")"
		}
		if d.File != "" {
			var location sarifLocation
			location.Physical.Artifact.URI, location.Physical.Region.Line, location.Physical.Region.Column = fileURI(d.File), d.Line, d.Column
			result.Locations = []sarifLocation{location}
		}
		run.Results = append(run.Results, result)
	}
	return run
}

func fileURI(path string) string {
	uri := url.URL{Path: filepath.ToSlash(path)}
	if filepath.IsAbs(path) {
		uri.Scheme, uri.Path = "file", "/"+strings.TrimPrefix(uri.Path, "/")
	}
	return uri.String()
}
