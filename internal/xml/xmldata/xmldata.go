// Package xmldata takes XML documents and the dictionary of their XML Schema, and gives a model.
// It also validates the documents, and writes them back.
//
// Each element becomes one instance, numbered in document order, of a Part 21 text.
// So all that works on a STEP file, a database too, works on a document.
package xmldata

import (
	"cmp"
	"context"
	"fmt"
	"sort"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/model/p21"
	"github.com/qtrans/qtrans/schema"
)

// Data is one or more documents as one model.
type Data struct {
	Model *model.Model
	// Sources are the documents, and Text their Part 21.
	Sources []*diag.Source
	Text    *diag.Source

	identities []identities
	// unresolved are the IDs that are referred to, and that none of the documents has.
	unresolved map[string]bool
}

// Read looks a reference up in its own document, and then in the others.
func Read(ctx context.Context, sources []*diag.Source, dictionary *schema.Schema) (*Data, error) {
	r, err := newReader(ctx, dictionary)
	if err != nil {
		return nil, err
	}
	return r.read(sources)
}

func (r *reader) read(sources []*diag.Source) (*Data, error) {
	for _, source := range sources {
		if err := r.scan(source); err != nil {
			return nil, err
		}
	}
	unresolved, err := r.resolve()
	if err != nil {
		return nil, err
	}
	d := &Data{Sources: sources, unresolved: unresolved}
	for _, doc := range r.documents {
		d.identities = append(d.identities, doc.identities)
	}
	d.Text = diag.NewSource(nameOf(sources)+" as Part 21", r.part21())
	if d.Model, err = p21.ReadContext(r.ctx, d.Text, nil, r.dictionary); err != nil {
		return nil, err
	}
	d.Model.Name = nameOf(sources)
	for i, warning := range r.warnings {
		d.Model.Warn(warning.Code, uint64(i), func() diag.Diagnostic { return warning })
	}
	return d, nil
}

func nameOf(sources []*diag.Source) string {
	const mostNamed = 3
	if len(sources) > mostNamed {
		return fmt.Sprintf("%s+%d others", sources[0].Name(), len(sources)-1)
	}
	names := make([]string, len(sources))
	for i, source := range sources {
		names[i] = source.Name()
	}
	return strings.Join(names, "+")
}

func (r *reader) part21() string {
	quoted := func(text string) string { return string(p21.AppendString(nil, text)) }
	var described []string
	for _, doc := range r.documents {
		described = append(described, quoted(fmt.Sprintf("#%d %s", doc.root, doc.source.Name())))
	}
	var text strings.Builder
	fmt.Fprintf(&text,
		"ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((%s),'2;1');\nFILE_NAME('','',(''),(''),'qtrans','','');\nFILE_SCHEMA((%s));\nENDSEC;\nDATA;\n",
		strings.Join(described, ","), quoted(strings.ToUpper(r.dictionary.Name)))
	size := 0
	for _, record := range r.records {
		size += len(record)
	}
	text.Grow(size + 1<<10)
	for _, record := range r.records {
		text.WriteString(record)
	}
	text.WriteString("ENDSEC;\nEND-ISO-10303-21;\n")
	return text.String()
}

// A Document is one of those in a model. Its elements are numbered from its root on.
type Document struct {
	Name string
	Root uint64
}

// Documents returns, in order, those that a model's header lists.
func Documents(m *model.Model) (documents []Document) {
	if !xmlschema.Describes(m.Schema) {
		return nil
	}
	for _, entry := range m.Header.Description {
		number, name, _ := strings.Cut(entry, " ")
		if root, err := strconv.ParseUint(strings.TrimPrefix(number, "#"), 10, 64); err == nil {
			documents = append(documents, Document{cmp.Or(name, m.Name), root})
		}
	}
	return documents
}

// Holding returns the document that has an element.
func Holding(documents []Document, number uint64) Document {
	return documents[sort.Search(len(documents)-1, func(i int) bool { return documents[i+1].Root > number })]
}

// Linked returns the groups that references join, as rising indexes. Any of the data may be nil, and is then a group of its own.
func Linked(all []*Data) (groups [][]int) {
	leaders := make([]int, len(all))
	for i := range leaders {
		leaders[i] = i
	}
	leader := func(i int) int {
		for leaders[i] != i {
			i = leaders[i]
		}
		return i
	}
	for i, d := range all {
		if d == nil || len(d.unresolved) == 0 {
			continue
		}
		for j, other := range all {
			if a, b := leader(i), leader(j); a != b && d.needs(other) {
				leaders[max(a, b)] = min(a, b)
			}
		}
	}
	groupOf := map[int]int{}
	for i := range all {
		if leader(i) == i {
			groupOf[i], groups = len(groups), append(groups, nil)
		}
		groups[groupOf[leader(i)]] = append(groups[groupOf[leader(i)]], i)
	}
	return groups
}

func (d *Data) needs(other *Data) bool {
	if other == nil || d.Model.Schema != other.Model.Schema {
		return false
	}
	for id := range d.unresolved {
		for _, known := range other.identities {
			if known.find(id) != 0 {
				return true
			}
		}
	}
	return false
}

// HasUnresolved reports whether the documents refer to an ID that none of them has.
func (d *Data) HasUnresolved() bool { return len(d.unresolved) > 0 }
