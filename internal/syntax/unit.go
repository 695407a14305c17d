package syntax

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/repair"
	"github.com/qtrans/qtrans/internal/lang/refpath"
)

// A Unit is a source as its front end read it.
type Unit struct {
	Syntax string
	Source *diag.Source
	// Text is nil if nothing could be read.
	Text
	// Faults are what parsing found.
	Faults diag.List
	// Damage is what was guessed at to read a text that has syntax errors.
	Damage repair.Damage
	// rival is the same source in another syntax, if it is valid in two.
	rival *Unit
}

// Resolve resolves the text in the syntax that the schema shows to be meant. The faults include those of parsing.
func (u *Unit) Resolve(env Env) Resolved {
	if u.rival != nil {
		if claimant, ok := u.rival.Text.(Claimant); ok && claimant.Claims(env) {
			return u.rival.Resolve(env)
		}
	}
	resolved := u.Text.Resolve(env)
	resolved.Faults = slices.Concat(u.Faults, resolved.Faults)
	return resolved
}

// IsAmbiguous reports whether the syntax, and so the faults, depend on the schema.
func (u *Unit) IsAmbiguous() bool { return u.rival != nil }

// UsesParams reports whether the text can only be resolved once its parameters are known.
func (u *Unit) UsesParams() bool {
	template, ok := u.Text.(Template)
	return ok && template.UsesParams()
}

// Table returns nil unless the text is a mapping table.
func (u *Unit) Table() *refpath.Table {
	if mapping, ok := u.Text.(Mapping); ok {
		return mapping.Table()
	}
	return nil
}

// Module returns nil unless the text is one.
func (u *Unit) Module() Module {
	module, _ := u.Text.(Module)
	return module
}
