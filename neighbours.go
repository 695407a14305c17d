package qtrans

import (
	"context"
	"fmt"
	"strings"

	"github.com/qtrans/qtrans/internal/explain"
	"github.com/qtrans/qtrans/model"
)

// These keep a drawing legible where an instance has thousands of users.
const (
	mostByAttribute = 8
	mostDrawn       = 200
)

// Draw shows some instances, what they refer to and what refers to them, so many references away, as DOT or SVG.
// Of each attribute it shows the first few, and says how many more there are.
func (instances Instances) Draw(ctx context.Context, depth int, drawing Drawing) ([]byte, error) {
	draw := map[Drawing]func(*explain.Graph) string{DOT: (*explain.Graph).DOT, SVG: (*explain.Graph).SVG}[drawing]
	if draw == nil {
		return nil, fmt.Errorf("qtrans: instances cannot be drawn as %q", drawing)
	}
	n := &neighbourhood{ctx: ctx, places: map[neighbour]int{}}
	for _, instance := range instances {
		n.place(instance, explain.Box{Parent: -1})
	}
	for at := 0; at < len(n.Boxes); at++ {
		if n.depths[at] >= depth || n.instances[at].value.Kind() != model.Instance {
			continue
		}
		var d Description
		if err := n.instances[at].examine(ctx, func(e examination) error { return e.fields(&d) }); err != nil {
			return nil, err
		}
		for _, field := range d.Attributes {
			n.link(at, field.Name, field.Value, +1)
		}
		for _, field := range d.Users {
			n.link(at, field.Name[strings.LastIndex(field.Name, ".")+1:], field.Value, -1)
		}
	}
	return []byte(draw(&n.Graph)), nil
}

type neighbour struct {
	identity
	text string
}

// A neighbourhood has an instance and a depth for each box. That of a box which counts the rest is zero.
type neighbourhood struct {
	explain.Graph
	ctx       context.Context
	instances []Instance
	depths    []int
	places    map[neighbour]int
}

func (n *neighbourhood) add(instance Instance, box explain.Box) int {
	depth := 0
	if box.Parent >= 0 {
		depth = n.depths[box.Parent] + 1
	}
	n.Boxes, n.instances, n.depths = append(n.Boxes, box), append(n.instances, instance), append(n.depths, depth)
	return len(n.Boxes) - 1
}

func (n *neighbourhood) place(instance Instance, box explain.Box) int {
	key := neighbour{instance.model.identity(), instance.String()}
	if _, isPlaced := n.places[key]; !isPlaced {
		box.Title, box.Detail = strings.TrimSpace(instance.String()+" "+instance.TypeName()), instance.Label(n.ctx)
		n.places[key] = n.add(instance, box)
	}
	return n.places[key]
}

// link adds the instances in a value, to the side that a direction says: +1 for those that a box refers to, -1 for its users.
func (n *neighbourhood) link(from int, attribute string, v Value, direction int) {
	box, drawn, left := explain.Box{Parent: from, Column: n.Boxes[from].Column + direction}, 0, 0
	connect := func(to int) {
		if direction > 0 {
			n.Connect(from, to, attribute)
		} else {
			n.Connect(to, from, attribute)
		}
	}
	v.value.Leaves(func(leaf model.Value) {
		instance, isInstance := Value{leaf, v.model}.Instance()
		if !isInstance {
			return
		}
		if _, isPlaced := n.places[neighbour{v.model.identity(), instance.String()}]; isPlaced {
			connect(n.place(instance, box))
		} else if drawn++; drawn <= mostByAttribute && len(n.Boxes) < mostDrawn {
			connect(n.place(instance, box))
		} else {
			left++
		}
	})
	if left > 0 {
		box.Title, box.IsCount = fmt.Sprint(left, " more"), true
		connect(n.add(Instance{}, box))
	}
}
