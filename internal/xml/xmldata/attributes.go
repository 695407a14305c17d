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

func (r *reader) attributes(e *element) error {
	if replaced, isReplaced := e.nameStray(); isReplaced {
		r.warn(flaw{code: diag.Ignored}, func() diag.Diagnostic {
			at, _ := e.AttributeSpans(replaced.Name.Local)
			return diag.Errorf(at, diag.Ignored, "a rule puts the element's name in %s, in place of %.60q", replaced.Name.Local, replaced.Value)
		})
	}
	for i := range e.Attr {
		a := &e.Attr[i]
		name, isDeclared := e.scope.attribute(a.Name)
		if !isDeclared {
			at, _ := e.AttributeSpans(xmldoc.Written(a.Name))
			return undeclared(at, a.Name)
		}
		if u := e.use(name); u != nil {
			r.attribute(e, u, a.Value, a.Name)
		} else if t := r.globalType(e, name); t != nil {
			r.relate(e, name, t, a.Value, xmldoc.Written(a.Name))
		}
		r.checker.attribute(e, name, a)
	}
	for _, u := range e.kind.implied {
		switch {
		case slices.Contains(e.given, u):
		case u.IsRequired:
			r.checker.lacks(e, u.Attribute)
		default:
			r.attribute(e, u, u.Given.Text, xml.Name{Local: u.Name.Local})
			r.checker.defaulted(e, u.Attribute)
		}
	}
	return nil
}

func (r *reader) attribute(e *element, u *use, text string, written xml.Name) {
	if u.canFail {
		r.tryValue(e, u.Field.Type, u.Type, text, written)
	}
	if u.relates {
		r.relate(e, u.Name, u.Type, text, xmldoc.Written(written))
	}
}

// use notes that the element has an attribute. It returns nil unless that has a field.
func (e *element) use(name xml.Name) *use {
	for _, u := range e.kind.all {
		if u.Name.Local == name.Local && u.Name.Space == name.Space {
			e.given = append(e.given, u)
			return u
		}
	}
	return nil
}

// globalType returns the type of an attribute that has no field, or nil.
func (x *index) globalType(e *element, name xml.Name) *datatype.Type {
	if global := x.AttributesByName[name]; global != nil && !e.isSkipped {
		return global.Type
	} else if name == (xml.Name{Space: xmlschema.XMLNamespace, Local: "id"}) {
		return datatype.BuiltIn("ID")
	}
	return nil
}

// nameStray gives an element the attribute that a rule makes of its name. It returns any other value that was written there.
func (e *element) nameStray() (replaced xml.Attr, isReplaced bool) {
	if e.stray == nil {
		return replaced, false
	}
	name := xml.Name{Local: e.stray.Attribute.Local}
	if at := slices.IndexFunc(e.Attr, func(a xml.Attr) bool { return a.Name == name }); at >= 0 {
		replaced, isReplaced = e.Attr[at], e.Attr[at].Value != e.Name.Local
		e.Attr = slices.Delete(e.Attr, at, at+1)
	}
	e.Attr = append(e.Attr, xml.Attr{Name: name, Value: e.Name.Local})
	return replaced, isReplaced
}

// valueOf is unset if the field cannot hold the text. The declared type, which may be nil, can be narrower than the field's.
func valueOf(fieldType, declared *datatype.Type, text string) (_ model.Value, normalized string, _ error) {
	if declared != nil {
		text = declared.Normalize(text)
	}
	value, err := fieldType.Value(text)
	if err != nil {
		return model.Value{}, text, err
	}
	return value, text, nil
}

// tryValue warns of a text that a field cannot hold. It takes the name of its attribute, or none for the content.
func (r *reader) tryValue(e *element, fieldType, declared *datatype.Type, text string, written xml.Name) {
	if fieldType.IsPlainValue(text) {
		return
	}
	_, text, err := valueOf(fieldType, declared, text)
	if err == nil {
		return
	}
	code := diag.WrongType
	if errors.Is(err, datatype.ErrUnheld) {
		code = diag.Limit
	}
	r.warn(flaw{code: code}, func() diag.Diagnostic {
		attribute := xmldoc.Written(written)
		return diag.Errorf(e.valueSpan(attribute), code, "%s %v, so it is unset", e.describe(attribute, text), err)
	})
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
