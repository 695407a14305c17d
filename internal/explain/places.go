package explain

import (
	"github.com/qtrans/qtrans/backend/engine"
	"github.com/qtrans/qtrans/ir"
)

const (
	inDatabase  = " [SQL]"
	inEvaluator = " [evaluator]"
	// fromText marks a cell's values, which are decoded from the stored text once SQL has found whose they are.
	fromText = " [stored text]"
)

// place cuts the plan as the engine does.
func (d *drawing) place(database engine.Delegate) {
	d.places = map[ir.Step]string{}
	var visit func(ir.Path)
	visit = func(path ir.Path) {
		_ = engine.Stretches(database, path, func(stretch ir.Path, isDelegated bool) error {
			for _, step := range stretch {
				if d.places[step] = inDatabase; isDelegated {
					continue
				}
				d.places[step] = placeOfRest(step, database)
				for _, inner := range ir.Subpaths(step) {
					visit(inner)
				}
			}
			return nil
		})
	}
	for _, path := range d.Paths() {
		visit(path)
	}
}

func placeOfRest(step ir.Step, database engine.Delegate) string {
	if !(ir.Path{step}).Yields() {
		return inEvaluator
	}
	val, isVal := step.(*ir.Val)
	if !isVal {
		return ""
	}
	keeping := *val
	if keeping.Output = ir.KeptInstances; database.Takes(ir.Path{&keeping}) > 0 {
		return fromText
	}
	return inEvaluator
}
