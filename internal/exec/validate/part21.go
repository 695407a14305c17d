package validate

import (
	"cmp"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A part21 is a store that knows what its file's text says beyond the values.
type part21 interface {
	HeaderFaults() (diag.List, error)
	Fields(room []model.Value, i model.Index) (_ []model.Value, flawless bool)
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

// warnInOrder reads the instances that have flaws, in the order of the file. The reader warns of a flaw when it is first met,
// and only of so many, which would otherwise be left to chance.
func (all *validation) warnInOrder() error {
	file, ok := all.model.Store.(part21)
	if !ok || len(all.Names) > 0 {
		return nil
	}
	flawed, errs := support.InParallel(1, all.ranges(), func(part [2]model.Index) (flawed []model.Index, _ error) {
		err := textfile.Guard(all.model.Name, func() error {
			var fields []model.Value
			for i, flawless := part[0], false; i < part[1] && all.ctx.Err() == nil; i++ {
				if fields, flawless = file.Fields(fields, i); !flawless && all.model.TypeOf(i).Combination != nil {
					flawed = append(flawed, i)
				}
			}
			return nil
		})
		return flawed, err
	})
	for _, i := range slices.Concat(flawed...) {
		// An error is left to the check that meets it.
		if table, err := all.model.TypeOf(i).Combination.Attributes(); err == nil && all.ctx.Err() == nil {
			for _, a := range table.Stored {
				_, _ = all.model.Stored(i, a)
			}
		}
	}
	return cmp.Or(errs...)
}
