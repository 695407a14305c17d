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

// A Declared is what a schema says of an entity or a type.
type Declared struct {
	Name string `json:"name"`
	// Kind is "entity" or "type".
	Kind string `json:"kind"`
	// Supertypes have the nearest first. Like Subtypes, they are those at any depth.
	Supertypes []string            `json:"supertypes,omitempty"`
	Subtypes   []string            `json:"subtypes,omitempty"`
	Attributes []DeclaredAttribute `json:"attributes,omitempty"`
	// Users are the attributes that can refer to it, as entity.attribute.
	Users     []string `json:"users,omitempty"`
	Choices   []string `json:"choices,omitempty"`
	Items     []string `json:"items,omitempty"`
	DefinedAs string   `json:"defined_as,omitempty"`
}

// A DeclaredAttribute is one that an entity has or inherits. Owner is the entity that first declares it.
type DeclaredAttribute struct {
	Name  string `json:"name"`
	Owner string `json:"owner"`
	Kind  string `json:"kind" enum:"explicit,derived,inverse"`
	Type  string `json:"type"`
}

var attributeKinds = [...]string{schema.Explicit: "explicit", schema.Derived: "derived", schema.Inverse: "inverse"}

// LookUp returns what a schema says of a name.
func LookUp(s *schema.Schema, name string) (Declared, error) {
	switch object := s.Root.Lookup(name).(type) {
	case *schema.Entity:
		return declaredEntity(s, object)
	case *schema.DefinedType:
		return declaredType(object)
	}
	return Declared{}, diag.InFile("", diag.UnknownEntity, fmt.Sprintf("%s has no entity or type %q", s.Name, name)).
		WithHint(ident.Suggest(name, s.Root.Names(schema.EntityDeclaration, schema.TypeDeclaration)))
}

// Declaration describes an entity or a type. For no name, or the schema's own, it lists the entities.
func Declaration(s *schema.Schema, name string) (string, error) {
	text := description{schema: s}
	if (name == "" || s.AnswersTo(name)) && s.Root.Lookup(name) == nil {
		text.heading("schema")
		text.section("entities", slices.Sorted(slices.Values(names(s.Entities))))
		return text.String(), nil
	}
	d, err := LookUp(s, name)
	if err != nil {
		return "", err
	}
	attributes := map[string][]string{}
	for _, a := range d.Attributes {
		attributes[a.Kind] = append(attributes[a.Kind], a.Owner+"."+a.Name+" : "+a.Type)
	}
	text.heading(d.Kind + " " + d.Name + " of")
	text.section("supertypes", d.Supertypes)
	text.section("subtypes", d.Subtypes)
	text.section("attributes", attributes["explicit"])
	text.section("derived attributes", attributes["derived"])
	text.section("inverse attributes", attributes["inverse"])
	text.section("referred to by", d.Users)
	text.section("choices", d.Choices)
	if text.section("items", d.Items); d.DefinedAs != "" {
		text.section("defined as", []string{d.DefinedAs})
	}
	return text.String(), nil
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

func declaredType(defined *schema.DefinedType) (Declared, error) {
	if _, err := defined.Type(); err != nil {
		return Declared{}, err
	}
	t := defined.Underlying()
	d := Declared{Name: defined.Name, Kind: "type", Items: t.Items}
	for _, choice := range t.Choices {
		d.Choices = append(d.Choices, choice.String())
	}
	if len(d.Choices)+len(d.Items) == 0 {
		d.DefinedAs = t.String()
	}
	return d, nil
}

func declaredEntity(s *schema.Schema, e *schema.Entity) (Declared, error) {
	table, err := s.Combine(e).Attributes()
	if err != nil {
		return Declared{}, err
	}
	d := Declared{Name: e.Name, Kind: "entity", Supertypes: names(e.Lineage()[:len(e.Lineage())-1]), Subtypes: names(e.Descendants())}
	for _, a := range table.All {
		if current := table.InForce(a); a == a.Original {
			optional := ""
			if current.Optional {
				optional = "OPTIONAL "
			}
			d.Attributes = append(d.Attributes,
				DeclaredAttribute{current.Name.Text, a.Entity.Name, attributeKinds[current.Kind], optional + current.Type.String()})
		}
	}
	for _, user := range s.Entities {
		body, err := user.Body()
		if err != nil {
			return Declared{}, err
		}
		for _, a := range body.Attributes {
			if a.Kind == schema.Explicit && slices.ContainsFunc(typeinfo.Summarize(a.Type).Entities, e.IsA) {
				d.Users = append(d.Users, a.String())
			}
		}
	}
	slices.Reverse(d.Supertypes)
	slices.Sort(d.Subtypes)
	slices.Sort(d.Users)
	return d, nil
}
