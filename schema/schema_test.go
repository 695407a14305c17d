package schema_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/internal/testutil/schematest"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

const fleet = `SCHEMA fleet;
	USE FROM base (vessel AS boat);
	ENTITY tug SUBTYPE OF (boat); power : REAL; END_ENTITY;
	ENTITY ferry SUBTYPE OF (boat); seats : INTEGER; END_ENTITY;
END_SCHEMA;
SCHEMA base;
	ENTITY vessel; name : STRING; END_ENTITY;
	ENTITY anchor; END_ENTITY;
END_SCHEMA;`

func TestLinkImportsOnlyWhatIsNamed(t *testing.T) {
	s := schematest.Link(t, fleet)
	boat := s.Entity("BOAT")
	require.NotNil(t, boat)
	assert.True(t, s.Entity("tug").IsA(boat))
	assert.False(t, boat.IsA(s.Entity("tug")))
	assert.ElementsMatch(t, []*schema.Entity{s.Entity("tug"), s.Entity("ferry")}, boat.Descendants())
	assert.Nil(t, s.Entity("anchor"))
}

func TestACombinationHasTheAttributesOfAllItsEntities(t *testing.T) {
	s := schematest.Link(t, fleet)
	both := s.Combine(s.Entity("tug"), s.Entity("ferry"))
	assert.Same(t, both, s.Combine(s.Entity("ferry"), s.Entity("boat"), s.Entity("tug")))
	attributes, err := both.Attributes()
	require.NoError(t, err)
	assert.ElementsMatch(t, []string{"name", "power", "seats"}, attributes.Names())
	_, err = both.Attribute(ir.Name{Text: "powr"})
	assert.ErrorContains(t, err, `did you mean "power"`)
}

func TestASchemaAnswersToItsNameWithAnObjectIdentifier(t *testing.T) {
	s := schematest.Link(t, fleet)
	assert.True(t, s.AnswersTo("FLEET { 1 0 10303 }"))
	assert.False(t, s.AnswersTo("base"))
}
