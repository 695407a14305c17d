package xmldata

import (
	"encoding/xml"
	"slices"

	"github.com/qtrans/qtrans/internal/p21"
	"github.com/qtrans/qtrans/internal/xml/datatype"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
	"github.com/qtrans/qtrans/model"
)

// A recorder reads one element of an index at a time, and gives its instance in Part 21. The reader has told of any flaw.
type recorder struct {
	*index
	record
	e      element
	cursor xmldoc.Cursor
	// breaks are where the text before each child ends, and then the text after the last.
	breaks   []int
	hasStubs bool
	// composed are the members of the element's compositions.
	composed map[*xmlschema.Field][]model.Value
	// out is room for the lines.
	out []byte
}

// appendRecord adds one line.
func (w *recorder) appendRecord(out []byte, number uint64) []byte {
	e := &w.e
	w.reopen(e, number, &w.cursor)
	w.reset(e.kind.instance)
	e.nameStray()
	if e.isStub {
		for _, a := range e.Attr {
			w.addText(writtenCell, xmldoc.Written(a.Name), a.Value)
		}
	} else {
		w.attributes(e)
	}
	w.children(e)
	w.content(e)
	for _, ref := range e.references {
		w.addReference(ref.Field, w.find(e.document, ref.id))
	}
	w.cells[nameCell] = p21.AppendString(w.cells[nameCell], xmldoc.Written(e.writtenName()))
	w.cells[nilCell] = p21.AppendScalar(w.cells[nilCell], model.BooleanValue(e.isNil))
	return w.appendPart21(out, number)
}

func (w *recorder) attributes(e *element) {
	clear(w.composed)
	for _, a := range e.Attr {
		name, _ := e.scope.attribute(a.Name)
		isGivenBack := false
		if u := e.use(name); u != nil {
			isGivenBack = w.attribute(e, u, a.Value) && name.Space == ""
		} else if t := w.globalType(e, name); t != nil {
			e.refer(name, t, a.Value, "")
		}
		if !isGivenBack {
			w.addText(writtenCell, xmldoc.Written(a.Name), a.Value)
		}
	}
	for _, u := range e.kind.implied {
		if !u.IsRequired && !slices.Contains(e.given, u) {
			w.attribute(e, u, u.Given.Text)
			w.addText(defaultsCell, u.Name.Local)
		}
	}
	for f, members := range w.composed {
		w.set(f, model.ListValue(members))
	}
}

// attribute reports whether the value gives the text back.
func (w *recorder) attribute(e *element, u *use, text string) bool {
	f := u.Field
	value, _, _ := valueOf(f.Type, u.Type, text)
	if u.Place == 0 {
		w.set(f, value)
	} else {
		if w.composed[f] == nil {
			w.composed[f] = make([]model.Value, f.Size)
		}
		w.composed[f][u.Place-1] = value
	}
	if u.relates {
		e.refer(u.Name, u.Type, text, "")
	}
	return value.Kind() != model.Unset && datatype.TextOf(value) == text
}

// children also gathers the text between them.
func (w *recorder) children(e *element) {
	textAt := func(offset int) {
		if !e.IsEmpty() {
			e.text = w.cursor.AppendText(e.text, e.Source, offset)
		}
		w.breaks = append(w.breaks, len(e.text))
	}
	w.breaks, w.hasStubs = w.breaks[:0], false
	textAt(e.End)
	for child := range w.childrenOf(e.number) {
		k := w.kindOf(child)
		e.hasChildren, w.hasStubs = true, w.hasStubs || k.isStub
		w.cells[childrenCell] = appendReference(w.cells[childrenCell], child)
		if f := e.fieldFor(k); f != nil {
			w.addReference(f, child)
		}
		textAt(w.node(child).end)
	}
}

// addReference takes 0 for no element. In an element that has stubs, a stub gives way to what it stands for.
func (w *recorder) addReference(f *xmlschema.Field, number uint64) {
	if number != 0 && w.hasStubs && w.kindOf(number).isStub {
		number = w.targets[number]
	}
	if slot, isHeld := w.slots[f]; isHeld && number != 0 {
		w.cells[slot] = appendReference(w.cells[slot], number)
	}
}

func (w *recorder) content(e *element) {
	text, isValue := e.content()
	written := text[:len(e.text)]
	isGivenBack := written == "" || e.simple == nil && !e.typ.IsMixed && isBlank(written)
	if isValue {
		for _, f := range e.kind.contents {
			value, _, _ := valueOf(f.Type, e.simple, text)
			if !e.isStub {
				w.set(f, value)
			}
			isGivenBack = !e.hasChildren && len(e.kind.contents) == 1 && datatype.TextOf(value) == written
		}
		e.refer(xml.Name{}, e.simple, text, "")
	}
	if !isGivenBack || (e.typ.IsMixed || e.simple != nil) && e.hasChildren {
		start := 0
		for _, end := range w.breaks {
			w.addText(textCell, written[start:end])
			start = end
		}
	}
}
