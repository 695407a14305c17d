package prologout

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/internal/exec/eval"
	"github.com/qtrans/qtrans/model"
)

// WriteFacts writes a model as instance_entity/2, for each entity that an instance is of, and
// instance_attribute_value/3, for each value that it stores.
func WriteFacts(ctx context.Context, out io.Writer, m *model.Model) error {
	w, machine := bufio.NewWriter(out), eval.NewMachine(ctx, m)
	m.DoubtAll()
	// The declaration makes a model with no facts of one kind fail, not raise an error.
	_, _ = fmt.Fprint(w, ":- encoding(utf8).\n:- dynamic((instance_entity/2, instance_attribute_value/3)).\n")
	for i := range model.Index(m.Len()) {
		if t := m.TypeOf(i); t.Combination != nil {
			for _, e := range t.Combination.Entities {
				_, _ = fmt.Fprintf(w, "instance_entity('#%d', %s).\n", m.Number(i), word(m.Schema.Written(e.Key, false)))
			}
		}
	}
	for i := range model.Index(m.Len()) {
		t := m.TypeOf(i)
		if t.Combination == nil {
			continue
		}
		table, err := t.Combination.Attributes()
		if err != nil {
			return err
		}
		for _, a := range table.Held() {
			value, err := machine.Attribute(model.InstanceValue(i), a)
			if err == nil && value.Kind() != model.Unset && value.Kind() != model.Missing {
				_, err = fmt.Fprintf(w, "instance_attribute_value('#%d', %s, %s).\n",
					m.Number(i), word(m.Schema.Written(a.Name.Key(), true)), valueText(m, value))
			}
			if err != nil {
				return err
			}
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return w.Flush()
}

func valueText(m *model.Model, v model.Value) string {
	switch v.Kind() {
	case model.Unset, model.Missing:
		return "'$'"
	case model.Instance:
		return "'#" + strconv.FormatUint(m.Number(v.Index()), 10) + "'"
	case model.Integer, model.Real:
		return strings.ToLower(v.ScalarText())
	case model.Aggregate, model.Record:
		members := make([]string, len(v.Members()))
		for i, member := range v.Members() {
			members[i] = valueText(m, member)
		}
		return "[" + strings.Join(members, ", ") + "]"
	}
	return word(v.ScalarText())
}
