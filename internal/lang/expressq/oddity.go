package expressq

import (
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
)

// oddity counts the signs that brackets are not where they were meant to be.
func oddity(tokens []lexer.Token) (count int) {
	type bracket struct {
		owner                    string
		comparisons, connectives int
		hasOperator              bool
	}
	open, closed := []bracket{{}}, map[string]bool{}
	var variables []string
	settle := func(b *bracket) {
		switch {
		case b.owner == "{":
			count += 3 * max(b.comparisons-2, 2-b.comparisons)
		case (b.owner == "[" || takesData(b.owner)) && b.comparisons+b.connectives > 0:
			count += 3
		case b.comparisons > 1, b.comparisons > 0 && b.connectives > 0:
			count += 2
		}
		b.comparisons, b.connectives = 0, 0
	}
	for i, token := range tokens {
		top, previous := &open[len(open)-1], tokens[max(i-1, 0)]
		top.hasOperator = top.hasOperator || token.Type == keywordToken && token.Value != "QUERY" && token.Value != "SELF" ||
			token.Type == symbolToken && !isSymbol(token, `()[].\`)
		switch text := token.Value; {
		case token.Type == identToken && i+1 < len(tokens) && tokens[i+1].Value == "<*":
			variables = append(variables[:min(len(variables), len(open))], make([]string, max(len(open)-len(variables), 0))...)
			variables[len(open)-1], closed[text] = text, true
		case token.Type == identToken:
			isCall := i+1 < len(tokens) && tokens[i+1].Value == "("
			if !isSymbol(previous, `.\`) && (closed[text] && (isCall || !slices.Contains(variables, text)) || !isCall && takesData(text)) {
				count += 3
			} else if isCall && (isSymbol(previous, ".") || text == placeholder) {
				count += 2
			}
		case text == "(" && (previous.Value == "SELF" || previous.Value == "ENTITY"):
			count += 3
			fallthrough
		case isSymbol(token, "([{"):
			if open = append(open, bracket{owner: text}); text == "(" && (previous.Type == identToken || previous.Value == "QUERY") {
				open[len(open)-1].owner = previous.Value
			}
		case isSymbol(token, ")]}") && len(open) > 1:
			// Brackets that hold only one operand do nothing.
			if top.owner == "(" && !top.hasOperator {
				count++
			}
			settle(top)
			open = open[:len(open)-1]
			variables = variables[:min(len(variables), len(open))]
		case isSymbol(token, ",;|:"), text == ":=", text == "THEN":
			if settle(top); text == "|" {
				top.owner = ""
			} else if text == "," && takesData(top.owner) && !strings.EqualFold(top.owner, "USEDIN") {
				count += 3
			}
		case isSymbol(token, `.\`) && (previous.Value == ")" || previous.Type == stringToken):
			count++
		case text == "AND", text == "OR", text == "XOR":
			top.connectives++
		case slices.Contains([]string{"=", "<>", "<", "<=", ">", ">=", ":=:", ":<>:", "IN", "LIKE"}, text):
			top.comparisons++
		case text == "||" && top.owner == "QUERY":
			count += 2
		case text == "*" && strings.EqualFold(top.owner, "TYPEOF"):
			count += 2
		}
	}
	for i := range open {
		settle(&open[i])
	}
	return count
}

// dataFunctions are those whose arguments are hardly ever logical.
var dataFunctions = []string{"QUERY", "SIZEOF", "TYPEOF", "USEDIN", "EXISTS", "HIINDEX", "ABS"}

func takesData(function string) bool {
	return slices.ContainsFunc(dataFunctions, func(name string) bool {
		return len(name) == len(function) && strings.EqualFold(name, function)
	})
}
