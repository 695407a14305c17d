package explain

import (
	"fmt"
	"strings"

	"github.com/qtrans/qtrans/internal/support"
)

// DOT draws explanations for Graphviz. A solid edge leads to the next step, and a dashed one into a step.
func DOT(explanations []Explanation) string {
	g := &graph{}
	g.WriteString("digraph plan {\n  node [shape=box, style=rounded, fontname=\"monospace\"];\n")
	for i, e := range explanations {
		fmt.Fprintf(&g.Builder, "  subgraph cluster_%d {\n    label=%s; labeljust=l; fontname=\"monospace\";\n",
			i, quoted(`\l`, append([]string{e.Title}, e.Remarks...)...))
		g.node(e.Before)
		g.node(e.After)
		g.WriteString("  }\n")
	}
	return g.String() + "}\n"
}

type graph struct {
	strings.Builder
	nodes int
}

func (g *graph) node(n *Node) (id int) {
	id, g.nodes = g.nodes, g.nodes+1
	style := ""
	if n.Emptied {
		style = ", color=red, penwidth=2"
	} else if !n.IsStep {
		style = ", shape=plaintext"
	}
	fmt.Fprintf(&g.Builder, "    n%d [label=%s%s];\n", id, quoted(`\n`, n.Label, n.Count), style)
	previous := id
	for _, child := range n.Children {
		if next := g.node(child); child.IsStep && (previous != id || !n.IsStep) {
			fmt.Fprintf(&g.Builder, "    n%d -> n%d;\n", previous, next)
			previous = next
		} else if fmt.Fprintf(&g.Builder, "    n%d -> n%d [style=dashed];\n", id, next); child.IsStep {
			previous = next
		}
	}
	return id
}

// quoted also escapes &, since Graphviz reads entities in a label.
func quoted(ending string, lines ...string) string {
	var kept []string
	for _, line := range lines {
		if line != "" {
			kept = append(kept, strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;").Replace(support.EscapeControls(line)))
		}
	}
	return `"` + strings.Join(kept, ending) + ending + `"`
}
