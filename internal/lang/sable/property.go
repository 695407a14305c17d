package sable

import (
	"net/url"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/ir"
)

// A property is a definition, with the file that it stands in.
type property struct {
	*propertySyntax
	file *file
	name ir.Name
}

// properties are the definitions of a query and its files. The first of a name counts.
type properties struct {
	folder string
	access textfile.Files
	byName map[string]*property
	all    []*property
	// targets gives, for each element whose uri is a file, the property that it means.
	targets map[*element]string
	// loaded holds the names in each file, and loading the files that are being read.
	loaded  map[string][]string
	loading []string
}

func newProperties(access textfile.Files, folder string) properties {
	return properties{
		access: access, folder: folder, byName: map[string]*property{}, targets: map[*element]string{}, loaded: map[string][]string{},
	}
}

// load defines a file's properties in order, then reads the files that it uses
// elsewhere. It returns the names that the file itself gives.
func (p *properties) load(f *file, written []*propertySyntax, folder string) (names []string) {
	for _, w := range written {
		e := f.element(w.Tag)
		name, named := e.attributes["name"]
		uri, hasURI := e.attributes["uri"]
		_, hasValue := e.attributes["value"]
		switch {
		case !named && (!hasURI || strings.HasPrefix(uri.Text, "#")):
			fail(diag.Errorf(e.Span, diag.Structure, "a property needs a name, or the uri of a file"))
		case hasValue && (hasURI || w.Path != nil) || hasURI && w.Path != nil || !hasValue && !hasURI && w.Path == nil:
			fail(diag.Errorf(e.Span, diag.Structure, "a property needs just one of a value, a uri and an attribute"))
		}
		inFile := p.follow(e, folder)
		if !named {
			names = append(names, inFile...)
			continue
		}
		if names = append(names, name.Text); p.byName[name.Text] == nil {
			p.byName[name.Text] = &property{w, f, name}
			p.all = append(p.all, p.byName[name.Text])
		}
	}
	for _, e := range f.elements {
		p.follow(e, folder)
	}
	return names
}

// follow reads the file that an element's uri names, if it names one.
func (p *properties) follow(e *element, folder string) []string {
	uri, hasURI := e.attributes["uri"]
	location, fragment, _ := strings.Cut(strings.TrimSpace(uri.Text), "#")
	if !hasURI || location == "" {
		return nil
	}
	names := p.read(uri, location, folder)
	switch name := e.attributes["name"].Text; {
	case fragment != "" && !slices.Contains(names, fragment):
		fail(diag.Errorf(uri.Span, diag.UnknownName, "%s has no property %q", location, fragment))
	case fragment != "":
		p.targets[e] = fragment
	case slices.Contains(names, name):
		p.targets[e] = name
	case len(names) == 1:
		p.targets[e] = names[0]
	}
	return names
}

func (p *properties) read(uri ir.Name, location, folder string) []string {
	parsed, err := url.Parse(strings.ReplaceAll(location, `\`, "/"))
	if err != nil || parsed.Scheme != "" || parsed.Host != "" || parsed.RawQuery != "" ||
		path.IsAbs(parsed.Path) || !filepath.IsLocal(path.Join(folder, parsed.Path)) {
		fail(diag.Errorf(uri.Span, diag.Refused, "a uri must be #name, or a file in or below the query's folder"))
	}
	if p.folder == "" {
		fail(diag.Errorf(uri.Span, diag.Refused, "a query that is not a file has no folder to read properties from"))
	}
	name := path.Join(folder, parsed.Path)
	if at := slices.Index(p.loading, name); at >= 0 {
		fail(diag.Errorf(uri.Span, diag.Cycle, "%s loads itself: %s", name, strings.Join(append(p.loading[at:], name), " -> ")))
	}
	if names, known := p.loaded[name]; known {
		return names
	}
	const maxFiles = 1000
	if len(p.loaded)+len(p.loading) >= maxFiles {
		fail(diag.Errorf(uri.Span, diag.Limit, "the query loads more than %d files", maxFiles))
	}
	content, err := p.access.ReadBelow(p.folder, name)
	if err != nil {
		fail(diag.Errorf(uri.Span, diag.Unreadable, "%s", diag.From(textfile.Unreadable(name, err))[0].Message))
	}
	tree, f, err := parseFile(must(textfile.Decode(filepath.Join(p.folder, name), string(content))), propertyFileGrammar())
	fail(err)
	p.loading = append(p.loading, name)
	p.loaded[name] = p.load(f, tree.Properties, path.Dir(name))
	p.loading = p.loading[:len(p.loading)-1]
	return p.loaded[name]
}
