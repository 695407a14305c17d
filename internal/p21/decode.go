package p21

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// maxNesting bounds the recursion on lists within lists.
const maxNesting = 200

// A decoder reads values. The declared type, which may be nil, only settles
// what the text leaves open, such as whether .T. is a logical or an item. A
// value that breaks its type is kept as written.
type decoder struct {
	cursor
	store   *store // nil in the header
	nesting int
	// owner is the instance that is being read, unless store is nil.
	owner model.Index
	// lastNumber is the one before, which was read as lastType. The next is mostly like it.
	lastNumber model.Value
	lastType   *schema.Type
	// A quiet decoder gives no warning, and sets flawed in its place.
	quiet, flawed bool
}

// warns reports whether a flaw that has just been met is to be told.
func (d *decoder) warns() bool {
	d.flawed = true
	return d.store != nil && !d.quiet
}

func (d *decoder) value(declared *schema.Type) (model.Value, error) {
	var base *schema.Type
	if declared != nil {
		base = declared.Base()
	}
	var v model.Value
	var err error
	switch next := d.peek(); {
	case next == '$' || next == '*':
		d.at++
		return v, nil
	case next == '#' || next == '@' || next == '<':
		return d.reference()
	case next == '\'':
		v, err = d.quoted()
	case next == '"':
		v, err = d.binary()
	case next == '(':
		v, err = d.list(base)
	case next == '.' && d.at+1 < len(d.text) && classes[d.text[d.at+1]]&digitClass == 0:
		v, err = d.item(base)
	case classes[next]&numberClass != 0 && next|0x20 != 'e':
		return d.ownedNumeral(declared, base)
	case classes[next]&wordClass != 0:
		return d.typed()
	default:
		return v, d.unexpected("a value")
	}
	return tagged(v, declared, base), err
}

func tagged(v model.Value, declared, base *schema.Type) model.Value {
	if base == nil || base.Kind == schema.Select {
		return v
	}
	return v.Tagged(declared.Defined)
}

func (d *decoder) ownedNumeral(declared, base *schema.Type) (model.Value, error) {
	v, err := d.numeral(base)
	if like, ok := v.Like(d.lastNumber); ok && declared == d.lastType {
		return like, err
	}
	if v = tagged(v, declared, base); d.store != nil {
		v = v.Owned(d.owner)
	}
	d.lastNumber, d.lastType = v, declared
	return v, err
}

func (d *decoder) reference() (model.Value, error) {
	start := d.at
	if d.atNumber() {
		d.at++
		number, err := d.number()
		if err != nil || d.store == nil {
			return model.Value{}, err
		}
		if i, found := d.store.model.Find(number); found {
			return model.InstanceValue(i), nil
		} else if !d.warns() {
			return model.MissingValue(number), nil
		}
		return d.store.resolve(number, d.source.Span(start, d.at)), nil
	}
	d.flawed = true
	// What remains is from the third edition: a <URI>, a value in another file,
	// or a constant of the schema.
	if d.peek() == '<' {
		d.skipResource()
	} else if d.at++; d.run(wordClass) == "" {
		return model.Value{}, d.unexpected("an instance number")
	}
	at := d.source.Span(start, d.at)
	if name := at.Text()[1:]; d.store != nil && at.Text()[0] != '<' && classes[name[0]]&digitClass == 0 {
		constant, ok := d.store.model.Schema.Root.Lookup(name).(*schema.Constant)
		if partial := d.store.model.Schema.Partial; !ok && partial != nil && partial.Lacks(strings.ToLower(name)) {
			return model.Value{}, diag.Errorf(at, diag.PartialSchema, "the built-in dictionary lacks %s", name).WithHint(partial.Advice)
		} else if !ok {
			return model.Value{}, diag.Errorf(at, diag.UnknownName, "%s has no constant %s", d.store.model.Schema.Name, name)
		}
		return model.ConstantValue(constant.Key), nil
	}
	d.warn(diag.ExternalReference, at, "%s is in another file, and is read as unset", at.Text())
	return model.Value{}, nil
}

func (d *decoder) warn(code diag.Code, at diag.Span, format, subject string) {
	if d.warns() {
		d.store.model.Warn(code, ^uint64(at.Start), func() diag.Diagnostic { return diag.Warningf(at, code, format, subject) })
	}
}

func (d *decoder) quoted() (model.Value, error) {
	start := d.at
	if err := d.skipString(); err != nil {
		return model.Value{}, err
	}
	raw := d.text[start+1 : d.at-1]
	if isPlain(raw) {
		if d.store != nil && d.store.archive != nil {
			// Whoever kept the value would keep its whole block.
			raw = strings.Clone(raw)
		}
		return model.StringValue(raw), nil
	}
	if !utf8.ValidString(raw) && textfile.LooksForeign(raw) && !utf8.ValidString(withoutLineBreaks(raw)) && d.warns() {
		d.store.model.Warn(diag.Encoding, 0, func() diag.Diagnostic { return textfile.ForeignText(d.source.Span(start, d.at)) })
	}
	text, intact := decodeString(raw)
	if !intact {
		d.warn(diag.BadEscape, d.source.Span(start, d.at), "this string has a broken escape, and is read as %.60q", text)
	}
	return model.StringValue(text), nil
}

// binary reads "092A": a count of unused leading bits, then hexadecimal digits.
func (d *decoder) binary() (model.Value, error) {
	start := d.at
	d.at++
	digits := d.run(wordClass)
	var bits strings.Builder
	valid := d.accept('"') && digits != "" && digits[0] >= '0' && digits[0] <= '3'
	for i := 1; i < len(digits) && valid; i++ {
		nibble, err := strconv.ParseUint(digits[i:i+1], 16, 4)
		valid = err == nil
		fmt.Fprintf(&bits, "%04b", nibble)
	}
	if !valid || int(digits[0]-'0') > bits.Len() {
		return model.Value{}, diag.Errorf(d.source.Span(start, d.at), diag.Syntax,
			"a binary value is a digit from 0 to 3 and then hexadecimal digits")
	}
	return model.BinaryValue(bits.String()[digits[0]-'0':]), nil
}

func (d *decoder) item(base *schema.Type) (model.Value, error) {
	d.at++
	name := d.run(wordClass)
	if name == "" {
		return model.Value{}, d.unexpected("an enumeration item")
	}
	if err := d.expect('.'); err != nil {
		return model.Value{}, err
	}
	if base != nil && base.Kind == schema.Enumeration {
		for _, item := range base.Items {
			if len(item) == len(name) && strings.EqualFold(item, name) {
				return model.EnumValue(item), nil
			}
		}
		return model.EnumValue(strings.ToLower(name)), nil
	}
	var truth model.Truth
	switch strings.ToUpper(name) {
	case "T", "TRUE":
		truth = model.True
	case "F", "FALSE":
		truth = model.False
	case "U", "UNKNOWN":
		return model.LogicalValue(model.Unknown), nil
	default:
		return model.EnumValue(strings.ToLower(name)), nil
	}
	if base != nil && base.Kind == schema.Logical {
		return model.LogicalValue(truth), nil
	}
	return model.BooleanValue(truth == model.True), nil
}

func (d *decoder) descend() error {
	if d.nesting++; d.nesting > maxNesting {
		return diag.Errorf(d.source.Span(d.at, d.at+1), diag.Limit, "values are nested more than %d deep", maxNesting)
	}
	return nil
}

var emptyList = model.ListValue(nil)

func (s *store) emptyAggregate(t *schema.Type) model.Value {
	empty, known := s.aggregates.Get(t)
	if !known {
		empty = model.AggregateValue(model.DeclaredShape(t), nil)
		s.aggregates.Put(t, empty)
	}
	return empty
}

// definedType returns nil if the schema has none of that name.
func (s *store) definedType(keyword string) (*schema.Type, error) {
	if t, known := s.definedTypes.Get(keyword); known {
		return t, nil
	}
	defined, ok := s.model.Schema.Root.Lookup(keyword).(*schema.DefinedType)
	if !ok {
		return nil, nil
	}
	t, err := defined.Type()
	// A file could spell one name in any number of ways.
	if err == nil && (keyword == defined.Name || keyword == strings.ToUpper(keyword)) {
		s.definedTypes.Put(strings.Clone(keyword), t)
	}
	return t, err
}

func (d *decoder) list(base *schema.Type) (model.Value, error) {
	if err := d.descend(); err != nil {
		return model.Value{}, err
	}
	empty := emptyList
	var element *schema.Type
	if base != nil && base.Kind.IsAggregate() {
		empty, element = d.store.emptyAggregate(base), base.Element
	}
	var few [4]model.Value
	members := few[:0]
	more, err := d.firstParameter()
	for ; more && err == nil; more, err = d.nextParameter() {
		member, err := d.value(element)
		if err != nil {
			return model.Value{}, err
		}
		members = append(members, member)
	}
	d.nesting--
	list := empty.WithRoom(len(members))
	copy(list.Members(), members)
	return list, err
}

// typed reads KEYWORD(value), which says which choice of a select the value is.
func (d *decoder) typed() (model.Value, error) {
	start := d.at
	keyword := d.run(wordClass)
	at := d.source.Span(start, d.at)
	if !d.accept('(') {
		d.at = start
		return model.Value{}, d.unexpected("a value")
	}
	if err := d.descend(); err != nil {
		return model.Value{}, err
	}
	var declared *schema.Type
	if d.store != nil {
		var err error
		if declared, err = d.store.definedType(keyword); err != nil {
			return model.Value{}, err
		} else if declared == nil {
			d.warn(diag.UnknownType, at, "the schema has no type %s, so a value of it matches no select", keyword)
		}
	}
	v, err := d.value(declared)
	if err != nil {
		return v, err
	}
	d.nesting--
	return v, d.expect(')')
}
