package p21

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// The reader forgives the faults in this file. The validator asks for them, by the methods' names.

// A headerField is an attribute of the header's own schema: a string or, if isList is set, one or more.
type headerField struct {
	name   string
	isList bool
	width  int
}

// requiredEntries are in the order that the standard gives.
var requiredEntries = []string{"FILE_DESCRIPTION", "FILE_NAME", "FILE_SCHEMA"}

var headerFields = map[string][]headerField{
	"FILE_DESCRIPTION": {{"description", true, 256}, {"implementation_level", false, 256}},
	"FILE_NAME": {
		{"name", false, 256}, {"time_stamp", false, 256}, {"author", true, 256}, {"organization", true, 256},
		{"preprocessor_version", false, 256}, {"originating_system", false, 256}, {"authorization", false, 256},
	},
	"FILE_SCHEMA": {{"schema_identifiers", true, 1024}},
}

// HeaderFaults returns the ways in which the header breaks Part 21. One of FILE_SCHEMA alone, as people write by hand, only gets a warning.
func (s *store) HeaderFaults() (diag.List, error) {
	var entries []headerEntry
	faults, err := s.rereadHeader(func(e headerEntry) { entries = append(entries, e) })
	for i := range faults {
		faults[i].Severity, faults[i].Hint = diag.Error, ""
	}
	var keywords []string
	for _, e := range entries {
		faults.Add(e.faults()...)
		if slices.Contains(requiredEntries, e.keyword) && slices.Contains(keywords, e.keyword) {
			faults.Add(diag.Errorf(e.at, diag.Header, "the header has %s twice", e.keyword))
		}
		keywords = append(keywords, e.keyword)
	}
	if len(faults) > 0 || slices.Equal(keywords[:min(len(keywords), len(requiredEntries))], requiredEntries) {
		return faults, err
	}
	fault := diag.Errorf(s.model.Header.SchemasAt, diag.Header,
		"the header must start with FILE_DESCRIPTION, FILE_NAME and FILE_SCHEMA, in that order")
	if slices.Equal(keywords, []string{"FILE_SCHEMA"}) {
		fault.Severity, fault.Message = diag.Warning, "the header lacks FILE_DESCRIPTION and FILE_NAME"
	}
	return diag.List{fault}, err
}

func (e headerEntry) faults() (faults diag.List) {
	fields, isRequired := headerFields[e.keyword]
	if !isRequired {
		return nil
	}
	if len(e.values) != len(fields) {
		return diag.List{diag.Errorf(e.at, diag.Header, "%s has %d values, and needs %d", e.keyword, len(e.values), len(fields))}
	}
	for i, f := range fields {
		if wanted := f.objection(e.values[i]); wanted != "" {
			faults.Add(diag.Errorf(e.written[i], diag.Header, "the %s of %s must be %s", f.name, e.keyword, wanted))
		}
	}
	return faults
}

// objection says what a value must be, or is "" if it is that.
func (f headerField) objection(value model.Value) string {
	texts, wanted := []model.Value{value}, "a string"
	if f.isList {
		texts, wanted = value.Members(), "a list of one or more strings"
	}
	switch {
	case len(texts) == 0 || slices.ContainsFunc(texts, func(v model.Value) bool { return v.Kind() != model.String }):
		return wanted
	case slices.ContainsFunc(texts, func(v model.Value) bool { return utf8.RuneCountInString(v.Text()) > f.width }):
		return fmt.Sprintf("%s of at most %d characters", wanted, f.width)
	}
	return ""
}

// MisplacedStars calls visit for each attribute of an instance that is written as * and is not derived, or the other way round.
func (s *store) MisplacedStars(i model.Index, visit func(inForce *schema.Attribute)) error {
	l := s.layouts[s.model.TypeIndex(i)]
	table, err := l.slotTable()
	if err != nil {
		return err
	}
	var d decoder
	s.start(&d, i, l)
	for _, declarations := range table.inForce {
		d.word()
		if _, err := d.parameters(func(position int) error {
			if position < len(declarations) && (d.peek() == '*') == (declarations[position].Kind == schema.Explicit) {
				visit(declarations[position])
			}
			return d.skipParameter()
		}); err != nil {
			return err
		}
	}
	return nil
}
