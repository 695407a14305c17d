package validate

import (
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/input/sweep"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A part21 is a store that knows what its file's text says beyond the values.
type part21 interface {
	HeaderFaults() (diag.List, error)
	sweep.Decoder[model.Value]
	MisplacedStars(i model.Index, visit func(inForce *schema.Attribute)) error
}

func (v *validator) header() error {
	file, ok := v.model.Store.(part21)
	if !ok || !v.IsStructural() {
		return nil
	}
	faults, err := file.HeaderFaults()
	for _, fault := range faults {
		if fault.Severity == diag.Error {
			v.add(fault, "header")
		} else {
			v.model.Warn(fault.Code, 0, func() diag.Diagnostic { return fault })
		}
	}
	return err
}

func (v *validator) stars(i model.Index) error {
	file, ok := v.model.Store.(part21)
	if !ok || v.model.TypeOf(i).Foreign {
		return nil
	}
	return file.MisplacedStars(i, func(a *schema.Attribute) {
		if a.Kind == schema.Explicit {
			v.report(i, diag.DerivedValue, a.String(), "breaks %s: it is not derived, so it cannot be written as *", a)
		} else {
			v.report(i, diag.DerivedValue, a.String(), "breaks %s: it is derived, so it must be written as *", a)
		}
	})
}

// flawless decodes a whole instance, if it can be sure that its arity and its stars are right.
func (v *validator) flawless(i model.Index) (ok bool) {
	if file, isPart21 := v.model.Store.(part21); isPart21 {
		v.fields, ok = file.Fields(v.fields, i)
	}
	return ok
}

// warnInOrder reads the instances that have flaws, so that their warnings are not left to the chance of which worker comes first.
func (all *validation) warnInOrder() error {
	m := all.model
	file, ok := m.Store.(part21)
	if !ok || len(all.Names) > 0 {
		return nil
	}
	flawed, err := sweep.Flawless(all.ctx, m.Name, file, m.Len(), func(model.Index, []model.Value) {})
	for _, i := range flawed {
		if m.TypeOf(i).Combination == nil || all.ctx.Err() != nil {
			continue
		}
		// An error is left to the check that meets it.
		if table, err := m.TypeOf(i).Combination.Attributes(); err == nil {
			for _, a := range table.Stored {
				_, _ = m.Stored(i, a)
			}
		}
	}
	return err
}
