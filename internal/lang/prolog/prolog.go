// Package prolog is the front end for navigation predicates: Prolog clauses over
// the facts instance_entity/2 and instance_attribute_value/3. It takes a program
// and its libraries, and gives an ir.Query with a result for each goal.
//
// It accepts the part of the language whose meaning does not depend on the order
// of goals, and refuses the rest by name. Each choice and negation becomes a
// predicate of its own, so that a clause in the IR is one flat conjunction.
package prolog

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
)

// A Program is the clauses and goals of one text.
type Program struct {
	ir.At
	clauses []*term
	goals   []*term
	// isAmbiguous is set if the only goal could also be a fact.
	isAmbiguous bool
}

const maxFaults = 100

// Parse reads a text. A goal follows "?-", or comes last with no full stop, or is all of the text.
// The program holds the clauses that could be read.
func Parse(source *diag.Source) (*Program, diag.List) {
	var faults diag.List
	p, lexical := parse(source, func(_ []lexer.Token, _ bool, err error) { faults.Add(diag.From(err)...) })
	return p, append(lexical, faults...)
}

// parse returns the lexer's faults. skip gets each clause that is left out, with its error unless the lexer has found one.
func parse(source *diag.Source, skip func(clause []lexer.Token, hasStop bool, err error)) (*Program, diag.List) {
	p := &Program{At: ir.At{Span: source.Span(0, 0)}}
	tokens, faults := scan(source)
	tokens = slices.DeleteFunc(tokens, func(t lexer.Token) bool { return t.Type == commentToken })
	if len(tokens) == 0 {
		faults.Add(diag.Errorf(p.Span, diag.WrongKind, "the text has no clause and no goal"))
	}
	for whole, skipped := len(tokens), 0; len(tokens) > 0 && skipped < maxFaults; {
		length, end := slices.IndexFunc(tokens, func(t lexer.Token) bool { return t.Type == endToken }), 0
		if length < 0 {
			last := tokens[len(tokens)-1]
			length, end = len(tokens), last.Pos.Offset+len(last.Value)
		} else {
			end = tokens[length].Pos.Offset
		}
		var err error
		isFaulty := slices.ContainsFunc(tokens[:length], func(t lexer.Token) bool { return t.Type == faultyToken })
		if !isFaulty {
			err = p.read(source, tokens[:length], end, length < len(tokens), length+1 >= whole)
		}
		if isFaulty || err != nil {
			skipped++
			skip(tokens[:length], length < len(tokens), err)
		}
		tokens = tokens[min(length+1, len(tokens)):]
	}
	return p, faults
}

// harmless are the directives that cannot change an answer here.
var harmless = []string{"dynamic", "discontiguous", "multifile", "table", "module", "encoding", "style_check"}

func (p *Program) read(source *diag.Source, tokens []lexer.Token, end int, hasStop, isAlone bool) error {
	if len(tokens) > 1 && tokens[0].Value == ":-" {
		if name := tokens[1].Value; slices.Contains(harmless, name) || name == "use_module" && len(tokens) > 3 && tokens[3].Value == "library" {
			return nil
		}
		return diag.Errorf(source.Span(tokens[1].Pos.Offset, end), diag.Refused,
			"the directive %s is refused: nothing is run as a file is read", tokens[1].Value).
			WithHint("give other files with --lib, and put ?- before a goal")
	}
	isGoal := len(tokens) > 0 && tokens[0].Value == "?-"
	if isGoal {
		tokens = tokens[1:]
	}
	t, err := parseTerm(source, tokens, end)
	switch {
	case err != nil:
		return err
	case t.is("-->", 2):
		return diag.Errorf(t.nameAt, diag.Unsupported, "grammar rules are not supported")
	case t.is(":-", 2) && !isGoal && !hasStop:
		return diag.Errorf(source.Span(end, end), diag.Truncated, "the last clause has no full stop")
	case isGoal || !hasStop || isAlone && !t.is(":-", 2):
		p.goals, p.isAmbiguous = append(p.goals, t), !isGoal && hasStop
		return refusals(t)
	}
	if err := headFault(headOf(t)); err != nil {
		return err
	}
	if p.clauses = append(p.clauses, t); t.is(":-", 2) {
		return refusals(t.args[1])
	}
	return nil
}

func headOf(clause *term) *term {
	if clause.is(":-", 2) {
		return clause.args[0]
	}
	return clause
}

// AsLibrary returns the program without its goals.
func (p *Program) AsLibrary() (*Program, error) {
	switch {
	case p.isAmbiguous:
		return &Program{At: p.At, clauses: p.goals}, headFault(p.goals[0])
	case len(p.goals) > 0 && !strings.Contains(p.Span.Source.Text()[p.goals[len(p.goals)-1].at.End:], "."):
		return nil, diag.Errorf(p.goals[len(p.goals)-1].at, diag.Truncated, "the last clause has no full stop")
	}
	return &Program{At: p.At, clauses: p.clauses}, nil
}

// Outline returns what is known before names are looked up: a query with its results or, if there is no goal, a library.
func (p *Program) Outline() ir.Document {
	if len(p.goals) == 0 {
		name := filepath.Base(p.Span.Source.Name())
		return &ir.Library{
			At: p.At, ID: ir.Name{Text: asID(strings.TrimSuffix(name, filepath.Ext(name))), Span: p.Span}, Scope: ir.TransactionScope,
		}
	}
	q := &ir.Query{At: p.At}
	for i, goal := range p.goals {
		q.Results = append(q.Results, &ir.Result{At: ir.At{Span: goal.at}, Name: resultName(i, len(p.goals))})
	}
	return q
}

// IsProgram reports whether a text is Prolog by its look: it has a clause, or it
// calls one of the facts or, if there are libraries, anything.
func IsProgram(source *diag.Source, libraries []*Program) bool {
	text := source.Text()
	if len(libraries) == 0 && !strings.Contains(text, ":-") && !strings.Contains(text, "?-") &&
		!strings.Contains(text, "instance_") && !strings.Contains(text, "member(") {
		return false
	}
	tokens, _ := scan(source)
	tokens = slices.DeleteFunc(tokens, func(t lexer.Token) bool { return t.Type == commentToken })
	depth := 0
	for i, t := range tokens {
		depth += nesting(t)
		switch {
		case t.Value == "--" || t.Value == "<*" || t.Value == "<-":
			return false
		case t.Type == functorToken && (t.Value == "instance_entity" || t.Value == "instance_attribute_value" || t.Value == "member"),
			depth == 0 && (t.Value == ":-" || t.Value == "?-"):
			return true
		case t.Type == functorToken && i == 0 && len(libraries) > 0 &&
			!strings.EqualFold(t.Value, "sizeof") && !strings.EqualFold(t.Value, "query"):
			return true
		case (t.Type == functorToken || len(tokens) <= 2 && t.Type == wordToken) &&
			slices.ContainsFunc(libraries, func(l *Program) bool { return l.defines(t.Value) }):
			return true
		}
	}
	return false
}

// Overlaps reports whether two programs define predicates of one name.
func (p *Program) Overlaps(other *Program) bool {
	return slices.ContainsFunc(other.clauses, func(clause *term) bool { return p.defines(headOf(clause).name) })
}

func (p *Program) defines(name string) bool {
	return slices.ContainsFunc(p.clauses, func(clause *term) bool { return headOf(clause).name == name })
}
