package validate

import (
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

func (all *validation) uniquenessTasks() (tasks []task) {
	seen := map[*schema.Entity]bool{}
	for _, t := range all.model.Types {
		if t.Combination == nil || !all.Structure {
			continue
		}
		for _, e := range t.Combination.Entities {
			body, err := e.Body()
			if err != nil {
				return append(tasks, failing(err))
			}
			for _, rule := range body.Unique {
				if !seen[e] && all.Wants(e.Name, rule.Label) {
					tasks = append(tasks, task{isLong: true, run: func(v *validator) error { return v.unique(e, rule) }})
				}
			}
			seen[e] = true
		}
	}
	return tasks
}

// unique skips an instance with any of the attributes unset, for which
// the rule is UNKNOWN.
func (v *validator) unique(e *schema.Entity, rule schema.UniqueRule) error {
	attributes, err := rule.Resolve(e)
	if err != nil {
		return err
	}
	name, first := e.Name+"."+rule.Label, map[string]model.Index{}
instances:
	for _, i := range v.model.Population(e) {
		values := make([]model.Value, len(attributes))
		for at, a := range attributes {
			if values[at], err = v.machine.Attribute(model.InstanceValue(i), a); err != nil {
				v.report(i, diag.Unevaluated, name, "could not be validated against %s: %s", name, cause(err))
			}
			if err != nil || values[at].Kind() == model.Unset {
				continue instances
			}
		}
		key := model.ListValue(values).Key()
		if earlier, repeated := first[key]; repeated {
			v.add(diag.Errorf(v.model.Span(i), diag.UniqueRule, "%s breaks %s: #%d has the same values",
				v.subject(i), name, v.model.Number(earlier)), name, i, earlier)
		} else {
			first[key] = i
		}
	}
	return nil
}
