package explain

import (
	"encoding/xml"
	"fmt"
	"strings"

	"github.com/qtrans/qtrans/internal/support"
)

// Sizes in pixels. A character of a 13-pixel monospaced font is under 8 wide.
const (
	characterWidth = 8
	rowHeight      = 30
	boxHeight      = 22
	indent         = 24
	margin         = 16
)

const svgStyle = `text { font: 13px monospace; fill: #1f2328; white-space: pre }
.title { font-weight: bold }
.count { fill: #57606a }
.step { fill: #eef4fc; stroke: #7da7d9 }
.emptied { fill: #ffebe9; stroke: #cf222e; stroke-width: 2 }
path { fill: none; stroke: #8c959f }`

// SVG draws explanations one below another, each with its two plans side by side.
func SVG(explanations []Explanation) string {
	c, y := &canvas{}, margin
	for _, e := range explanations {
		c.text(margin, y, "title", e.Title)
		right, leftEnd := c.tree(margin, y+rowHeight, e.Before)
		_, rightEnd := c.tree(right+2*indent, y+rowHeight, e.After)
		y = max(leftEnd, rightEnd)
		for _, remark := range e.Remarks {
			c.text(margin, y, "remark", remark)
			y += boxHeight
		}
		y += margin
	}
	return c.document("Query plan", "", "", y)
}

func (c *canvas) document(title, style, definitions string, height int) string {
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d">
<title>%[3]s</title>
<style>%[4]s</style>
%[5]s<rect width="100%%" height="100%%" fill="white"/>
%[6]s</svg>
`, c.width+margin, height, title, svgStyle+style, definitions, c.String())
}

type canvas struct {
	strings.Builder
	width int
}

func widthOf(text string) int {
	return characterWidth * support.TerminalWidth(support.EscapeControls(text))
}

func (c *canvas) escaped(text string) { _ = xml.EscapeText(c, []byte(support.EscapeControls(text))) }

// text returns where it ends.
func (c *canvas) text(x, y int, class, text string) int {
	fmt.Fprintf(&c.Builder, `<text x="%d" y="%d" class="%s" xml:space="preserve">`, x, y+15, class)
	c.escaped(text)
	c.WriteString("</text>\n")
	c.width = max(c.width, x+widthOf(text))
	return x + widthOf(text)
}

func (c *canvas) tree(left, top int, root *Node) (right, bottom int) {
	rows := rowsOf(root)
	for i, r := range rows {
		x, y, class := left+r.depth*indent, top+i*rowHeight, "label"
		if i == 0 {
			class = "title"
		} else {
			fmt.Fprintf(&c.Builder, `<path d="M%d %d V%d H%d"/>`+"\n", x-indent/2, top+r.parent*rowHeight+boxHeight, y+boxHeight/2, x)
		}
		if r.IsStep {
			boxClass := "step"
			if r.Emptied {
				boxClass = "emptied"
			}
			fmt.Fprintf(&c.Builder, `<rect x="%d" y="%d" width="%d" height="%d" rx="4" class="%s"/>`+"\n",
				x, y, widthOf(r.Label)+2*padding, boxHeight, boxClass)
		}
		end := c.text(x+padding, y, class, r.Label) + padding
		if r.Count != "" {
			end = c.text(end+padding, y, "count", r.Count)
		}
		right = max(right, end)
	}
	return right, top + len(rows)*rowHeight
}
