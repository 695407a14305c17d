package layout

import (
	"regexp"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
)

// XML puts each element and comment on a line of its own, indented. Text, and
// attributes' order and values, stay as they are written.
func XML(source *diag.Source) (string, error) {
	marks, err := xmldoc.Marks(source)
	if err != nil {
		return "", err
	}
	w := xmlWriter{Lines: For(source.Text())}
	for rest := marks; len(rest) > 0; {
		rest = w.write(rest, 0, "")
	}
	return w.String(), nil
}

type xmlWriter struct {
	*Lines
	// gap is the number of line breaks in the source since the last mark.
	gap int
}

// write takes one mark or, if that opens an element, all of that. It returns the rest.
func (w *xmlWriter) write(marks []xmldoc.Mark, depth int, parent string) []xmldoc.Mark {
	mark := marks[0]
	if mark.Kind == xmldoc.Blank {
		w.gap += Breaks(mark.Text())
		return marks[1:]
	}
	// A comment stays on the line of what it follows, which it may be about.
	if mark.Kind != xmldoc.Aside || w.gap > 0 || !strings.HasPrefix(mark.Text(), "<!--") {
		w.Break(max(w.gap, 1))
	}
	if w.gap = 0; mark.Kind != xmldoc.Opening {
		w.Add(inUTF8(mark.Text()), depth, true)
		return marks[1:]
	}
	inner, closing, rest := marks[1:mark.Length], marks[mark.Length], marks[mark.Length+1:]
	name, content := mark.Name, mark.Source.Text()[mark.End:closing.Start]
	hasMarkup := slices.ContainsFunc(inner, func(m xmldoc.Mark) bool { return m.Kind != xmldoc.Blank })
	switch tag := w.startTag(mark, depth); {
	case content != "" && isText(mark, inner, parent):
		w.Add(tag+">"+content+"</"+name+">", depth, false)
	case !hasMarkup:
		w.Add(tag+"/>", depth, false)
	default:
		w.Add(tag+">", depth, false)
		for len(inner) > 0 {
			inner = w.write(inner, depth+1, name)
		}
		w.Break(1)
		w.Add("</"+name+">", depth, false)
	}
	w.gap = 0
	return rest
}

func local(name string) string { return name[strings.IndexByte(name, ':')+1:] }

// isText reports whether the blanks in an element may be part of a value.
func isText(opening xmldoc.Mark, inner []xmldoc.Mark, parent string) bool {
	hasChildren := false
	for i := 0; i < len(inner); i += inner[i].Length + 1 {
		if inner[i].Kind == xmldoc.Characters {
			return true
		}
		hasChildren = hasChildren || inner[i].Kind == xmldoc.Opening
	}
	return !hasChildren && (slices.Contains([]string{"eq", "neq", "regex", "nregex", "lt", "le", "gt", "ge", "like"}, local(opening.Name)) ||
		local(opening.Name) == "simpleValue" || slices.Contains([]string{"repository", "model", "schema-instance"}, local(parent)))
}

// widest is the width from which a tag's attributes get a line each.
const widest = 100

func (w *xmlWriter) startTag(mark xmldoc.Mark, depth int) string {
	parts := []string{"<" + mark.Name}
	for name, quoted := range mark.Attributes() {
		if value := quoted[1 : len(quoted)-1]; !strings.Contains(value, `"`) {
			quoted = `"` + value + `"`
		}
		parts = append(parts, name+"="+quoted)
	}
	if line := strings.Join(parts, " "); 2*depth+len(line) < widest || len(parts) < 3 {
		return line
	}
	return parts[0] + " " + strings.Join(parts[1:], w.End+strings.Repeat("  ", depth+2))
}

// inUTF8 corrects an XML declaration, since the text has been decoded.
func inUTF8(aside string) string {
	if !strings.HasPrefix(aside, "<?xml ") {
		return aside
	}
	return regexp.MustCompile(`encoding\s*=\s*("[^"]*"|'[^']*')`).ReplaceAllString(aside, `encoding="UTF-8"`)
}
