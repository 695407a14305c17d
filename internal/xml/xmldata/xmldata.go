// Package xmldata takes XML documents and the dictionary of their XML Schema, and gives a model.
// It also validates the documents, and writes them back.
//
// Each element becomes one instance, numbered in document order, of a Part 21 text.
// So all that works on a STEP file, a database too, works on a document.
//
// The reader goes through a document once, for each element's place and kind, its IDs, and every flaw.
// A recorder makes an element's line of Part 21 from the document only when one of its values is asked for.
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
	"github.com/qtrans/qtrans/schema"
)

// Data is one or more documents as one model.
type Data struct {
	Model   *model.Model
	Sources []*diag.Source

	text *part21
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
	d := &Data{Sources: sources, text: newPart21(r.index, nameOf(sources)), unresolved: unresolved}
	if d.Model, err = d.text.onDemand(r.ctx); err != nil {
		return nil, err
	}
	d.describe(d.Model, r.warnings)
	return d, nil
}

// Whole returns the model again, with all of its Part 21 text in memory. Only that has true blocks and offsets.
func (d *Data) Whole(ctx context.Context) (*model.Model, error) {
	m, err := d.text.whole(ctx)
	if err == nil {
		d.describe(m, d.Model.Warnings())
	}
	return m, err
}

func (d *Data) describe(m *model.Model, warnings diag.List) {
	m.Name = nameOf(d.Sources)
	for i, warning := range warnings {
		m.Warn(warning.Code, uint64(i), func() diag.Diagnostic { return warning })
	}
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
		for _, known := range d.text.documents {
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
