package sable

import (
	"errors"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
	"github.com/beevik/etree"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/grammar"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/ir"
)

const namespace = "http://www.blis-project.org/~sable/PMQLSchema"

const (
	openToken lexer.TokenType = -2 - iota
	closeToken
)

// A keyword is what an element may carry, and what it holds, for messages.
type keyword struct {
	attributes []string
	holds      string
}

var keywords = func() map[string]keyword {
	all := map[string]keyword{}
	for names, k := range map[string]keyword{
		"sable_ql":                   {holds: "a description, properties, one query and a response, in that order"},
		"properties":                 {holds: "properties"},
		"description exclude":        {holds: "no elements"},
		"query":                      {holds: "one select or more"},
		"select":                     {[]string{"name"}, "an entity, then a where and an except if wanted"},
		"entity":                     {[]string{"name"}, "no elements"},
		"where not":                  {holds: "one condition"},
		"except":                     {holds: "one entity or more"},
		"and or xor":                 {holds: "two conditions or more"},
		"eq neq lt lteq gt gteq":     {holds: "two operands"},
		"subtract divide":            {holds: "two operands"},
		"sum multiply":               {holds: "two operands or more"},
		"between notBetween":         {holds: "an operand, a min and a max"},
		"min max":                    {[]string{"value"}, "a value or one operand"},
		"oneOf notOneOf":             {holds: "an operand and a choice"},
		"choice":                     {holds: "one literal or more"},
		"typeOf notTypeOf":           {holds: "an operand and an entity"},
		"isNull isNotNull":           {holds: "one operand"},
		"attribute metadata":         {[]string{"name"}, "at most one condition, and one attribute to go on with"},
		"property":                   {[]string{"name", "value", "uri", "parameters"}, "at most one attribute, metadata or property"},
		"response":                   {holds: "one content or more"},
		"content":                    {holds: "an entity, then any paths"},
		"path":                       {holds: "an attribute, then include or exclude"},
		"include":                    {[]string{"recursion_depth"}, "only content"},
		"string integer real number": {[]string{"value"}, "no elements"},
		"boolean logical":            {[]string{"value"}, "no elements"},
		"enumeration binary":         {[]string{"value"}, "no elements"},
	} {
		for name := range strings.FieldsSeq(names) {
			all[name] = k
		}
	}
	return all
}()

// keywordFor ignores case, and knows the specification's second spellings.
func keywordFor(tag string) string {
	aliases := map[string]string{"meta": "metadata", "substract": "subtract"} //nolint:misspell // The specification spells it so.
	if other, ok := aliases[strings.ToLower(tag)]; ok {
		return other
	}
	for name := range keywords {
		if strings.EqualFold(name, tag) {
			return name
		}
	}
	return ""
}

// An element is what the grammar captures of a start tag.
type element struct {
	ir.At
	tag        string
	attributes map[string]ir.Name
	parent     *element
	// isFaulty is set if an error in it has been reported, and isMended if elements have been put in it or in its place.
	isFaulty, isMended bool
}

// A file is the tokens of one document. Each has in Pos.Offset its own index,
// at which elements has the element that it opens or closes.
type file struct {
	*xmldoc.Document
	tokens   []lexer.Token
	elements []*element
	next     int
	faults   diag.List
	// recovers is set if an element that has an error still gets tokens.
	recovers bool
}

func (f *file) Next() (lexer.Token, error) {
	f.next++
	return f.tokens[f.next-1], nil
}

func (f *file) emit(kind lexer.TokenType, e *element) {
	f.tokens = append(f.tokens, lexer.Token{Type: kind, Value: e.tag, Pos: lexer.Position{Offset: len(f.tokens)}})
	f.elements = append(f.elements, e)
}

func (f *file) element(token lexer.Token) *element { return f.elements[token.Pos.Offset] }

func (f *file) scan(written *etree.Element, parent *element) {
	e := &element{At: ir.At{Span: f.Span(written)}, tag: keywordFor(written.Tag), attributes: map[string]ir.Name{}, parent: parent}
	before := len(f.faults)
	if declared := xmldoc.Namespace(written, written.Space); declared != nil &&
		declared.Value != "" && strings.TrimSpace(declared.Value) != namespace {
		f.report(diag.Errorf(e.Span, diag.Namespace, "<%s> is not in the namespace of PMQL", written.FullTag()).WithHint("that is " + namespace))
		return
	}
	if e.tag == "" {
		f.report(guess.Name(diag.Errorf(e.Span, diag.Structure, "PMQL has no element <%s>", written.Tag),
			written.Tag, slices.Sorted(maps.Keys(keywords)), f.TagNames(written)...))
		if f.recovers {
			e.tag, e.isFaulty = "", true
			f.emit(openToken, e)
			f.emit(closeToken, e)
		}
		return
	}
	allowed := keywords[e.tag].attributes
	for i := range written.Attr {
		switch a := &written.Attr[i]; {
		case a.Space != "" || a.Key == "xmlns":
		case !slices.Contains(allowed, a.Key):
			f.report(guess.Name(diag.Errorf(f.NameSpan(a), diag.Structure, "<%s> has no attribute %q", written.Tag, a.Key),
				a.Key, allowed, f.NameSpan(a)))
		default:
			e.attributes[a.Key] = ir.Name{Text: a.Value, Span: f.ValueSpan(a)}
		}
	}
	if at, hasText := f.TextSpan(written); hasText && e.tag != "description" {
		if _, hasValue := e.attributes["value"]; hasValue || !slices.Contains(allowed, "value") {
			f.report(diag.Errorf(at, diag.Structure, "<%s> cannot hold text here", written.Tag))
		}
		e.attributes["value"] = ir.Name{Text: xmldoc.Text(written), Span: at}
	}
	if e.isFaulty = len(f.faults) > before || f.IsBroken(written); e.isFaulty && e.tag != "property" {
		// Binding then stops here, and makes nothing of what is left.
		clear(e.attributes)
	}
	f.emit(openToken, e)
	for _, child := range written.ChildElements() {
		if e.tag == "description" {
			break
		}
		f.scan(child, e)
	}
	f.emit(closeToken, e)
}

func (f *file) report(fault diag.Diagnostic) {
	const most = 100
	if len(f.faults) < most {
		f.faults.Add(fault)
	}
}

// definition only names the tokens: a file has made them already.
type definition struct{}

func (definition) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{"EOF": lexer.EOF, "Open": openToken, "Close": closeToken}
}

func (definition) Lex(string, io.Reader) (lexer.Lexer, error) { return nil, errors.ErrUnsupported }

func parseFile[T any](source *diag.Source, parser *participle.Parser[T]) (*T, *file, error) {
	document, err := xmldoc.Parse(source)
	if err != nil {
		return nil, nil, err
	}
	f := &file{Document: document}
	if f.scan(document.Root, nil); f.faults != nil {
		return nil, nil, f.faults
	}
	f.emit(lexer.EOF, f.elements[0])
	tree, err := grammar.Parse(source, parser, f)
	if fault, ok := errors.AsType[participle.Error](err); ok {
		err = f.unexpected(f.tokens[fault.Position().Offset])
	}
	return tree, f, err
}

func (f *file) unexpected(token lexer.Token) error {
	switch e := f.element(token); {
	case token.Type != openToken:
		return diag.Errorf(e.Span, diag.Structure, "<%s> needs %s", e.Span.Text(), keywords[e.tag].holds)
	case e.parent == nil:
		return diag.Errorf(e.Span, diag.WrongKind, "<%s> cannot be the root of this file", e.Span.Text())
	default:
		return diag.Errorf(e.Span, diag.Structure,
			"<%s> cannot stand here: <%s> holds %s", e.Span.Text(), e.parent.Span.Text(), keywords[e.parent.tag].holds)
	}
}
