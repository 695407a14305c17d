package qtrans

import (
	"context"
	"errors"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/exec/eval"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// Kind is the sort of a Value.
type Kind uint8

// The kinds of value. An enumeration item and the logical UNKNOWN are both KindEnum.
const (
	KindUnset Kind = iota
	KindInteger
	KindReal
	KindString
	KindBinary
	KindBoolean
	KindEnum
	KindAggregate
	KindInstance
)

// A Value is an item of a row, or the value of an attribute.
type Value struct {
	value model.Value
	model *Model
}

// Kind returns the sort of the value.
func (v Value) Kind() Kind {
	switch v.value.Kind() {
	case model.Integer:
		return KindInteger
	case model.Real:
		return KindReal
	case model.String:
		return KindString
	case model.Binary:
		return KindBinary
	case model.Boolean, model.Logical:
		if v.value.Truth() == model.Unknown {
			return KindEnum
		}
		return KindBoolean
	case model.Enum:
		return KindEnum
	case model.Aggregate:
		return KindAggregate
	case model.Instance, model.Record, model.Missing:
		return KindInstance
	}
	return KindUnset
}

// Int returns an integer's value.
func (v Value) Int() (n int64, ok bool) {
	if v.Kind() != KindInteger {
		return 0, false
	}
	return v.value.Int(), true
}

// Float returns an integer's or a real's value.
func (v Value) Float() (x float64, ok bool) {
	if !v.value.IsNumber() {
		return 0, false
	}
	return v.value.Float(), true
}

// Bool returns a boolean's value.
func (v Value) Bool() (b, ok bool) { return v.value.Truth() == model.True, v.Kind() == KindBoolean }

// Instance returns the instance that the value refers to.
func (v Value) Instance() (instance Instance, ok bool) {
	if v.Kind() != KindInstance {
		return Instance{}, false
	}
	return Instance(v), true
}

// Members returns an aggregate's members, or a cell's several values.
func (v Value) Members() []Value {
	if v.Kind() != KindAggregate {
		return nil
	}
	return v.model.wrap(v.value.Members())
}

func (m *Model) wrap(values []model.Value) []Value {
	wrapped := make([]Value, len(values))
	for i, value := range values {
		wrapped[i] = Value{value, m}
	}
	return wrapped
}

// detached returns a value that outlives the model, and that belongs to its owner: the model, or a stand-in for it. It must be guarded.
func (m *Model) detached(v model.Value, owner *Model) Value {
	if m.stored != nil || owner != m {
		m.loadTypes(v, owner)
	}
	return Value{v.Detached(), owner}
}

func (m *Model) loadTypes(v model.Value, owner *Model) {
	if v.Kind() == model.Instance {
		if t := m.data.TypeOf(v.Index()); owner != m {
			owner.standIn.known[v.Index()] = knownInstance{m.data.Number(v.Index()), *t}
		}
	}
	for _, member := range v.Members() {
		m.loadTypes(member, owner)
	}
}

// typeOf gives a nameless type, and the model a warning, if a database fails.
func (m *Model) typeOf(i model.Index) (t *model.Type, err error) {
	if m.standIn != nil {
		return new(m.standIn.known[i].Type), nil
	}
	if m.stored == nil {
		return m.data.TypeOf(i), nil
	}
	if err = textfile.Guard(m.Name(), func() error { t = m.data.TypeOf(i); return nil }); err != nil {
		m.warnOf(err)
		t = &model.Type{}
	}
	return t, err
}

// String returns a string as it is, an item's name, a binary's bits, or the
// text of any other value: 2.54, true, #62, (a,b), and $ for unset.
func (v Value) String() string {
	switch v.Kind() {
	case KindUnset:
		return "$"
	case KindInstance:
		return Instance(v).String()
	case KindAggregate:
		return bracketed(v.Members())
	}
	return v.value.ScalarText()
}

func bracketed(values []Value) string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = value.String()
	}
	return "(" + strings.Join(texts, ",") + ")"
}

// An Instance is an entity instance: one of a model, one that the model refers
// to but lacks, or one that a derived attribute or an expression made.
type Instance struct {
	value model.Value
	model *Model
}

// Model returns the model that the instance belongs to.
func (i Instance) Model() *Model { return i.model.shown() }

// Number returns the instance's number in its file. A derived instance has none.
func (i Instance) Number() (number uint64, ok bool) {
	switch i.value.Kind() {
	case model.Instance:
		if i.model.standIn != nil {
			return i.model.standIn.known[i.value.Index()].number, true
		}
		return i.model.data.Number(i.value.Index()), true
	case model.Missing:
		return i.value.MissingNumber(), true
	}
	return 0, false
}

// Type returns the instance's entity in lower case, or a complex instance's
// leaf entities joined by "+". It is empty if the model lacks the instance.
func (i Instance) Type() string {
	switch i.value.Kind() {
	case model.Instance:
		t, _ := i.model.typeOf(i.value.Index())
		return i.model.data.Schema.Written(t.Name, false)
	case model.Record:
		return i.value.Combination().Name
	}
	return ""
}

// String returns "#62" or, for a derived instance, its type and values.
func (i Instance) String() string {
	if number, ok := i.Number(); ok {
		return "#" + strconv.FormatUint(number, 10)
	}
	return i.Type() + bracketed(i.model.wrap(i.value.Members()))
}

func (i Instance) combination() (*schema.Combination, error) {
	switch i.value.Kind() {
	case model.Record:
		return i.value.Combination(), nil
	case model.Instance:
		if t, err := i.model.typeOf(i.value.Index()); err != nil || t.Combination != nil {
			return t.Combination, err
		}
	}
	return nil, errors.New("qtrans: " + i.String() + " has no type in the schema, and so no attributes")
}

// AttributeNames returns the names of the instance's explicit attributes, in
// lower case and in the file's order. One that is ambiguous is entity.name.
func (i Instance) AttributeNames() ([]string, error) {
	c, err := i.combination()
	if err != nil {
		return nil, err
	}
	table, err := c.Attributes()
	if err != nil {
		return nil, err
	}
	names := make([]string, len(table.Stored))
	for at, a := range table.Stored {
		if names[at] = i.model.data.Schema.Written(a.Name.Key(), true); len(table.Named(names[at])) > 1 {
			names[at] = strings.ToLower(a.String())
		}
	}
	return names, nil
}

// Attribute returns the value of an explicit, derived or inverse attribute.
// Where two supertypes share a name, write entity.name.
func (i Instance) Attribute(ctx context.Context, name string) (Value, error) {
	c, err := i.combination()
	if err != nil {
		return Value{}, err
	}
	if entity, own, qualified := strings.Cut(name, "."); qualified {
		dictionary := i.model.data.Schema
		e := dictionary.Entity(entity)
		if e == nil || !c.Is(e) {
			return Value{}, diag.Errorf(diag.Span{}, diag.UnknownEntity, "%s is not an instance of %s", i, entity)
		}
		c, name = dictionary.Combine(e), own
	}
	attribute, err := c.Attribute(ir.Name{Text: name})
	if err != nil {
		return Value{}, err
	}
	m, err := i.model.whole(ctx)
	if err != nil {
		return Value{}, err
	}
	result := Value{model: m}
	err = m.guarded(func() error {
		reader := m.attributeReader(ctx)
		value, err := reader.Attribute(i.value, attribute)
		result = m.detached(value, m)
		reader.ctx.Context = context.Background()
		m.machines.Put(reader)
		return err
	})
	return result, err
}

// An attributeReader remembers what it has derived, which the next instance may need too.
type attributeReader struct {
	*eval.Machine
	// ctx is that of the call that is using it.
	ctx struct{ context.Context }
}

func (m *Model) attributeReader(ctx context.Context) *attributeReader {
	reader, ok := m.machines.Get().(*attributeReader)
	if !ok {
		reader = &attributeReader{}
		reader.ctx.Context = ctx
		reader.Machine = eval.NewMachine(ctx, m.data.ForRun(&reader.ctx))
	}
	reader.ctx.Context = ctx
	reader.SetContext(ctx)
	return reader
}
