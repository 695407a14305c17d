package p21

import (
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/model"
)

// ReadHeader reads no further than the header, which names the file's schema.
func ReadHeader(source *diag.Source) (model.Header, error) {
	r := reader{cursor: newCursor(source, 0)}
	return r.header()
}

// Opens reports whether a text has the opening of a Part 21 file, and is not an XML document that quotes one.
func Opens(source *diag.Source) bool {
	r := reader{cursor: newCursor(source, 0)}
	return !strings.HasPrefix(source.Text(), "<?xml") && r.acceptOpening()
}

// SchemaName returns a header's schema name without its object identifier.
func SchemaName(written string) string {
	name, _, _ := strings.Cut(written, "{")
	return strings.TrimSpace(name)
}

func (r *reader) header() (model.Header, error) {
	h := model.Header{Languages: map[string][]string{}, Contexts: map[string][]string{}}
	if !r.acceptOpening() {
		return h, r.wrongKind()
	}
	if err := r.expect(';'); err != nil {
		return h, err
	}
	r.peek()
	h.SchemasAt = r.source.Span(r.at, r.at+len("HEADER"))
	if !r.acceptWord("HEADER") {
		return h, r.unexpectedWord("HEADER")
	}
	err := r.entries(func() error { return r.headerEntry(&h) })
	return h, err
}

// maxPreamble is how far into a file its opening is looked for.
const maxPreamble = 64 << 10

var opening = support.LazyRegexp(`(?i)` + openingWord + `\s*;\s*(HEADER|/\*)`)

// acceptOpening skips any text before the opening, such as a mail's header.
func (r *reader) acceptOpening() bool {
	if r.acceptWord(openingWord) {
		return true
	}
	match := opening().FindStringIndex(r.text[:min(len(r.text), maxPreamble)])
	if match != nil {
		r.at = match[0] + len(openingWord)
	}
	return match != nil
}

func (r *reader) headerEntry(h *model.Header) error {
	r.peek()
	start := r.at
	keyword := strings.ToUpper(r.word())
	if keyword == "" || keyword == "DATA" {
		r.at = start
		return r.unexpected("a header entry or ENDSEC")
	}
	values, err := r.plainList()
	if err != nil {
		return err
	}
	text := func(position int) string { return strings.Join(textsAt(values, position), " ") }
	switch keyword {
	case "FILE_DESCRIPTION":
		h.Description, h.ImplementationLevel = textsAt(values, 0), text(1)
	case "FILE_NAME":
		h.Name, h.TimeStamp, h.Author, h.Organization = text(0), text(1), textsAt(values, 2), textsAt(values, 3)
		h.PreprocessorVersion, h.OriginatingSystem, h.Authorization = text(4), text(5), text(6)
	case "SECTION_LANGUAGE":
		h.Languages[text(0)] = textsAt(values, 1)
	case "SECTION_CONTEXT":
		h.Contexts[text(0)] = textsAt(values, 1)
	case "FILE_SCHEMA":
		h.Schemas, h.SchemasAt = textsAt(values, 0), r.source.Span(start, r.at)
	}
	return nil
}

// plainList reads parameters that no schema describes.
func (r *reader) plainList() ([]model.Value, error) {
	d := decoder{cursor: r.cursor}
	list, err := d.list(nil)
	r.cursor = d.cursor
	return list.Members(), err
}

// textsAt returns copies of the strings in one parameter.
func textsAt(values []model.Value, position int) []string {
	var texts []string
	if position < len(values) {
		values[position].Leaves(func(leaf model.Value) {
			if leaf.Kind() == model.String {
				texts = append(texts, strings.Clone(leaf.Text()))
			}
		})
	}
	return texts
}

func (r *reader) wrongKind() error {
	r.peek()
	rest := r.text[r.at:]
	if rest != "" && strings.HasPrefix(openingWord, strings.TrimSpace(rest)) || strings.HasPrefix(rest, "/*") {
		return r.unexpectedWord(openingWord)
	}
	fault := diag.Errorf(r.source.Span(r.at, r.at+1), diag.WrongKind, "not a STEP or IFC file: it does not start with %s", openingWord)
	switch {
	case rest == "":
		fault.Message = "the file is empty"
	case strings.HasPrefix(rest, "PK\x03\x04"), strings.HasPrefix(rest, "\x1f\x8b"):
		fault = fault.WithHint("it is an archive inside an archive; unpack it first")
	case strings.HasPrefix(rest, "(*"), r.acceptWord("SCHEMA"):
		fault = fault.WithHint("it looks like an EXPRESS schema")
	}
	return fault
}
