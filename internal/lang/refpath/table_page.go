package refpath

import (
	"strings"

	"golang.org/x/net/html"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/ir"
)

// A module's published page has a numbered heading for each entity and attribute. Under it, each
// alternative is a table or a list of labelled cells. The paths of extensions are already joined.

var (
	pageLabel     = support.LazyRegexp(`(?i)<(td|dt)\b[^>]*>\s*(<\w[^>]*>\s*)*([MA]IM element|Reference path):`)
	pageHeading   = support.LazyRegexp(`^\d+\.\d+\.\d+(\.\d+)?\.? ?(\D.*)$`)
	pageAssertion = support.LazyRegexp(`^\w+ to (\S+) ?\( ?as (.+?) ?\)$`)
	pageAttribute = support.LazyRegexp(`^(?:(?i:SELF) ?\\ ?\w+ ?\. ?)?\w+(?: (?i:RENAMED) \w+)?$`)
	pageOriginal  = support.LazyRegexp(`is defined in the module (\w+)`)
	pageEnd       = support.LazyRegexp(`(?i)</(body|html)\s*>`)
)

type pageReader struct {
	*Table
	// entity is the heading's name. It gets an entry only once something is said of it, since a subtype constraint has a heading too.
	entity  ir.Name
	current *entry
	label   string
	way     way
}

func (t *Table) readPage(source *diag.Source) error {
	text := source.Text()
	if strings.Contains(strings.ToLower(text), "<body") && !pageEnd().MatchString(text) {
		return diag.Errorf(source.Span(len(text), len(text)), diag.Truncated, "the file ends before its body is closed")
	}
	r, tokenizer := pageReader{Table: t}, html.NewTokenizer(strings.NewReader(text))
	open, from := "", 0
	for at, kind := 0, tokenizer.Next(); kind != html.ErrorToken; kind = tokenizer.Next() {
		start := at
		if at += len(tokenizer.Raw()); kind != html.StartTagToken && kind != html.EndTagToken {
			continue
		}
		name, _ := tokenizer.TagName()
		tag := string(name)
		if !strings.Contains(" h1 h2 h3 h4 h5 h6 td dt dd tr table dl body ", " "+tag+" ") {
			continue
		}
		if err := r.block(open, inTable(source.Span(from, start))); err != nil {
			return err
		}
		if open, from = "", at; kind == html.StartTagToken {
			open = tag
		} else if tag == "table" || tag == "dl" {
			r.endWay()
		}
	}
	if open == "td" || open == "dd" || r.way != (way{}) {
		return diag.Errorf(source.Span(len(text), len(text)), diag.Truncated, "the file ends before its table is closed")
	}
	return nil
}

// block takes the text from one tag up to the next.
func (r *pageReader) block(tag string, text pathText) error {
	switch {
	case strings.HasPrefix(tag, "h"):
		return r.heading(text)
	case tag != "td" && tag != "dt" && tag != "dd":
		if r.entity.Text != "" && r.current == nil && strings.Contains(text.Text(), "defined") {
			if match := pageOriginal().FindStringSubmatch(text.words()); match != nil {
				r.Table.entity(r.entity).original = ir.Name{Text: match[1], Span: r.entity.Span}
			}
		}
	case r.label == "":
		if words := strings.ToLower(text.words()); strings.HasSuffix(words, ":") {
			r.label = words
		}
	default:
		return r.cell(text)
	}
	return nil
}

func (r *pageReader) cell(text pathText) error {
	label := r.label
	r.label = ""
	isElement := strings.HasSuffix(label, "im element:")
	switch {
	case !isElement && label != "reference path:":
	case r.entity.Text == "":
		return diag.Errorf(text.Span, diag.Structure, "this mapping stands under no heading of an entity, such as \"5.1.1 Part\"")
	case isElement:
		r.endWay()
		r.way.element = text
	default:
		if r.way.path.Source != nil {
			r.endWay()
		}
		r.way.path = text
	}
	return nil
}

func (r *pageReader) endWay() {
	if r.way != (way{}) {
		to := r.Table.entity(r.entity)
		if r.way.adds = to.original.Text != ""; r.current != nil {
			to = r.current
		}
		to.add(r.way)
	}
	r.way, r.label = way{}, ""
}

func (r *pageReader) heading(text pathText) error {
	r.endWay()
	plain, match := text.plain(), pageHeading().FindStringSubmatch(text.words())
	name := func(word string) ir.Name {
		if at := strings.LastIndex(plain.text, word); at >= 0 {
			return ir.Name{Text: word, Span: plain.span(at, at+len(word))}
		}
		return ir.Name{Text: word, Span: text.Span}
	}
	if r.current = nil; match == nil || match[1] == "" {
		if r.entity = (ir.Name{}); match != nil && plainWord(match[2]) {
			r.entity = name(match[2])
		}
		return nil
	}
	switch assertion := pageAssertion().FindStringSubmatch(match[2]); {
	case r.entity.Text == "":
	case assertion != nil && pageAttribute().MatchString(assertion[2]):
		r.current = r.Table.entity(r.entity).written(name(assertion[2]), name(assertion[1]))
	case pageAttribute().MatchString(match[2]):
		r.current = r.Table.entity(r.entity).written(name(match[2]), ir.Name{})
	default:
		return diag.Errorf(name(match[2]).Span, diag.Structure, "%q is not an attribute, or \"Entity to Entity (as role)\"", match[2])
	}
	return nil
}

func plainWord(text string) bool { return !strings.ContainsFunc(text, ident.EndsName) }
