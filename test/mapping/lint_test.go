package mapping_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
)

func TestLintComparesASpecificationWithItsARMAndSchema(t *testing.T) {
	t.Parallel()
	session := archive(t)
	require.NoError(t, session.LoadARM(qtrans.Text("arm.exp", `SCHEMA own_arm;
		ENTITY Top ABSTRACT SUPERTYPE; mark : STRING; END_ENTITY;
		ENTITY Piece SUBTYPE OF (Top); colour : STRING; home : Spot; twin : Piece; END_ENTITY;
		ENTITY Spot; code : STRING; next : Spot; DERIVE shout : STRING := code + '!'; END_ENTITY;
		ENTITY Forgotten; END_ENTITY;
		END_SCHEMA;`)))
	assert.Equal(t, []string{
		`own.xml:4 not-in-arm: in the ARM, Piece has no attribute "color"`,
		"own.xml:5 type-mismatch: the path of home ends on stock, and Spot is mapped to place",
		"own.xml:6 not-in-arm: in the ARM, Piece.twin is Piece, which cannot be Spot",
		"own.xml:6 type-mismatch: the path of twin ends on values, and Spot is mapped to place",
		"own.xml:8 type-mismatch: the path of code ends on stock, and the ARM has it as STRING",
		`own.xml:9 not-in-arm: the ARM has no entity or type "Spto"`,
		"own.xml:9 never-matches: the path is on place here, which cannot be tie, so this holds for nothing",
		`own.xml:10 not-in-arm: the ARM has no entity or type "Extra"`,
		"arm.exp:3 unmapped: no table maps Piece.colour",
		"arm.exp:5 unmapped: no table maps Forgotten",
		"arm.exp:1 coverage: the tables map 3 of 4 entities and 5 of 6 explicit attributes",
	}, summaries(t, session, table(`<ae entity="Piece"><aimelt>thing</aimelt>
		<aa attribute="mark"><aimelt>thing.id</aimelt></aa>
		<aa attribute="color"><aimelt>thing.name</aimelt></aa>
		<aa attribute="home" assertion_to="Spot"><refpath>thing &lt;- stock.things[i]</refpath></aa>
		<aa attribute="twin" assertion_to="Spot"><refpath>thing.name</refpath></aa></ae>
		<ae entity="Spot"><aimelt>place</aimelt>
		<aa attribute="code"><refpath>place &lt;- stock.at_place</refpath></aa>
		<aa attribute="next" assertion_to="Spto"><refpath>tie.one -> thing</refpath></aa></ae>
		<ae entity="Extra"><aimelt>note</aimelt></ae>`)))
}

func TestLintSeesAStartThatOnlyAComplexInstanceCouldHave(t *testing.T) {
	t.Parallel()
	session := qtrans.NewSession()
	require.NoError(t, session.LoadSchema(qtrans.Text("s.exp", `SCHEMA s; ENTITY top; END_ENTITY;
		ENTITY a SUBTYPE OF (top); END_ENTITY; ENTITY b SUBTYPE OF (top); n : STRING; END_ENTITY; END_SCHEMA;`)))
	assert.Equal(t, []string{"own.xml:2 type-mismatch: the path of n starts on b, and One is mapped to a"},
		summaries(t, session, table(`<ae entity="One"><aimelt>a</aimelt><aa attribute="n"><aimelt>b.n</aimelt></aa></ae>`)))
}

func TestTheModulesThatAreLintedServeEachOther(t *testing.T) {
	t.Parallel()
	module := func(name string) qtrans.Input { return qtrans.File(data + "modules/" + name + "/module.xml") }
	assert.Equal(t, []string{
		"arm.exp:1 coverage: the tables map 2 of 2 entities and 2 of 2 explicit attributes",
		"arm.exp:15 unmapped: no table maps Book.author",
		"arm.exp:1 coverage: the tables map 7 of 7 entities and 8 of 9 explicit attributes",
	}, summaries(t, archive(t), module("shelving"), module("item")))
	assert.Equal(t, []string{
		"arm.exp:1 coverage: the tables map 2 of 2 entities and 2 of 2 explicit attributes",
	}, summaries(t, archive(t, "modules/item"), module("shelving")), "an ARM that is only imported or loaded is not covered")
}
