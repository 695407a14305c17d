package optimize

import (
	"slices"

	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// pushTypes moves a test of type into the move before it. An inv then indexes only
// users of that type, and a fwd drops other references before they are sorted.
func pushTypes(p *planner, path ir.Path) (pushed ir.Path) {
	for _, step := range path {
		if t, ok := step.(*ir.Type); ok && len(pushed) > 0 && !t.Exact && len(t.Entities) == 1 && len(t.Where) == 0 {
			if move := p.narrowedMove(pushed[len(pushed)-1], t.Entities[0]); move != nil {
				pushed[len(pushed)-1] = move
				continue
			}
		}
		pushed = append(pushed, step)
	}
	return slices.Clip(pushed)
}

func (p *planner) narrowedMove(step ir.Step, name ir.Name) ir.Step {
	e := p.entity(name)
	if s, ok := step.(*ir.Fwd); ok && (s.Target.Text == "" || e.IsA(p.entity(s.Target))) {
		return &ir.Fwd{At: s.At, Attribute: s.Attribute, Target: name, Where: s.Where}
	}
	if s, ok := step.(*ir.Inv); ok {
		// On the subtype the name may mean a derived attribute, or another altogether.
		own, err := e.Attribute(s.Name)
		old := p.attribute(s.Attribute)
		if err == nil && e.IsA(p.entity(s.Entity)) && own.Original == old.Original &&
			own.Kind == schema.Explicit && old.Kind == schema.Explicit {
			return &ir.Inv{At: s.At, Attribute: ir.Attribute{Entity: name, Name: s.Name, Members: s.Members}, Where: s.Where}
		}
	}
	return nil
}
