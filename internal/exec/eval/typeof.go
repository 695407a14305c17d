package eval

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// typeNameTag marks the strings that TYPEOF and ROLESOF give. Such a string
// equals any other spelling of the same name: in any case, and qualified by any
// module that can name it.
var typeNameTag = schema.Marker("type name")

// IsTypeName reports whether a string is from TYPEOF, ROLESOF or INSTANCE_TYPE.
func IsTypeName(v model.Value) bool { return v.Tag() == typeNameTag }

func typeName(text string) model.Value { return model.StringValue(text).Tagged(typeNameTag) }

// typeNames holds what a machine has worked out about the names of types.
type typeNames struct {
	standard map[string]string
	tests    map[string]func(valueType) bool
	sets     map[valueType]model.Value
}

// A valueType is all that TYPEOF depends on.
type valueType struct {
	kind        model.Kind
	collection  schema.Kind
	tag         *schema.DefinedType
	combination *schema.Combination
}

func (m *Machine) valueType(v model.Value) valueType {
	t := valueType{kind: v.Kind(), combination: m.combinationOf(v)}
	switch {
	case v.IsEntity():
		t.kind = model.Instance
	case !IsTypeName(v):
		t.tag = v.Tag()
	}
	if v.Kind() == model.Aggregate {
		t.collection = v.Shape().Kind
	}
	if v.Kind() == model.Logical && v.Truth() != model.Unknown && v.Tag() == nil {
		t.kind = model.Boolean
	}
	return t
}

// simpleNames returns the keywords among a value's types. An INTEGER is also a
// REAL and a NUMBER, and a SET a BAG.
func (t valueType) simpleNames() []string {
	switch {
	case t.collection == schema.Set:
		return []string{"SET", "BAG"}
	case t.collection != "":
		return []string{string(t.collection)}
	}
	return map[model.Kind][]string{
		model.Integer: {"INTEGER", "REAL", "NUMBER"}, model.Real: {"REAL", "NUMBER"}, model.String: {"STRING"},
		model.Binary: {"BINARY"}, model.Boolean: {"BOOLEAN", "LOGICAL"}, model.Logical: {"LOGICAL"},
	}[t.kind]
}

// standardName returns the spelling that TYPEOF or ROLESOF gives a name.
func (m *Machine) standardName(text string) string {
	return memoized(&m.names.standard, text, func() string {
		object, attribute := typeinfo.Qualified(m.schema, text)
		if object == nil {
			return strings.ToUpper(text)
		}
		return strings.TrimSuffix(typeinfo.QualifiedName(object)+"."+strings.ToUpper(attribute), ".")
	})
}

// typeTester returns the test for one name, which needs no other type loaded.
func (m *Machine) typeTester(name string) func(valueType) bool {
	return memoized(&m.names.tests, name, func() func(valueType) bool {
		test := func(t valueType) bool { return slices.Contains(t.simpleNames(), strings.ToUpper(name)) }
		if object, attribute := typeinfo.Qualified(m.schema, name); object != nil && attribute == "" {
			test = objectTester(object)
		}
		var known map[valueType]bool
		return func(t valueType) bool { return memoized(&known, t, func() bool { return test(t) }) }
	})
}

func objectTester(object schema.Object) func(valueType) bool {
	var extent typeinfo.Summary
	if d, ok := object.(*schema.DefinedType); ok {
		extent = must(typeinfo.Extent(d))
	} else {
		extent.Entities = []*schema.Entity{object.(*schema.Entity)}
	}
	return func(t valueType) bool {
		return extent.Admits(t.tag) || t.combination != nil && slices.ContainsFunc(extent.Entities, t.combination.Is)
	}
}

// typeOf includes the selects that the value could be a choice of.
func (m *Machine) typeOf(v, _ model.Value, at diag.Span) model.Value {
	t := m.valueType(v)
	return memoized(&m.names.sets, t, func() model.Value {
		if partial := m.schema.Partial; typeinfo.LacksEntities(m.schema) {
			m.model.Warn(diag.PartialSchema, 0, func() diag.Diagnostic {
				return diag.Warningf(at, diag.PartialSchema, "TYPEOF leaves out the selects that the built-in dictionary lacks").
					WithHint(partial.Advice)
			})
		}
		names := t.simpleNames()
		if t.combination != nil {
			for _, e := range t.combination.Entities {
				names = append(names, typeinfo.QualifiedName(e))
			}
		}
		for _, object := range m.schema.Objects {
			if _, ok := object.(*schema.DefinedType); ok && (t.tag != nil || t.combination != nil) {
				if name := typeinfo.QualifiedName(object); m.typeTester(name)(t) {
					names = append(names, name)
				}
			}
		}
		return nameSet(names)
	})
}

func nameSet(names []string) model.Value {
	slices.Sort(names)
	var members []model.Value
	for _, name := range slices.Compact(names) {
		members = append(members, typeName(name))
	}
	return aggregate(schema.Set, members)
}

// typeTest compiles name IN TYPEOF(value) without making the set.
func (c *compiler) typeTest(name, value ir.Expr) func(*frame) model.Truth {
	c.checkQualified(name, false)
	text, subject, m := c.wanting(name, typeinfo.Strings).code, c.expr(value).code, c.Machine
	var lastText string
	var lastTest func(valueType) bool
	// byType has 1 more than the outcome for each of the model's types that has been met, if the name is always the same.
	var byType []model.Truth
	_, isFixed := typeinfo.ConstantString(name)
	test := func(n, v model.Value) model.Truth {
		t := m.valueType(v)
		if n.Kind() != model.String {
			return min(m.identical(n, model.StringValue("")), model.Unknown)
		}
		if lastTest == nil || lastText != n.Text() {
			lastTest, lastText = m.typeTester(n.Text()), n.Text()
		}
		return model.TruthOf(lastTest(t))
	}
	if !isFixed {
		return func(f *frame) model.Truth { return test(text(f), subject(f)) }
	}
	return func(f *frame) model.Truth {
		v := subject(f)
		if v.Kind() != model.Instance {
			return test(text(f), v)
		}
		if byType == nil {
			byType = make([]model.Truth, len(m.model.Types))
		}
		outcome := &byType[m.model.TypeIndex(v.Index())]
		if *outcome == 0 {
			*outcome = test(text(f), v) + 1
		}
		return *outcome - 1
	}
}

// typeIntersection compiles ['A', 'B'] * TYPEOF(value), either way round, the same way.
func (c *compiler) typeIntersection(e *ir.Binary) (typed, bool) {
	names, value, ok := typeinfo.TypeIntersection(e)
	if !ok {
		return typed{}, false
	}
	var texts []string
	for _, name := range names {
		c.checkQualified(name, false)
		text, _ := typeinfo.ConstantString(name)
		texts = append(texts, text)
	}
	subject, m := c.expr(value).code, c.Machine
	var known map[valueType]model.Value
	return typed{static: typeinfo.Simple(schema.String).Collected(schema.Set), code: func(f *frame) model.Value {
		t := m.valueType(subject(f))
		return memoized(&known, t, func() model.Value {
			var matching []string
			for _, text := range texts {
				if m.typeTester(text)(t) {
					matching = append(matching, m.standardName(text))
				}
			}
			return nameSet(matching)
		})
	}}, true
}

var simpleTypeNames = strings.Fields("ARRAY BAG BINARY BOOLEAN INTEGER LIST LOGICAL NUMBER REAL SET STRING")

// qualified returns the name of a type or a role with the schema's name before it, in place of any other.
func (c *compiler) qualified(text string, isRole bool) string {
	if dots := strings.Count(text, "."); dots > 1 || dots == 1 && !isRole {
		_, text, _ = strings.Cut(text, ".")
	}
	return strings.ToUpper(c.schema.Name + "." + text)
}

// checkQualified reports a user's string that names no type or role. With
// another schema's name in it, it may be meant for other models.
func (c *compiler) checkQualified(expr ir.Expr, isRole bool) {
	text, ok := typeinfo.ConstantString(expr)
	if !ok || !c.Strict || isRole && text == "" || !isRole && slices.Contains(simpleTypeNames, strings.ToUpper(text)) {
		return
	}
	module, rest, _ := strings.Cut(text, ".")
	name, attribute, _ := strings.Cut(rest, ".")
	object, _ := typeinfo.Qualified(c.schema, text)
	entity, isEntity := object.(*schema.Entity)
	switch at := expr.Pos(); {
	case c.schema.Scope(module) == nil:
		c.faults.Add(guess.Words(diag.Warningf(at, diag.UnknownName, "this names nothing in the schema, so it matches nothing").
			WithHint("start it with '"+strings.ToUpper(c.schema.Name)+".'"), text, c.qualified(text, isRole), at))
	case object == nil:
		c.faults.Add(guess.Name(diag.Errorf(at, diag.UnknownEntity, "%s has no entity or type %q", c.schema.Name, name),
			name, c.Scope.Names(schema.EntityDeclaration, schema.TypeDeclaration), at))
	case isRole != (attribute != "") || isRole && !isEntity:
		c.faults.Add(diag.Errorf(at, diag.UnknownName, "a type is named 'SCHEMA.TYPE', and a role 'SCHEMA.ENTITY.ATTRIBUTE'"))
	case !isEntity:
		c.faults.Add(typeinfo.OpenChoices(object, at)...)
	case isRole:
		if a, err := entity.Attribute(ir.Name{Text: attribute, Span: at}); err != nil {
			c.faults.Add(diag.From(err)...)
		} else if a.Kind != schema.Explicit {
			c.faults.Add(diag.Warningf(at, diag.AttributeKind, "%s is not stored, so nothing is used in that role", a))
		}
	}
}
