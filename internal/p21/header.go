package p21

import (
	"fmt"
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
	err := r.headerEntries(func(e headerEntry) { e.describe(&h) })
	return h, err
}

// A headerEntry is a keyword in capitals, with its values and the text of each.
type headerEntry struct {
	keyword string
	at      diag.Span
	// parameters is the text from bracket to bracket.
	parameters string
	values     []model.Value
	written    []diag.Span
}

// headerEntries reads from after HEADER. It warns of what it cannot read, and goes on
// at the next entry: only FILE_SCHEMA bears on the rows.
func (r *reader) headerEntries(visit func(headerEntry)) error {
	err := r.expect(';')
	for err == nil && !r.acceptWord("ENDSEC") {
		r.peek()
		start := r.at
		e, fault := r.headerEntry()
		isWhole := fault == nil
		if isWhole {
			visit(e)
			start, fault = r.at, r.expect(';')
		}
		if fault != nil && (!isWhole && e.keyword == "FILE_SCHEMA" || !r.resumeHeader(start, isWhole, fault)) {
			err = fault
		}
	}
	if err != nil {
		return err
	}
	return r.expect(';')
}

var headerWord = support.LazyRegexp(`(?i)\b(?:(?:FILE|SECTION|SCHEMA)_\w+\s*\(|ENDSEC\s*;|(DATA)\s*[;(])`)

// resumeHeader moves to the first entry from start on, or after it unless the entry before was whole.
func (r *reader) resumeHeader(start int, inclusive bool, fault error) bool {
	if !inclusive {
		start = min(start+1, len(r.text))
	}
	match := headerWord().FindStringSubmatchIndex(r.text[start:min(len(r.text), start+maxPreamble)])
	warning := diag.From(fault)[0]
	if match == nil || match[2] >= 0 || warning.Code == diag.Limit {
		return false
	}
	r.at = start + match[0]
	line, _ := r.source.Span(r.at, r.at).Position()
	warning.Severity, warning.Code = diag.Warning, diag.Header
	r.warnings.Add(warning.WithHint(fmt.Sprintf("the header is read on from line %d", line)))
	return true
}

// rereadHeader visits the entries of a model's header, and returns the warnings about the rest of it.
func (s *store) rereadHeader(visit func(headerEntry)) (diag.List, error) {
	r := reader{cursor: s.cursorAt(HeaderKey * BlockSpan)}
	r.acceptOpening()
	r.accept(';')
	r.word()
	err := r.headerEntries(visit)
	return r.warnings, err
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

func (r *reader) headerEntry() (e headerEntry, err error) {
	start := r.at
	if e.keyword = strings.ToUpper(r.word()); e.keyword == "" || e.keyword == "DATA" {
		r.at = start
		return e, r.unexpected("a header entry or ENDSEC")
	}
	r.peek()
	d := decoder{cursor: r.cursor}
	_, err = d.parameters(func(int) error {
		d.peek()
		from := d.at
		value, err := d.value(nil)
		e.values, e.written = append(e.values, value), append(e.written, r.source.Span(from, d.at))
		return err
	})
	r.cursor, e.at, e.parameters = d.cursor, r.source.Span(start, d.at), r.text[r.at:d.at]
	return e, err
}

func (e headerEntry) describe(h *model.Header) {
	values := e.values
	text := func(position int) string { return strings.Join(textsAt(values, position), " ") }
	switch e.keyword {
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
		h.Schemas, h.SchemasAt = textsAt(values, 0), e.at
	}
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
