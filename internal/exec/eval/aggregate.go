package eval

import (
	"slices"
	"strconv"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

func (c *compiler) initializer(e *ir.Aggregate) typed { return c.initializerBeside(e, nil) }

// initializerBeside compiles [a, b : n], whose members are compared with values of a type.
func (c *compiler) initializerBeside(e *ir.Aggregate, other typeinfo.Static) typed {
	values, counts := make([]code, len(e.Elements)), make([]code, len(e.Elements))
	var static typeinfo.Static
	for i, element := range e.Elements {
		t := c.beside(element.Value, other, false)
		values[i], static = t.code, append(static, t.static.Collected(schema.AnyAggregate)...)
		if element.Count != nil {
			counts[i] = c.wanting(element.Count, typeinfo.Numbers).code
		}
	}
	if static == nil {
		static = static.Collected(schema.AnyAggregate)
	}
	build := func(f *frame) model.Value {
		members := make([]model.Value, 0, len(values))
		for i, value := range values {
			if counts[i] == nil {
				members = append(members, value(f))
				continue
			}
			count, at := counts[i](f), e.Elements[i].Count.Pos()
			if isUnset(count) {
				return unset
			}
			n := wholeNumber(count, at)
			if n < 0 {
				fail(at, "a member cannot be repeated %d times", n)
			}
			c.allocate(max(n, n+int64(len(members))), at)
			member := value(f)
			for members = slices.Grow(members, int(n)); n > 0; n-- {
				members = append(members, member)
			}
		}
		c.weigh(members, e.Span)
		return aggregate(schema.AnyAggregate, members)
	}
	if !slices.ContainsFunc(e.Elements, func(element ir.Element) bool {
		_, isText := typeinfo.ConstantString(element.Value)
		return element.Count != nil || !isText && !isLiteral(element.Value)
	}) {
		build = once(build)
	}
	return typed{build, static}
}

// weigh refuses an aggregate that is too large or deep once those inside it are
// counted. Sharing lets a short loop build one that could never be compared or printed.
func (m *Machine) weigh(members []model.Value, at diag.Span) {
	if size := nestedSize(members, 0, 0, at); size > 0 {
		m.admit(size, at)
	}
}

// nestedSize adds to size the members of members, at any depth.
func nestedSize(members []model.Value, size int64, depth int, at diag.Span) int64 {
	const maxNesting = 200
	if depth > maxNesting {
		raise(diag.Errorf(at, diag.Limit, "this value would be nested more than %d deep", maxNesting))
	}
	for _, member := range members {
		if inner := member.Members(); len(inner) > 0 && size <= maxSize*4 {
			size = nestedSize(inner, size+int64(len(inner)), depth+1, at)
		}
	}
	return size
}

func (c *compiler) index(e *ir.Index) typed {
	var of typed
	before := len(c.unit.accesses)
	if c.entityNamed(e.Of) != nil {
		of = c.collection(e.Of, false)
	} else if o := c.compiled(e.Of, c.expr(e.Of)); o.reach != nil && e.To == nil {
		of = c.inListOrder(o.reach, e.From)
	} else {
		of = c.require(o.typed, e.Of, typeinfo.Aggregates|typeinfo.Strings|typeinfo.Binaries)
	}
	own := c.unit.accesses[before:]
	from := c.wanting(e.From, typeinfo.Numbers).code
	var to code
	if e.To != nil {
		to = c.wanting(e.To, typeinfo.Numbers).code
	}
	c.checkPosition(e.From, of.static)
	var static typeinfo.Static
	switch class := of.static.Class(); {
	case class&(typeinfo.Strings|typeinfo.Binaries) == 0:
		static = of.static.Members()
	case class == typeinfo.Strings:
		static = typeinfo.Simple(schema.String)
	}
	return typed{static: static, code: c.picking(e, own, func(f *frame) model.Value {
		v, first := of.code(f), from(f)
		last := first
		if to != nil {
			last = to(f)
		}
		switch {
		case v.Kind() == model.Aggregate && first.Kind() == model.Integer && to == nil:
		case isUnset(v) || isUnset(first) || isUnset(last):
			return unset
		case v.Kind() == model.String || v.Kind() == model.Binary:
			return substring(v, wholeNumber(first, e.Span), wholeNumber(last, e.Span))
		case v.Kind() != model.Aggregate:
			return mismatch(e.Of.Pos(), v, "an aggregate or a string")
		case to != nil:
			return fail(e.Span, "only a string or a binary takes a range")
		}
		if at, ok := offset(v, wholeNumber(first, e.From.Pos())); ok {
			return present(v.Members()[at])
		}
		return unset
	})}
}

func offset(v model.Value, index int64) (int, bool) {
	first := v.Shape().First
	return int(index - first), index >= first && uint64(index-first) < uint64(len(v.Members()))
}

func substring(v model.Value, first, last int64) model.Value {
	characters := []rune(v.Text())
	if first < 1 || last < first || last > int64(len(characters)) {
		return unset
	}
	return sameSort(v, string(characters[first-1:last]))
}

// combiner compiles combine. TYPEOF gives one and the same set for each value of a type, so while the other operand
// stays the same, each result is worked out only once.
func (c *compiler) combiner(e *ir.Binary) func(a, b model.Value) model.Value {
	m := c.Machine
	_, typesAreLeft := typeinfo.Builtin(e.Left, "typeof", 1)
	if _, typesAreRight := typeinfo.Builtin(e.Right, "typeof", 1); typesAreLeft == typesAreRight {
		return func(a, b model.Value) model.Value { return m.combine(e.Op, a, b, e.Span) }
	}
	const most = 4096
	var known map[[2]model.Value]model.Value
	return func(a, b model.Value) model.Value {
		if len(known) >= most {
			clear(known)
		}
		return memoized(&known, [2]model.Value{a, b}, func() model.Value { return m.combine(e.Op, a, b, e.Span) })
	}
}

// combine applies +, - or * where an operand is an aggregate.
func (m *Machine) combine(op ir.Operator, a, b model.Value, at diag.Span) model.Value {
	aIsAggregate, bIsAggregate := a.Kind() == model.Aggregate, b.Kind() == model.Aggregate
	if op == "+" && aIsAggregate && b.Kind() == model.Instance && len(a.Members()) < hashFrom && a.Shape().Kind == schema.Set {
		return m.withInstance(a.Members(), b, at)
	}
	if op != "+" && !aIsAggregate || op == "*" && !bIsAggregate {
		return fail(at, "%s does not apply to %s and %s", op, classOf(a), classOf(b))
	}
	if bIsAggregate && aIsAggregate && holdsAggregates(a) && !holdsAggregates(b) && len(b.Members()) > 0 && !b.Members()[0].IsEntity() {
		bIsAggregate = false // b is one more member of an aggregate of aggregates
	}
	kind := schema.AnyAggregate
	operands := [2][]model.Value{{a}, {b}}
	if bIsAggregate {
		kind, operands[1] = b.Shape().Kind, b.Members()
	}
	if aIsAggregate {
		operands[0] = a.Members()
		if own := a.Shape().Kind; own != schema.AnyAggregate && (op != "*" || kind != schema.Set) {
			kind = own
		}
	}
	if kind == schema.Array {
		kind = schema.List
	}
	isSet := aIsAggregate && a.Shape().Kind == schema.Set
	switch {
	case op == "*":
		return aggregate(kind, m.sift(operands[0], operands[1], true, at))
	case op == "-":
		return aggregate(kind, m.subtract(operands[0], operands[1], at))
	case kind == schema.Set && !isSet:
		m.allocate(int64(len(operands[0])+len(operands[1])), at)
		return aggregate(kind, m.distinct(slices.Concat(operands[0], operands[1]), at))
	}
	m.weigh(operands[1], at)
	return aggregate(kind, m.extend(operands[0], operands[1], isSet, at))
}

func holdsAggregates(v model.Value) bool {
	return len(v.Members()) > 0 && !slices.ContainsFunc(v.Members(), func(member model.Value) bool { return member.Kind() != model.Aggregate })
}

// checkPosition warns of a user's index that lies outside the declared bounds.
func (c *compiler) checkPosition(index ir.Expr, of typeinfo.Static) {
	literal, ok := index.(*ir.Literal)
	if !ok || !c.Strict || len(of) != 1 || !of[0].Base().Kind.IsAggregate() {
		return
	}
	shape := model.DeclaredShape(of[0].Base())
	if n, err := strconv.ParseInt(literal.Text, 10, 64); err == nil &&
		!isComputed(of[0].Base().Low) && (n < shape.First || shape.High >= 0 && n > shape.High) {
		c.faults.Add(diag.Warningf(literal.Span, diag.OutOfBounds, "%s has no member %d", of[0].Base(), n))
	}
}
