package p21

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"maps"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A Part is some instances of a model that Read made.
type Part struct {
	// Instances rise.
	Instances []model.Index
	// Excluded gives the original attributes that are written as unset.
	Excluded map[model.Index][]*schema.Attribute
	// Cut gives the original attributes that are written with only those members that are among Instances.
	Cut map[model.Index][]*schema.Attribute
}

func (p Part) has(i model.Index) bool {
	_, found := slices.BinarySearch(p.Instances, i)
	return found
}

// Write copies a part of a model into a file of its own, each value as the source
// spells it. An instance that is referred to and left out is declared in a
// REFERENCE section of the third edition, which points at the source.
func Write(out io.Writer, m *model.Model, part Part) error {
	s := m.Store.(*store)
	// The section of references comes first, so the instances are walked twice.
	outside := map[externalName]string{}
	note := func(name externalName, target model.Value) externalName {
		if target.Kind() == model.Instance && !part.has(target.Index()) {
			outside[name] = sourceURI(m.Name, name.number)
		} else if uri := s.uri(name); target.Kind() != model.Instance && uri != "" {
			outside[name] = uri
		}
		return name
	}
	for _, i := range part.Instances {
		if err := s.copyInstance(i, copying{excluded: part.Excluded[i], cut: part.Cut[i], keeps: part.has, refer: note}); err != nil {
			return err
		}
	}
	w := bufio.NewWriter(out)
	write := func(text string) { _, _ = w.WriteString(text) }
	if err := s.writeOpening(write, outside, nil); err != nil {
		return err
	}
	for _, i := range part.Instances {
		if err := s.copyInstance(i, copying{excluded: part.Excluded[i], cut: part.Cut[i], keeps: part.has, write: write}); err != nil {
			return err
		}
		write("\n")
	}
	write("ENDSEC;\n" + closingWord + ";\n")
	return w.Flush()
}

// writeOpening writes all that comes before the first instance. The remarks are added to the description.
func (s *store) writeOpening(write func(string), outside map[externalName]string, remarks []string) error {
	names := slices.SortedFunc(maps.Keys(outside), externalName.compare)
	if err := s.copyHeader(write, implementationLevel(names), remarks); err != nil {
		return err
	}
	if len(names) > 0 {
		write("REFERENCE;\n")
		for _, name := range names {
			write(fmt.Sprintf("%s=<%s>;\n", name, outside[name]))
		}
		write("ENDSEC;\n")
	}
	write("DATA;\n")
	return nil
}

// implementationLevel gives the conformance class that references need, or "" if there are none.
func implementationLevel(names []externalName) string {
	switch {
	case slices.ContainsFunc(names, func(name externalName) bool { return name.sign == '@' }):
		return "4;3"
	case len(names) > 0:
		return "4;2"
	}
	return ""
}

// sourceURI has an instance's number as its fragment.
func sourceURI(file string, number uint64) string {
	return (&url.URL{Path: filepath.ToSlash(file), Fragment: fmt.Sprint(number)}).String()
}

// copyHeader keeps the three entries that every file has.
func (s *store) copyHeader(write func(string), level string, remarks []string) error {
	entries := map[string]string{
		"FILE_DESCRIPTION": "((''),'2;1')", "FILE_NAME": "('','',(''),(''),'','','')", "FILE_SCHEMA": "(('" + s.model.Schema.Name + "'))",
	}
	description := "('')"
	_, err := s.rereadHeader(func(e headerEntry) {
		entries[e.keyword] = e.parameters
		if e.keyword == "FILE_DESCRIPTION" && len(e.written) > 0 {
			description = e.written[0].Text()
		}
	})
	if remarks != nil {
		var texts []string
		for _, text := range slices.Concat(s.model.Header.Description, remarks) {
			texts = append(texts, string(AppendString(nil, text)))
		}
		description, level = "("+strings.Join(texts, ",")+")", cmp.Or(level, "2;1")
	}
	if level != "" {
		entries["FILE_DESCRIPTION"] = "(" + description + ",'" + level + "')"
	}
	write(openingWord + ";\nHEADER;\n")
	for _, keyword := range []string{"FILE_DESCRIPTION", "FILE_NAME", "FILE_SCHEMA"} {
		write(keyword + entries[keyword] + ";\n")
	}
	write("ENDSEC;\n")
	return err
}
