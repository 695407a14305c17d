package qtrans

import (
	"cmp"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/catalog"
	"github.com/qtrans/qtrans/internal/compile"
	"github.com/qtrans/qtrans/internal/front/grammar"
	"github.com/qtrans/qtrans/internal/lang/refpath"
)

// LoadMapping reads a mapping table, whose entities and attributes later queries
// can name in any syntax. An entry that cannot be translated is an error only
// for a query that uses it. A File may also be a folder or a pattern, for all the tables
// there. An arm.exp beside a table is read as by LoadARM.
func (s *Session) LoadMapping(in Input) error {
	tables, err := readTables(s.admit(in))
	if err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	v, warnings := withTables(s.vocabulary, in.open == nil, tables...)
	s.vocabulary = v
	s.warnings.Add(warnings...)
	return nil
}

func readTables(in Input) ([]*refpath.Table, error) {
	if in.open == nil {
		return catalog.ReadTables(in.access(), in.name)
	}
	source, err := in.text()
	if err != nil {
		return nil, err
	}
	table, err := grammar.Within(in.context(), source, func() (*refpath.Table, error) { return refpath.ReadTable(source) })
	return []*refpath.Table{table}, err
}

func withTables(v compile.Vocabulary, areFiles bool, tables ...*refpath.Table) (compile.Vocabulary, diag.List) {
	if areFiles {
		return v.WithTableFiles(tables)
	}
	return v.WithTables(tables), nil
}

// LoadARM reads the EXPRESS of the model that the mapping tables define, which gives their entities supertypes,
// selects, and derived and inverse attributes. Of a folder it takes each arm.exp, or failing those each .exp file.
// What a file imports is read too, if it is beside it or in the folder of its module.
func (s *Session) LoadARM(in Input) error {
	modules, faults := readARM(s.admit(in), s.currentVocabulary().ARM())
	if err := cmp.Or(in.context().Err(), faults.Err()); err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.vocabulary = s.vocabulary.WithARM(modules)
	s.warnings.Add(faults...)
	return nil
}

func readARM(in Input, loaded []catalog.ARMModule) (modules []catalog.ARMModule, faults diag.List) {
	if in.open == nil {
		return catalog.ReadARM(in.access(), in.name, loaded)
	}
	source, err := in.text()
	if err == nil {
		modules, err = catalog.ParseARM(source, catalog.Named)
	}
	return modules, diag.From(err)
}
