package expressq

import (
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A splitter finds where each declaration starts and ends, and the few names
// that linking needs, without running the grammar. The first fault sticks, and
// from then on every token is the end of the file.
type splitter struct {
	*scanner
	token lexer.Token
	err   error
	// mended, unless it is nil, are read in place of the text.
	mended []lexer.Token
}

func (s *splitter) next() lexer.Token {
	previous := s.token
	switch {
	case len(s.mended) > 0:
		s.token, s.mended = s.mended[0], s.mended[1:]
	case s.mended != nil:
		s.token = lexer.EOFToken(previous.Pos)
	case s.err == nil:
		s.token, s.err = s.scan()
	}
	if s.err != nil {
		s.token = lexer.EOFToken(lexer.Position{Offset: s.at})
	}
	return previous
}

func (s *splitter) fail(fault diag.Diagnostic) {
	if s.err == nil {
		s.err = fault
	}
	s.next()
}

func (s *splitter) accept(value string) bool {
	if s.token.Value != value {
		return false
	}
	s.next()
	return true
}

func (s *splitter) expect(value string) int {
	if s.token.Value != value {
		s.fail(unexpected(s.source, s.token, `"`+value+`"`))
	}
	return s.span(s.next()).End
}

func (s *splitter) name() ir.Name {
	if s.token.Type != identToken {
		s.fail(unexpected(s.source, s.token, "a name"))
	}
	token := s.next()
	return ir.Name{Text: token.Value, Span: s.span(token)}
}

func (s *splitter) nameList() []ir.Name {
	s.expect("(")
	names := []ir.Name{s.name()}
	for s.accept(",") {
		names = append(names, s.name())
	}
	s.expect(")")
	return names
}

func (s *splitter) modules(parser schema.Parser) []*schema.Module {
	var modules []*schema.Module
	loose := &schema.Module{Parser: parser}
	for s.next(); !s.token.EOF(); {
		if !s.accept("SCHEMA") {
			s.entry(loose)
			continue
		}
		m := &schema.Module{Name: s.name(), Parser: parser}
		if len(modules) == 0 {
			// Room that is never used costs nothing, and growing into it does.
			const fewestBytesPerDeclaration = 160
			m.Declarations = make([]schema.Declaration, 0, len(s.text)/fewestBytesPerDeclaration)
		}
		if s.token.Type == stringToken {
			s.next()
		}
		s.expect(";")
		for s.err == nil && !s.accept("END_SCHEMA") {
			if s.token.EOF() {
				s.fail(diag.Errorf(m.Name.Span, diag.Truncated, "the file ends before the END_SCHEMA of %s", m.Name.Text))
			}
			s.entry(m)
		}
		s.expect(";")
		modules = append(modules, m)
	}
	if len(loose.Declarations) > 0 {
		loose.Name.Span = loose.Declarations[0].Name.Span
		modules = append(modules, loose)
	}
	return modules
}

func (s *splitter) entry(m *schema.Module) {
	switch s.token.Value {
	case "USE", "REFERENCE":
		m.Imports = append(m.Imports, s.importClause())
	case "CONSTANT":
		for s.next(); s.err == nil && !s.accept("END_CONSTANT"); {
			d := schema.Declaration{Kind: schema.ConstantDeclaration, Name: s.name()}
			s.skipTo(";")
			d.Span = s.source.Span(d.Name.Span.Start, s.expect(";"))
			m.Declarations = append(m.Declarations, d)
		}
		s.expect(";")
	case "ENTITY", "TYPE", "FUNCTION", "PROCEDURE", "RULE", "SUBTYPE_CONSTRAINT":
		m.Declarations = append(m.Declarations, s.declaration())
	default:
		s.fail(unexpected(s.source, s.token, "a declaration"))
	}
}

func (s *splitter) importClause() schema.Import {
	imp := schema.Import{Use: s.next().Value == "USE"}
	s.expect("FROM")
	imp.Schema = s.name()
	if s.accept("(") {
		for more := true; more; more = s.accept(",") {
			item := schema.ImportItem{Name: s.name()}
			if item.As = item.Name; s.accept("AS") {
				item.As = s.name()
			}
			imp.Items = append(imp.Items, item)
		}
		s.expect(")")
	}
	s.expect(";")
	return imp
}

func (s *splitter) skipTo(values ...string) {
	for !s.token.EOF() {
		for _, value := range values {
			if s.token.Value == value {
				return
			}
		}
		s.next()
	}
}

func (s *splitter) declaration() schema.Declaration {
	opening := s.next()
	d := schema.Declaration{Kind: schema.DeclarationKind(opening.Value), Name: s.name()}
	s.heading(&d)
	if s.err == nil {
		s.at = s.token.Pos.Offset
		s.err = s.skipBody(&d)
	}
	s.next()
	d.Span = s.source.Span(opening.Pos.Offset, s.expect(";"))
	return d
}

func (s *splitter) heading(d *schema.Declaration) {
	switch d.Kind {
	case schema.EntityDeclaration:
		if s.skipTo("SUBTYPE", ";", "END_ENTITY"); s.accept("SUBTYPE") {
			s.expect("OF")
			d.Bases = s.nameList()
		}
	case schema.TypeDeclaration:
		s.skipTo("ENUMERATION", "SELECT", ";", "END_TYPE")
		if d.Enumeration = s.accept("ENUMERATION"); (d.Enumeration || s.accept("SELECT")) && s.accept("BASED_ON") {
			d.Bases = []ir.Name{s.name()}
		}
	case schema.RuleDeclaration:
		s.expect("FOR")
		d.Bases = s.nameList()
	case schema.ConstraintDeclaration:
		s.expect("FOR")
		d.Bases = []ir.Name{s.name()}
	}
}

// skipBody moves past the word that ends a declaration. Most of a schema goes
// through this loop, so it looks only at words, strings and remarks.
func (s *splitter) skipBody(d *schema.Declaration) error {
	isAlgorithm := d.Kind == schema.FunctionDeclaration || d.Kind == schema.ProcedureDeclaration || d.Kind == schema.RuleDeclaration
	for depth := 1; s.at < len(s.text); {
		start := nextSignificant(s.text, s.at)
		if s.at = start; start == len(s.text) {
			break
		}
		switch s.text[start] {
		case '\'':
			if err := s.skipString(); err != nil {
				return err
			}
		case '(', '-':
			if err := s.skipBlanks(); err != nil {
				return err
			}
			s.at = max(s.at, start+1)
		default:
			s.skipWhile(isWordByte)
			switch word := ident.Keyword(s.text[start:s.at]); {
			case word == "WHERE" && !isAlgorithm && d.RulesAt == 0:
				d.RulesAt = start
			case word == string(d.Kind) && isAlgorithm:
				depth++
			case word == "END_"+string(d.Kind):
				if depth--; depth == 0 {
					return nil
				}
			case word == "END_SCHEMA", !isAlgorithm && (word == "ENTITY" || word == "TYPE" || word == "FUNCTION" || word == "RULE"):
				return diag.Errorf(s.source.Span(start, s.at), diag.Syntax, "%s %s has no END_%[1]s", d.Kind, d.Name.Text)
			}
		}
	}
	return diag.Errorf(d.Name.Span, diag.Truncated, "the file ends before the END_%s of %s", d.Kind, d.Name.Text)
}

const (
	inWord = 1 << iota
	opensAside
	opensKeyword
)

var byteClasses = func() (classes [256]uint8) {
	for c := range 256 {
		switch {
		case strings.IndexByte("EFPRSTWefprstw", byte(c)) >= 0:
			classes[c] = inWord | opensKeyword
		case isWordByte(byte(c)):
			classes[c] = inWord
		case strings.IndexByte("'(-", byte(c)) >= 0:
			classes[c] = opensAside
		}
	}
	return classes
}()

// nextSignificant returns where the next string, remark, or word that may open or end a declaration starts.
func nextSignificant(text string, at int) int {
	const lower = 0x20
	for previous := uint8(0); at < len(text); at++ {
		class := byteClasses[text[at]]
		// The shift moves inWord onto opensKeyword, so that letters inside a word are passed in the same test.
		if class&^(previous<<2)&(opensAside|opensKeyword) != 0 {
			if at+3 >= len(text) {
				return at
			}
			switch string([]byte{text[at] | lower, text[at+1] | lower, text[at+2] | lower}) {
			case "end", "ent", "fun", "pro", "rul", "sub", "typ", "whe":
				return at
			}
			if c := text[at]; c == '\'' || c == '(' && text[at+1] == '*' || c == '-' && text[at+1] == '-' {
				return at
			}
		}
		previous = class & inWord
	}
	return at
}
