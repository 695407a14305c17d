// Package project finds and reads qtrans.toml, which gives the schemas, libraries, mappings and
// disabled codes of all the files below it. It can name only files, so it never makes a command reach a database or a server.
package project

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/catalog/builtin"
	"github.com/qtrans/qtrans/internal/compile"
	"github.com/qtrans/qtrans/internal/dbschema"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/internal/support/lines"

	"github.com/pelletier/go-toml/v2"
)

// FileName is that of a project's settings.
const FileName = "qtrans.toml"

// Settings hold what the flags of the same meaning would. Paths start with the folder that the file was read from.
type Settings struct {
	Schemas   []string `toml:"schemas"`
	Rules     []string `toml:"rules"`
	Libraries []string `toml:"libraries"`
	Mappings  []string `toml:"mappings"`
	ARMs      []string `toml:"arms"`
	Disable   []string `toml:"disable"`
}

var keys = []string{"schemas", "rules", "libraries", "mappings", "arms", "disable"}

// Files returns the entries that may be files, folders or patterns.
func (s Settings) Files() []string {
	return slices.Concat(s.Schemas, s.Rules, s.Libraries, s.Mappings, s.ARMs)
}

// Find returns the nearest file in a folder or above it, or "". Its path is relative if the folder's is.
func Find(folder string) string {
	absolute, err := filepath.Abs(folder)
	for above := absolute; err == nil; above = filepath.Dir(above) {
		if info, err := os.Stat(filepath.Join(above, FileName)); err == nil && !info.IsDir() {
			return spelled(filepath.Join(above, FileName), folder, absolute)
		} else if filepath.Dir(above) == above {
			break
		}
	}
	return ""
}

// spelled keeps a path absolute where a link makes ".." lead elsewhere.
func spelled(path, folder, absolute string) string {
	relative, err := filepath.Rel(absolute, path)
	relative = filepath.Join(folder, relative)
	found, _ := os.Stat(path)
	if reached, _ := os.Stat(relative); err == nil && found != nil && reached != nil && os.SameFile(found, reached) {
		return relative
	}
	return path
}

// IsSchemaName reports whether an entry, or the value of --schema, that no file has is a schema's name and not a wrong path.
func IsSchemaName(entry string) bool { return entry != "" && !strings.ContainsAny(entry, `./\-`) }

// Read returns the settings in a file, or all that is wrong with them.
func Read(path string) (s Settings, _ error) {
	source, err := textfile.Read(path)
	if err != nil {
		return s, err
	}
	r := &reader{source: source}
	if err := toml.NewDecoder(strings.NewReader(source.Text())).DisallowUnknownFields().Decode(&s); err != nil {
		return Settings{}, r.explain(err)
	}
	isPattern := func(entry string) bool { return strings.ContainsAny(entry, "*?[{") }
	r.resolve(s.Schemas, IsSchemaName, nil)
	r.resolve(s.Rules, nil, nil)
	r.resolve(s.Libraries, func(entry string) bool { return slices.Contains(builtin.LibraryNames, entry) }, nil)
	r.resolve(s.Mappings, nil, isPattern)
	r.resolve(s.ARMs, nil, nil)
	for _, code := range s.Disable {
		if !slices.Contains(compile.CodeNames(), code) {
			r.faults.Add(diag.Errorf(r.quoted(code), diag.Usage, "there is no code %q", code).WithHint(ident.Suggest(code, compile.CodeNames())))
		}
	}
	return s, r.faults.Err()
}

type reader struct {
	source *diag.Source
	faults diag.List
}

// resolve puts paths in place of entries. A name stays as it is unless a file has it, and a pattern need match nothing yet.
func (r *reader) resolve(entries []string, isName, isPattern func(string) bool) {
	for i, entry := range entries {
		path := filepath.FromSlash(entry)
		if !filepath.IsAbs(path) {
			path = filepath.Join(filepath.Dir(r.source.Name()), path)
		}
		if path == "-" {
			// As a flag's value, that would be standard input.
			path = "." + string(filepath.Separator) + path
		}
		switch _, err := os.Stat(path); {
		case entry != "" && (!errors.Is(err, fs.ErrNotExist) || isPattern != nil && isPattern(entry)):
			entries[i] = path
		case isName == nil || !isName(entry):
			r.faults.Add(diag.Errorf(r.quoted(entry), diag.Unreadable, "there is no file or folder %q", dbschema.Redact(entry)).
				WithHint("paths start from the folder of " + FileName))
		}
	}
}

// quoted finds a string, since the decoder keeps no positions. One that is written with escapes is placed at the start.
func (r *reader) quoted(text string) diag.Span {
	at := regexp.MustCompile(`(?m)^[^#\n]*?(["']` + regexp.QuoteMeta(text) + `["'])`).FindStringSubmatchIndex(r.source.Text())
	if at == nil {
		return r.source.Span(0, 0)
	}
	return r.source.Span(at[2], at[3])
}

func (r *reader) explain(err error) error {
	if unknown, ok := errors.AsType[*toml.StrictMissingError](err); ok {
		for _, e := range unknown.Errors {
			key := strings.Join(e.Key(), ".")
			hint := ident.Suggest(key, keys)
			if slices.Contains([]string{"db", "database", "server"}, key) {
				hint = "a database or a server is named only on the command line"
			} else if hint == "" {
				hint = "the keys are " + strings.Join(keys, ", ")
			}
			// The line is not shown, since it may hold a password.
			fault := diag.InFile(r.source.Name(), diag.Usage, "there is no setting "+strconv.Quote(key)).WithHint(hint)
			fault.Line, fault.Column = r.at(&e).Position()
			r.faults.Add(fault)
		}
		return r.faults
	}
	e, ok := errors.AsType[*toml.DecodeError](err)
	if !ok {
		return diag.InFile(r.source.Name(), diag.Syntax, strings.TrimPrefix(err.Error(), "toml: "))
	}
	message := strings.TrimPrefix(e.Error(), "toml: ")
	if strings.Contains(message, "cannot decode") || strings.Contains(message, "cannot store") {
		message = `each setting is a list of strings, such as ["a.exp"]`
	}
	return diag.Errorf(r.at(e), diag.Syntax, "%s", message)
}

// at takes the decoder's columns, which count bytes.
func (r *reader) at(e *toml.DecodeError) diag.Span {
	line, column := e.Position()
	start, _ := lines.Of(r.source.Text()).Line(line)
	return r.source.Span(start+column-1, start+column)
}
