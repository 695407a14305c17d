package refpath

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/ir"
)

var (
	yamlFault = support.LazyRegexp(`^yaml: (?:line (\d+): )?(.*)`)
	lineEnd   = support.LazyRegexp("\r\n|[\r\n\u0085\u2028\u2029]")

	doubledQuotes = strings.NewReplacer("'", "''")
)

// A yamlFile is a mapping.yaml, with where each line starts as YAML counts them.
type yamlFile struct {
	*diag.Source
	lines []int
}

func (t *Table) readYAML(source *diag.Source) error {
	file := &yamlFile{source, []int{0}}
	for _, end := range lineEnd().FindAllStringIndex(source.Text(), -1) {
		file.lines = append(file.lines, end[1])
	}
	var document yaml.Node
	if err := yaml.Unmarshal([]byte(source.Text()), &document); err != nil {
		line, cause := 1, err.Error()
		if match := yamlFault().FindStringSubmatch(cause); match != nil {
			line, _ = strconv.Atoi(match[1])
			cause = match[2]
		}
		at := file.offset(line, 1)
		return diag.Errorf(source.Span(at, at), diag.Syntax, "malformed YAML: %s", cause)
	}
	if len(document.Content) == 0 {
		return nil
	}
	// Aliases could repeat a part without end.
	if budget := 2*len(source.Text()) + 1000; !fits(&document, &budget, 0) {
		return diag.Errorf(t.Span, diag.Limit, "the YAML is nested too deep, or its aliases repeat too much")
	}
	return t.readEntities(yamlNode{file: file, node: document.Content[0]})
}

func fits(node *yaml.Node, budget *int, depth int) bool {
	if *budget--; *budget < 0 || depth > maxNesting {
		return false
	}
	return !slices.ContainsFunc(resolved(node).Content, func(child *yaml.Node) bool { return !fits(child, budget, depth+1) })
}

func resolved(node *yaml.Node) *yaml.Node {
	if node.Alias != nil {
		return node.Alias
	}
	return node
}

func (f *yamlFile) offset(line, column int) int {
	if line > len(f.lines) {
		return len(f.Text())
	}
	at := f.lines[max(line, 1)-1]
	for ; column > 1 && at < len(f.Text()); column-- {
		_, size := utf8.DecodeRuneInString(f.Text()[at:])
		at += size
	}
	return at
}

type yamlNode struct {
	file *yamlFile
	node *yaml.Node
	// inFlow is set inside [ ] or { }, where a plain scalar cannot hold a bracket.
	inFlow bool
}

func (n yamlNode) at() diag.Span {
	at := n.file.offset(n.node.Line, n.node.Column)
	return n.file.Span(at, at)
}

func (n yamlNode) isEmpty() bool {
	return len(n.children("aimelt", "refpath", "refpath_extend", "alt_map", "formula")) == 0
}

// children takes a list as its members, and passes over what is null.
func (n yamlNode) children(tags ...string) (found []moduleNode) {
	for i := 0; n.node.Kind == yaml.MappingNode && i+1 < len(n.node.Content); i += 2 {
		if !slices.Contains(tags, n.node.Content[i].Value) {
			continue
		}
		values := []*yaml.Node{resolved(n.node.Content[i+1])}
		inFlow := n.inFlow || (n.node.Style|values[0].Style)&yaml.FlowStyle != 0
		if values[0].Kind == yaml.SequenceNode {
			values = values[0].Content
		}
		for _, value := range values {
			if value = resolved(value); value.Tag != "!!null" {
				found = append(found, yamlNode{n.file, value, inFlow})
			}
		}
	}
	return found
}

func (n yamlNode) name(key string) ir.Name {
	for _, value := range n.children(strings.ReplaceAll(key, ".", "_")) {
		text := value.content()
		return ir.Name{Text: text.words(), Span: text.Span}
	}
	return ir.Name{}
}

// content returns a scalar, or the one under the key "content". Its span is in the file wherever the file has it as it is.
func (n yamlNode) content() pathText {
	for _, inner := range n.children("content") {
		return inner.content()
	}
	value, start := n.node.Value, n.at().Start
	if n.node.Style&yaml.LiteralStyle != 0 {
		lines := strings.Count(strings.TrimRight(value, "\n"), "\n") + 1
		if value == "" {
			lines = 0
		}
		return pathText{Span: n.file.Span(n.file.offset(n.node.Line+1, 1), n.file.offset(n.node.Line+1+lines, 1))}
	}
	if n.node.Style&(yaml.SingleQuotedStyle|yaml.DoubleQuotedStyle) != 0 {
		start++
	}
	switch at := n.file.Span(start, start+len(value)); {
	case at.Text() != value, n.inFlow && n.node.Style == 0:
	case n.node.Style&yaml.SingleQuotedStyle != 0 && value != "":
		return pathText{Span: diag.Embed(diag.Piece{Text: value, Written: at, Escapes: doubledQuotes})}
	default:
		return pathText{Span: at}
	}
	return pathText{Span: diag.NewFragment(n.file.Name(), value, n.node.Line, n.node.Column).Span(0, len(value))}
}
