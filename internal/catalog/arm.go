package catalog

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/lang/expressq"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/internal/types/arm"
	"github.com/qtrans/qtrans/ir"
)

// An ARMModule is a schema of the mapping tables' ARM.
type ARMModule struct {
	*arm.Module
	Origin Origin
}

// File returns the clean path of the module's text, or "" if it has no position.
func (m ARMModule) File() string {
	if m.Name.Span.Source == nil {
		return ""
	}
	return filepath.Clean(m.Name.Span.Source.Name())
}

// An Origin is how a module was found, from the least direct way.
type Origin uint8

// The origins.
const (
	Imported Origin = iota
	BesideTable
	Named
)

// armFile is what every application module calls its ARM.
const armFile = "arm.exp"

// ParseARM returns the modules of a text.
func ParseARM(source *diag.Source, origin Origin) (modules []ARMModule, err error) {
	// What is not standard in an ARM changes no mapping.
	declared, err := expressq.ParseSchemas(source, func(diag.Diagnostic) {})
	if err != nil {
		return nil, err
	}
	for _, m := range declared {
		modules = append(modules, ARMModule{arm.NewModule(m), origin})
	}
	return modules, nil
}

func readARMs(access textfile.Files, files []string, origin Origin) (modules []ARMModule, faults diag.List) {
	each, errs := support.InParallel(fewestFiles, files, func(file string) ([]ARMModule, error) {
		source, err := access.Read(file)
		if err != nil {
			return nil, err
		}
		return ParseARM(source, origin)
	})
	for _, err := range errs {
		faults = append(faults, diag.From(err)...)
	}
	return slices.Concat(each...), faults
}

// ReadARM reads a file or a folder, with the imports that are near and not among those loaded.
// Of a folder it takes each arm.exp, or failing those each .exp file.
func ReadARM(access textfile.Files, path string, loaded []ARMModule) ([]ARMModule, diag.List) {
	files, isSearch, err := filesAt(access, path, func(name string) bool { return strings.EqualFold(filepath.Ext(name), ".exp") })
	if err != nil {
		return nil, diag.From(err)
	}
	isOther := func(file string) bool { return !strings.EqualFold(filepath.Base(file), armFile) }
	if own := slices.DeleteFunc(slices.Clone(files), isOther); isSearch && len(own) > 0 {
		files = own
	}
	if len(files) == 0 {
		return nil, diag.List{diag.InFile(path, diag.MissingSchema, "the folder holds no .exp file")}
	}
	modules, faults := readARMs(access, files, Named)
	if faults.Err() != nil {
		return nil, faults
	}
	return withImports(access, modules, loaded)
}

// ARMsBeside reads the arm.exp beside each file, with its imports. A published page has it one folder up.
// Nobody has named these, so one that cannot be read only gives a warning.
func ARMsBeside(access textfile.Files, tables []string, loaded []ARMModule) ([]ARMModule, diag.List) {
	seen := map[string]bool{}
	for _, m := range loaded {
		if m.Origin != Imported {
			seen[m.File()] = true
		}
	}
	beside, _ := support.InParallel(fewestFiles, tables, func(table string) (string, error) {
		folder := filepath.Dir(table)
		if filepath.Base(folder) == "sys" {
			return firstFile(access, filepath.Join(folder, armFile), filepath.Join(folder, "..", armFile)), nil
		}
		return firstFile(access, filepath.Join(folder, armFile)), nil
	})
	var files []string
	for _, file := range beside {
		if file != "" && !seen[file] {
			seen[file], files = true, append(files, file)
		}
	}
	modules, faults := readARMs(access, files, BesideTable)
	modules, warnings := withImports(access, modules, loaded)
	return modules, append(leftOut(faults), warnings...)
}

func leftOut(faults diag.List) diag.List {
	for i := range faults {
		faults[i].Severity, faults[i].Message = diag.Warning, "this ARM is left out: "+faults[i].Message
	}
	return faults
}

// firstFile returns the first path that is a file's, or "".
func firstFile(access textfile.Files, paths ...string) string {
	for _, path := range slices.Compact(paths) {
		if access.IsFile(path) {
			return path
		}
	}
	return ""
}

// withImports adds the modules that are imported, at any depth, from a file of that name or from the module's folder beside
// the importer's. One that is not found is no fault until an entity needs it: most ARMs import from the integrated resources too.
func withImports(access textfile.Files, modules, loaded []ARMModule) (_ []ARMModule, warnings diag.List) {
	seen := map[string]bool{}
	for _, m := range slices.Concat(loaded, modules) {
		seen[m.Name.Key()] = true
	}
	for importers := modules; len(importers) > 0; {
		var wanted []ir.Name
		for _, m := range importers {
			for _, imp := range m.Imports {
				if !seen[imp.Schema.Key()] {
					wanted = append(wanted, imp.Schema)
				}
			}
		}
		found, _ := support.InParallel(fewestFiles, wanted, func(name ir.Name) (string, error) {
			folder := filepath.Dir(name.Span.Source.Name())
			return firstFile(access, filepath.Join(folder, name.Text+".exp"), filepath.Join(folder, name.Key()+".exp"),
				filepath.Join(folder, "..", strings.TrimSuffix(name.Key(), "_arm"), armFile)), nil
		})
		var files []string
		for i, file := range found {
			if key := wanted[i].Key(); file != "" && !seen[key] {
				seen[key], files = true, append(files, file)
			}
		}
		var faults diag.List
		importers, faults = readARMs(access, files, Imported)
		modules, warnings = append(modules, importers...), append(warnings, leftOut(faults)...)
	}
	return modules, warnings
}
