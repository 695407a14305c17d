package explain

import (
	"github.com/qtrans/qtrans/internal/engine"
	"github.com/qtrans/qtrans/ir"
)

const (
	inDatabase  = " [SQL]"
	inEvaluator = " [evaluator]"
	// fromText marks a cell's values, which are decoded from the stored text once SQL has found whose they are.
	fromText = " [stored text]"
)

// markPushdown says where each step runs. It cuts the plan as the engine does.
func (d *drawing) markPushdown(database engine.Delegate) {
	d.runsIn = map[ir.Step]string{}
	var visit func(ir.Path)
	visit = func(path ir.Path) {
		_ = engine.Stretches(database, path, func(segment ir.Path, isDelegated bool) error {
			for _, step := range segment {
				if d.runsIn[step] = inDatabase; isDelegated {
					continue
				}
				d.runsIn[step] = whereRestRuns(step, database)
				for _, inner := range ir.Subpaths(step) {
					visit(inner)
				}
			}
			return nil
		})
	}
	for _, path := range ir.PathsOf(&ir.Query{Results: []*ir.Result{d.Result}}) {
		visit(path)
	}
}

func whereRestRuns(step ir.Step, database engine.Delegate) string {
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
