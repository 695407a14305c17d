package prolog

import (
	"slices"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/repair"
)

var termRepairer = sync.OnceValue(func() *repair.Grammar {
	spares := []lexer.Token{{Type: variableToken, Value: "_"}, {Type: operatorToken, Value: ","}}
	for _, bracket := range []string{")", "]", "(", "["} {
		spares = append(spares, lexer.Token{Type: punctuationToken, Value: bracket})
	}
	return repair.For[expression](repair.Language{Symbols: definition{}.Symbols(), Spares: spares,
		Brackets: [][2]string{{"(", ")"}, {"[", "]"}}, Oddity: oddity})
})

// oddity counts the goals that start a line inside another's arguments.
func oddity(tokens []lexer.Token) (count int) {
	var inArguments []bool
	for i, token := range tokens {
		switch n := len(inArguments); {
		case nesting(token) > 0:
			inArguments = append(inArguments, token.Value == "[" || i > 0 && tokens[i-1].Type == functorToken)
		case nesting(token) < 0:
			inArguments = inArguments[:max(n-1, 0)]
		case n > 0 && inArguments[n-1] && (token.Type == functorToken || token.Type == operatorToken && token.Value != ","):
			count += 2
		}
	}
	return count
}

// Recover is Parse for lint. It reports each error of a clause, not only the first. The program has the clauses and
// goals that were read and that need none of the others.
func Recover(source *diag.Source) (*Program, diag.List) {
	var faults diag.List
	budget, broken := repair.NewBudget(), map[string]bool{}
	p, lexical := parse(source, func(tokens []lexer.Token, hasStop bool, err error) {
		for i, token := range tokens {
			// Where a full stop is lost, a head may be anywhere.
			if i == 0 || token.Type == functorToken && (startsLine(source, token) || tokens[i-1].Value == ".") {
				broken[unquoted(token.Value)] = true
			}
		}
		if len(tokens) < 2 || tokens[0].Type != functorToken && tokens[0].Value != "?-" {
			broken[""] = true
		}
		found := diag.From(err)
		if len(tokens) > 0 && (err == nil || found[0].Code == diag.Syntax || found[0].Code == diag.Truncated) {
			found = slips(source, tokens, hasStop, budget, found)
		}
		faults.Add(found...)
	})
	// One that is refused has been kept, and may call anything.
	p.clauses = slices.DeleteFunc(p.clauses, func(clause *term) bool { return clause.is(":-", 2) && refusals(clause.args[1]) != nil })
	p.goals = slices.DeleteFunc(p.goals, func(goal *term) bool { return refusals(goal) != nil })
	needsBroken := func(t *term) (found bool) {
		t.walk(func(t *term) bool {
			found = found || t.kind == compoundTerm && broken[t.name] && !p.defines(t.name)
			return !found
		})
		return found
	}
	// A clause whose head is lost may have been any predicate's.
	for _, clause := range slices.Concat(p.clauses, p.goals) {
		clause.walk(func(t *term) bool {
			broken[t.name] = broken[t.name] || t.kind == compoundTerm && broken[""] && !slices.Contains(builtIns, t.indicator())
			return true
		})
	}
	for count := -1; count != len(p.clauses) && *budget > 0; *budget -= repair.Budget(len(p.clauses) * len(p.clauses)) {
		count = len(p.clauses)
		p.clauses = slices.DeleteFunc(slices.Clone(p.clauses), func(clause *term) bool {
			needs := needsBroken(clause)
			broken[headOf(clause).name] = broken[headOf(clause).name] || needs
			return needs
		})
	}
	if p.goals = slices.DeleteFunc(p.goals, needsBroken); *budget <= 0 {
		p.clauses, p.goals = nil, nil
	}
	return p, append(lexical, faults...)
}

func startsLine(source *diag.Source, token lexer.Token) bool {
	at := token.Pos.Offset
	return at == 0 || source.Text()[at-1] == '\n' || source.Text()[at-1] == '\r'
}

// slips returns the errors of a clause, of which the parser has found the first or the lexer some. It keeps the parser's where they agree.
func slips(source *diag.Source, tokens []lexer.Token, hasStop bool, budget *repair.Budget, first diag.List) (found diag.List) {
	b := termBuilder{source: source}
	tokens = slices.Clone(tokens)
	if tokens[0].Value == "?-" && len(tokens) > 1 {
		tokens = tokens[1:]
	}
	lineOf := func(token lexer.Token) int {
		line, _ := b.span(token).Position()
		return line
	}
	// A bad token spoils its line, since a text that is not closed takes in the rest of that.
	spoilt, isRule := map[int]bool{}, false
	report := func(fault diag.Diagnostic) {
		if len(first) > 0 && first[0].Line == fault.Line && first[0].Column == fault.Column {
			fault = first[0]
		}
		if !spoilt[fault.Line] && len(found) < maxFaults {
			found.Add(fault)
		}
	}
	for i, token := range tokens {
		own, _ := priority(token.Value)
		switch {
		case token.Type == wordToken && (strings.HasPrefix(token.Value, "instance_entity") ||
			strings.HasPrefix(token.Value, "instance_attribute_value")):
			// The facts always have arguments, so it is the bracket that is wrong.
			tokens[i].Type = functorToken
		case token.Type == faultyToken:
			tokens[i].Type, spoilt[lineOf(token)] = textToken, true
		case token.Value == "(" && i == 0 && slices.ContainsFunc(tokens, func(t lexer.Token) bool { return t.Value == ":-" }),
			token.Value == "(" && i > 0 && i+2 < len(tokens) && tokens[i-1].Type != functorToken && tokens[i-1].Value != "(" &&
				tokens[i+1].Type == variableToken && tokens[i+2].Value == ",":
			report(diag.Errorf(b.span(token), diag.Syntax, "these arguments have no predicate's name straight before them"))
			spoilt[lineOf(token)] = true
		case token.Type == operatorToken && (own == 0 && token.Value != `\+` || token.Value == ":-" && isRule):
			report(diag.Errorf(b.span(token), diag.Syntax, "unexpected %.40q", token.Value))
			spoilt[lineOf(token)] = true
		}
		isRule = isRule || token.Type == operatorToken && strings.HasPrefix(token.Value, ":-")
	}
	edits := termRepairer().Repair(tokens, budget)
	for i, e := range edits {
		before, at := tokens[max(e.From-1, 0)], tokens[min(e.From, len(tokens)-1)]
		fault := diag.Errorf(b.span(at), diag.Syntax, "unexpected %.40q", at.Value)
		if e.From == e.To && (at.Type != operatorToken || e.Put[0].Value != "_" || e.From == len(tokens)) &&
			(e.From == len(tokens) || lineOf(before) < lineOf(at) || nesting(e.Put[0]) < 0) && nesting(e.Put[0]) <= 0 {
			wanted := map[string]string{"_": "a term", ",": "a comma or a full stop", ")": `")"`, "]": `"]"`}[e.Put[0].Value]
			fault = diag.Errorf(b.span(before), diag.Syntax, "expected %s after %.40q", wanted, before.Value)
		}
		// A bracket that is missing only at the end may have been on a spoilt line.
		if (i == 0 || e.From > edits[i-1].To+2 || lineOf(at) > lineOf(tokens[edits[i-1].From])) && (len(spoilt) == 0 || e.From < len(tokens)) {
			report(fault)
		}
	}
	if len(found) == 0 {
		found = first
	}
	last := tokens[len(tokens)-1]
	if isRule && !hasStop && !slices.ContainsFunc(found, func(d diag.Diagnostic) bool { return d.Line == lineOf(last) }) {
		report(diag.Errorf(b.span(last), diag.Truncated, "the last clause has no full stop"))
	}
	return found
}
