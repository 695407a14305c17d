// Package qtrans queries product data: STEP, IFC, and XML with an XSD.
//
// A Session holds schemas and query libraries. It compiles a Query once, and
// the query then runs on any Source: a Model, several, some instances, or an
// earlier Result. Sessions, queries and models are safe for concurrent use.
//
// An error about a file is a diag.Diagnostic or a diag.List, which give its
// line, column and code; diag.From takes them out of any error.
package qtrans

import (
	"io/fs"
	"path/filepath"
	"slices"
	"sync"

	"github.com/qtrans/qtrans/backend/expressout"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/catalog"
	"github.com/qtrans/qtrans/internal/compile"
	"github.com/qtrans/qtrans/internal/front/grammar"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/syntax"
	"github.com/qtrans/qtrans/internal/syntax/all"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A Session holds the schemas and libraries that queries and models refer to.
type Session struct {
	schemas catalog.Catalog

	mu         sync.Mutex
	vocabulary compile.Vocabulary
	warnings   diag.List
}

// NewSession returns a session with nothing loaded.
func NewSession() *Session { return &Session{} }

// UseFS makes a file system the only one from which the session reads: each File, and all that a schema, a table, a query or
// a document names. If it is nil, the session reads no file. It has no say over installed schemas and databases.
// The FS of an os.Root also keeps links from leading out of it.
func (s *Session) UseFS(fsys fs.FS) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.vocabulary.Files = textfile.Within(fsys)
}

// admit gives an input the session's access to files.
func (s *Session) admit(in Input) Input {
	if !in.hasOwnFiles {
		in.files = s.currentVocabulary().Files
	}
	return in
}

// Unload drops the schemas, rules, libraries, mapping tables and ARMs that were read from the input of that name or, for
// a folder, from below it. It reports whether there were any. Open models and compiled queries keep what they have.
// To replace one, it is enough to load its file again.
func (s *Session) Unload(name string) bool {
	isUnloaded := func(file string) bool {
		below, err := filepath.Rel(name, file)
		return file == name || file != "" && name != "" && err == nil && filepath.IsLocal(below)
	}
	hadSchemas := s.schemas.Unload(isUnloaded)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.dropWarnings(isUnloaded)
	var hadOthers bool
	s.vocabulary, hadOthers = s.vocabulary.WithoutFiles(isUnloaded)
	return hadSchemas || hadOthers
}

func (s *Session) dropWarnings(isAbout func(file string) bool) {
	s.warnings = slices.DeleteFunc(s.warnings, func(w diag.Diagnostic) bool { return isAbout(w.File) })
}

// LoadSchema reads an XML Schema or the EXPRESS schemas in a file, or each .exp file
// (failing those, each .xsd) in or below a folder. A file of only rules and functions adds them to the schema
// that they are used with. A large schema is parsed piece by piece as it is
// used, so a fault inside a declaration may be reported by a later call.
func (s *Session) LoadSchema(in Input) error {
	if in = s.admit(in); in.open == nil {
		return s.schemas.AddPath(in.access(), in.name)
	}
	source, err := in.text()
	if err != nil {
		return err
	}
	return s.schemas.Add(in.access(), source)
}

// UseSchema makes one schema that of every later query and model, whatever they
// name. It may be loaded, installed or built in, and go by a short name such as AP214.
// Without it each gets the loaded schema that it names, or else the only one
// loaded, or else the installed or built-in one that it names.
func (s *Session) UseSchema(name string) error { return s.schemas.Choose(name) }

// Schema returns the schema in use or, given a name, the one that a model which names it would get.
func (s *Session) Schema(name string) (*schema.Schema, error) {
	return s.schemas.Find([]ir.Name{{Text: name}})
}

// SchemaNames returns the names that UseSchema takes: of the schemas that are loaded, installed, in a database and built in.
func (s *Session) SchemaNames() ([]string, error) { return s.schemas.Names() }

// LongForm writes the schema in use as one EXPRESS schema, with all that it
// imports declared in place.
func (s *Session) LongForm() ([]byte, error) {
	dictionary, err := s.schemas.Find(nil)
	if err != nil {
		return nil, err
	}
	if partial := dictionary.Partial; partial != nil {
		return nil, diag.InFile("", diag.PartialSchema, "the built-in dictionary is only a part of "+dictionary.Name).WithHint(partial.Advice)
	}
	return expressout.Write(dictionary)
}

// LoadLibrary reads a query-lib document. It adds the library, hiding any
// earlier one of the same id, or with remove="yes" it drops it. Queries that
// are already compiled keep the libraries that they had. It also
// reads a file of Prolog clauses, which lasts as long as the session.
func (s *Session) LoadLibrary(in Input) error {
	library, err := s.parseLibrary(in)
	if library == nil {
		return err
	}
	return s.applyLibrary(library)
}

// parseLibrary loads a module at once, and then returns no library.
func (s *Session) parseLibrary(in Input) (*ir.Library, error) {
	source, err := s.admit(in).text()
	if err != nil {
		return nil, err
	}
	unit, err := grammar.Within(in.context(), source, func() (*syntax.Unit, error) {
		return all.Syntaxes.ParseLibrary(syntax.Input{Source: source, Syntax: string(in.syntax), Files: in.access()})
	})
	if err != nil {
		return nil, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	library := compile.QueryLibrary(unit)
	switch {
	case unit.Module() != nil:
		s.vocabulary, err = s.vocabulary.WithModule(unit.Module())
	case unit.Table() != nil:
		err = diag.Errorf(unit.Table().Span, diag.WrongKind, "this is a mapping table, not a library").WithHint("load it with --mapping")
	case library == nil:
		err = diag.Errorf(unit.Outline().Pos(), diag.WrongKind, "this is a query, not a library")
	default:
		s.dropWarnings(func(file string) bool { return in.open == nil && file == source.Name() })
		s.warnings.Add(unit.Faults...)
	}
	return library, err
}

func (s *Session) applyLibrary(library *ir.Library) (err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.vocabulary, err = s.vocabulary.WithLibrary(library)
	return err
}

// EndTransaction drops the libraries of transaction scope, which is the default scope.
func (s *Session) EndTransaction() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.vocabulary = s.vocabulary.WithoutScope(ir.TransactionScope)
}

func (s *Session) currentVocabulary() compile.Vocabulary {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.vocabulary
}

// Warnings returns the warnings found so far in the schemas and libraries.
func (s *Session) Warnings() diag.List {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Concat(s.schemas.Warnings(), s.warnings)
}
