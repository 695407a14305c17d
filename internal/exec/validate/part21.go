package validate

import (
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A part21 is a store that knows what its file's text says beyond the values.
type part21 interface {
	HeaderFaults() (diag.List, error)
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
