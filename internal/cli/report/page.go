package report

import (
	_ "embed" // for the template
	"fmt"
	"html/template"
	"slices"
	"sync"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
)

// HTML is a format of a check only.
const HTML Format = "html"

//go:embed page.html
var pageText string

var pageTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("page").Funcs(template.FuncMap{"counted": counted}).Parse(pageText))
})

type pageModel struct {
	Name, Outcome string
	Passes        bool
	Audits        []pageAudit
	Rules         []pageGroup
	Warnings      diag.List
}

type pageAudit struct {
	Title    string
	Verdicts []pageVerdict
}

type pageVerdict struct {
	qtrans.Verdict
	Anchor string
	Groups []pageGroup
}

// A pageGroup is the findings of one requirement or rule. Listed may have only the first of them.
type pageGroup struct {
	Heading string
	Count   int
	Listed  []qtrans.Finding
}

// Page prints a check as one HTML file, which loads nothing and has no script. A summary lists only the first findings of each kind.
func (p Printer) Page(checked []Checked, isSummary bool) error {
	grouped := func(headings []string, findings []qtrans.Finding, headingOf func(qtrans.Finding) string) (groups []pageGroup) {
		places := map[string]int{}
		place := func(heading string) *pageGroup {
			if _, isKnown := places[heading]; !isKnown {
				places[heading], groups = len(groups), append(groups, pageGroup{Heading: heading})
			}
			return &groups[places[heading]]
		}
		for _, heading := range headings {
			place(heading)
		}
		for _, f := range findings {
			group := place(headingOf(f))
			if group.Count++; !isSummary || group.Count <= firstPlaces {
				group.Listed = append(group.Listed, f)
			}
		}
		return groups
	}
	var models []pageModel
	anchors := 0
	for _, c := range checked {
		m := pageModel{Name: c.Model, Outcome: c.outcome(), Passes: len(c.Findings()) == 0, Rules: grouped(nil, c.Violations, ruleName)}
		for _, audit := range c.Audits {
			listed := pageAudit{Title: audit.Title}
			for _, v := range audit.Verdicts {
				ofElements := slices.DeleteFunc(slices.Clone(v.Findings), func(f qtrans.Finding) bool { return len(f.Instances) == 0 })
				groups := grouped(v.Requirements, ofElements, func(f qtrans.Finding) string { return f.Required })
				anchors++
				listed.Verdicts = append(listed.Verdicts, pageVerdict{v, fmt.Sprint("s", anchors), groups})
			}
			m.Audits = append(m.Audits, listed)
			m.Warnings.Add(audit.Warnings...)
		}
		models = append(models, m)
	}
	return pageTemplate().Execute(p.Out, models)
}

func ruleName(f qtrans.Finding) string { return brokenRule{Rule: f.Rule, Code: f.Code}.name() }
