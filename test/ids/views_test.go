package ids_test

import (
	"testing"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
)

func TestTheViewsBehindIDSServeOtherSyntaxes(t *testing.T) {
	dbtest.CopiedAs(t, "IFC4", qtrans.File(testdata+"ifc4.ifc")).AskAll(t, `
		QUERY(o <* IfcObject | o.is_user_defined = TRUE) => #10
		#11 --each effective_sets --show effective_sets.Name,effective_sets.HasProperties => #11 Data (#41,#62); #11 Date (#62)
		#92 --show codes => #92 (EF_25,EF_25_10)
		Resource_object {Resource_object.material_names = 'Core'} => #81; #82; #83
		Resource_object.extended_sets => #87; #89
		QUERY(m <* IfcMaterial | m.external_classifications.system = 'Uni') => #80
	`)
	dbtest.CopiedAs(t, "IFC4", qtrans.File("test/tables/testdata/depot.ifc")).AskAll(t, `
		IfcPropertyTableValue --show defining_values => #66 (1.0)
	`)
}
