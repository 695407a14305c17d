package assist

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/draft"
	"github.com/qtrans/qtrans/internal/lang/prolog"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// The two facts.
const (
	entityFact    = "instance_entity"
	attributeFact = "instance_attribute_value"
)

// A program is clauses and goals in Prolog.
type program struct {
	source *diag.Source
	all    lexemes
	// clauses are its own, and then those of the libraries.
	clauses []clause
	names   *names
}

// A clause is one, or a goal, without its comments. It ends with its full stop if it has one.
type clause struct {
	lexemes
	source *diag.Source
}

// A call is a name with its arguments, each of which is known by its first lexeme. open is the index of its bracket.
type call struct {
	name string
	open int
	args lexemes
}

func readProlog(in Input) *program {
	p := &program{source: in.Source, all: prolog.Lexemes(in.Source), names: in.namesFor(&ir.Query{})}
	p.add(in.Source, p.all)
	for _, m := range slices.Backward(in.Vocabulary.Modules) {
		if source := m.Outline().Pos().Source; source != nil && source.Name() != in.Source.Name() {
			p.add(source, prolog.Lexemes(source))
		}
	}
	return p
}

func (p *program) add(source *diag.Source, all lexemes) {
	for code := all.code(); len(code) > 0; {
		length := slices.IndexFunc(code, func(l draft.Lexeme) bool { return l.Class == draft.Symbol && l.Text == "." }) + 1
		if length == 0 {
			length = len(code)
		}
		p.clauses, code = append(p.clauses, clause{code[:length], source}), code[length:]
	}
}

func (c clause) callAt(open int) call {
	made := call{name: atom(c.at(open - 1)), open: open}
	for i := open; c.is(i, ",") || i == open; i = c.next(i+1, ",") {
		made.args = append(made.args, c.at(i+1))
	}
	return made
}

// calls returns no more than can be looked through quickly.
func (c clause) calls() (all []call) {
	const most = 500
	for i, l := range c.lexemes {
		if l.Class == draft.Call && len(all) < most {
			all = append(all, c.callAt(i+1))
		}
	}
	return all
}

func atom(l draft.Lexeme) string { return strings.Trim(l.Text, "'") }

// head returns false for a goal, and for a call of a built-in predicate.
func (c clause) head() (head call, ok bool) {
	after := 1
	if head.name = atom(c.at(0)); c.at(0).Class == draft.Call {
		head, after = c.callAt(1), c.next(2, ")")+1
	} else if c.at(0).Class != draft.Name {
		return head, false
	}
	return head, head.name != "" && c.is(after, ":-", ".") && !slices.Contains(prolog.BuiltIns(), head.indicator())
}

func (c call) indicator() string { return fmt.Sprintf("%s/%d", c.name, len(c.args)) }

func (c clause) span() diag.Span { return c.source.Span(c.at(0).Start, c.at(len(c.lexemes)-1).End) }

func (p *program) choices(offset int) *choices {
	c := wordAt(p.source.Text(), offset, "")
	if p.all.around(offset) != nil {
		return c
	}
	var own clause
	for _, other := range p.clauses {
		if last := len(other.lexemes) - 1; other.source == p.source && other.at(0).Start <= offset &&
			(offset < other.at(last).End || !other.is(last, ".")) {
			own = other
		}
	}
	i := len(own.before(c.start))
	quote := own.at(i)
	isQuoted := strings.HasPrefix(quote.Text, "'") && quote.Start < c.start
	if previous := own.at(i - 1); previous.IsOpen && previous.End == c.start {
		i, isQuoted = i-1, true
	}
	open := own.opening(i)
	if own.at(open-1).Class != draft.Call || own.is(open-1, "not", "forall") {
		if !isQuoted {
			p.addPredicates(c)
			p.addVariables(c, own)
		}
		return c
	}
	if p.names != nil {
		p.addArguments(c, own, own.callAt(open), len(clause{lexemes: own.lexemes[:i]}.callAt(open).args)-1)
	}
	if !isQuoted {
		// A name with a capital would be a variable.
		c.respell(strings.ToLower)
		p.addVariables(c, own)
	}
	if l := own.at(i); l.Class == draft.Variable && l.Start == c.start {
		c.otherwise = nil
	}
	return c
}

func (p *program) addArguments(c *choices, own clause, called call, index int) {
	n := p.names
	switch {
	case called.name == entityFact && index == 1:
		entities := n.subject(p.valueOf(own, called.args[0], called.open, 0)).Types.Leaves()
		n.addEntities(c, entities)
		n.addViews(c, entities)
		c.otherwise = n.global
	case called.name == attributeFact && index == 1:
		n.addOfValue(c, p.valueOf(own, called.args[0], called.open, 0), true)
	case called.name == attributeFact && index == 2:
		c.addItems(p.attributeOf(own, called, 0).static)
	}
}

func (p *program) attributeOf(own clause, has call, depth int) value {
	if has.args[1].Class == draft.Variable {
		return value{}
	}
	return p.names.follow(p.valueOf(own, has.args[0], has.open, depth+1), view.Link{Name: ir.Name{Text: atom(has.args[1])}})
}

// valueOf returns what the calls of a clause, but for the one whose bracket is at except, say of a variable.
// A test of its entity says most, and after that where it comes from.
func (p *program) valueOf(own clause, variable draft.Lexeme, except, depth int) (v value) {
	// The branches are few, and only the first source of a value is followed, so this bounds the work.
	const deepest = 8
	if variable.Class != draft.Variable || variable.Text == "_" || depth > deepest {
		return v
	}
	var sources []func() value
	for _, other := range own.calls() {
		at := slices.IndexFunc(other.args, func(l draft.Lexeme) bool { return l.Text == variable.Text })
		switch {
		case at < 0 || other.open == except || other.open == 1 && own.is(own.next(2, ")")+1, ":-"):
		case other.indicator() == entityFact+"/2":
			if named := p.names.population(atom(other.args[1])); at == 0 && other.args[1].Class != draft.Variable {
				v.static, v.view = append(v.static, named.static...), cmp.Or(named.view, v.view)
			}
		case other.indicator() == attributeFact+"/3":
			if at == 2 {
				sources = append(sources, func() value { return p.attributeOf(own, other, depth) })
			}
		case other.indicator() == "member/2" && at == 0:
			sources = append(sources, func() value { return p.valueOf(own, other.args[1], other.open, depth+1) })
		case other.indicator() == "nth1/3" && at == 2:
			sources = append(sources, func() value { return p.valueOf(own, other.args[1], other.open, depth+1) })
		default:
			if callee, head, ok := p.definitionOf(other); ok {
				sources = append(sources, func() value { return p.valueOf(callee, head.args[at], 0, depth+1) })
			}
		}
	}
	if v.static == nil && v.view == nil && sources != nil {
		return sources[0]()
	}
	return v
}

// definitionOf returns the first clause of a predicate.
func (p *program) definitionOf(called call) (clause, call, bool) {
	for _, c := range p.clauses {
		if atom(c.at(0)) != called.name {
			continue
		}
		if head, ok := c.head(); ok && len(head.args) == len(called.args) {
			return c, head, true
		}
	}
	return clause{}, call{}, false
}

var aboutPredicates = map[string]string{
	entityFact + "/2":    entityFact + "(Instance, Entity)",
	attributeFact + "/3": attributeFact + "(Instance, Attribute, Value)",
	"member/2":           "member(Member, List)", "nth1/3": "nth1(Position, List, Member)", "length/2": "length(List, Length)",
}

func (p *program) addPredicates(c *choices) {
	for _, defining := range p.clauses {
		if head, ok := defining.head(); ok && !c.labels[head.name] {
			name := defining.source.Span(defining.at(0).Start, defining.at(0).End)
			c.add(&meaning{Candidate: Candidate{head.name, head.indicator(), Function}, at: name, explain: func() (string, string) {
				return "", excerpt(defining.span())
			}})
		}
	}
	for _, indicator := range prolog.BuiltIns() {
		name, _, _ := strings.Cut(indicator, "/")
		c.add(&meaning{Candidate: Candidate{name, cmp.Or(aboutPredicates[indicator], indicator), Function}})
	}
}

func (p *program) addVariables(c *choices, own clause) {
	for _, l := range own.lexemes {
		if l.Class != draft.Variable || l.Text == "_" || c.labels[l.Text] {
			continue
		}
		m := &meaning{Candidate: Candidate{l.Text, "variable", Variable}, at: p.source.Span(l.Start, l.End)}
		if m.explain = explained("", "A variable."); p.names != nil {
			m.explain = func() (string, string) {
				if v := p.valueOf(own, l, 0, 0); v.view != nil {
					return l.Text + " : " + v.view.Name.Text, ""
				} else if v.static != nil {
					return l.Text + " : " + listed(v.static, (*schema.Type).String), ""
				}
				return "", "A variable."
			}
		}
		c.add(m)
	}
}

func (p *program) tokens() []Token {
	kinds := map[int]Kind{}
	for _, c := range p.clauses {
		for _, called := range c.calls() {
			if c.source != p.source || len(called.args) < 2 {
				continue
			}
			if name := called.args[1]; called.name == entityFact {
				kinds[name.Start] = p.names.kindOf(atom(name), Entity)
			} else if called.name == attributeFact {
				kinds[name.Start] = Attribute
			}
		}
	}
	return p.all.tokens(func(i int) Kind {
		otherwise := Item
		if strings.HasPrefix(p.all[i].Text, "'") {
			otherwise = String
		} else if p.all.is(i, "is", "mod", "rem") {
			otherwise = Operator
		} else if i == 0 || p.all.is(i+1, ":-") {
			otherwise = Function
		}
		return cmp.Or(kinds[p.all[i].Start], otherwise)
	})
}

// symbols has one for each run of a predicate's clauses, and for each goal after "?-".
func (p *program) symbols() (all []Symbol) {
	for _, c := range p.clauses {
		head, isClause := c.head()
		switch at, name, last := c.span(), c.at(0), len(all)-1; {
		case c.source != p.source:
		case isClause && last >= 0 && all[last].Detail == head.indicator():
			all[last].End = at.End
		case isClause:
			all = append(all, Symbol{head.name, head.indicator(), Function, at.Start, at.End, name.Start, name.End, nil})
		case !c.is(0, ":-"):
			all = append(all, Symbol{"goal", "", Variable, at.Start, at.End, name.Start, name.End, nil})
		}
	}
	return all
}
