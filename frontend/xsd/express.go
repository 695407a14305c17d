package xsd

import (
	"fmt"
	"strings"

	"github.com/qtrans/qtrans/internal/p21"
	"github.com/qtrans/qtrans/internal/xml/datatype"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// unionType is the type of a value that can be of several kinds.
const unionType = "xml_value"

var plainTypes = []string{datatype.Text: "STRING", datatype.Integer: "INTEGER", datatype.Real: "REAL", datatype.Boolean: "BOOLEAN"}

// An expressWriter declares each simple type when it is first used.
type expressWriter struct {
	*dictionary
	types, entities strings.Builder
	defined         map[*datatype.Type]string
}

func (d *dictionary) express(name string) string {
	w := &expressWriter{dictionary: d, defined: map[*datatype.Type]string{}}
	var choices []string
	for kind, plain := range plainTypes {
		choices = append(choices, xmlschema.ChoiceTypes[datatype.Kind(kind)])
		fmt.Fprintf(&w.types, "TYPE %s = %s;\nEND_TYPE;\n", choices[kind], plain)
	}
	fmt.Fprintf(&w.types, "TYPE %s = SELECT (%s);\nEND_TYPE;\n", unionType, strings.Join(choices, ", "))
	for _, t := range d.SimpleTypes {
		w.simple(t, "")
	}
	w.root()
	for _, e := range d.entities {
		w.entity(e)
	}
	return "SCHEMA " + name + ";\n" + w.types.String() + w.entities.String() + "END_SCHEMA;\n"
}

func (w *expressWriter) root() {
	names := strings.NewReplacer("CHILDREN", w.ChildrenField, "PARENTS",
		parentsField, "PARENT", w.standard("parent"), "ROOT", xmlschema.RootEntity)
	w.entities.WriteString(names.Replace(`ENTITY ROOT ABSTRACT SUPERTYPE;
  ` + xmlschema.NameField + ` : STRING;
  CHILDREN : LIST OF ROOT;
  ` + xmlschema.NilField + ` : BOOLEAN;
  ` + xmlschema.WrittenField + ` : OPTIONAL LIST OF STRING;
  ` + xmlschema.DefaultsField + ` : OPTIONAL LIST OF STRING;
  ` + xmlschema.TextField + ` : OPTIONAL LIST OF STRING;
DERIVE
  PARENT : ROOT := PARENTS[1];
  ` + originalField + ` : LIST OF ROOT := CHILDREN;
INVERSE
  PARENTS : SET [0:1] OF ROOT FOR CHILDREN;
END_ENTITY;
`))
}

func (w *expressWriter) entity(e *entity) {
	supertypes, abstract := []string{xmlschema.RootEntity}, ""
	for i, super := range e.supertypes {
		supertypes = append(supertypes[:i], super.name)
	}
	if e.isAbstract {
		abstract = " ABSTRACT SUPERTYPE"
	}
	fmt.Fprintf(&w.entities, "ENTITY %s%s SUBTYPE OF (%s);\n", e.name, abstract, strings.Join(supertypes, ", "))
	if t := e.declares; t != nil {
		for _, f := range t.Fields {
			fmt.Fprintf(&w.entities, "  %s : %s;\n", f.Name, w.fieldType(f, e.name))
		}
		if isOrdered := w.rules.isOrdered(t, "original"); isOrdered != w.rules.isOrdered(t.Base, "original") {
			value := "?"
			if isOrdered {
				value = w.ChildrenField
			}
			fmt.Fprintf(&w.entities, "DERIVE\n  SELF\\%[1]s.%[2]s : LIST OF %[1]s := %[3]s;\n", xmlschema.RootEntity, originalField, value)
		}
	}
	w.entities.WriteString("END_ENTITY;\n")
}

func (w *expressWriter) fieldType(f *xmlschema.Field, owner string) string {
	optional := "OPTIONAL "
	if f.IsRequired {
		optional = ""
	}
	switch {
	case f.Size > 0:
		return fmt.Sprintf("%sARRAY [1:%d] OF OPTIONAL %s", optional, f.Size, plainTypes[f.Type.Kind()])
	case f.Type != nil:
		return optional + w.simple(f.Type, owner+"_"+f.Name)
	case f.IsMany && f.IsUnsorted:
		return "SET OF " + f.Entity
	case f.IsMany:
		return "LIST OF " + f.Entity
	}
	return optional + f.Entity
}

// simple returns a simple type in EXPRESS. spelling names an anonymous one, should it need a name.
func (w *expressWriter) simple(t *datatype.Type, spelling string) string {
	if name, isDefined := w.defined[t]; isDefined {
		return name
	}
	if t.Name != "" {
		spelling = t.Name
	}
	var underlying string
	switch kind := t.Kind(); {
	case t.Base != nil && !t.IsBuiltIn:
		underlying = w.simple(t.Base, spelling+"_base")
	case kind == datatype.List:
		underlying = "LIST OF " + w.simple(t.Item, spelling+"_item")
	case kind == datatype.Mixed:
		underlying = unionType
	default:
		underlying = plainTypes[kind]
	}
	rules := facetRules(t)
	if t.IsBuiltIn || t.Name == "" && rules == "" {
		return underlying
	}
	if w.names.isTaken(identifier(spelling)) {
		spelling += "_type"
	}
	w.defined[t] = w.names.fresh(spelling)
	fmt.Fprintf(&w.types, "TYPE %s = %s;\n%sEND_TYPE;\n", w.defined[t], underlying, rules)
	return w.defined[t]
}

var facetOperators = map[string]string{
	"length": "=", "minLength": ">=", "maxLength": "<=", "minInclusive": ">=", "minExclusive": ">", "maxInclusive": "<=", "maxExclusive": "<",
}

// facetRules returns a WHERE clause with the facets that EXPRESS can say.
func facetRules(t *datatype.Type) (clause string) {
	isNumber, isString := t.Kind() == datatype.Integer || t.Kind() == datatype.Real, t.IsString()
	for _, f := range t.Facets {
		test, operator := "", facetOperators[f.Name]
		switch isLength := strings.HasSuffix(f.Name, "ength"); {
		case isLength && t.Item != nil:
			test = comparison("SIZEOF(SELF) "+operator, datatype.BuiltIn("integer"), f.Values)
		case isLength && isString:
			test = comparison("LENGTH(SELF) "+operator, datatype.BuiltIn("integer"), f.Values)
		case operator != "" && isNumber:
			test = comparison("SELF "+operator, t, f.Values)
		case f.Name == "enumeration" && (isNumber || isString):
			test = comparison("SELF IN", t, f.Values)
		}
		if test != "" {
			clause += "  " + identifier(f.Name) + " : " + test + ";\n"
		}
	}
	if clause != "" {
		clause = "WHERE\n" + clause
	}
	return clause
}

// comparison is "" if a value cannot be written.
func comparison(left string, t *datatype.Type, texts []string) string {
	var literals []string
	for _, text := range texts {
		value, err := t.Value(text)
		literal := &ir.Literal{Kind: ir.StringLiteral, Text: value.Text()}
		switch {
		case err != nil:
			return ""
		case value.Kind() == model.String:
			literals = append(literals, ir.ExprText(literal))
		default:
			literals = append(literals, string(p21.AppendScalar(nil, value)))
		}
	}
	if strings.HasSuffix(left, "IN") {
		return left + " [" + strings.Join(literals, ", ") + "]"
	}
	return left + " " + literals[0]
}
