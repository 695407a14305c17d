package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support"
)

// A brokenRule sums up the findings of one rule, in all the models.
type brokenRule struct {
	Rule  string    `json:"rule"`
	Code  diag.Code `json:"code"`
	Count int       `json:"count"`
	First []place   `json:"first"`
}

type place struct {
	File string `json:"file"`
	Line int    `json:"line"`
	// Instance is nil for a finding about the file as a whole.
	Instance *uint64 `json:"instance"`
}

// isSameInstance is true of the findings of an element that fails several requirements of one specification.
func (p place) isSameInstance(other place) bool {
	return p.File == other.File && p.Instance != nil && other.Instance != nil && *p.Instance == *other.Instance
}

const firstPlaces = 5

// name has the code too, unless the rule says it all.
func (r brokenRule) name() string {
	if r.Rule == "" || slices.Contains([]diag.Code{diag.WhereRule, diag.GlobalRule, diag.Requirement}, r.Code) {
		return cmp.Or(r.Rule, string(r.Code))
	}
	return r.Rule + " (" + string(r.Code) + ")"
}

// brokenRules has the commonest first.
func brokenRules(findings []qtrans.Finding) (rules []brokenRule) {
	places := map[[2]string]int{}
	for _, f := range findings {
		key := [2]string{f.Rule, string(f.Code)}
		if _, isKnown := places[key]; !isKnown {
			places[key], rules = len(rules), append(rules, brokenRule{Rule: f.Rule, Code: f.Code})
		}
		r, at := &rules[places[key]], place{File: f.File, Line: f.Line}
		if r.Count++; len(f.Instances) > 0 {
			at.Instance = &f.Instances[0]
		}
		if len(r.First) < firstPlaces && !slices.ContainsFunc(r.First, at.isSameInstance) {
			r.First = append(r.First, at)
		}
	}
	slices.SortStableFunc(rules, func(a, b brokenRule) int { return b.Count - a.Count })
	return rules
}

// BrokenRules prints each rule that has findings once, with their count and the first of them.
func (p Printer) BrokenRules(findings []qtrans.Finding) {
	rules := brokenRules(findings)
	if p.Format == JSON {
		list := p.jsonList()
		for _, rule := range rules {
			list.add(marshal(rule))
		}
		list.end()
		return
	}
	if len(rules) == 0 {
		return
	}
	counts, names, firsts := &textColumn{heading: "count", hasNumber: true}, &textColumn{heading: "rule"}, &textColumn{heading: "first"}
	room := p.Width
	for _, rule := range rules {
		name := rule.name()
		counts.cells, names.cells = append(counts.cells, strconv.Itoa(rule.Count)), append(names.cells, support.EscapeControls(name))
		room = min(room, p.Width-len(counts.heading)-support.TerminalWidth(name)-2*len(gap))
	}
	for _, rule := range rules {
		for len(rule.First) > 1 && support.TerminalWidth(p.places(rule.First)) > room {
			rule.First = rule.First[:len(rule.First)-1]
		}
		firsts.cells = append(firsts.cells, support.EscapeControls(p.places(rule.First)))
	}
	// A rule's name is what --rule takes, so it is never cut.
	p.Width = math.MaxInt32
	columns := []*textColumn{counts, names, firsts}
	p.fit(columns)
	p.grid(columns, len(rules))
}

func (p Printer) places(all []place) string {
	var words []string
	for i, at := range all {
		word := fmt.Sprint("line ", at.Line)
		if at.Instance != nil {
			word = fmt.Sprint("#", *at.Instance)
		} else if at.Line == 0 {
			word = "the model"
		}
		if p.ManyModels && (i == 0 || at.File != all[i-1].File) {
			word = at.File + " " + word
		}
		words = append(words, word)
	}
	return strings.Join(words, " ")
}
