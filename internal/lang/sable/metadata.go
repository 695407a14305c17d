package sable

import (
	"strconv"
	"strings"
	"time"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

var metadataNames = []string{"id", "type", "model", "owner", "application", "created", "modified", "changeAction"}

// historyAttributes are those of IfcOwnerHistory.
var historyAttributes = map[string]string{
	"owner": "OwningUser", "application": "OwningApplication", "created": "CreationDate",
	"modified": "LastModifiedDate", "changeaction": "ChangeAction",
}

// partyNames are the attributes by any of which text can name an owner or an application.
var partyNames = map[string][]string{
	"owner":       {"ThePerson.Id", "ThePerson.Identification", "ThePerson.FamilyName", "ThePerson.GivenName", "TheOrganization.Name"},
	"application": {"ApplicationFullName", "ApplicationIdentifier"},
}

func (s scope) metadata(of value, name ir.Name) value {
	at, key := ir.At{Span: name.Span}, name.Key()
	v := value{static: typeinfo.Simple(schema.String), bindings: of.bindings}
	switch key {
	case "id":
		v.expr, v.static = apply(at, "INSTANCE_ID", of.expr), typeinfo.Simple(schema.Integer)
	case "type":
		v.expr = apply(at, "INSTANCE_TYPE", of.expr)
	case "model":
		v.expr = apply(at, "MODEL_NAME", of.expr)
	default:
		if historyAttributes[key] == "" {
			fail(guess.Name(diag.Errorf(name.Span, diag.UnknownName, "there is no metadata %q", name.Text), name.Text, metadataNames, name.Span))
		}
		history := ir.Name{Text: "OwnerHistory", Span: name.Span}
		if _, err := of.static.Entities(s.Schema).Attributes(history); err != nil {
			fail(diag.Errorf(name.Span, diag.UnknownAttribute, "%s comes from the owner history, and these instances have none", name.Text))
		}
		v = s.attribute(s.attribute(of, view.Link{Name: history}), view.Link{Name: ir.Name{Text: historyAttributes[key], Span: name.Span}})
	}
	v.metadata = key
	return v
}

var dateLayouts = []string{time.RFC3339, "2006-01-02T15:04:05", time.DateTime, time.DateOnly}

// adapted lets text beside metadata be written as people know it: #12, a date, or a path.
func adapted(v, other value) (value, value) {
	if other.text.Span.Source == nil || other.expr != nil && other.static.Class() != typeinfo.Strings {
		return v, other
	}
	text := strings.TrimSpace(other.text.Text)
	switch v.metadata {
	case "id":
		other = value{text: ir.Name{Text: strings.TrimPrefix(text, "#"), Span: other.text.Span}}
	case "created", "modified":
		for _, layout := range dateLayouts {
			if date, err := time.Parse(layout, text); err == nil {
				other = value{text: ir.Name{Text: strconv.FormatInt(date.Unix(), 10), Span: other.text.Span}}
			}
		}
	case "model":
		if strings.ContainsAny(text, `/\`) {
			v.expr = apply(v.at(), "MODEL_PATH", v.expr.(*ir.Apply).Args[0])
		}
	}
	return v, other
}

// isNamed returns the test that an owner or application goes by a text, or nil if v is neither.
func (s scope) isNamed(at ir.At, v, text value) ir.Expr {
	if text.static.Class()&typeinfo.Strings == 0 || partyNames[v.metadata] == nil {
		return nil
	}
	if text.expr == nil {
		text.expr = readAs(text.text, schema.String)
	}
	var tests []ir.Expr
	for _, path := range partyNames[v.metadata] {
		// Not every release has each name: IFC4 renamed a person's Id.
		var name value
		if attempt(func() { name = s.dotted(v, ir.Name{Text: path, Span: at.Span}) }) == nil {
			tests = append(tests, binary(at, name.expr, "=", text.expr))
		}
	}
	if tests == nil {
		return nil
	}
	return unknownIfUnset(at, isTrue(at, joined(at, "OR", tests...)), v.expr)
}
