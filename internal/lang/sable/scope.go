package sable

import (
	"maps"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/ir"
)

// A scope is where elements are read: their file, and the macro that they are part of.
type scope struct {
	*builder
	file      *file
	arguments map[string]string
	// expanding names the properties that are being read, outermost first.
	expanding []string
}

// A setting is what a property holds: text, or a path with the scope to read it in.
type setting struct {
	text  ir.Name
	path  *attributeSyntax
	scope scope
}

// The limits on what properties can multiply into.
const (
	maxText = 1 << 20
	maxWork = 10_000
)

func (b *builder) spend(at diag.Span) {
	if b.work++; b.work > maxWork {
		fail(diag.Errorf(at, diag.Limit, "the query has more than %d parts with its properties expanded", maxWork))
	}
}

var reference = support.LazyRegexp(`\$\$\{|\$\{[^}]*\}?`)

// expanded replaces each ${name}. $${ is a plain ${.
func (s scope) expanded(written ir.Name) ir.Name {
	size := 0
	written.Text = reference().ReplaceAllStringFunc(written.Text, func(match string) string {
		name, closed := strings.CutSuffix(match[2:], "}")
		if match == "$${" {
			return "${"
		} else if !closed {
			fail(diag.Errorf(written.Span, diag.Syntax, "this ${ is never closed").WithHint("write $${ for the two characters"))
		}
		text := s.setting(ir.Name{Text: strings.TrimSpace(name), Span: written.Span}, nil).asText(written.Span)
		if size += len(text); size > maxText {
			fail(diag.Errorf(written.Span, diag.Limit, "this text grows to more than %d bytes", maxText))
		}
		return text
	})
	return written
}

// asText gives a path as its dotted names, if it is no more than that.
func (s setting) asText(use diag.Span) string {
	if s.path == nil {
		return s.text.Text
	}
	e := s.scope.file.element(s.path.Tag)
	if e.tag != "attribute" || len(s.path.Conditions)+len(s.path.Later) > 0 {
		fail(diag.Errorf(use, diag.TypeMismatch, "this property is more than a plain path, so it cannot be text").
			WithHint("use it as a <property> element"))
	}
	text := s.scope.required(e, "name").Text
	if s.path.Next != nil {
		text += "." + s.scope.resolve(s.path.Next).asText(use)
	}
	return text
}

func (s scope) required(e *element, attribute string) ir.Name {
	written, given := e.attributes[attribute]
	if written = s.expanded(written); attribute == "name" {
		written.Text = strings.TrimSpace(written.Text)
	}
	if !given || attribute == "name" && written.Text == "" {
		fail(diag.Errorf(e.Span, diag.Structure, "<%s> needs the attribute %q", e.Span.Text(), attribute))
	}
	return written
}

// resolve returns what an attribute or a use of a property stands for.
func (s scope) resolve(written *pathSyntax) setting {
	if written.Attribute != nil {
		return setting{path: written.Attribute, scope: s}
	}
	e := s.file.element(written.Property.Tag)
	name, named := e.attributes["name"]
	_, hasURI := e.attributes["uri"]
	_, hasValue := e.attributes["value"]
	if name = s.expanded(name); (hasValue || written.Property.Path != nil) && !s.isSet(name.Text) {
		return s.own(written.Property)
	} else if hasURI && (!named || !s.isSet(name.Text) || s.targets[e] == name.Text) {
		return s.linked(e)
	}
	return s.setting(s.required(e, "name"), s.given(e))
}

func (s scope) isSet(name string) bool {
	_, isArgument := s.arguments[name]
	_, isParam := s.Params[name]
	return isArgument || isParam || s.byName[name] != nil
}

// given returns the arguments of a use. They are split before they are expanded,
// so one that holds a comma can be given as ${name}.
func (s scope) given(e *element) (arguments []string) {
	if list := e.attributes["parameters"]; list.Text != "" {
		for argument := range strings.SplitSeq(list.Text, ",") {
			arguments = append(arguments, s.expanded(ir.Name{Text: strings.TrimSpace(argument), Span: list.Span}).Text)
		}
	}
	return arguments
}

func (s scope) linked(e *element) setting {
	uri := e.attributes["uri"]
	name, inThisQuery := strings.CutPrefix(strings.TrimSpace(uri.Text), "#")
	if !inThisQuery {
		if name = s.targets[e]; name == "" {
			fail(diag.Errorf(uri.Span, diag.UnknownName, "this file does not have just one property").WithHint("say which with #name"))
		}
	}
	return s.setting(s.expanded(ir.Name{Text: name, Span: uri.Span}), s.given(e))
}

func (s scope) own(written *propertySyntax) setting {
	if written.Path != nil {
		return s.resolve(written.Path)
	}
	return setting{text: s.required(s.file.element(written.Tag), "value")}
}

// setting looks a name up: among a macro's arguments, then the caller's parameters, then the definitions.
func (s scope) setting(name ir.Name, arguments []string) setting {
	s.spend(name.Span)
	text, isText := s.arguments[name.Text]
	if !isText {
		text, isText = s.Params[name.Text]
		s.used[name.Text] = true
	}
	p := s.byName[name.Text]
	switch {
	case isText && arguments != nil:
		fail(diag.Errorf(name.Span, diag.TypeMismatch, "the property %s is set to a value, so it takes no parameters", name.Text))
	case isText:
		return setting{text: ir.Name{Text: text, Span: name.Span}}
	case p == nil:
		known := slices.Concat(slices.Collect(maps.Keys(s.byName)), slices.Collect(maps.Keys(s.arguments)))
		fail(guess.Name(diag.Errorf(name.Span, diag.UnsetParameter, "the property %q is not set", name.Text).
			WithHint("define it, or give it with --param "+name.Text+"=VALUE"), name.Text, known, name.Span))
	case slices.Contains(s.expanding, name.Text):
		chain := append(slices.Clone(s.expanding[slices.Index(s.expanding, name.Text):]), name.Text)
		fail(diag.Errorf(name.Span, diag.Cycle, "the property %s is defined through itself: %s", name.Text, strings.Join(chain, " -> ")))
	}
	inner := scope{builder: s.builder, file: p.file, arguments: map[string]string{}, expanding: append(slices.Clip(s.expanding), name.Text)}
	formals := p.formals()
	if len(arguments) != len(formals) {
		fail(diag.Errorf(name.Span, diag.TypeMismatch,
			"the property %s has the parameters (%s), and is given %d", name.Text, strings.Join(formals, ", "), len(arguments)))
	}
	for i, formal := range formals {
		inner.arguments[formal] = arguments[i]
	}
	if e := p.file.element(p.Tag); e.attributes["uri"].Text != "" {
		return inner.linked(e)
	}
	return inner.own(p.propertySyntax)
}

// formals returns a macro's parameters. Beside a uri, they are arguments instead.
func (p *property) formals() (names []string) {
	if e := p.file.element(p.Tag); e.attributes["parameters"].Text != "" && e.attributes["uri"].Text == "" {
		for name := range strings.SplitSeq(e.attributes["parameters"].Text, ",") {
			names = append(names, strings.TrimSpace(name))
		}
	}
	return names
}

// checkCycles reads each property, since a cycle is an error even if nothing uses it.
func (b *builder) checkCycles() {
	for _, p := range b.all {
		trial := &builder{Environment: b.Environment, properties: b.properties, used: map[string]bool{}}
		err := attempt(func() { scope{builder: trial}.setting(p.name, p.formals()) })
		if err != nil && diag.From(err)[0].Code == diag.Cycle {
			fail(err)
		}
	}
}
