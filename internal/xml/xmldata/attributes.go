package xmldata

import (
	"encoding/xml"
	"errors"
	"fmt"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/xml/datatype"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
	"github.com/qtrans/qtrans/model"
)

// arrays are the members of an element's compositions.
type arrays map[*xmlschema.Field][]model.Value

func (r *reader) attributes(e *element) error {
	r.nameStray(e)
	var kept, defaults []string
	var given []*xmlschema.Attribute
	composed := arrays{}
	for _, a := range e.Attr {
		written := xmldoc.Written(a.Name)
		name, isDeclared := e.scope.attribute(a.Name)
		if !isDeclared {
			at, _ := e.AttributeSpans(written)
			return undeclared(at, a.Name)
		}
		declared, isGivenBack := e.typ.Attribute(name), false
		if declared != nil && declared.Field != nil {
			given, isGivenBack = append(given, declared), r.set(e, declared, a.Value, written, composed) && name.Space == ""
		} else if global := r.AttributesByName[name]; global != nil && !e.isSkipped {
			r.relate(e, name, global.Type, a.Value, written)
		} else if name == (xml.Name{Space: xmlschema.XMLNamespace, Local: "id"}) {
			r.relate(e, name, datatype.BuiltIn("ID"), a.Value, written)
		}
		if r.checker.attribute(e, name, a.Value, written); !isGivenBack {
			kept = append(kept, written, a.Value)
		}
	}
	for _, a := range e.typ.Attributes {
		switch {
		case a.Field == nil || a.IsProhibited || slices.Contains(given, a):
		case a.IsRequired:
			r.checker.structure(e, diag.Errorf(e.NameSpan(), diag.RequiredValue, "<%s> needs the attribute %s", e.Name.Local, a.Name.Local))
		case a.Given != nil:
			r.set(e, a, a.Given.Text, a.Name.Local, composed)
			r.checker.defaulted(e, a)
			defaults = append(defaults, a.Name.Local)
		}
	}
	for f, members := range composed {
		*e.cell(f) = appendValue(nil, model.ListValue(members), f.Type)
	}
	e.cells[writtenCell], e.cells[defaultsCell] = textsCell(kept), textsCell(defaults)
	return nil
}

// nameStray gives an element the attribute that a rule makes of its name.
func (r *reader) nameStray(e *element) {
	if e.stray == nil {
		return
	}
	name := xml.Name{Local: e.stray.Attribute.Local}
	e.Attr = slices.DeleteFunc(e.Attr, func(a xml.Attr) bool {
		if a.Name == name && a.Value != e.Name.Local {
			at, _ := e.AttributeSpans(name.Local)
			r.warn("", diag.Errorf(at, diag.Ignored, "a rule puts the element's name in %s, in place of %.60q", name.Local, a.Value))
		}
		return a.Name == name
	})
	e.Attr = append(e.Attr, xml.Attr{Name: name, Value: e.Name.Local})
}

// set reports whether the value gives the text back.
func (r *reader) set(e *element, a *xmlschema.Attribute, text, written string, composed arrays) bool {
	f := a.Field
	value := r.value(e, f.Type, a.Type, text, written)
	if a.Place == 0 {
		*e.cell(f) = encoded(value, f.Type)
	} else {
		if composed[f] == nil {
			composed[f] = make([]model.Value, f.Size)
		}
		composed[f][a.Place-1] = value
	}
	r.relate(e, a.Name, a.Type, text, written)
	return value.Kind() != model.Unset && datatype.TextOf(value) == text
}

func encoded(v model.Value, t *datatype.Type) []byte {
	if v.Kind() == model.Unset {
		return nil
	}
	return appendValue(nil, v, t)
}

// value is unset if the field cannot hold it. The declared type, which may be nil, can be narrower than the field's.
func (r *reader) value(e *element, fieldType, declared *datatype.Type, text, attribute string) model.Value {
	if declared != nil {
		text = declared.Normalize(text)
	}
	value, err := fieldType.Value(text)
	if err == nil {
		return value
	}
	code := diag.WrongType
	if errors.Is(err, datatype.ErrUnheld) {
		code = diag.Limit
	}
	r.warn("", diag.Errorf(e.valueSpan(attribute), code, "%s %v, so it is unset", e.describe(attribute, text), err))
	return model.Value{}
}

// valueSpan takes an attribute's name as it is written, or "" for the content.
func (e *element) valueSpan(attribute string) diag.Span {
	_, at := e.AttributeSpans(attribute)
	return at
}

func (e *element) describe(attribute, text string) string {
	if attribute == "" {
		return fmt.Sprintf("%.60q in <%s>", text, e.Name.Local)
	}
	return fmt.Sprintf("%s=%.60q", attribute, text)
}
