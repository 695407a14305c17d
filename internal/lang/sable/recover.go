package sable

import (
	"errors"
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/grammar"
	"github.com/qtrans/qtrans/internal/front/repair"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/ir"
)

// RecoverWithin is ParseWithin for lint. It goes on after each error in the XML and in the order of elements, so
// the document is fit only for finding more. It may be nil.
func RecoverWithin(access textfile.Files, source *diag.Source, folder string) (*Document, diag.List, repair.Damage) {
	document, illFormed := xmldoc.Recover(source)
	damage := repair.Damage{Faults: illFormed.Faults, Broken: illFormed.Broken}
	if document == nil || keywordFor(document.Root.Tag) != "sable_ql" {
		return nil, damage.Faults, damage
	}
	f := &file{Document: document, recovers: true}
	f.scan(document.Root, nil)
	if declared := xmldoc.Namespace(document.Root, document.Root.Space); len(f.elements) == 0 && declared != nil {
		// The namespace is misspelt, and the rest is read as if it were not.
		if declared.Value = namespace; !illFormed.Touches(document.ValueSpan(declared)) {
			damage.Report(f.faults[0])
		}
		f.faults = nil
		f.scan(document.Root, nil)
	}
	for _, fault := range damage.Sift(source, f.faults) {
		damage.Report(fault)
	}
	var tree *documentSyntax
	if len(f.elements) > 0 {
		f.emit(lexer.EOF, f.elements[0])
		tree = f.mend(source, &damage)
	}
	if tree == nil {
		return nil, damage.Faults, damage
	}
	d := &Document{At: f.element(tree.Tag).At, tree: tree, file: f, properties: newProperties(access, folder)}
	if err := attempt(func() { d.properties.load(f, tree.Properties, ".") }); err != nil {
		return nil, slices.Concat(damage.Faults, diag.From(err)), damage
	}
	return d, damage.Faults, damage
}

// standIns are tried in place of an element that is at fault, or before it. Each word opens an element inside the one before.
var standIns = []string{"", "attribute", "isNull attribute", "entity", "min", "choice attribute", "exclude", "select entity",
	"query select entity"}

// mostParsed bounds the tokens that the repairs of one document may parse.
const mostParsed = 100_000

// mend replaces elements until the grammar accepts them all. It returns nil if it must give up.
func (f *file) mend(source *diag.Source, damage *repair.Damage) *documentSyntax {
	spent := 0
	parse := func(tokens []lexer.Token) (tree *documentSyntax, left int) {
		spent += len(tokens)
		tree, err := grammar.Parse(source, documentGrammar(), &file{tokens: tokens})
		if fault, ok := errors.AsType[participle.Error](err); ok {
			return nil, len(tokens) - slices.IndexFunc(tokens, func(t lexer.Token) bool { return t.Pos == fault.Position() })
		}
		return tree, 0
	}
	tokens := slices.Clone(f.tokens)
	tree, left := parse(tokens)
	for left > 0 {
		stuck := len(tokens) - left
		e := f.element(tokens[stuck])
		if !e.isFaulty && (e.parent == nil || !e.parent.isMended) && !e.isMended {
			for _, fault := range damage.Sift(source, diag.From(f.unexpected(tokens[stuck]))) {
				damage.Report(fault)
			}
		}
		if spent > mostParsed || tokens[stuck].EOF() {
			return nil
		}
		from := slices.IndexFunc(tokens, func(t lexer.Token) bool { return f.element(t) == e })
		to := from + 2 + slices.IndexFunc(tokens[from+1:], func(t lexer.Token) bool { return f.element(t) == e })
		// What is missing is put in, so that what is there is still checked.
		places := [][2]int{{from, to}, {stuck, stuck}}
		if stuck > from {
			places = [][2]int{{stuck, stuck}, {from, to}}
		}
		best, fewest := tokens, left
		for _, place := range places {
			for _, standIn := range standIns {
				if e.parent == nil && place[0] == 0 || fewest == 0 {
					continue
				}
				edited := slices.Concat(tokens[:place[0]], f.standIn(standIn, e), tokens[place[1]:])
				if found, rest := parse(edited); rest < fewest || rest == left && fewest == left && standIn == "" && place[1] > place[0] {
					tree, best, fewest = found, edited, rest
				}
			}
		}
		if len(best) == len(tokens) && fewest == left {
			return nil
		}
		if e.isMended = true; e.parent != nil && stuck == from {
			e.parent.isMended = true
			damage.Broken = append(damage.Broken, e.parent.Span)
		}
		tokens, left, damage.Broken = best, fewest, append(damage.Broken, e.Span)
	}
	for _, e := range f.elements {
		if e.isFaulty {
			damage.Broken = append(damage.Broken, e.Span)
			if name, isNamed := e.attributes["name"]; e.tag == "property" || e.tag == "" {
				if damage.Declares(name.Span); !isNamed || name.Span == e.Span {
					damage.Unsure = append(damage.Unsure, source.Span(0, len(source.Text())))
				}
			}
		}
	}
	return tree
}

// standIn returns the tokens of some elements that lack their names, so that binding them fails, at an element that is known to be broken.
func (f *file) standIn(tags string, of *element) (tokens []lexer.Token) {
	for _, tag := range slices.Backward(strings.Fields(tags)) {
		e := &element{At: of.At, tag: tag, attributes: map[string]ir.Name{}, parent: of.parent, isMended: true}
		f.emit(openToken, e)
		f.emit(closeToken, e)
		tokens = slices.Concat(f.tokens[len(f.tokens)-2:][:1], tokens, f.tokens[len(f.tokens)-1:])
	}
	return tokens
}
