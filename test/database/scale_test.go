package database_test

import (
	"cmp"
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

const linksSchema = `SCHEMA links;
ENTITY link; n : INTEGER; next : OPTIONAL link; hubs : LIST OF link;
INVERSE before : SET OF link FOR next; spokes : BAG OF link FOR hubs; END_ENTITY; END_SCHEMA;`

// links makes a chain, in which hubs gives each link's list.
func links(t *testing.T, length int, hubs func(n int) string) dbtest.Copies {
	var text strings.Builder
	for n := 1; n < length; n++ {
		fmt.Fprintf(&text, "#%d=LINK(%[1]d,#%d,(%s));\n", n, n+1, hubs(n))
	}
	fmt.Fprintf(&text, "#%d=LINK(%[1]d,$,());\n", length)
	session := qtest.Session(t, qtrans.Text("links.exp", linksSchema))
	return dbtest.Copied(t, session, qtrans.Text("links.stp", qtest.Part21("LINKS", text.String())))
}

func TestADeepClosureGivesTheRowsOfAFile(t *testing.T) {
	t.Parallel()
	// #290 leads back to #280.
	c := links(t, 300, func(n int) string { return map[int]string{290: "#280"}[n] })
	const (
		next    = `<s:fwd ent="link" attr="next"/>`
		onward  = `<x:closure>` + next + `</x:closure>`
		looping = `<x:closure><union>` + next + `<s:fwd ent="link" attr="hubs"/></union></x:closure>`
	)
	n := func(test string, n int) string {
		return fmt.Sprintf(`<s:val ent="link" attr="n"><%s>%d</%[1]s></s:val>`, test, n)
	}
	for steps, want := range map[string]string{
		n("eq", 1) + onward + n("x:gt", 298):                                                        "#299; #300",
		n("x:gt", 297) + `<not>` + onward + `</not>`:                                                "#300",
		n("x:lt", 4) + `<not>` + onward + n("eq", 3) + `</not>`:                                     "#3",
		n("eq", 1) + `<s:type ent="link">` + onward + n("eq", 300) + `</s:type>`:                    "#1",
		n("x:lt", 9) + `<s:fwd ent="link" attr="next">` + onward + n("eq", 4) + `</s:fwd>`:          "#2; #3",
		n("x:lt", 9) + `<s:inv ent="link" attr="next">` + onward + n("eq", 3) + `</s:inv>`:          "#1; #2",
		n("x:gt", 288) + `<s:type ent="link">` + looping + n("eq", 280) + `</s:type>`:               "#289; #290",
		n("eq", 7) + `<x:closure>` + onward + `<s:fwd ent="link" attr="hubs"/></x:closure>`:         "#280",
		n("x:lt", 3) + `<intersect>` + onward + next + `</intersect>`:                               "#2; #3",
		n("x:lt", 4) + `<items><grp>` + onward + n("x:gt", 298) + `<s:val attr="n"/></grp></items>`: "#1 (299,300); #2 (299,300); #3 (299,300)",
	} {
		got, _ := c.Ask(t, qtrans.Text("query.xml", qtest.XMLQuery("links", steps)))
		assert.Equal(t, qtest.Outcome{Rows: want}, got, steps)
	}
}

func TestUsersAreThoseOfAFileInPagesOfAnySize(t *testing.T) {
	t.Parallel()
	// #2048 ends a page that it makes too large on its own. The page of #5000 is too large only with those of #4100 and #6000.
	c := links(t, 9000, func(n int) string { return "#2048,#2048," + []string{"#4100,#4100", "#5000,#5000", "#6000,#6000"}[n%3] })
	c.AskAll(t, `
QUERY(l <* link | SIZEOF(USEDIN(l, '')) <> 1) => #1; #2048; #4100; #5000; #6000
QUERY(l <* link | SIZEOF(USEDIN(l, 'LINKS.LINK.HUBS')) > 2999) => #2048; #5000; #6000
QUERY(l <* link | SIZEOF(l.spokes) = 17998) => #2048
QUERY(l <* link | SIZEOF(ROLESOF(l)) = 2) => #2048; #4100; #5000; #6000
SIZEOF(QUERY(l <* link | SIZEOF(QUERY(u <* USEDIN(l, '') | u.n = l.n - 1)) > 0)) => 8999
SIZEOF(USEDIN(#2048, '')) => 9000`)
	for kind, stored := range c.Stored {
		var readers sync.WaitGroup
		for range 3 {
			readers.Go(func() {
				assert.Equal(t, qtest.Outcome{Rows: "#1"},
					qtest.OutcomeOf(c.Session, qtrans.Text("query", "QUERY(l <* link | SIZEOF(l.before) * 2 = 0)"), stored), kind)
			})
		}
		readers.Wait()
	}
}

func TestManySmallModelsAreReadAsFilesAre(t *testing.T) {
	t.Parallel()
	session := qtrans.NewSession()
	file := qtest.Open(t, session, qtrans.File("examples/house.ifc"))
	dbtest.Each(t, func(t *testing.T, target dbtest.Database) {
		database := dbtest.Filled(t, session, target)
		for i := range 8 {
			require.NoError(t, database.Import(t.Context(), file, qtrans.ImportOptions{Name: fmt.Sprint(i)}))
		}
		many, alone := qtest.Must(database.Models(t.Context())), qtest.Must(database.Models(t.Context(), "7"))[0]
		for _, query := range []string{
			"QUERY(w <* IfcWall | w.Pset_WallCommon.IsExternal)", "QUERY(r <* IfcRoot | SIZEOF(USEDIN(r, '')) = 0)",
			"QUERY(w <* IfcWall | w.storey.Name LIKE 'U*')",
		} {
			in := qtrans.Text("query", query)
			want := qtest.OutcomeOf(session, in, file, qtrans.Show("Name"))
			require.NotEmpty(t, want.Rows)
			for _, stored := range []*qtrans.Model{many[0], many[7], alone} {
				assert.Equal(t, want, qtest.OutcomeOf(session, in, stored, qtrans.Show("Name")), query)
				assert.Equal(t, want, qtest.OutcomeOf(session, in, stored, qtrans.Show("Name"), qtrans.AsWritten()), query)
				plan := qtest.Must(qtest.Must(session.Compile(in)).Explain(t.Context(), qtrans.Models{stored}, nil, qtrans.Tree))
				assert.Equal(t, stored == alone, strings.Contains(string(plan), "[SQL]"), query)
			}
		}
	})
}

func TestACommonTypeAndARareOneGiveTheRowsOfAFile(t *testing.T) {
	t.Parallel()
	session := qtest.Session(t, qtrans.Text("s.exp",
		"SCHEMA s; ENTITY common; END_ENTITY; ENTITY rare SUBTYPE OF (common); END_ENTITY; ENTITY other; END_ENTITY; END_SCHEMA;"))
	var text strings.Builder
	for n := 1; n <= 5000; n++ {
		fmt.Fprintf(&text, "#%d=%s();", n, cmp.Or(map[int]string{7: "RARE", 8: "OTHER", 5000: "RARE"}[n], "COMMON"))
	}
	c := dbtest.Copied(t, session, qtrans.Text("m.stp", qtest.Part21("S", text.String())))
	for steps, want := range map[string]int{
		`<s:type ent="common"/>`: 4999, `<s:type ent="common" exact="yes"/>`: 4997, `<s:type ent="common"/><s:type ent="rare"/>`: 2,
	} {
		got, _ := c.Ask(t, qtrans.Text("query.xml", qtest.XMLQuery("s", steps)))
		assert.Equal(t, want, strings.Count(got.Rows, "#"), "%s: %v", steps, got.Faults)
	}
}
