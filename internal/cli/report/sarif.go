package report

import (
	"crypto/sha256"
	_ "embed"
	"fmt"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
)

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

type sarifText struct {
	Text string `json:"text"`
}

type sarifRule struct {
	ID    diag.Code `json:"id"`
	Short sarifText `json:"shortDescription"`
	Full  sarifText `json:"fullDescription"`
	Help  sarifText `json:"help"`
}

type sarifResult struct {
	RuleID       diag.Code       `json:"ruleId"`
	RuleIndex    int             `json:"ruleIndex"`
	Level        diag.Severity   `json:"level"`
	Message      sarifText       `json:"message"`
	Locations    []sarifLocation `json:"locations,omitempty"`
	Fixes        []sarifFix      `json:"fixes,omitempty"`
	Fingerprints struct {
		Line string `json:"primaryLocationLineHash"`
	} `json:"partialFingerprints"`
}

type sarifLocation struct {
	Physical struct {
		Artifact sarifArtifact `json:"artifactLocation"`
		Region   sarifRegion   `json:"region"`
	} `json:"physicalLocation"`
}

type sarifRegion struct {
	Line      int `json:"startLine"`
	Column    int `json:"startColumn"`
	EndLine   int `json:"endLine"`
	EndColumn int `json:"endColumn"`
}

type sarifArtifact struct {
	URI string `json:"uri"`
}

type sarifFix struct {
	Description sarifText     `json:"description"`
	Changes     []sarifChange `json:"artifactChanges"`
	Properties  struct {
		// Tags has "certain" or "guess".
		Tags []string `json:"tags"`
	} `json:"properties"`
}

type sarifChange struct {
	Artifact     sarifArtifact      `json:"artifactLocation"`
	Replacements []sarifReplacement `json:"replacements"`
}

type sarifReplacement struct {
	Deleted  sarifRegion `json:"deletedRegion"`
	Inserted sarifText   `json:"insertedContent"`
}

func fixesOf(d diag.Diagnostic) (fixes []sarifFix) {
	for _, fix := range d.Fixes() {
		change := sarifChange{Artifact: sarifArtifact{fileURI(d.File)}}
		for _, e := range fix.Edits {
			region := sarifRegion{e.Line, e.Column, e.EndLine, e.EndColumn}
			change.Replacements = append(change.Replacements, sarifReplacement{region, sarifText{e.Text}})
		}
		own := sarifFix{Description: sarifText{fix.Title}, Changes: []sarifChange{change}}
		if own.Properties.Tags = []string{"guess"}; fix.Certain {
			own.Properties.Tags = []string{"certain"}
		}
		fixes = append(fixes, own)
	}
	return fixes
}

func newRun(found diag.List, tool string) sarifRun {
	run := sarifRun{ColumnKind: "unicodeCodePoints", Results: []sarifResult{}}
	driver := &run.Tool.Driver
	driver.Rules = []sarifRule{}
	driver.Name, driver.Version, _ = strings.Cut(tool, " ")
	seen := map[[2]string]int{}
	for _, d := range found {
		result := sarifResult{RuleID: d.Code, Level: d.Severity, Message: sarifText{d.Message}, Fixes: fixesOf(d)}
		if result.RuleIndex = slices.IndexFunc(driver.Rules, func(r sarifRule) bool { return r.ID == d.Code }); result.RuleIndex < 0 {
			result.RuleIndex, driver.Rules = len(driver.Rules), append(driver.Rules, ruleOf(d.Code))
		}
		if d.Hint != "" {
			result.Message.Text += " (" + d.Hint + ")"
		}
		if d.File != "" {
			result.Locations = []sarifLocation{locationOf(d)}
		}
		// It stays the same when lines are added around it, or its line is indented anew.
		hash := fmt.Sprintf("%.8x", sha256.Sum256([]byte(string(d.Code)+" "+strings.Join(strings.Fields(d.Excerpt()), ""))))
		seen[[2]string{d.File, hash}]++
		result.Fingerprints.Line = fmt.Sprint(hash, ":", seen[[2]string{d.File, hash}])
		run.Results = append(run.Results, result)
	}
	return run
}

// locationOf puts what is about a whole file at its start, since code scanning needs a region.
func locationOf(d diag.Diagnostic) (location sarifLocation) {
	endLine, endColumn := d.End()
	location.Physical.Artifact.URI = fileURI(d.File)
	location.Physical.Region = sarifRegion{max(d.Line, 1), max(d.Column, 1), max(endLine, 1), max(endColumn, 1)}
	return location
}

func fileURI(path string) string {
	uri := url.URL{Path: filepath.ToSlash(path)}
	if filepath.IsAbs(path) {
		uri.Scheme, uri.Path = "file", "/"+strings.TrimPrefix(uri.Path, "/")
	}
	return uri.String()
}

// rules has a line for each code that lint gives: the code, a title, the cause, and what to do.
//
//go:embed rules.tsv
var rules string

func ruleOf(code diag.Code) sarifRule {
	fields := []string{string(code), string(code), "The message gives the cause.", "Follow the message and its hint."}
	for line := range strings.Lines(rules) {
		if strings.HasPrefix(line, string(code)+"\t") {
			fields = strings.Split(strings.TrimSpace(line), "\t")
		}
	}
	return sarifRule{code, sarifText{fields[1]}, sarifText{fields[2]}, sarifText{fields[3]}}
}
