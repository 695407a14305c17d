package validate

import (
	"fmt"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/exec/eval"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A valueCheck validates one attribute of one instance against its declarations.
type valueCheck struct {
	*validator
	owner       model.Index
	declaration *schema.Attribute
	structure   bool
	// said keeps an attribute to one finding of a kind, however many members or
	// declarations give it.
	said []string
}

func (c *valueCheck) first(subject string) bool {
	if slices.Contains(c.said, subject) {
		return false
	}
	c.said = append(c.said, subject)
	return true
}

func (c *valueCheck) fault(code diag.Code, format string, args ...any) {
	if c.structure && c.first(string(code)) {
		c.report(c.owner, code, c.declaration.String(), "breaks %s: %s", c.declaration, fmt.Sprintf(format, args...))
	}
}

func (c *valueCheck) attribute(value model.Value, declarations []declaration) {
	for at := len(declarations) - 1; at >= 0; at-- {
		if c.declaration = declarations[at].Attribute; value.Kind() != model.Unset {
			c.check(value, declarations[at].plan)
		} else if !c.declaration.Optional {
			c.fault(diag.RequiredValue, "a value is required")
		}
	}
}

func (c *valueCheck) check(value model.Value, t *typePlan) {
	if value.Kind() == model.Missing {
		if !c.model.IsExternal(value.MissingNumber()) {
			c.fault(diag.DanglingReference, "#%d is not in the file", value.MissingNumber())
		}
		return
	}
	fits := true
	switch {
	case t.isSelect:
		fits = c.choice(value, t.base)
	case t.isAggregate && value.Kind() == model.Aggregate:
		c.aggregate(value, t)
	default:
		fits = c.fits(value, t.base)
	}
	if !fits {
		c.fault(diag.WrongType, "%s is not of the type %s", c.describe(value), t.Type)
		return
	}
	if t.base.Width != nil && t.base.Kind != schema.Real {
		c.width(value, t)
	}
	if t.isGlobalID && isMalformedGlobalID(value.Text()) {
		c.fault(diag.GlobalID, "%s", GlobalIDForm)
	}
	for _, d := range t.withRules {
		c.typeRules(value, d)
	}
}

func (c *valueCheck) typeRules(value model.Value, d *schema.DefinedType) {
	rules, err := c.rulesOf(d)
	if err != nil {
		c.warnings.Add(diag.From(err)...)
		if c.first(d.Name) {
			c.report(c.owner, diag.Unevaluated, d.Name, "could not be validated against the rules of %s: %s", d.Name, cause(err))
		}
	}
	for _, r := range rules {
		if !slices.Contains(c.said, r.name) && !c.apply(r, c.owner, value, c.declaration.Name.Text) {
			c.first(r.name)
		}
	}
}

// fits accepts an instance whose type the schema lacks: it has its own finding.
func (c *valueCheck) fits(value model.Value, base *schema.Type) bool {
	switch base.Kind {
	case schema.Named:
		return value.Kind() == model.Record && value.Combination().Is(base.Entity) ||
			value.Kind() == model.Instance && (c.model.TypeOf(value.Index()).Is(base.Entity) || c.model.TypeOf(value.Index()).Foreign)
	case schema.GenericEntity:
		return value.IsEntity()
	case schema.Integer:
		return value.Kind() == model.Integer
	case schema.Real, schema.Number:
		return value.IsNumber()
	case schema.String:
		return value.Kind() == model.String
	case schema.Binary:
		return value.Kind() == model.Binary
	case schema.Boolean:
		return value.IsTruth() && value.Truth() != model.Unknown
	case schema.Logical:
		return value.IsTruth()
	case schema.Enumeration:
		return value.Kind() == model.Enum && slices.Contains(base.Items, value.Text())
	}
	return base.Kind == schema.Generic
}

// choice finds the first choice of a select that a value is, and checks it as that.
func (c *valueCheck) choice(value model.Value, selectType *schema.Type) bool {
	path := c.choicePath(value, selectType)
	if path == nil {
		return false
	}
	for _, nested := range path[:len(path)-1] {
		for _, d := range c.typePlan(nested).withRules {
			c.typeRules(value, d)
		}
	}
	if tag := value.Tag(); tag != nil {
		own, _ := tag.Type()
		c.check(value, c.typePlan(own))
	}
	return true
}

type choiceKey struct {
	selectType *schema.Type
	tag        *schema.DefinedType
	instance   *model.Type
}

// choicePath returns the nested selects that lead to a value's type, and then that type.
func (c *valueCheck) choicePath(value model.Value, selectType *schema.Type) []*schema.Type {
	key := choiceKey{selectType: selectType, tag: value.Tag()}
	if value.Kind() == model.Instance {
		key.instance = c.model.TypeOf(value.Index())
	}
	path, known := c.choices[key]
	if known && value.Kind() != model.Record {
		return path
	}
	c.choices[key] = nil // a select may contain itself
	for _, choice := range selectType.Choices {
		base := choice.Base()
		if base.Kind == schema.Select {
			if inner := c.choicePath(value, base); inner != nil {
				path = append([]*schema.Type{choice}, inner...)
			}
		} else if base.Entity != nil && c.fits(value, base) ||
			(typeinfo.Summary{Tags: []*schema.DefinedType{choice.Defined}}).Admits(value.Tag()) {
			path = []*schema.Type{choice}
		}
		if path != nil {
			break
		}
	}
	c.choices[key] = path
	return path
}

func (c *valueCheck) aggregate(value model.Value, t *typePlan) {
	members, base := value.Members(), t.base
	if c.structure {
		low, high := c.limits(t)
		if base.Kind == schema.Array && base.Low != nil && high >= low {
			low = high - low + 1
			high = low
		}
		if count := int64(len(members)); count < low || high >= 0 && count > high {
			c.fault(diag.Bounds, "it needs %s, and has %d", describeRange(low, high)+" members", count)
		}
		if (base.Kind == schema.Set || base.Unique) && hasRepeats(members) {
			c.fault(diag.RepeatedMember, "its members must all differ")
		}
	}
	for _, member := range members {
		if member.Kind() != model.Unset {
			c.check(member, t.element)
		} else if !base.Optional {
			c.fault(diag.RequiredValue, "a member is unset")
		}
	}
}

func hasRepeats(members []model.Value) bool {
	if len(members) < 2 {
		return false
	}
	if !slices.ContainsFunc(members, func(v model.Value) bool { return v != model.InstanceValue(v.Index()) }) {
		indexes := make([]model.Index, 0, 32)
		for _, v := range members {
			indexes = append(indexes, v.Index())
		}
		slices.Sort(indexes)
		return len(slices.Compact(indexes)) < len(members)
	}
	seen := make(map[string]bool, len(members))
	return slices.ContainsFunc(members, func(member model.Value) bool {
		key := member.Key()
		if member.Tag() != nil {
			key += member.Tag().Key
		}
		repeated := seen[key]
		seen[key] = member.Kind() != model.Unset
		return repeated
	})
}

// limits returns an aggregate's bounds. An open or unknown one is 0 or -1.
func (c *valueCheck) limits(t *typePlan) (low, high int64) {
	if t.base.Low == nil {
		return 0, -1
	}
	bounds := c.evaluateBounds(t)
	if bounds[0].Kind() == model.Integer {
		low = bounds[0].Int()
	}
	if high = -1; bounds[1].Kind() == model.Integer {
		high = bounds[1].Int()
	}
	return low, high
}

func (c *valueCheck) evaluateBounds(t *typePlan) (values [2]model.Value) {
	if t.bounds != nil && !t.isComputed {
		return t.limits
	} else if t.bounds == nil {
		for _, bound := range t.base.Bounds() {
			t.bounds = append(t.bounds, c.machine.Compile(bound, eval.BoundsContext(c.declaration, t.base)))
		}
	}
	for i, bound := range t.bounds {
		var err error
		values[i], err = bound.Value(model.InstanceValue(c.owner))
		if t.isComputed = t.isComputed || err != nil; err != nil && c.first("bounds") {
			c.report(c.owner, diag.Unevaluated, c.declaration.String(),
				"could not be validated against the bounds of %s: %s", c.declaration, cause(err))
		}
	}
	t.limits = values
	return values
}

func (c *valueCheck) width(value model.Value, t *typePlan) {
	base, width, length := t.base, c.evaluateBounds(t)[0], int64(utf8.RuneCountInString(value.Text()))
	if width.Kind() == model.Integer && (length > width.Int() || base.Fixed && length < width.Int()) {
		c.fault(diag.Bounds, "a value of length %d does not fit %s", length, base)
	}
}

func describeRange(low, high int64) string {
	switch {
	case low == high:
		return strconv.FormatInt(low, 10)
	case high < 0:
		return fmt.Sprint("at least ", low)
	}
	return fmt.Sprint(low, " to ", high)
}

func (c *valueCheck) describe(value model.Value) string {
	text := value.ScalarText()
	switch value.Kind() {
	case model.Instance:
		return c.subject(value.Index())
	case model.Record:
		return "a " + value.Combination().String()
	case model.Aggregate:
		text = "an aggregate"
	case model.String:
		text = fmt.Sprintf("%.40q", text)
	}
	if value.Tag() != nil && value.Tag() != c.declaration.Type.Defined {
		return value.Tag().Name + "(" + text + ")"
	}
	return text
}
