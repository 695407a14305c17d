package explain

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/internal/support"
)

// A Graph is some instances and their references.
type Graph struct {
	// Boxes have each after its parent.
	Boxes  []Box
	arrows []arrow
}

// A Box is an instance, or the count of those that are left out.
type Box struct {
	Title, Detail string
	IsCount       bool
	// Parent is the box from which it was first reached, or -1. Column is 1 more than that one's if it refers to this, and else 1 less.
	Parent, Column int
}

type arrow struct {
	from, to  int
	attribute string
}

// Connect adds a reference, once.
func (g *Graph) Connect(from, to int, attribute string) {
	if a := (arrow{from, to, attribute}); !slices.Contains(g.arrows, a) {
		g.arrows = append(g.arrows, a)
	}
}

// widestDetail keeps one long name from widening a column.
const widestDetail = 36

func (b Box) detail() string {
	if b.Detail == "" {
		return ""
	}
	return "'" + support.Clipped(support.EscapeControls(b.Detail), widestDetail) + "'"
}

// DOT draws it for Graphviz.
func (g *Graph) DOT() string {
	var text strings.Builder
	text.WriteString("digraph instances {\n  rankdir=LR;\n  node [shape=box, style=rounded, fontname=\"monospace\"];\n" +
		"  edge [fontname=\"monospace\", fontsize=10];\n")
	for i, b := range g.Boxes {
		style := ""
		if b.Parent < 0 {
			style = ", penwidth=2"
		} else if b.IsCount {
			style = ", shape=plaintext"
		}
		fmt.Fprintf(&text, "  n%d [label=%s%s];\n", i, quoted(`\n`, b.Title, b.detail()), style)
	}
	for _, a := range g.arrows {
		fmt.Fprintf(&text, "  n%d -> n%d [label=%s];\n", a.from, a.to, quoted("", a.attribute))
	}
	return text.String() + "}\n"
}

// Sizes in pixels.
const (
	instanceHeight = 40
	instancePitch  = 52
	// bendWidth is where arrows change their height. The name of an attribute stands on the level stretch beside it.
	bendWidth = 64
	padding   = 6
)

const graphStyle = `
.chosen { fill: #fff8c5; stroke: #9a6700; stroke-width: 2 }
.rest { fill: white; stroke: #8c959f; stroke-dasharray: 3 3 }
.attribute { fill: #57606a }
.reference { marker-end: url(#head) }
.further { stroke: #d0d7de; stroke-dasharray: 4 3; marker-end: url(#head) }`

// A cell is where a box stands, with the room for names on each side of it.
type cell struct{ x, y, width, before, after int }

// SVG draws it in columns, with each user to the left of what it refers to.
func (g *Graph) SVG() string {
	cells, height := g.layOut()
	c := &canvas{}
	named := map[int]bool{}
	for _, a := range g.arrows {
		from, to := cells[a.from], cells[a.to]
		x1, y1, x2, y2 := from.x+from.width, from.y+instanceHeight/2, to.x, to.y+instanceHeight/2
		outer, class := a.to, "reference"
		if g.Boxes[a.from].Parent == a.to {
			outer = a.from
		}
		if g.Boxes[outer].Parent != a.from+a.to-outer || g.Boxes[a.to].Column != g.Boxes[a.from].Column+1 || named[outer] {
			class = "further"
		}
		bendStart, bendEnd := x1+from.after, x2-to.before
		fmt.Fprintf(&c.Builder, `<path class="%s" d="M%d %d H%d C%d %[3]d %[6]d %[7]d %[8]d %[7]d H%[9]d"><title>`,
			class, x1, y1, bendStart, bendStart+bendWidth/2, bendEnd-bendWidth/2, y2, bendEnd, x2)
		c.escaped(a.attribute)
		c.WriteString("</title></path>\n")
		if class == "further" {
			continue
		}
		if named[outer] = true; outer == a.to {
			c.text(x2-widthOf(a.attribute)-2*padding, y2-boxHeight+2, "attribute", a.attribute)
		} else {
			c.text(x1+padding, y1-boxHeight+2, "attribute", a.attribute)
		}
	}
	for i, b := range g.Boxes {
		at, class := cells[i], "step"
		if b.Parent < 0 {
			class = "chosen"
		} else if b.IsCount {
			class = "rest"
		}
		fmt.Fprintf(&c.Builder, `<rect x="%d" y="%d" width="%d" height="%d" rx="4" class="%s"/>`+"\n",
			at.x, at.y, at.width, instanceHeight, class)
		if c.width = max(c.width, at.x+at.width); b.Detail == "" {
			c.text(at.x+padding, at.y+(instanceHeight-boxHeight)/2, "label", b.Title)
			continue
		}
		c.text(at.x+padding, at.y+1, "label", b.Title)
		c.text(at.x+padding, at.y+instanceHeight/2-2, "count", b.detail())
	}
	const head = `<marker id="head" markerWidth="8" markerHeight="8" refX="8" refY="4" orient="auto">` +
		`<polygon points="0,0 8,4 0,8" fill="#57606a"/></marker>`
	return c.document("Instances", graphStyle, "<defs>"+head+"</defs>\n", height)
}

func (g *Graph) layOut() (cells []cell, height int) {
	cells = make([]cell, len(g.Boxes))
	columns := map[int][]int{}
	for i, b := range g.Boxes {
		columns[b.Column] = append(columns[b.Column], i)
		height = max(height, len(columns[b.Column])*instancePitch+2*margin)
	}
	x := margin
	for _, column := range slices.Sorted(maps.Keys(columns)) {
		var shared cell
		for _, i := range columns[column] {
			shared.width = max(shared.width, widthOf(g.Boxes[i].Title)+2*padding, widthOf(g.Boxes[i].detail())+2*padding)
		}
		for _, a := range g.arrows {
			if room := widthOf(a.attribute) + 3*padding; g.Boxes[a.to].Column == column && g.Boxes[a.to].Parent == a.from {
				shared.before = max(shared.before, room)
			} else if g.Boxes[a.from].Column == column && g.Boxes[a.from].Parent == a.to {
				shared.after = max(shared.after, room)
			}
		}
		for row, i := range columns[column] {
			cells[i] = shared
			cells[i].x, cells[i].y = x+shared.before, (height-len(columns[column])*instancePitch)/2+row*instancePitch+padding
		}
		x += shared.before + shared.width + shared.after + bendWidth
	}
	return cells, height
}
