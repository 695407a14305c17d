package assist

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/exec/eval"
	"github.com/qtrans/qtrans/internal/front/draft"
	"github.com/qtrans/qtrans/internal/lang/expressq"
	"github.com/qtrans/qtrans/internal/sema/check"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/schema"
)

// A scope is what can be named at one place in EXPRESS.
type scope struct {
	*express
	// names is nil if there is no schema, and module in an expression by itself.
	names   *names
	module  *module
	machine *eval.Machine
	// first is the index at which the declaration around it starts.
	first int
	self  typeinfo.Static
	// variables have the innermost last. They include attributes, and declarations that the schema does not have.
	variables []variable
}

type variable struct {
	*meaning
	static typeinfo.Static
}

func (x *express) scopeAt(i int) *scope {
	s := &scope{express: x, names: x.names}
	var d *declaration
	if x.outline != nil {
		d = x.outline.at(i)
		s.module, s.first = x.moduleOf(d), d.first
		s.names = s.module.names
	}
	if s.names != nil {
		binder := check.NewBinder(s.names.Environment)
		s.machine = eval.NewCompiler(s.names.Schema)
		s.machine.Views = func() view.Binder { return binder }
		if x.self != nil {
			v := x.self()
			s.self = s.machine.OfView(v.view, v.static)
		}
	}
	if d != nil {
		s.enter(d)
		s.enterStatements(d, i)
	}
	s.enterQueries(i)
	return s
}

func (s *scope) withViews() bool { return s.module == nil || !s.module.isOwn }

func (s *scope) resolve(l draft.Lexeme) *schema.Type {
	if s.names != nil {
		switch object := s.names.Schema.Root.Lookup(l.Text).(type) {
		case *schema.Entity:
			return typeinfo.Instances(object)[0]
		case *schema.DefinedType:
			if t, err := object.Type(); err == nil {
				return t
			}
		}
	}
	return &schema.Type{Kind: schema.Generic}
}

// enter declares what a declaration, and those around it, hold.
func (s *scope) enter(d *declaration) {
	if d.parent != nil {
		s.enter(d.parent)
	}
	if s.module.isOwn && (d.keyword == "" || d.keyword == "SCHEMA") {
		return
	}
	for _, child := range d.children {
		if source := s.declared(child); source.Name.Text != "" && child.keyword != "SCHEMA" {
			v := variable{meaning: declarationMeaning(&source)}
			if child.result > 0 {
				v.static = typeinfo.Static{s.code.typeAt(child.result, s.resolve)}
			}
			s.variables = append(s.variables, v)
		}
	}
	if d.keyword == "ENTITY" || d.keyword == "TYPE" {
		s.self = typeinfo.Static{s.resolve(d.name(s.code))}
		if e := s.self[0].Entity; e != nil && s.module.isOwn {
			for _, a := range slices.Backward(attributesOf(e)) {
				s.variables = append(s.variables, variable{attributeMeaning(a), typeinfo.Static{a.Type}})
			}
			return
		}
	}
	for _, m := range d.members {
		s.declare(m.name, memberKind(d), s.code.typeAt(m.typeAt, asWritten).String(), typeinfo.Static{s.code.typeAt(m.typeAt, s.resolve)})
	}
}

func (s *scope) declare(name int, kind Kind, typeText string, static typeinfo.Static) {
	l := s.code[name]
	m := &meaning{Candidate: Candidate{l.Text, typeText, kind}, at: s.source.Span(l.Start, l.End)}
	m.explain = explained(strings.TrimSuffix(l.Text+" : "+typeText, " : "), "")
	s.variables = append(s.variables, variable{m, static})
}

func (s *scope) declareAs(name int, static typeinfo.Static) {
	text := listed(static, (*schema.Type).String)
	if s.machine != nil && s.machine.ViewOf(static) != nil {
		text = s.machine.ViewOf(static).Name.Text
	}
	s.declare(name, Variable, text, static)
}

// enterStatements declares the variables of the REPEAT and ALIAS statements around an index.
func (s *scope) enterStatements(d *declaration, i int) {
	var open []int
	for at := d.first; at < i && d.isAlgorithm(); at++ {
		if s.code.is(at, "REPEAT", "ALIAS") {
			open = append(open, at)
		} else if s.code.is(at, "END_REPEAT", "END_ALIAS") && len(open) > 0 {
			open = open[:len(open)-1]
		}
	}
	for _, at := range open[max(0, len(open)-maxVariables):] {
		switch {
		case s.code.at(at+1).Class != draft.Name:
		case s.code.is(at+2, ":="):
			s.declareAs(at+1, typeinfo.Simple(schema.Integer))
		case s.code.is(at+2, "FOR"):
			s.declareAs(at+1, s.typeOf(at+3, s.code.next(at+3, ";")))
		}
	}
}

// maxVariables bounds the work, since the source of each is compiled.
const maxVariables = 40

// enterQueries declares the variable of each QUERY whose test an index is in, or whose name it is.
func (s *scope) enterQueries(i int) {
	var names []int
	for at := i; len(names) < maxVariables; {
		if at = s.opening(at); at < 0 {
			break
		}
		if s.code.is(at-1, "QUERY") && s.code.at(at+1).Class == draft.Name && s.code.is(at+2, "<*") &&
			(i == at+1 || s.code[:i].next(at+3, "|") < i) {
			names = append(names, at+1)
		}
	}
	for _, name := range slices.Backward(names) {
		source := s.typeOf(name+2, s.code.next(name+2, "|"))
		// A view's attribute has the type of one of its values.
		if source.Class()&typeinfo.Aggregates != 0 {
			source = source.Members()
		}
		s.declareAs(name, source)
	}
}

func (s *scope) opening(i int) int {
	if at := s.code[s.first:].opening(i - s.first); at >= 0 {
		return s.first + at
	}
	return -1
}

// typeOf has the compiler say what some lexemes are. It returns nil if that is not known.
func (s *scope) typeOf(first, end int) typeinfo.Static {
	if s.machine == nil || first >= end {
		return nil
	}
	var words []string
	for i := first; i < end; i++ {
		word := s.code[i].Text
		switch v := s.variable(word); {
		case word == "ENTITY":
			word = "SELF"
		case v != nil && v.Kind == Function && s.code.is(i+1, "(") && !s.code.is(i-1, "."):
			// The schema lacks this function, so a variable stands for its result.
			i = s.code.next(i+2, ")")
		}
		words = append(words, word)
	}
	text := strings.Join(words, " ")
	expr, _ := expressq.ParseExpression(diag.NewSource("", text).Span(0, len(text)))
	if expr == nil {
		return nil
	}
	var variables []eval.Variable
	for _, v := range s.variables {
		variables = append(variables, eval.Variable{Name: v.Label, Type: v.static})
	}
	return s.machine.CompileColumn(expr, s.self, variables).Type
}

// variable returns nil if there is none of that name.
func (s *scope) variable(name string) *variable {
	for i, v := range slices.Backward(s.variables) {
		if strings.EqualFold(v.Label, name) {
			return &s.variables[i]
		}
	}
	return nil
}

// find returns what a name means by itself, or nil.
func (s *scope) find(word string) *meaning {
	if v := s.variable(word); v != nil {
		return v.meaning
	} else if m := s.names.global(word); m != nil {
		return m
	}
	if s.names != nil {
		if types, _ := s.names.Schema.Enumerations(strings.ToLower(word)); len(types) > 0 {
			return itemMeaning(types[0], strings.ToLower(word))
		}
	}
	return builtInFunctions()[strings.ToUpper(word)]
}

// addDeclared adds the declarations of some kinds, the text's own first.
func (s *scope) addDeclared(c *choices, kinds ...Kind) {
	for _, v := range slices.Backward(s.variables) {
		if slices.Contains(kinds, v.Kind) && v.Detail != "rule" {
			c.add(v.meaning)
		}
	}
	for _, kind := range kinds {
		if declared := declarationOfKind[kind]; s.names != nil {
			c.add(s.names.byKind[declared]...)
		}
	}
}

var declarationOfKind = map[Kind]schema.DeclarationKind{
	Entity: schema.EntityDeclaration, Type: schema.TypeDeclaration, Function: schema.FunctionDeclaration, Variable: schema.ConstantDeclaration,
}
