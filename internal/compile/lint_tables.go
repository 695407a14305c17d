package compile

import (
	"path/filepath"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/catalog"
	"github.com/qtrans/qtrans/internal/lang/refpath"
	"github.com/qtrans/qtrans/internal/syntax"
)

// withTablesOf links the tables among some files, since an entity may be mapped in one and its attributes in another.
func (v Vocabulary) withTablesOf(files []File) (Vocabulary, diag.List) {
	var onDisk, others []*refpath.Table
	for _, file := range files {
		switch {
		case file.Unit == nil || file.Unit.Table() == nil:
		case file.IsOnDisk:
			onDisk = append(onDisk, file.Unit.Table())
		default:
			others = append(others, file.Unit.Table())
		}
	}
	return v.WithTables(others).WithTableFiles(onDisk)
}

// armOf returns the modules that are meant as a table's ARM: those that are named, and those beside it.
func (v Vocabulary) armOf(table *refpath.Table) []catalog.ARMModule {
	folder := filepath.Dir(table.Span.Source.Name())
	return slices.DeleteFunc(slices.Clone(v.arm), func(m catalog.ARMModule) bool {
		if m.Origin != catalog.BesideTable {
			return m.Origin != catalog.Named
		}
		own := filepath.Dir(m.File())
		return own != folder && filepath.Join(own, "sys") != folder
	})
}

// coverage says what is not mapped of the ARMs of the tables that are linted. Those that they import are their own modules' business.
func (l Linter) coverage(units []*syntax.Unit) (found diag.List) {
	seen := map[catalog.ARMModule]bool{}
	for _, unit := range units {
		if unit.Table() == nil {
			continue
		}
		for _, m := range l.withTables.armOf(unit.Table()) {
			if !seen[m] && m.Name.Span.Source != nil {
				seen[m], found = true, append(found, Suppress(m.Name.Span.Source, l.withTables.Specification().Coverage(m.Module))...)
			}
		}
	}
	return found
}

func (v Vocabulary) hasARMFrom(file string) bool {
	return slices.ContainsFunc(v.arm, func(m catalog.ARMModule) bool { return m.File() == filepath.Clean(file) })
}
