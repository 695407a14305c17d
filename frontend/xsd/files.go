package xsd

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
)

// Files are a schema's main file, and then all that it includes or imports.
type Files struct {
	all    []*file
	access textfile.Files
}

type file struct {
	source *diag.Source
	// parts has, for each of its references to a file, that file's index, or -1 if there is none.
	parts  []int
	parsed *xmldoc.Document
}

// unparsed returns a copy without the trees.
func (files *Files) unparsed() *Files {
	copied := &Files{access: files.access}
	for _, f := range files.all {
		copied.all = append(copied.all, &file{source: f.source, parts: f.parts})
	}
	return copied
}

func isReference(n node) bool {
	return n.Tag == "include" || n.Tag == "import" || n.Tag == "redefine" || n.Tag == "override"
}

func (f *file) parse() error {
	if f.parsed != nil {
		return nil
	}
	parsed, err := xmldoc.Parse(xmldoc.WithPlainBlanks(f.source))
	if err != nil {
		return err
	}
	root := parsed.Root
	if declaration := xmldoc.Namespace(root, root.Space); root.Tag != "schema" ||
		declaration == nil || declaration.Value != xmlschema.Namespace {
		return diag.Errorf(parsed.Span(root), diag.WrongKind, "this is neither EXPRESS nor an XML Schema").
			WithHint("an XML Schema is a <schema> in the namespace " + xmlschema.Namespace)
	}
	f.parsed = parsed
	return nil
}

func (f *file) root() node { return (&document{Document: f.parsed}).root() }

// Gather reads the files that a schema names. Only local ones are read: for a URL, it is the file of that name beside the schema.
func Gather(main *diag.Source) (*Files, error) { return GatherWithin(textfile.Files{}, main) }

// GatherWithin is Gather with only some access to files.
func GatherWithin(access textfile.Files, main *diag.Source) (*Files, error) {
	files := &Files{[]*file{{source: main}}, access}
	for i := 0; i < len(files.all); i++ {
		f := files.all[i]
		if err := access.Context().Err(); err != nil {
			return nil, err
		}
		if err := f.parse(); err != nil {
			return nil, err
		}
		for _, n := range f.root().children() {
			if !isReference(n) {
				continue
			}
			at, err := files.add(n, filepath.Dir(f.source.Name()))
			if err != nil {
				return nil, err
			}
			f.parts = append(f.parts, at)
		}
	}
	files.access = access.WithContext(context.Background())
	return files, nil
}

func (files *Files) add(reference node, folder string) (int, error) {
	location, namespace := reference.get("schemaLocation"), reference.get("namespace")
	found := xmlschema.Locate(files.access, location, folder)
	if found == "" && reference.Tag == "import" {
		if found = files.withNamespace(namespace, folder); found == "" {
			return -1, nil
		}
	} else if found == "" {
		return 0, diag.Errorf(reference.valueSpan("schemaLocation"), diag.MissingSchema, "there is no file %q", location).
			WithHint(nothingIsFetched)
	}
	if at := files.indexOf(found); at >= 0 {
		return at, nil
	}
	source, err := files.access.Read(found)
	if err != nil {
		return 0, err
	}
	// A fault in a file is shown with its line, and a schema must not make a program show just any file.
	if !strings.Contains(source.Text(), xmlschema.Namespace) || !textfile.StartsAsXML(source.Text()) {
		return 0, diag.Errorf(reference.valueSpan("schemaLocation"), diag.WrongKind, "%q is not an XML Schema", location).
			WithHint("an XML Schema is a <schema> in the namespace " + xmlschema.Namespace)
	}
	files.all = append(files.all, &file{source: source})
	return len(files.all) - 1, nil
}

const nothingIsFetched = "nothing is downloaded; put a copy beside the schema"

func (files *Files) indexOf(path string) int {
	return slices.IndexFunc(files.all, func(f *file) bool { return files.access.Same(path, f.source.Name()) })
}

// Includes reports whether the main file of others is one of these, and no more than a part.
func (files *Files) Includes(others *Files) bool {
	return files.indexOf(others.all[0].source.Name()) > 0
}

// withNamespace returns the first schema in a folder that has a target namespace, or "".
func (files *Files) withNamespace(namespace, folder string) string {
	entries, _ := files.access.ReadDir(folder)
	for _, entry := range entries {
		candidate := xmlschema.Locate(files.access, entry.Name(), folder)
		if !strings.EqualFold(filepath.Ext(candidate), ".xsd") {
			continue
		}
		if source, err := files.access.Read(candidate); err == nil && strings.Contains(source.Text(), namespace) {
			if f := (&file{source: source}); f.parse() == nil && f.root().get("targetNamespace") == namespace {
				return candidate
			}
		}
	}
	return ""
}
