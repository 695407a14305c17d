package view

import (
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
)

// A Link is one name of a dotted chain, with its arguments.
type Link struct {
	ir.Name
	Args []ir.Argument
}

// ParseChain reads a.b('x', 'y').c, as a column or PMQL has it. In a string, a quote is doubled.
func ParseChain(written ir.Name) (links []Link, err error) {
	r := chainReader{written: written}
	for {
		start := r.at
		r.skipUntil(".(")
		link := Link{Name: ir.Name{Text: strings.TrimSpace(written.Text[start:r.at]), Span: r.span(start)}}
		if r.accept("(") {
			if link.Args, err = r.arguments(); err != nil {
				return nil, err
			}
		}
		if links = append(links, link); r.accept(".") {
			continue
		}
		if r.at < len(written.Text) {
			return nil, r.expected("a dot")
		}
		return links, nil
	}
}

type chainReader struct {
	written ir.Name
	at      int
}

// span is exact only if the text is as it stands in its source.
func (r *chainReader) span(start int) diag.Span {
	span := r.written.Span
	if span.Text() == r.written.Text {
		span.Start, span.End = span.Start+start, span.Start+r.at
	}
	return span
}

func (r *chainReader) skipUntil(signs string) {
	if n := strings.IndexAny(r.written.Text[r.at:], signs); n >= 0 {
		r.at += n
	} else {
		r.at = len(r.written.Text)
	}
}

func (r *chainReader) accept(sign string) bool {
	rest, ok := strings.CutPrefix(strings.TrimLeft(r.written.Text[r.at:], " \t\r\n"), sign)
	r.at = len(r.written.Text) - len(rest)
	return ok
}

func (r *chainReader) expected(what string) error {
	return diag.Errorf(r.span(r.at), diag.Syntax, "%s is needed here", what).WithHint("write arguments as in property('Set', 'Name')")
}

func (r *chainReader) arguments() (args []ir.Argument, err error) {
	for more := true; more; more = r.accept(",") {
		if !r.accept("'") {
			return nil, r.expected("a string in apostrophes")
		}
		start := r.at
		for r.skipUntil("'"); strings.HasPrefix(r.written.Text[r.at:], "''"); r.skipUntil("'") {
			r.at += len("''")
		}
		arg := ir.Name{Text: strings.ReplaceAll(r.written.Text[start:r.at], "''", "'"), Span: r.span(start)}
		if args = append(args, ir.Argument{Name: arg}); !r.accept("'") {
			return nil, r.expected("the closing apostrophe")
		}
	}
	if !r.accept(")") {
		return nil, r.expected("a comma or a closing parenthesis")
	}
	return args, nil
}

// SharedLinks returns those with which two chains start alike, as the longer has them. It is nil if they are the same chain.
func SharedLinks(a, b ir.Chain) []ir.Link {
	if len(a.Links) < len(b.Links) {
		a, b = b, a
	}
	n := 0
	for a.From == b.From && n < len(b.Links) && strings.EqualFold(a.Links[n].Label, b.Links[n].Label) {
		n++
	}
	if n == len(a.Links) {
		return nil
	}
	return a.Links[:n]
}
