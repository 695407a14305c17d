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
	"iter"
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

// Needs are the IDs that some documents refer to and lack.
type Needs struct {
	schema *schema.Schema
	ids    []string
}

// Needs keeps none of the documents' text.
func (d *Data) Needs() Needs {
	needs := Needs{schema: d.Model.Schema}
	for id := range d.unresolved {
		needs.ids = append(needs.ids, strings.Clone(id))
	}
	return needs
}

// Linked returns the groups that references join, as rising indexes. A model that is not XML has zero Needs, and is a group of its own.
// It reads one at a time, and only those that could meet a need.
func Linked(needs []Needs, read func(int) (*Data, error)) (groups [][]int, _ error) {
	leaders, needing := make([]int, len(needs)), map[*schema.Schema]map[string][]int{}
	for i, n := range needs {
		leaders[i] = i
		for _, id := range n.ids {
			if needing[n.schema] == nil {
				needing[n.schema] = map[string][]int{}
			}
			needing[n.schema][id] = append(needing[n.schema][id], i)
		}
	}
	leader := func(i int) int {
		for leaders[i] != i {
			i = leaders[i]
		}
		return i
	}
	for j, n := range needs {
		if needing[n.schema] == nil {
			continue
		}
		d, err := read(j)
		if err != nil {
			return nil, err
		}
		for id := range d.ids() {
			for _, i := range needing[n.schema][id] {
				a, b := leader(i), leader(j)
				leaders[max(a, b)] = min(a, b)
			}
		}
	}
	groupOf := map[int]int{}
	for i := range needs {
		if leader(i) == i {
			groupOf[i], groups = len(groups), append(groups, nil)
		}
		groups[groupOf[leader(i)]] = append(groups[groupOf[leader(i)]], i)
	}
	return groups, nil
}

// ids yields those that the documents have, some perhaps twice.
func (d *Data) ids() iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, known := range d.identities {
			for _, ids := range []map[string]uint64{known.declared, known.provided} {
				for id := range ids {
					if !yield(id) {
						return
					}
				}
			}
		}
	}
}
