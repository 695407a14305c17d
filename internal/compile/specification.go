package compile

import (
	"path/filepath"
	"slices"
	"sync"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/catalog"
	"github.com/qtrans/qtrans/internal/lang/refpath"
	"github.com/qtrans/qtrans/internal/types/arm"
)

// WithTables adds mapping tables, each in place of any earlier one from the same file.
func (v Vocabulary) WithTables(tables []*refpath.Table) Vocabulary {
	v.tables = latestOf(slices.Concat(v.tables, tables), func(t *refpath.Table) string { return filepath.Clean(t.Span.Source.Name()) })
	return v.respecified()
}

// WithTableFiles is WithTables for tables that were read from files. It also adds the ARMs beside them, with any warnings.
func (v Vocabulary) WithTableFiles(tables []*refpath.Table) (Vocabulary, diag.List) {
	var files []string
	for _, t := range tables {
		files = append(files, t.Span.Source.Name())
	}
	modules, warnings := catalog.ARMsBeside(v.Files, files, v.arm)
	return v.WithTables(tables).WithARM(modules), warnings
}

// latestOf keeps the last item with each key.
func latestOf[T any](items []T, key func(T) string) (kept []T) {
	seen := map[string]bool{}
	for _, item := range slices.Backward(items) {
		if own := key(item); !seen[own] {
			seen[own], kept = true, append(kept, item)
		}
	}
	slices.Reverse(kept)
	return kept
}

// WithARM adds modules of the tables' ARM. One that was only imported gives way to one that is named, and that to a later one.
func (v Vocabulary) WithARM(modules []catalog.ARMModule) Vocabulary {
	all := slices.Concat(v.arm, modules)
	slices.SortStableFunc(all, func(a, b catalog.ARMModule) int { return int(a.Origin) - int(b.Origin) })
	v.arm = latestOf(all, func(m catalog.ARMModule) string { return m.Name.Key() })
	return v.respecified()
}

// ARM returns the modules that are loaded.
func (v Vocabulary) ARM() []catalog.ARMModule { return v.arm }

func (v Vocabulary) respecified() Vocabulary {
	tables, loaded := v.tables, v.arm
	v.specification = sync.OnceValue(func() *refpath.Specification {
		var modules []*arm.Module
		for _, m := range slices.Backward(loaded) {
			modules = append(modules, m.Module)
		}
		return refpath.Specify(tables, arm.New(modules))
	})
	return v
}

// Specification returns nil if there are no tables.
func (v Vocabulary) Specification() *refpath.Specification {
	if v.specification == nil {
		return nil
	}
	return v.specification()
}
