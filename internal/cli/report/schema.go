package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/schema"
)

// A SchemaRow is a schema that needs no --schema.
type SchemaRow struct {
	Name   string `json:"name"`
	Schema string `json:"schema"`
	Origin string `json:"origin"`
	File   string `json:"file,omitempty"`
}

// Schemas prints a list of them.
func (p Printer) Schemas(rows []SchemaRow) {
	listing(p, rows, []string{"name", "origin", "schema", "file"}, func(row SchemaRow) []string {
		return []string{row.Name, row.Origin, row.Schema, row.File}
	})
}

// Declaration describes an entity or a type. For no name, or the schema's own, it lists the entities.
func Declaration(s *schema.Schema, name string) (string, error) {
	d := description{schema: s}
	switch object := s.Root.Lookup(name).(type) {
	case *schema.Entity:
		d.heading("entity " + object.Name + " of")
		if err := d.entity(object); err != nil {
			return "", err
		}
	case *schema.DefinedType:
		if _, err := object.Type(); err != nil {
			return "", err
		}
		d.heading("type " + object.Name + " of")
		d.definedType(object.Underlying())
	default:
		if name != "" && !s.AnswersTo(name) {
			return "", diag.InFile("", diag.UnknownEntity, fmt.Sprintf("%s has no entity or type %q", s.Name, name)).
				WithHint(ident.Suggest(name, s.Root.Names(schema.EntityDeclaration, schema.TypeDeclaration)))
		}
		d.heading("schema")
		d.section("entities", slices.Sorted(slices.Values(names(s.Entities))))
	}
	return d.String(), nil
}

type description struct {
	strings.Builder
	schema *schema.Schema
}

func (d *description) heading(subject string) {
	if d.WriteString(subject + " " + d.schema.Name); d.schema.Partial != nil {
		d.WriteString(" (built in, and so without rules)")
	}
	d.WriteString("\n")
}

func (d *description) section(title string, lines []string) {
	if len(lines) > 0 {
		d.WriteString(title + "\n  " + strings.Join(lines, "\n  ") + "\n")
	}
}

func names(entities []*schema.Entity) (all []string) {
	for _, e := range entities {
		all = append(all, e.Name)
	}
	return all
}

func (d *description) definedType(t *schema.Type) {
	var choices []string
	for _, choice := range t.Choices {
		choices = append(choices, choice.String())
	}
	d.section("choices", choices)
	if d.section("items", t.Items); len(choices)+len(t.Items) == 0 {
		d.section("defined as", []string{t.String()})
	}
}

func (d *description) entity(e *schema.Entity) error {
	table, err := d.schema.Combine(e).Attributes()
	if err != nil {
		return err
	}
	supertypes := names(e.Lineage()[:len(e.Lineage())-1])
	slices.Reverse(supertypes)
	d.section("supertypes", supertypes)
	d.section("subtypes", slices.Sorted(slices.Values(names(e.Descendants()))))
	var declarations [3][]string
	for _, a := range table.All {
		if current := table.InForce(a); a == a.Original {
			optional := ""
			if current.Optional {
				optional = "OPTIONAL "
			}
			declarations[current.Kind] = append(declarations[current.Kind],
				fmt.Sprintf("%s.%s : %s%s", a.Entity.Name, current.Name.Text, optional, current.Type))
		}
	}
	d.section("attributes", declarations[schema.Explicit])
	d.section("derived attributes", declarations[schema.Derived])
	d.section("inverse attributes", declarations[schema.Inverse])
	var users []string
	for _, user := range d.schema.Entities {
		body, err := user.Body()
		if err != nil {
			return err
		}
		for _, a := range body.Attributes {
			if a.Kind == schema.Explicit && slices.ContainsFunc(typeinfo.Summarize(a.Type).Entities, e.IsA) {
				users = append(users, a.String())
			}
		}
	}
	d.section("referred to by", slices.Sorted(slices.Values(users)))
	return nil
}
