// Package domain takes a query's domains and a model's header, and gives the sections that the
// query runs on, so that files and databases select models by the same rules.
//
// A file is a repository and a schema instance, and each of its DATA sections is a model.
// A domain's scopes are alternatives, and all the criteria of one must hold.
package domain

import (
	"cmp"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/literal"
	"github.com/qtrans/qtrans/internal/types/pattern"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A Validation is the outcome of a model's last check. The zero Validation is that of a model never checked.
type Validation struct {
	// Date is in the form of RFC 3339.
	Date string `json:"date,omitempty"`
	// Result is 1 if the model broke its schema, 2 if not, and 3 if that is not known.
	Result int `json:"result,omitempty"`
	// Level is the sum of the parts that were checked.
	Level int `json:"level,omitempty"`
}

// The results of a validation.
const (
	Failed = iota + 1
	Passed
	Unknown
)

// The parts of a level.
const (
	Structure = 1
	Rules     = 2
)

// Sections reports, for each section of a model, whether one of the domains selects it.
func Sections(domains []ir.Domain, m *model.Model, validation Validation) ([]bool, error) {
	selected := make([]bool, len(m.Header.Sections))
	for _, domain := range domains {
		for _, scope := range domain.Places {
			for i, section := range m.Header.Sections {
				holds, err := allHold(scope.Criteria, facts(scope.Kind, m, section, validation))
				if err != nil {
					return nil, err
				}
				selected[i] = selected[i] || holds
			}
		}
	}
	return selected, nil
}

func allHold(criteria []ir.Criterion, facts map[string][]string) (bool, error) {
	for _, c := range criteria {
		matches, err := Compile(c)
		if err != nil {
			return false, err
		}
		holds := false
		for _, fact := range facts[c.Name] {
			found, err := matches(fact)
			if holds = holds || found; err != nil {
				return false, diag.Errorf(c.Span, diag.Limit, "%v", err)
			}
		}
		if !holds {
			return false, nil
		}
	}
	return true, nil
}

// facts returns the values of each criterion, of which any may match.
func facts(kind string, m *model.Model, section model.Section, v Validation) map[string][]string {
	h := m.Header
	all := map[string][]string{
		"name":        {m.Name, filepath.Base(m.Name), h.Name},
		"description": h.Description, "change-date": {h.TimeStamp}, "author": h.Author, "organization": h.Organization,
		"preprocessor-version": {h.PreprocessorVersion}, "originating-system": {h.OriginatingSystem}, "authorization": {h.Authorization},
		"native-schema": h.Schemas, "underlying-schema": h.Schemas,
		"validation-date": {v.Date}, "validation-result": {strconv.Itoa(cmp.Or(v.Result, Unknown))}, "validation-level": {strconv.Itoa(v.Level)},
		"default-language": h.Languages[""], "context-identifiers": h.Contexts[""],
	}
	if kind != "model" {
		return all
	}
	for name, own := range map[string][]string{
		"name": slices.DeleteFunc([]string{section.Name}, func(name string) bool { return name == "" }), "underlying-schema": section.Schemas,
		"default-language": h.Languages[section.Name], "context-identifiers": h.Contexts[section.Name],
	} {
		if len(own) > 0 {
			all[name] = own
		}
	}
	return all
}

// Compile returns a criterion's test of one value.
func Compile(c ir.Criterion) (func(string) (bool, error), error) {
	wanted := strings.TrimSpace(c.Value)
	certain := func(test func(string) bool) (func(string) (bool, error), error) {
		return func(fact string) (bool, error) { return test(strings.TrimSpace(fact)), nil }, nil
	}
	isDate := strings.HasSuffix(c.Name, "-date")
	switch {
	case c.From+c.To != "" && (!isDate || wanted != "" || c.Match != ""):
		return nil, diag.Errorf(c.Span, diag.Structure, "a range is for a date, and goes in place of any text or pattern")
	case c.Match == "like":
		return certain(func(fact string) bool { return literal.Like(fact, wanted) })
	case c.Match == "regex":
		compiled, err := pattern.Compile(wanted)
		if err != nil {
			return nil, diag.Errorf(c.Span, diag.BadPattern, "bad regular expression: %v", err)
		}
		return compiled.Matches, nil
	case strings.HasSuffix(c.Name, "-schema"):
		return certain(func(fact string) bool { return schema.SameName(fact, wanted) })
	case !isDate:
		return certain(func(fact string) bool { return fact == wanted })
	}
	from, to := cmp.Or(c.From, wanted), cmp.Or(c.To, wanted)
	first, _, fromOK := period(from)
	_, end, toOK := period(to)
	if from != "" && !fromOK || to != "" && !toOK {
		if c.From+c.To == "" {
			return certain(func(fact string) bool { return fact == wanted })
		}
		return nil, diag.Errorf(c.Span, diag.BadLiteral, "the ends of a range must be dates, such as 2024, 2024-05-31 or 2024-05-31T12:00:00")
	}
	return certain(func(fact string) bool {
		at, _, ok := period(fact)
		return ok == (from+to != "") && (from == "" || !at.Before(first)) && (to == "" || at.Before(end))
	})
}

// period returns the time that a date covers, as it is written: a zone after it is skipped.
func period(text string) (first, end time.Time, ok bool) {
	text = strings.Replace(text, " ", "T", 1)
	for _, form := range []struct {
		layout              string
		years, months, days int
		rest                time.Duration
	}{
		{"2006-01-02T15:04:05", 0, 0, 0, time.Second}, {"2006-01-02T15:04", 0, 0, 0, time.Minute},
		{"2006-01-02", 0, 0, 1, 0}, {"2006-01", 0, 1, 0, 0}, {"2006", 1, 0, 0, 0},
	} {
		if length := len(form.layout); len(text) == length || len(text) > length && form.rest > 0 {
			if first, err := time.Parse(form.layout, text[:length]); err == nil {
				return first, first.AddDate(form.years, form.months, form.days).Add(form.rest), true
			}
		}
	}
	return first, end, false
}
