package request

import (
	"context"
	"errors"
	"io/fs"
	"slices"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/catalog/builtin"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/project"
)

// A Setting names what a session is to load.
type Setting struct {
	Schema  []string `json:"schema,omitempty" doc:"The name of the schema to use, or files of the request."`
	Rules   []string `json:"rules,omitempty" doc:"Files of the request that say how XML is read against its XSD."`
	Lib     []string `json:"lib,omitempty" doc:"Files of the request: query libraries or Prolog clauses, in order."`
	Mapping []string `json:"mapping,omitempty" doc:"Files or folders of the request: mapping tables."`
	ARM     []string `json:"arm,omitempty" doc:"Files or folders of the request: the EXPRESS of the tables' ARM."`
}

// Paths returns all that the setting names.
func (s Setting) Paths() []string { return slices.Concat(s.Schema, s.Rules, s.Lib, s.Mapping, s.ARM) }

// WithoutSchemaName keeps the files of schemas, and drops the choice among them.
func (s Setting) WithoutSchemaName(files textfile.Files) Setting {
	s.Schema = slices.DeleteFunc(slices.Clone(s.Schema), func(arg string) bool { return isSchemaName(files, arg) })
	return s
}

// A Loader reads a setting into a session.
type Loader struct {
	Session *qtrans.Session
	// Files are those that the session has access to.
	Files textfile.Files
	Input func(path string) (qtrans.Input, error)
	// Library, unless it is nil, is in place of the session's LoadLibrary.
	Library func(qtrans.Input) error
}

// Load reads all of a setting.
func (l Loader) Load(s Setting) error {
	if err := l.schemas(s); err != nil {
		return err
	}
	// The built-in libraries need no loading.
	libraries := slices.DeleteFunc(slices.Clone(s.Lib), func(arg string) bool {
		info, err := l.Files.Stat(arg)
		return slices.Contains(builtin.LibraryNames, arg) && (err != nil || info.IsDir())
	})
	if l.Library == nil {
		l.Library = l.Session.LoadLibrary
	}
	if err := l.Each(libraries, l.Library); err != nil {
		return err
	}
	if err := l.Each(s.ARM, l.Session.LoadARM); err != nil {
		return err
	}
	return l.Each(s.Mapping, l.Session.LoadMapping)
}

// schemas reads the files first, so that a name can be that of any of them.
func (l Loader) schemas(s Setting) error {
	if err := l.Each(s.Rules, l.Session.LoadRules); err != nil {
		return err
	}
	var names, paths []string
	for _, arg := range s.Schema {
		if isSchemaName(l.Files, arg) {
			names = append(names, arg)
		} else {
			paths = append(paths, arg)
		}
	}
	if err := l.Each(paths, l.Session.LoadSchema); err != nil || len(names) == 0 {
		return err
	}
	if len(names) > 1 {
		return Usagef("--schema can choose only one schema by name, and neither %s nor %s is a file", names[0], names[1])
	}
	return l.Session.UseSchema(names[0])
}

func isSchemaName(files textfile.Files, arg string) bool {
	_, err := files.Stat(arg)
	return errors.Is(err, fs.ErrNotExist) && project.IsSchemaName(arg)
}

// Each hands load the input at each path.
func (l Loader) Each(paths []string, load func(qtrans.Input) error) error {
	for _, path := range paths {
		in, err := l.Input(path)
		if err == nil {
			err = load(in)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Stdin is the path of standard input, also in a bundle, and StdinName is what diagnostics call it.
const (
	Stdin     = "-"
	StdinName = "<stdin>"
)

// LoadFrom reads a setting from a bundle, which is from then on all that the session can read.
func (s Setting) LoadFrom(ctx context.Context, session *qtrans.Session, bundle textfile.Bundle) error {
	files := bundle.Files()
	session.UseFS(files.FS())
	return Loader{Session: session, Files: files, Input: func(path string) (qtrans.Input, error) {
		if text, isCarried := bundle[path]; isCarried && path == Stdin {
			return qtrans.Text(StdinName, text).WithContext(ctx), nil
		}
		return qtrans.File(path).WithContext(ctx), nil
	}}.Load(s)
}
