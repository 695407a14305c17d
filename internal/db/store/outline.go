package store

import (
	"encoding/json"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/model/p21"
)

// An Outline is the column of that name in qtrans_model.
type Outline struct {
	p21.Outline
	// UnknownTypes are the warnings about values of types that the schema lacks.
	// A file gives them as it decodes the values, which a statement does not do.
	UnknownTypes []string `json:",omitempty"`
}

func (o *Outline) json() string {
	text, _ := json.Marshal(o)
	return string(text)
}

func (o *Outline) noteUnknownTypes(m *model.Model) {
	for _, warning := range m.Warnings() {
		if warning.Code == diag.UnknownType && !slices.Contains(o.UnknownTypes, warning.Message) {
			o.UnknownTypes = append(o.UnknownTypes, warning.Message)
		}
	}
}

func (o *Outline) warnOfUnknownTypes(m *model.Model) {
	for i, message := range o.UnknownTypes {
		warning := diag.InFile(m.Name, diag.UnknownType, message)
		warning.Severity = diag.Warning
		m.Warn(diag.UnknownType, uint64(i), func() diag.Diagnostic { return warning })
	}
}
