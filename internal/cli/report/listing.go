package report

import (
	"strconv"

	"github.com/qtrans/qtrans"
)

type listed interface {
	SchemaRow | qtrans.StoredModel | qtrans.StoredLibrary
}

// listing prints rows as they are in JSON, and else by their cells.
func listing[Row listed](p Printer, rows []Row, header []string, cells func(Row) []string) {
	if p.Format == JSON || p.Format == JSONL {
		list := p.jsonList()
		for _, row := range rows {
			list.add(marshal(row))
		}
		list.end()
		return
	}
	records := make([][]field, len(rows))
	for i, row := range rows {
		records[i] = texts(cells(row))
	}
	p.records(header, records)
}

// StoredModels prints the models of a database.
func (p Printer) StoredModels(models []qtrans.StoredModel) {
	listing(p, models, []string{"name", "schema", "instances", "imported", "checked", "result"}, func(m qtrans.StoredModel) []string {
		result := map[int]string{1: "failed", 2: "passed", 3: "unknown"}[m.ValidationResult]
		return []string{m.Name, m.Schema, strconv.Itoa(m.Instances), m.Imported, m.ValidationDate, result}
	})
}

// StoredLibraries prints the libraries of a database. Only JSON has their texts.
func (p Printer) StoredLibraries(libraries []qtrans.StoredLibrary) {
	listing(p, libraries, []string{"id"}, func(l qtrans.StoredLibrary) []string { return []string{l.ID} })
}
