package store

import (
	"encoding/json"
	"maps"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/p21"
	"github.com/qtrans/qtrans/model"
)

// An Outline is the column of that name in qtrans_model.
type Outline struct {
	p21.Outline
	// UnknownTypes are the warnings about values of types that the schema lacks.
	// A file gives them as it decodes the values, which a statement does not do.
	UnknownTypes []string `json:",omitempty"`
	// Misread are the warnings about the file's encoding, likewise.
	Misread []string `json:",omitempty"`
}

func (o *Outline) json() string {
	text, _ := json.Marshal(o)
	return string(text)
}

// kept returns the messages that are kept, by their codes.
func (o *Outline) kept() map[diag.Code]*[]string {
	return map[diag.Code]*[]string{diag.UnknownType: &o.UnknownTypes, diag.Encoding: &o.Misread}
}

// noteWarnings reports whether there are any to keep.
func (o *Outline) noteWarnings(m *model.Model) (found bool) {
	for _, warning := range m.Warnings() {
		if messages := o.kept()[warning.Code]; messages != nil && !slices.Contains(*messages, warning.Message) {
			*messages, found = append(*messages, warning.Message), true
		}
	}
	return found
}

func (o *Outline) warn(m *model.Model) {
	for _, code := range slices.Sorted(maps.Keys(o.kept())) {
		for i, message := range *o.kept()[code] {
			warning := diag.InFile(m.Name, code, message)
			warning.Severity = diag.Warning
			m.Warn(code, uint64(i), func() diag.Diagnostic { return warning })
		}
	}
}
