package explain

import (
	"fmt"

	"github.com/qtrans/qtrans/ir"
)

// tableNodes draws what a table does to the rows. The counts are of the rows before they are grouped or cut.
func (d *drawing) tableNodes() (nodes []*Node) {
	chain := func(c ir.Chain) (steps []*Node) {
		for _, link := range c.Links {
			steps = append(steps, d.nodes(link.Path)...)
		}
		return steps
	}
	for _, each := range d.Table.Each {
		nodes = append(nodes, &Node{Label: "a row for each " + each.Label(), Children: chain(each)})
	}
	for _, column := range d.Table.Columns {
		node := &Node{Label: "column " + column.Heading}
		if column.Key {
			node.Label = "group by " + column.Heading
		}
		for _, c := range column.Chains {
			node.Children = append(node.Children, &Node{Label: "path " + c.Label(), Children: chain(c)})
		}
		nodes = append(nodes, node)
	}
	for _, key := range d.Table.Sort {
		node := &Node{Label: "then sort by " + d.Table.Columns[key.Column].Heading}
		if key.Descending {
			node.Label += " descending"
		}
		nodes = append(nodes, node)
	}
	if d.Table.Limit != nil {
		nodes = append(nodes, &Node{Label: fmt.Sprint("then keep the first ", *d.Table.Limit)})
	}
	return nodes
}
