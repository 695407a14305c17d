// Generate writes the .facts files of the built-in dictionaries from the full schemas.
//
//	go run ./internal/catalog/builtin/generate "$QTRANS_CORPUS/schemas" internal/catalog/builtin
//
// It takes names, supertypes, attributes and types, and nothing of a rule, a formula or a remark.
// The type fact, in package builtin, describes the format.
package main

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/catalog/builtin"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/lang/expressq"
	"github.com/qtrans/qtrans/schema"
)

// schemaFiles are by the dictionaries' short names.
var schemaFiles = map[string]string{
	"AP203":   "ap203.exp",
	"AP203e2": "ap203e2_mim_lf.exp",
	"AP210":   "ap210e2_v1_40_mim_lf.exp",
	"AP214":   "AP214E3_2010.exp",
	"AP242":   "ap242_n10962_mim_lf.exp",
	"IFC2X3":  "IFC2X3_TC1.exp",
	"IFC4":    "IFC4_ADD2_TC1.exp",
	"IFC4X1":  "older/IFC4X1.exp",
	"IFC4X3":  "IFC4X3_ADD2.exp",
}

func main() {
	if len(os.Args) != 3 {
		fmt.Fprintln(os.Stderr, "usage: generate SCHEMA-FOLDER OUTPUT-FOLDER")
		os.Exit(2)
	}
	if err := generate(os.Args[1], os.Args[2]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func generate(from, to string) error {
	// letters has, for each line of each file, the schemas in which it holds.
	letters, all := map[string]map[string]string{}, map[string][]string{}
	for _, d := range builtin.Dictionaries {
		full, err := fullSchema(from, d)
		if err != nil {
			return err
		}
		lines, err := facts(full)
		if err != nil {
			return fmt.Errorf("%s: %w", d.Short, err)
		}
		if letters[d.Family.File] == nil {
			letters[d.Family.File] = map[string]string{}
		}
		for _, line := range lines {
			letters[d.Family.File][line] += string(d.Letter)
		}
		all[d.Short] = lines
	}
	ap203 := builtin.Find("AP203")
	for _, line := range borrowed(all["AP203e2"], all["AP203"]) {
		letters[ap203.Family.File][line] += string(builtin.Borrowed(ap203.Letter))
	}
	for file, lines := range letters {
		var text strings.Builder
		for _, line := range slices.Sorted(maps.Keys(lines)) {
			text.WriteString(lines[line] + " " + line + "\n")
		}
		if err := os.WriteFile(filepath.Join(to, file), []byte(text.String()), 0o666); err != nil {
			return err
		}
	}
	return nil
}

func fullSchema(folder string, d builtin.Dictionary) (*schema.Schema, error) {
	source, err := textfile.Read(filepath.Join(folder, schemaFiles[d.Short]))
	if err != nil {
		return nil, err
	}
	modules, err := expressq.ParseSchemas(source, func(diag.Diagnostic) {})
	if err != nil {
		return nil, err
	}
	return schema.Link(modules[0], nil)
}
