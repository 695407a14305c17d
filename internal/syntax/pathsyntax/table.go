package pathsyntax

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/layout"
	"github.com/qtrans/qtrans/internal/front/repair"
	"github.com/qtrans/qtrans/internal/lang/refpath"
	"github.com/qtrans/qtrans/internal/syntax"
	"github.com/qtrans/qtrans/ir"
)

// Tables reads mapping tables.
type Tables struct{}

// Detect looks for a mapping_table element, an HTML table or a module's YAML.
func (Tables) Detect(in syntax.Input) syntax.Match { return syntax.When(refpath.IsTable(in.Source)) }

// Parse reads the entries, and only for lint their paths.
func (Tables) Parse(in syntax.Input) (syntax.Text, diag.List) {
	table, err := refpath.ReadTable(in.Source)
	if err != nil {
		return nil, diag.From(err)
	}
	if in.Recovers {
		return tableText{table, in.Source}, table.Slips()
	}
	return tableText{table, in.Source}, nil
}

// Recover goes on after ill-formed XML, and after the errors in each path.
func (Tables) Recover(in syntax.Input) (syntax.Text, diag.List, repair.Damage) {
	table, faults, damage := refpath.RecoverTable(in.Source)
	if table == nil {
		return nil, faults, damage
	}
	return tableText{table, in.Source}, slices.Concat(faults, table.Slips()), damage
}

type tableText struct {
	table  *refpath.Table
	source *diag.Source
}

func (t tableText) Table() *refpath.Table { return t.table }

func (t tableText) Outline() ir.Document { return &ir.Library{At: t.table.At, ID: t.table.Name} }

// Resolve gives only the name: a table's entries are read with those of the other tables, into the Env's Mapping.
func (t tableText) Resolve(syntax.Env) syntax.Resolved { return syntax.Resolved{Document: t.Outline()} }

func (t tableText) Format() (string, error) {
	if t.table.IsHTML || !strings.Contains(t.source.Text(), "<mapping_table") {
		return t.source.Text(), nil
	}
	return layout.XML(t.source)
}

func (t tableText) Lint(syntax.Env) diag.List { return t.table.Slips() }
