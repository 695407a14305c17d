package builtin

import (
	"fmt"
	"strings"
	"sync"

	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// texts has, for each dictionary, a function that writes its EXPRESS once.
var texts sync.Map

// Express returns the dictionary as the text that a database keeps beside its models.
func (d *Dictionary) Express() (string, error) {
	text, _ := texts.LoadOrStore(d.Short, sync.OnceValues(d.writeExpress))
	return text.(func() (string, error))()
}

// writeExpress does not link the module, as package expressout would: that takes longer than the import of a small model.
func (d *Dictionary) writeExpress() (string, error) {
	module, err := d.Module()
	if err != nil {
		return "", err
	}
	var text strings.Builder
	text.WriteString("SCHEMA " + d.Name + ";\n" + functions)
	for _, declaration := range module.Declarations {
		switch declaration.Kind {
		case schema.TypeDeclaration:
			t, err := module.Parser.Type(&declaration)
			if err != nil {
				return "", err
			}
			fmt.Fprintf(&text, "TYPE %s = %s; END_TYPE;\n", declaration.Name.Text, t)
		case schema.EntityDeclaration:
			body, err := module.Parser.Entity(&declaration)
			if err != nil {
				return "", err
			}
			writeEntity(&text, declaration, body)
		}
	}
	text.WriteString("END_SCHEMA;\n")
	return text.String(), nil
}

func writeEntity(text *strings.Builder, declaration schema.Declaration, body *schema.EntityBody) {
	text.WriteString("ENTITY " + declaration.Name.Text)
	if supertypes := readFact(declaration.Span.Text(), 0).supertypes(); supertypes != "" {
		text.WriteString(" SUBTYPE OF (" + supertypes + ")")
	}
	text.WriteString(";")
	headings, section := [...]string{schema.Derived: " DERIVE", schema.Inverse: " INVERSE"}, schema.Explicit
	for _, a := range body.Attributes {
		if a.Kind != section {
			section = a.Kind
			text.WriteString(headings[section])
		}
		text.WriteString(" " + attributeText(a) + ";")
	}
	text.WriteString(" END_ENTITY;\n")
}

func attributeText(a *schema.Attribute) string {
	name := a.Name.Text
	if old := a.Redeclares; old.Name.Text != "" {
		if name = `SELF\` + old.Entity.Text + "." + old.Name.Text; old.Name.Text != a.Name.Text {
			name += " RENAMED " + a.Name.Text
		}
	}
	switch {
	case a.Kind == schema.Derived:
		return name + " : " + a.Type.String() + " := " + ir.ExprText(a.Formula)
	case a.Kind == schema.Inverse:
		return name + " : " + a.Type.String() + " FOR " + strings.TrimPrefix(a.Inverts.Entity.Text+"."+a.Inverts.Name.Text, ".")
	case a.Optional:
		return name + " : OPTIONAL " + a.Type.String()
	}
	return name + " : " + a.Type.String()
}
