package libraries_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// extract requires the same file from each database, and returns it as a model.
func extract(t *testing.T, c dbtest.Copies, query string) dbtest.Copies {
	written := func(m *qtrans.Model) string {
		var text strings.Builder
		results := qtest.Must(qtest.Must(c.Session.Compile(qtrans.Text("query", query))).Run(t.Context(), m, nil))
		require.NoError(t, results.WritePart21WithContext(&text))
		return text.String()
	}
	text := written(c.File)
	for kind, stored := range c.Stored {
		assert.Equal(t, text, written(stored), kind)
	}
	assert.NotContains(t, text, "REFERENCE;")
	m := qtest.Open(t, c.Session, qtrans.Text("extract", text))
	assert.Empty(t, m.Warnings())
	return dbtest.Copies{Session: c.Session, File: m}
}

func TestAPartWithItsContext(t *testing.T) {
	t.Parallel()
	c := dbtest.CopiedAs(t, "AP242", qtrans.File(crane))
	extract(t, c, "#30").AskAll(t, `
		Part --show versions,colour,volume,density,attribute('finish') => #30 #31 #200 500.0 0.0078 zinc; #50 #51 $ $ 0.0078 $
		Tolerance --show datums,faces --limit 1 => #420 (C,B-A) (#67,#68)
		styled_item => #207
		Usage =>
		product_category --show products => #55 (#30)`)
	extract(t, c, "#20").AskAll(t, `
		Part --show total_quantity => #20 1; #30 3; #40 1; #50 0
		Usage --show colour,placement => #120 #200 $; #130 #230 #63`)
	assert.Equal(t, c.File.Len(), extract(t, c, "Top_part").File.Len())
}

func TestAnElementWithItsContext(t *testing.T) {
	t.Parallel()
	c := dbtest.CopiedAs(t, "IFC4", qtrans.File(clinic))
	extract(t, c, "#20").AskAll(t, `
		IfcObjectDefinition => #1; #4; #5; #20; #23; #40
		IfcWall --show storey,building,classifications,Pset_WallCommon.FireRating,SI(layers[1].LayerThickness) => #20 #5 #4 (#83,#84) 90 0.2
		Material --show properties => #50 $; #51 #57
		IfcRelDefines --show RelatedObjects => #41 (#20); #65 (#20)
		IfcRelConnects => #30`)
	extract(t, c, "#5").AskAll(t, `
		IfcProduct => #4; #5; #7; #8; #20; #22; #23; #24; #25; #26
		IfcDoor --show host => #24 #20
		IfcPump --show systems => #25 (#90,#91)
		IfcRelConnectsElements =>`)
	extract(t, c, "#40").AskLine(t, "IfcObjectDefinition => #1; #40")
}

func TestAContextNeedsAKnownSchema(t *testing.T) {
	t.Parallel()
	session, m := qtest.Yard(t)
	results := qtest.Must(qtest.Must(session.Compile(qtrans.Text("query", "tug"))).Run(t.Context(), m, nil))
	assert.ErrorContains(t, results.WritePart21WithContext(&strings.Builder{}), "only for STEP parts and for IFC")
}
