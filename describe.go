package qtrans

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/engine"
	"github.com/qtrans/qtrans/internal/exec/eval"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/internal/xml/xmldata"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// Find returns the instance with a number, such as "12" or "#12", or those with a GlobalId. It is an error if there is none.
func (m *Model) Find(ctx context.Context, id string) (Instances, error) {
	const globalIDLength = 22
	number, err := strconv.ParseUint(strings.TrimPrefix(id, "#"), 10, 64)
	if err == nil && len(id) != globalIDLength {
		if instance, found := m.Instance(number); found {
			return Instances{instance}, nil
		}
		return nil, diag.InFile(m.Name(), diag.UnknownName, fmt.Sprintf("the model has no instance #%d", number))
	}
	if m.data.Schema.Entity("ifcroot") == nil {
		return nil, diag.InFile(m.Name(), diag.UnknownName, fmt.Sprintf("%q is no instance number, and only IFC has GlobalIds", id))
	}
	query := "QUERY(r <* IfcRoot | r.GlobalId = " + ir.ExprText(&ir.Literal{Kind: ir.StringLiteral, Text: id}) + ")"
	q, err := m.session.Compile(Text("id", query).As(EXPRESS).WithContext(ctx), func(o *compileOptions) { o.waitsForModel = true })
	if err != nil {
		return nil, err
	}
	results, err := q.Run(ctx, m, nil)
	if err != nil {
		return nil, err
	}
	found, err := results[0].Instances()
	if err == nil && len(found) == 0 {
		err = diag.InFile(m.Name(), diag.UnknownName, fmt.Sprintf("the model has no instance with the GlobalId %q", id))
	}
	return found, err
}

// A Description is what a model says of one instance. Its names are as the schema spells them.
type Description struct {
	// File and Line are where it is written. Line is 0 if that is not known.
	File string
	Line int
	// Attributes are the explicit ones, in the file's order. Users are those that refer to it, by entity.attribute.
	Attributes, Users []Field
	// Views are those of the built-in library that it is of.
	Views []View
}

// A Field is a name and its value. Those of users and views are always aggregates.
type Field struct {
	Name  string
	Value Value
	// Values is nil, or has for each member that is a property or a quantity its own value.
	Values []Value
}

// A View is an entity of a built-in library, with those of its attributes that reach something.
type View struct {
	Name       string
	Attributes []Field
}

// Describe says what an instance of a model is, and what uses it. The context may hold a Budget.
func (i Instance) Describe(ctx context.Context) (d Description, err error) {
	err = i.examine(ctx, func(e examination) error {
		if err = e.fields(&d); err == nil {
			d.File, d.Line = e.place(i)
			d.Views, err = e.views()
		}
		return err
	})
	return d, err
}

// An examination reads one instance while its model is guarded.
type examination struct {
	visit
	ctx   context.Context
	index model.Index
}

func (i Instance) examine(ctx context.Context, read func(examination) error) error {
	if i.value.Kind() != model.Instance {
		return errors.New("qtrans: " + i.String() + " is not in its model")
	}
	m, err := i.model.whole(ctx)
	if err != nil {
		return err
	}
	meter := newMeter(ctx)
	meter.Covers(m.Len())
	return meter.Do(ctx, func(ctx context.Context) error {
		return m.guarded(func() error {
			return read(examination{visit{model: m, data: m.data.ForRun(ctx)}, ctx, i.value.Index()})
		})
	})
}

func (e examination) place(i Instance) (file string, line int) {
	if documents := e.model.documents(); documents != nil {
		return i.Origin(), xmldata.Line(e.model.originals(), documents, e.data.Number(e.index))
	}
	at := e.data.Span(e.index)
	line, _ = at.Position()
	return at.Source.Name(), line
}

func (e examination) value(v model.Value) Value { return e.model.detached(v, e.model) }

func (e examination) fields(d *Description) error {
	dictionary := e.data.Schema
	if c := e.data.TypeOf(e.index).Combination; c != nil {
		table, err := c.Attributes()
		if err != nil {
			return err
		}
		machine := eval.NewMachine(e.ctx, e.data)
		for _, a := range table.Held() {
			v, err := machine.Attribute(model.InstanceValue(e.index), a)
			if err != nil {
				return err
			}
			name := dictionary.Spelt(a.Name.Text, true)
			if len(table.Named(a.Name.Key())) > 1 {
				name = spelt(dictionary, a.Entity.Key) + "." + name
			}
			d.Attributes = append(d.Attributes, Field{Name: name, Value: e.value(v)})
		}
	}
	uses, err := e.data.Uses(e.index)
	users := map[string][]model.Value{}
	for _, use := range uses {
		name := spelt(dictionary, use.Attribute.Entity.Key) + "." + dictionary.Spelt(use.Attribute.Name.Text, true)
		users[name] = append(users[name], model.InstanceValue(use.User))
	}
	for _, name := range slices.Sorted(maps.Keys(users)) {
		d.Users = append(d.Users, Field{Name: name, Value: e.value(model.ListValue(users[name]))})
	}
	return err
}

func (e examination) views() (found []View, _ error) {
	views := e.model.session.currentVocabulary().Views(e.data.Schema, nil)
	follow := engine.Follower(e.ctx, e.data, engine.Options{Views: views, Delegate: e.delegate(nil)})
	facts, err := view.Describe(views(), model.InstanceValue(e.index), follow)
	for _, of := range facts {
		v := View{Name: of.Name}
		for _, a := range of.Attributes {
			field := Field{Name: a.Name, Value: e.value(model.ListValue(a.Ends))}
			for _, value := range a.Values {
				field.Values = append(field.Values, e.value(value))
			}
			v.Attributes = append(v.Attributes, field)
		}
		found = append(found, v)
	}
	return found, err
}
