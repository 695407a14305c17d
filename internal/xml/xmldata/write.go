package xmldata

import (
	"bufio"
	"context"
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/p21"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/internal/xml/datatype"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A writer trusts nothing in a model, which may be from a Part 21 file that someone has edited.
type writer struct {
	*bufio.Writer
	ctx     context.Context
	model   *model.Model
	schema  *xmlschema.Schema
	layouts map[*schema.Combination]*layout
	// attributes has the names of those without a namespace that a field holds, by their positions.
	attributes map[*xmlschema.Field][]string
	contents   map[*xmlschema.Field]bool
	seen       map[model.Index]bool
}

// Write makes a document of an element and all below it.
func Write(ctx context.Context, out io.Writer, m *model.Model, root model.Index) error {
	components, err := xmlschema.Of(m.Schema)
	if err != nil {
		return err
	}
	w := &writer{
		Writer: bufio.NewWriter(out), ctx: ctx, model: m, schema: components, layouts: map[*schema.Combination]*layout{},
		attributes: map[*xmlschema.Field][]string{},
		contents:   map[*xmlschema.Field]bool{components.Any.ValueField: true}, seen: map[model.Index]bool{},
	}
	for _, t := range components.Types {
		w.contents[t.ValueField] = t.ValueField != nil
		for _, a := range t.Attributes {
			if a.Field != nil && a.Name.Space == "" {
				if w.attributes[a.Field] == nil {
					w.attributes[a.Field] = make([]string, max(a.Field.Size, 1))
				}
				w.attributes[a.Field][max(a.Place-1, 0)] = a.Name.Local
			}
		}
	}
	w.put(xml.Header)
	if err := w.element(root, 0); err != nil {
		return err
	}
	w.put("\n")
	return w.Flush()
}

func (w *writer) put(texts ...string) {
	for _, text := range texts {
		_, _ = w.WriteString(text)
	}
}

func (w *writer) refuse(i model.Index, format string, args ...any) error {
	return diag.Errorf(w.model.Span(i), diag.Structure, "#%d cannot be written as XML: %s", w.model.Number(i), fmt.Sprintf(format, args...))
}

// values follow the layout's fields.
func (w *writer) values(i model.Index) (l *layout, values []model.Value, err error) {
	c := w.model.TypeOf(i).Combination
	if c == nil {
		return nil, nil, w.refuse(i, "it is no element")
	}
	if w.layouts[c] == nil {
		if w.layouts[c], err = newLayout(w.schema, c); err != nil {
			return nil, nil, err
		}
	}
	table, _ := c.Attributes()
	values = make([]model.Value, len(table.Stored))
	return w.layouts[c], values, p21.Values(w.model, i, func(a *schema.Attribute, v model.Value) { values[slices.Index(table.Stored, a)] = v })
}

func textsOf(list model.Value) (texts []string) {
	for _, member := range list.Members() {
		texts = append(texts, member.Text())
	}
	return texts
}

var (
	xmlName = support.LazyRegexp(`^[A-Za-z_:\x{c0}-\x{fffd}][\w:.\x{b7}\x{c0}-\x{fffd}-]*$`)
	// A line break in an attribute, or a carriage return anywhere, would not be read back as it is.
	textEscapes      = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\r", "&#13;")
	attributeEscapes = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\r", "&#13;", `"`, "&quot;", "\n", "&#10;", "\t", "&#9;")
)

func isNoCharacter(r rune) bool { return r < ' ' && !isBlank(string(r)) || r == 0xfffe || r == 0xffff }

func (w *writer) element(i model.Index, depth int) error {
	if w.seen[i] || depth >= xmldoc.MaxDepth {
		return w.refuse(i, "it is a child twice, or is nested too deep")
	}
	w.seen[i] = true
	l, values, err := w.values(i)
	if err != nil {
		return err
	}
	name, children := values[nameCell].Text(), values[childrenCell].Members()
	attributes, texts := w.markup(l, values)
	for at := -1; at < len(attributes); at++ {
		if at >= 0 {
			name = attributes[at].Name.Local
		}
		if !xmlName().MatchString(name) || at >= 0 && strings.ContainsFunc(attributes[at].Value, isNoCharacter) {
			return w.refuse(i, "%q is no name, or has a control character in its value", name)
		}
	}
	if name = values[nameCell].Text(); strings.ContainsFunc(strings.Join(texts, ""), isNoCharacter) || len(texts) > len(children)+1 {
		return w.refuse(i, "its text has a control character, or more parts than its children divide")
	}
	w.put("<", name)
	for _, a := range attributes {
		w.put(" ", a.Name.Local, `="`, attributeEscapes.Replace(a.Value), `"`)
	}
	if len(children) == 0 && strings.Join(texts, "") == "" {
		w.put("/>")
		return w.ctx.Err()
	}
	w.put(">")
	err = w.content(i, children, texts, depth)
	w.put("</", name, ">")
	return err
}

// content indents the children of an element that has no text.
func (w *writer) content(i model.Index, children []model.Value, texts []string, depth int) error {
	if texts == nil {
		texts = append(slices.Repeat([]string{"\n" + strings.Repeat("  ", depth+1)}, len(children)), "\n"+strings.Repeat("  ", depth))
	}
	for at := range len(children) + 1 {
		if at < len(texts) {
			w.put(textEscapes.Replace(texts[at]))
		}
		if at == len(children) {
			break
		} else if children[at].Kind() != model.Instance {
			return w.refuse(i, "a child of it is not in the model")
		} else if err := w.element(children[at].Index(), depth+1); err != nil {
			return err
		}
	}
	return nil
}

// markup prefers what was kept as it is written to what the fields give back.
func (w *writer) markup(l *layout, values []model.Value) (attributes []xml.Attr, texts []string) {
	taken, texts := map[string]bool{}, textsOf(values[textCell])
	add := func(name, text string) {
		if !taken[name] {
			attributes, taken[name] = append(attributes, xml.Attr{Name: xml.Name{Local: name}, Value: text}), true
		}
	}
	for pair := range slices.Chunk(textsOf(values[writtenCell]), 2) {
		add(pair[0], pair[len(pair)-1])
	}
	for _, name := range textsOf(values[defaultsCell]) {
		taken[name] = true
	}
	for slot, f := range l.fields {
		members := values[slot : slot+1]
		if f == nil || members[0].Kind() == model.Unset {
			continue
		} else if w.contents[f] && texts == nil {
			texts = []string{datatype.TextOf(members[0])}
		} else if f.Size > 0 {
			members = members[0].Members()
		}
		for at, name := range w.attributes[f] {
			if name != "" && at < len(members) && members[at].Kind() != model.Unset {
				add(name, datatype.TextOf(members[at]))
			}
		}
	}
	return attributes, texts
}
