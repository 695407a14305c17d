package request

import (
	"context"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
)

// Models are what a query runs on.
type Models struct {
	qtrans.ParkedModels
	// IsSeveral is set if each row is to say which model it is from.
	IsSeveral bool
}

// Stored returns models of a database, which must be open. Its XML documents were joined when they were imported.
func Stored(models qtrans.Models) (m Models) {
	for _, model := range models {
		m.ParkedModels = append(m.ParkedModels, model.Kept())
	}
	m.IsSeveral = len(models) > 1 || len(models) == 1 && len(models[0].Documents()) > 1
	return m
}

// Joined is --link. Files that all become one model are no longer several.
func (m Models) Joined(ctx context.Context) (Models, error) {
	joined, err := m.LinkPart21(ctx)
	return Models{joined, m.IsSeveral && (len(joined) > 1 || len(m.ParkedModels) == 1)}, err
}

// EncodingIsStored is the warning for an encoding that is given with a database.
var EncodingIsStored = diag.Diagnostic{
	Severity: diag.Warning, Code: diag.Ignored,
	Message: "a stored model keeps the encoding that it was imported with, so --encoding changes nothing",
}
