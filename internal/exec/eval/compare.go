package eval

import (
	"cmp"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// identical is instance equality, ":=:". Values of different sorts differ.
func (m *Machine) identical(a, b model.Value) model.Truth {
	switch {
	case isUnset(a) || isUnset(b):
		return model.Unknown
	case a.IsNumber() && b.IsNumber():
		return model.TruthOf(model.CompareNumbers(a, b) == 0)
	case a.IsTruth() && b.IsTruth():
		return model.TruthOf(a.Truth() == b.Truth())
	case a.Kind() != b.Kind():
		return model.False
	}
	switch a.Kind() {
	case model.Instance:
		return model.TruthOf(a.Index() == b.Index())
	case model.Missing:
		return model.TruthOf(a.MissingNumber() == b.MissingNumber())
	case model.Record:
		return model.TruthOf(a.SameRecord(b))
	case model.Aggregate:
		return sameMembers(a, b, m.identical)
	}
	if IsTypeName(a) != IsTypeName(b) {
		return model.TruthOf(m.standardName(a.Text()) == m.standardName(b.Text()))
	}
	return model.TruthOf(a.Text() == b.Text())
}

func sameMembers(a, b model.Value, same func(a, b model.Value) model.Truth) model.Truth {
	left, right := a.Members(), b.Members()
	if len(left) != len(right) {
		return model.False
	}
	result := model.True
	if !a.Shape().IsUnordered() && !b.Shape().IsUnordered() {
		for i := 0; i < len(left) && result != model.False; i++ {
			result = min(result, same(left[i], right[i]))
		}
		return result
	}
	right = slices.Clone(right)
	for _, member := range left {
		best, bestAt := model.False, 0
		for i := 0; i < len(right) && best != model.True; i++ {
			if truth := same(member, right[i]); truth > best {
				best, bestAt = truth, i
			}
		}
		if result = min(result, best); result == model.False {
			break
		}
		right[bestAt] = right[0]
		right = right[1:]
	}
	return result
}

// equal is value equality, "=". It compares only one entity's own attributes, unless part is nil.
func (m *Machine) equal(a, b model.Value, part *schema.Entity, at diag.Span) model.Truth {
	if !a.IsEntity() && a.Kind() != model.Aggregate {
		return m.identical(a, b)
	}
	return (&equality{Machine: m, at: at}).parts(a, b, part)
}

// An equality is one value comparison that looks inside instances and aggregates.
type equality struct {
	*Machine
	at diag.Span
	// seen holds the pairs of instances met so far. One that is still being
	// compared counts as equal, which ends a cycle.
	seen map[[2]model.Index]model.Truth
}

func (q *equality) equal(a, b model.Value) model.Truth { return q.parts(a, b, nil) }

// parts compares only one entity's own attributes, unless part is nil.
func (q *equality) parts(a, b model.Value, part *schema.Entity) model.Truth {
	if a.Kind() == model.Aggregate && b.Kind() == model.Aggregate {
		q.spend(len(a.Members()), q.at)
		return sameMembers(a, b, q.equal)
	}
	if same := q.identical(a, b); same == model.True || !a.IsEntity() || !b.IsEntity() {
		return same
	}
	combination := q.combinationOf(a)
	if combination == nil || part == nil && combination != q.combinationOf(b) {
		return model.False
	}
	if a.Kind() == model.Record || b.Kind() == model.Record || part != nil {
		return q.attributes(a, b, combination, part)
	}
	pair := [2]model.Index{a.Index(), b.Index()}
	result, seen := q.seen[pair]
	if !seen {
		if q.seen == nil {
			q.seen = map[[2]model.Index]model.Truth{}
		}
		q.seen[pair] = model.True
		result = q.attributes(a, b, combination, nil)
		q.seen[pair] = result
	}
	return result
}

func (q *equality) attributes(a, b model.Value, combination *schema.Combination, part *schema.Entity) model.Truth {
	const weight = 4
	q.enter(weight, q.at)
	result, table := model.True, must(combination.Attributes())
	for _, attribute := range table.Stored {
		if result != model.False && (part == nil || attribute.Entity == part) && table.InForce(attribute).Kind == schema.Explicit {
			result = min(result, q.equal(q.attribute(a, attribute), q.attribute(b, attribute)))
		}
	}
	q.depth -= weight
	return result
}

// ordered applies <, <=, > or >=. Values that have no order give UNKNOWN, as a
// select may hold any of its choices.
func (m *Machine) ordered(op ir.Operator, a, b model.Value, at diag.Span) model.Truth {
	if op[0] == '>' {
		a, b = b, a
	}
	var order int
	switch {
	case isUnset(a) || isUnset(b) || classOf(a) != classOf(b):
		return model.Unknown
	case a.IsNumber():
		order = model.CompareNumbers(a, b)
	case a.IsTruth():
		order = cmp.Compare(a.Truth(), b.Truth())
	case a.Kind() == model.Enum:
		left, right := itemPositions(a, b)
		if left < 0 || right < 0 {
			return model.Unknown
		}
		order = cmp.Compare(left, right)
	case a.Kind() == model.Aggregate && len(op) == 2:
		return model.TruthOf(len(m.subtract(a.Members(), b.Members(), at)) == 0)
	case a.Kind() == model.String || a.Kind() == model.Binary:
		order = cmp.Compare(a.Text(), b.Text())
	default:
		fail(at, "%s does not apply to %s", op, classOf(a))
	}
	return model.TruthOf(order < 0 || order == 0 && len(op) == 2)
}

func itemPositions(a, b model.Value) (int, int) {
	tag := cmp.Or(a.Tag(), b.Tag())
	if tag == nil {
		return -1, -1
	}
	items := tag.Underlying().Base().Items
	return slices.Index(items, a.Text()), slices.Index(items, b.Text())
}
