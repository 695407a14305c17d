package examples

import (
	"context"
	"html"
	"slices"
	"strings"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// favourites are what people ask about first. The commonest types of a real model are points and curves.
var favourites = []string{"IfcWall", "IfcElement", "IfcProduct", "product"}

const (
	mostTried     = 30
	longestSample = 60
)

// blanks returns the values for the templates, from the first entity that has a text, or else the first of all.
func (s Subject) blanks(ctx context.Context) (first map[string]string) {
	entities := s.candidates()
	for _, e := range entities[:min(len(entities), mostTried)] {
		found := s.blanksOf(ctx, e)
		if found["text"] != "" {
			return found
		}
		if first == nil {
			first = found
		}
	}
	return first
}

// candidates are the entities that have instances, with the favourites first.
func (s Subject) candidates() []*schema.Entity {
	present := s.Schema.Entities
	if s.Model != nil {
		present = nil
		for _, t := range s.Types {
			if e := s.Schema.Entity(t.Type); e != nil {
				present = append(present, e)
			}
		}
	}
	var favoured []*schema.Entity
	for _, name := range favourites {
		if e := s.Schema.Entity(name); e != nil && slices.ContainsFunc(present, func(p *schema.Entity) bool { return p.IsA(e) }) {
			favoured = append(favoured, e)
		}
	}
	return append(favoured, present...)
}

// blanksOf takes the entity's name as its text. Else it takes the last attributes that serve, which are its most particular.
func (s Subject) blanksOf(ctx context.Context, e *schema.Entity) map[string]string {
	found := map[string]string{"entity": e.Name}
	table, err := s.Schema.Combine(e).Attributes()
	if err != nil {
		return found
	}
	for _, a := range table.Held() {
		name, summary := a.Name.Text, typeinfo.Summarize(a.Type)
		isText := len(summary.Scalars) == 1 && summary.Scalars[0].Kind == schema.String && summary.Depth == 0
		switch {
		case isText && !strings.EqualFold(found["text"], "name"):
			if value := s.sample(ctx, e, name); value != "" {
				found["text"], found["escaped"] = name, html.EscapeString(value)
				found["literal"] = ir.ExprText(&ir.Literal{Kind: ir.StringLiteral, Text: value})
			}
		case len(summary.Entities) == 1 && summary.Depth <= 1:
			link := name + strings.Repeat("[i]", summary.Depth)
			if s.works(ctx, Example{From: qtrans.RefPath, Query: e.Name + "." + link + " -> " + summary.Entities[0].Name}) {
				found["link"], found["target"] = link, summary.Entities[0].Name
			}
		}
	}
	return found
}

// sample returns a value of the attribute that is short enough for an example, or "".
func (s Subject) sample(ctx context.Context, e *schema.Entity, attribute string) string {
	if s.Model == nil {
		return "example"
	}
	row := s.firstRow(ctx, Example{From: qtrans.EXPRESS, Query: "QUERY(x <* " + e.Name + " | x." + attribute + " <> '')", Show: attribute})
	if row == nil || len(row[1].String()) > longestSample {
		return ""
	}
	return row[1].String()
}
