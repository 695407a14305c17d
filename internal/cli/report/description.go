package report

import (
	"context"
	"fmt"
	"math"
	"strconv"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/support"
)

// mostListed are the members of one attribute that the text shows. JSON has all.
const mostListed = 20

// Descriptions prints what each instance is, as JSON or else as text.
func (p Printer) Descriptions(ctx context.Context, instances qtrans.Instances) error {
	list := p.jsonList()
	for i, instance := range instances {
		d, err := instance.Describe(ctx)
		switch {
		case err != nil:
			return err
		case p.Format == JSON:
			object, err := p.descriptionObject(ctx, instance, d)
			if err != nil {
				return err
			}
			list.add(object)
		default:
			if i > 0 {
				p.write("\n")
			}
			p.description(describer{ctx: ctx, spell: qtrans.Value.String, room: p.Width}, instance, d)
		}
	}
	if p.Format == JSON {
		list.end()
	}
	return nil
}

func (p Printer) description(by describer, instance qtrans.Instance, d qtrans.Description) {
	place := support.EscapeControls(d.File)
	if d.Line > 0 {
		place += ":" + strconv.Itoa(d.Line)
	}
	p.bold(func() {
		p.write(support.EscapeControls(instance.String()+" "+instance.TypeName()) + ", at " + place + "\n")
	})
	if d.Attributes == nil {
		p.write("attributes: none that the schema has\n")
	}
	p.section(by, "attributes", d.Attributes, mostListed)
	if d.Users == nil {
		p.write("used by nothing\n")
	}
	p.section(by, "used by", d.Users, mostListed)
	for _, view := range d.Views {
		p.section(by, "as "+view.Name, view.Attributes, math.MaxInt)
	}
}

// section gives a line to each instance. A name that is too long for the margin has a line of its own.
func (p Printer) section(by describer, heading string, fields []qtrans.Field, most int) {
	width := 0
	for i, field := range fields {
		if i == 0 {
			p.bold(func() { p.write(heading + "\n") })
		}
		if own := support.TerminalWidth(field.Name); own <= p.Width/3 {
			width = max(width, own)
		}
	}
	for _, field := range fields {
		label, lines := support.EscapeControls(field.Name), by.lines(field, most)
		if support.TerminalWidth(label) > width {
			p.write(gap + label + "\n")
			label = ""
		}
		for _, line := range lines {
			p.labelled(gap, label, width, line)
			label = ""
		}
	}
}

func (d describer) lines(field qtrans.Field, most int) (lines []string) {
	members := field.Value.Members()
	if len(members) == 0 || members[0].Kind() != qtrans.KindInstance && most != math.MaxInt {
		return []string{d.text(field.Value)}
	}
	for i, member := range members[:min(len(members), most)] {
		if instance, ok := member.Instance(); ok && field.Values != nil {
			lines = append(lines, support.EscapeControls(member.String()+" "+instance.Label(d.ctx))+" = "+d.text(field.Values[i]))
		} else {
			lines = append(lines, d.text(member))
		}
	}
	if len(members) > most {
		lines = append(lines, fmt.Sprintf("and %d more, which --format json lists", len(members)-most))
	}
	return lines
}

// DescriptionObject returns what an instance is, as one object of JSON.
func (p Printer) DescriptionObject(ctx context.Context, instance qtrans.Instance) ([]byte, error) {
	d, err := instance.Describe(ctx)
	if err != nil {
		return nil, err
	}
	return p.descriptionObject(ctx, instance, d)
}

func (p Printer) descriptionObject(ctx context.Context, instance qtrans.Instance, d qtrans.Description) (out []byte, err error) {
	p.ManyModels = true
	if out, err = p.appendInstance(ctx, nil, instance); err != nil {
		return nil, err
	}
	p.ManyModels = false
	if out = out[:len(out)-1]; d.File != instance.Origin() {
		out = appendString(append(out, `,"file":`...), d.File)
	}
	if out = append(out, `,"line":`...); d.Line > 0 {
		out = strconv.AppendInt(out, int64(d.Line), 10)
	} else {
		out = append(out, "null"...)
	}
	object := func(name string, fields []qtrans.Field) {
		out = append(appendString(out, name), ":{"...)
		for i := 0; i < len(fields) && err == nil; i++ {
			if i > 0 {
				out = append(out, ',')
			}
			out, err = p.appendField(ctx, append(appendString(out, fields[i].Name), ':'), fields[i])
		}
		out = append(out, '}')
	}
	out = append(out, ',')
	object("attributes", d.Attributes)
	out = append(out, ',')
	object("users", d.Users)
	out = append(out, `,"views":{`...)
	for i, view := range d.Views {
		if i > 0 {
			out = append(out, ',')
		}
		object(view.Name, view.Attributes)
	}
	return append(out, "}}"...), err
}

// appendField gives each property its name and its value.
func (p Printer) appendField(ctx context.Context, out []byte, field qtrans.Field) (_ []byte, err error) {
	if field.Values == nil {
		return p.appendValue(ctx, out, field.Value)
	}
	out = append(out, '[')
	for i, member := range field.Value.Members() {
		if i > 0 {
			out = append(out, ',')
		}
		instance, _ := member.Instance()
		if out, err = p.appendInstance(ctx, out, instance); err != nil {
			return nil, err
		}
		out = appendString(append(out[:len(out)-1], `,"name":`...), instance.Label(ctx))
		if out, err = p.appendValue(ctx, append(out, `,"value":`...), field.Values[i]); err != nil {
			return nil, err
		}
		out = append(out, '}')
	}
	return append(out, ']'), nil
}
