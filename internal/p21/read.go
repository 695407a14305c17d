// Package p21 takes an ISO 10303-21 exchange file, of editions 1 to 3, and gives a model.Model.
// It also writes parts of such files.
//
// Reading scans the text once, on all cores, for each instance's number, type
// and offset. A value is decoded only when it is asked for, so a fault inside
// one is found then. The model refers to the source's text for as long as it lives.
package p21

import (
	"context"
	"io"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

const (
	openingWord = "ISO-10303-21"
	closingWord = "END-ISO-10303-21"
)

// Read scans a file. The schema may be nil, in which case the model has types
// and counts but no attributes.
func Read(source *diag.Source, s *schema.Schema) (*model.Model, error) {
	return ReadContext(context.Background(), source, nil, s)
}

// ReadContext is Read that can be cancelled. file, unless it is nil, is what the text is mapped from:
// the same bytes are scanned through it, so that only what is decoded is brought into memory.
func ReadContext(ctx context.Context, source *diag.Source, file io.ReaderAt, s *schema.Schema) (*model.Model, error) {
	t := newTable(source, file, usualTuning)
	t.ctx = ctx
	return read(t, s)
}

func read(t *table, s *schema.Schema) (*model.Model, error) {
	r := reader{cursor: newCursor(t.source, 0), table: t, external: map[uint64]string{}, externalValues: map[uint64]string{}}
	header, err := r.header()
	if err != nil {
		return nil, err
	}
	if err := r.sections(); err != nil {
		return nil, err
	}
	return r.build(header, s)
}

type reader struct {
	cursor
	table *table
	// external and externalValues map numbers to the URIs that REFERENCE gives them.
	external, externalValues map[uint64]string
	anchors                  map[string]uint64
	warnings                 diag.List
	// sectionSchemas are the schemas that DATA sections name.
	sectionSchemas []sectionSchema
	dataSections   []diag.Span
	described      []model.Section
}

type sectionSchema struct {
	name string
	at   diag.Span
}

func (r *reader) sections() error {
	for {
		var err error
		switch {
		case r.acceptWord("DATA"):
			err = r.data()
		case r.acceptWord("ANCHOR"):
			err = r.entries(r.anchor)
		case r.acceptWord("REFERENCE"):
			err = r.entries(r.reference)
		case r.acceptWord("SIGNATURE"):
			err = r.signature()
		case r.acceptWord(closingWord):
			r.accept(';')
			r.trailer()
			return nil
		default:
			return r.unexpectedWord("DATA or " + closingWord)
		}
		if err != nil {
			return err
		}
	}
}

// unexpectedWord counts a word that runs to the end of the file as cut short.
func (c *cursor) unexpectedWord(wanted string) error {
	lookahead := *c
	if lookahead.word(); lookahead.peek() == 0 {
		return lookahead.unexpected(wanted)
	}
	return c.unexpected(wanted)
}

func (r *reader) data() error {
	var section model.Section
	if r.peek() == '(' {
		start := r.at
		parameters, err := r.plainList()
		if err != nil {
			return err
		}
		section.Name, section.Schemas = strings.Join(textsAt(parameters, 0), ""), textsAt(parameters, 1)
		for _, name := range section.Schemas {
			r.sectionSchemas = append(r.sectionSchemas, sectionSchema{name, r.source.Span(start, r.at)})
		}
	}
	if err := r.expect(';'); err != nil {
		return err
	}
	section.Start = r.at
	r.described = append(r.described, section)
	end, err := r.table.scanSection(r.at)
	r.at, r.dataSections = end, append(r.dataSections, r.source.Span(r.at, end))
	return err
}

// entries reads a section that holds only what entry reads.
func (r *reader) entries(entry func() error) error {
	if err := r.expect(';'); err != nil {
		return err
	}
	for !r.acceptWord("ENDSEC") {
		if err := entry(); err != nil {
			return err
		}
		if err := r.expect(';'); err != nil {
			return err
		}
	}
	return r.expect(';')
}

func (r *reader) resource() (string, error) {
	if r.peek() != '<' || !strings.Contains(r.text[r.at:], ">") {
		return "", r.unexpectedWord("a name in angle brackets")
	}
	start := r.at
	r.skipResource()
	return withoutLineBreaks(r.text[start+1 : r.at-1]), nil
}

// anchor reads <name> = item {tag: item}. Only anchors of instances are kept.
func (r *reader) anchor() error {
	name, err := r.resource()
	if err != nil {
		return err
	}
	if err := r.expect('='); err != nil {
		return err
	}
	if lookahead := r.cursor; lookahead.accept('#') {
		if number, err := lookahead.number(); err == nil {
			if r.anchors == nil {
				r.anchors = map[string]uint64{}
			}
			r.anchors["#"+name] = number
		}
	}
	for next := r.peek(); next != ';' && next != 0; next = r.peek() {
		switch next {
		case '\'':
			if err := r.skipString(); err != nil {
				return err
			}
		case '<':
			r.skipResource()
		default:
			r.at++
		}
	}
	return nil
}

// reference reads #12 = <uri> or, for a value, @12 = <uri>.
func (r *reader) reference() error {
	isInstance := r.accept('#')
	if !isInstance && !r.accept('@') {
		return r.unexpectedWord(`"#" or ENDSEC`)
	}
	number, err := r.number()
	if err != nil {
		return err
	}
	if err := r.expect('='); err != nil {
		return err
	}
	uri, err := r.resource()
	if isInstance {
		r.external[number] = uri
	} else {
		r.externalValues[number] = uri
	}
	return err
}

// signature passes a signature, which is Base64 and is not verified.
func (r *reader) signature() error {
	length := strings.Index(r.text[r.at:], "ENDSEC;")
	if length < 0 {
		r.at = len(r.text)
		return r.unexpected("ENDSEC")
	}
	r.at += length + len("ENDSEC;")
	return nil
}

// trailer warns of instances after the end, as when two files were joined.
func (r *reader) trailer() {
	for r.acceptWord("SIGNATURE") {
		if r.signature() != nil {
			return
		}
	}
	if r.peek(); strings.Contains(r.text[r.at:], "=") {
		r.warnings.Add(diag.Warningf(r.source.Span(r.at, r.at+1), diag.Ignored, "the text after %s is not read", closingWord))
	}
}
