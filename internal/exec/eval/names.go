package eval

import (
	"maps"
	"math"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A binding is a name declared inside an algorithm or a QUERY: a variable, an
// alias or a nested function. Bindings chain outwards.
type binding struct {
	key   string
	outer *binding
	// level is that of the unit which declares it.
	level  int
	slot   int
	static typeinfo.Static
	// convert makes a value fit the variable's type. It is nil if any does.
	convert  converter
	readOnly bool
	alias    *lvalue
	function *function
	// path is nil unless the variable holds what a column's path reaches.
	path *ir.Name
}

func (c *compiler) declare(name ir.Name, static typeinfo.Static) *binding {
	c.names = &binding{key: name.Key(), outer: c.names, level: c.unit.level, slot: c.unit.slots, static: static}
	c.unit.slots++
	return c.names
}

func (c *compiler) bound(key string) *binding {
	for b := c.names; b != nil; b = b.outer {
		if b.key == key {
			return b
		}
	}
	return nil
}

func (c *compiler) variableNames() (keys []string) {
	for b := c.names; b != nil; b = b.outer {
		keys = append(keys, b.key)
	}
	return keys
}

func (f *frame) up(levels int) *frame {
	for range levels {
		f = f.outer
	}
	return f
}

func (c *compiler) variable(b *binding, symbolic bool) typed {
	if b.alias != nil {
		return b.alias.typed
	}
	levels, slot := c.unit.level-b.level, b.slot
	if levels == 0 && symbolic {
		return typed{static: b.static, code: func(f *frame) model.Value { return f.vars[slot] }}
	}
	return typed{static: b.static, code: func(f *frame) model.Value {
		v := f.up(levels).vars[slot]
		if !symbolic && isSymbol(v) {
			abandonProbe()
		}
		return v
	}}
}

// ownAttribute returns the attributes of the enclosing entity that have a name.
func (c *compiler) ownAttribute(key string) []*schema.Attribute {
	if c.Entity == nil {
		return nil
	}
	table, err := c.schema.Combine(c.Entity).Attributes()
	if err != nil {
		return nil
	}
	return table.Named(key)
}

// isLocal reports whether a name means a variable or an attribute.
func (c *compiler) isLocal(key string) bool {
	return c.bound(key) != nil || len(c.ownAttribute(key)) > 0
}

func (c *compiler) ident(e *ir.Ident, symbolic bool) typed {
	key := e.Name.Key()
	if b := c.bound(key); b != nil && b.path != nil {
		return c.pathVariable(e, b)
	} else if b != nil && b.function == nil {
		return c.variable(b, symbolic)
	} else if b != nil {
		return c.apply(&ir.Apply{At: e.At, Name: e.Name})
	}
	self := typed{func(f *frame) model.Value { return f.self }, c.Self}
	if own := c.ownAttribute(key); len(own) > 0 {
		return c.access(self, e.Name, own, false)
	}
	switch {
	case key == ir.Self && c.Self != nil:
		return self
	case key == "pi":
		return constantOf(model.RealValue(math.Pi), schema.Real)
	case key == "const_e":
		return constantOf(model.RealValue(math.E), schema.Real)
	}
	return c.global(e)
}

func (c *compiler) global(e *ir.Ident) typed {
	if t, ok := c.viewPopulation(e); ok {
		return t
	}
	object := c.Scope.Lookup(e.Name.Text)
	switch o := object.(type) {
	case *schema.Constant:
		return c.constant(o)
	case *schema.Algorithm:
		if body, err := o.Body(); err != nil || len(body.Params) == 0 && body.Result != nil {
			return c.apply(&ir.Apply{At: e.At, Name: e.Name})
		}
	case *schema.Entity:
		if t, ok := c.rule.instanceOf(o); ok {
			return t
		}
		if c.Strict || c.rule.reads(o) {
			return c.populationOf(o)
		}
	}
	types, err := c.Scope.Enumerations(e.Name.Key())
	if err != nil {
		return c.faulty(err)
	}
	if len(types) > 0 {
		var static typeinfo.Static
		for _, d := range types {
			t, _ := d.Type()
			static = append(static, t)
		}
		return item(e.Name.Key(), static)
	}
	if entity, ok := object.(*schema.Entity); ok {
		return c.populationOf(entity)
	}
	if object != nil {
		return c.faultf(e.Span, diag.UnknownName, "%s is not a value", e.Name.Text)
	}
	return c.faulty(c.unknownName(e.Name, schema.EntityDeclaration, schema.ConstantDeclaration))
}

func (c *compiler) populationOf(e *schema.Entity) typed {
	return typed{func(*frame) model.Value { return c.population(e) }, typeinfo.Instances(e).Collected(schema.Set)}
}

// collection compiles an expression that stands where an aggregate is needed,
// so that an entity's name there is always its population.
func (c *compiler) collection(expr ir.Expr, symbolic bool) typed {
	if e := c.entityNamed(expr); e != nil {
		return c.populationOf(e)
	}
	o := c.compiled(expr, c.operand(expr, symbolic))
	if o.reach != nil {
		return c.asSet(o.reach)
	}
	return c.require(o.typed, expr, typeinfo.Aggregates)
}

func (c *compiler) entityNamed(expr ir.Expr) *schema.Entity {
	ident, ok := expr.(*ir.Ident)
	if !ok || c.isLocal(ident.Name.Key()) {
		return nil
	}
	e, _ := c.Scope.Lookup(ident.Name.Text).(*schema.Entity)
	if e != nil && c.views().Entity(ident.Name) != nil {
		return nil
	}
	return e
}

// item returns an enumeration item. It carries its type only if that is certain.
func item(key string, types typeinfo.Static) typed {
	v := model.EnumValue(key)
	if len(types) == 1 {
		v = v.Tagged(types[0].Defined)
	}
	return typed{func(*frame) model.Value { return v }, types}
}

// beside compiles an operand that is compared with a value of another type. A
// name that is one of that type's items then means the item.
func (c *compiler) beside(expr ir.Expr, other typeinfo.Static, symbolic bool) typed {
	ident, ok := expr.(*ir.Ident)
	if !ok || c.isLocal(ident.Name.Key()) {
		return c.operand(expr, symbolic)
	}
	if types := other.Items(ident.Name.Key()); len(types) > 0 {
		return item(ident.Name.Key(), types)
	}
	if c.Strict && other.Class() == typeinfo.Items && c.Scope.Lookup(ident.Name.Text) == nil {
		return c.noSuchItem(other.Choices()[0], ident.Name)
	}
	return c.operand(expr, symbolic)
}

func (c *compiler) noSuchItem(enumeration *schema.Type, name ir.Name) typed {
	return c.faulty(guess.Name(diag.Errorf(name.Span, diag.UnknownName, "%s has no item %q", enumeration, name.Text),
		name.Text, enumeration.Base().Items, name.Span))
}

// qualifiedItem compiles type.item, if the expression is that.
func (c *compiler) qualifiedItem(e *ir.Dot) (typed, bool) {
	ident, ok := e.Of.(*ir.Ident)
	if !ok {
		return typed{}, false
	}
	d, ok := c.Scope.Lookup(ident.Name.Text).(*schema.DefinedType)
	if !ok || c.views().Entity(ident.Name) != nil {
		return typed{}, false
	}
	t, err := d.Type()
	switch {
	case err != nil:
		return c.faulty(err), true
	case slices.Contains(t.Base().Items, e.Name.Key()):
		return item(e.Name.Key(), typeinfo.Static{t}), true
	case c.isLocal(ident.Name.Key()):
		return typed{}, false
	}
	return c.noSuchItem(t, e.Name), true
}

func (c *compiler) unknownName(name ir.Name, kinds ...schema.DeclarationKind) error {
	candidates := c.Scope.Names(kinds...)
	if slices.Contains(kinds, schema.FunctionDeclaration) {
		candidates = slices.AppendSeq(candidates, maps.Keys(builtins))
	}
	if slices.Contains(kinds, schema.ConstantDeclaration) {
		candidates = append(candidates, c.views().Names()...)
	}
	fault := diag.Errorf(name.Span, diag.UnknownName, "unknown name %q", name.Text)
	if name.Key() == "entity" {
		return fault.WithHint("ENTITY stands for each instance only in an SDAI query string")
	}
	return guess.Name(fault, name.Text, append(candidates, c.variableNames()...), name.Span)
}

// A constant is worked out on first use.
type constant struct {
	expression *Expression
	value      model.Value
	known      bool
}

func (c *compiler) constant(declared *schema.Constant) typed {
	body, err := declared.Body()
	if err != nil {
		return c.faulty(err)
	}
	return typed{func(*frame) model.Value { return c.constantValue(declared) }, typeinfo.Static{body.Type}}
}

func (m *Machine) compiledConstant(declared *schema.Constant) *constant {
	k := m.constants[declared]
	if k == nil {
		body := must(declared.Body())
		k = &constant{expression: m.compile(body.Value, Context{Scope: declared.Scope}, body.Type)}
		m.constants[declared] = k
	}
	return k
}

func (m *Machine) constantValue(declared *schema.Constant) model.Value {
	k := m.compiledConstant(declared)
	if !k.known {
		k.value = k.expression.run(unset)
		k.known = true
	}
	return k.value
}
