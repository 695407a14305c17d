package builtin

import (
	"fmt"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/lang/expressq"
	"github.com/qtrans/qtrans/schema"
)

// functions are our own, for the formulas below.
const functions = `
FUNCTION only_one(users : BAG OF GENERIC) : GENERIC;
  IF SIZEOF(users) = 1 THEN RETURN (users[1]); END_IF; RETURN (?);
END_FUNCTION;
FUNCTION one_of_two(takes_first : BOOLEAN; first, second : GENERIC) : GENERIC;
  IF takes_first THEN RETURN (first); END_IF; RETURN (second);
END_FUNCTION;
`

func ownFunctions() (*schema.Module, error) {
	modules, err := expressq.ParseSchemas(diag.NewSource("built-in functions", functions), func(diag.Diagnostic) {})
	if err != nil {
		return nil, err
	}
	return modules[0], nil
}

// sideValues are the derived attributes that STEP keeps in an entity beside their
// owner: that entity, its attribute for the owner, and its attribute for the value.
var sideValues = map[string][3]string{
	"name":        {"name_attribute", "named_item", "attribute_value"},
	"id":          {"id_attribute", "identified_item", "attribute_value"},
	"description": {"description_attribute", "described_item", "attribute_value"},
	"role":        {"role_association", "item_with_role", "role"},
}

func (d *Dictionary) sideValue(name string) string {
	side := sideValues[name]
	return fmt.Sprintf(`only_one(USEDIN(SELF, '%s'))\%s.%s`, strings.ToUpper(d.Name+"."+side[0]+"."+side[1]), side[0], side[2])
}

const subContext = "IfcGeometricRepresentationSubContext IfcGeometricRepresentationContext."

// formulas are by entity, and by attribute as the facts name it.
var formulas = map[string]string{
	"oriented_edge edge.edge_start": "one_of_two(orientation, edge_element.edge_start, edge_element.edge_end)",
	"oriented_edge edge.edge_end":   "one_of_two(orientation, edge_element.edge_end, edge_element.edge_start)",

	subContext + "WorldCoordinateSystem":    "ParentContext.WorldCoordinateSystem",
	subContext + "CoordinateSpaceDimension": "ParentContext.CoordinateSpaceDimension",
	subContext + "Precision":                "NVL(ParentContext.Precision, 0.00001)",
}
