package report

import (
	"bytes"
	"context"
	"encoding/json"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans"
)

// A jsonList writes objects one a line, inside an array unless the format is JSONL.
type jsonList struct {
	Printer
	count int
}

func (p Printer) jsonList() *jsonList { return &jsonList{Printer: p} }

func (l *jsonList) add(object []byte) {
	switch l.count++; {
	case l.Format == JSONL:
		object = append(object, '\n')
	case l.count == 1:
		l.write("[\n")
	default:
		l.write(",\n")
	}
	_, _ = l.Out.Write(object)
}

func (l *jsonList) end() {
	switch {
	case l.Format == JSONL:
	case l.count == 0:
		l.write("[]\n")
	default:
		l.write("\n]\n")
	}
}

func (p Printer) jsonRows(ctx context.Context, results qtrans.Results) error {
	list := p.jsonList()
	var line []byte
	for index, result := range results {
		if p.Labelled {
			p.spell = result.Spelt
		}
		for row, err := range result.Rows() {
			if err != nil {
				return err
			}
			if line = appendString(append(line[:0], `{"result":`...), result.Name()); p.Labelled {
				line = strconv.AppendInt(append(line, `,"index":`...), int64(index), 10)
			}
			if line, err = p.appendValues(ctx, append(line, `,"items":`...), row.Items); err != nil {
				return err
			}
			list.add(append(line, '}'))
		}
	}
	list.end()
	return nil
}

func (p Printer) appendValues(ctx context.Context, out []byte, values []qtrans.Value) (_ []byte, err error) {
	out = append(out, '[')
	for i, v := range values {
		if i > 0 {
			out = append(out, ',')
		}
		if out, err = p.appendValue(ctx, out, v); err != nil {
			return nil, err
		}
	}
	return append(out, ']'), nil
}

func (p Printer) appendValue(ctx context.Context, out []byte, v qtrans.Value) ([]byte, error) {
	switch v.Kind() {
	case qtrans.KindUnset:
		return append(out, "null"...), nil
	case qtrans.KindInteger, qtrans.KindReal, qtrans.KindBoolean:
		return append(out, v.String()...), nil
	case qtrans.KindAggregate:
		return p.appendValues(ctx, out, v.Members())
	case qtrans.KindInstance:
		instance, _ := v.Instance()
		return p.appendInstance(ctx, out, instance)
	}
	if p.spell != nil {
		return appendString(out, p.spell(v)), nil
	}
	return appendString(out, v.String()), nil
}

func (p Printer) appendInstance(ctx context.Context, out []byte, instance qtrans.Instance) (_ []byte, err error) {
	number, numbered := instance.Number()
	if out = append(out, `{"id":`...); numbered {
		out = strconv.AppendUint(out, number, 10)
	} else {
		out = append(out, "null"...)
	}
	switch out = append(out, `,"type":`...); {
	case instance.Type() == "":
		out = append(out, "null"...)
	case p.Labelled:
		out = appendString(append(appendString(out, instance.TypeName()), `,"label":`...), instance.Label(ctx))
	default:
		out = appendString(out, instance.Type())
	}
	if p.ManyModels {
		out = appendString(append(out, `,"model":`...), instance.Origin())
	}
	if !numbered {
		if out, err = p.appendAttributes(ctx, append(out, `,"attributes":`...), instance); err != nil {
			return nil, err
		}
	}
	return append(out, '}'), nil
}

// appendAttributes spells out a derived instance, which has no number to look it up by.
func (p Printer) appendAttributes(ctx context.Context, out []byte, instance qtrans.Instance) ([]byte, error) {
	names, err := instance.AttributeNames()
	if err != nil {
		return nil, err
	}
	out = append(out, '{')
	for i, name := range names {
		value, err := instance.Attribute(ctx, name)
		if err != nil {
			return nil, err
		}
		if i > 0 {
			out = append(out, ',')
		}
		if out, err = p.appendValue(ctx, append(appendString(out, name), ':'), value); err != nil {
			return nil, err
		}
	}
	return append(out, '}'), nil
}

func appendString(out []byte, s string) []byte {
	if !strings.ContainsFunc(s, func(r rune) bool { return r < ' ' || r > '~' || r == '"' || r == '\\' }) {
		return append(append(append(out, '"'), s...), '"')
	}
	return append(out, marshal(s)...)
}

// marshal is for types that cannot fail to encode.
func marshal[T string | qtrans.Info | qtrans.Finding | withFixes | listed | brokenRule](value T) []byte {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(value)
	return bytes.TrimSuffix(out.Bytes(), []byte("\n"))
}
