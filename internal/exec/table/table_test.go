package table_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestMain(m *testing.M) { qtest.Main(m) }

func TestRowsAreSortedAndDistinctAcrossModels(t *testing.T) {
	session := qtest.Session(t, qtrans.File("testdata/random.exp"))
	models := qtrans.Models{
		qtest.Open(t, session, qtrans.Text("a.stp", qtest.Part21("RANDOM", "#1=BOX('b',$,$,$,10);#2=BOX($,#1,$,$,2);#3=BOX('a',#1,$,$,2);"))),
		qtest.Open(t, session, qtrans.Text("b.stp", qtest.Part21("RANDOM", "#1=BOX('b',$,$,$,9);#2=BOX('B',#1,$,$,2);"))),
	}
	const only = `<items instances="exclude">`
	for body, want := range map[string]string{
		`><items><s:val attr="name" sort="asc"/>`:                                      "#2 B; #3 a; #1 b; #1 b; #2 $",
		`><items><s:val attr="name" sort="desc"/>`:                                     "#1 b; #1 b; #3 a; #2 B; #2 $",
		`>` + only + `<s:val attr="size" sort="asc"/><s:val attr="name"/>`:             "2 $; 2 a; 2 B; 9 b; 10 b",
		`>` + only + `<s:val attr="name" sort="desc"/><s:val attr="size" sort="asc"/>`: "b 9; b 10; a 2; B 2; $ 2",
		` distinct="yes">` + only + `<s:val attr="name"/>`:                             "b; $; a; B",
		` distinct="yes">` + only + `<s:fwd attr="next"/>`:                             "$; #1; #1",
		` distinct="yes">` + only + `<s:val attr="size" sort="desc"/>`:                 "10; 9; 2",
		` distinct="no">` + only + `<s:val attr="size"/>`:                              "10; 2; 2; 9; 2",
	} {
		xml := qtest.XMLQuery("random", "<result"+strings.Replace(body, ">", `><s:type ent="box"/>`, 1)+"</items></result>")
		result := qtest.Run(t, session, qtrans.Text("query.xml", xml), models)[0]
		assert.Equal(t, want, strings.Join(qtest.Rows(t, result), "; "), body)
		count, err := result.Count()
		require.NoError(t, err)
		assert.Equal(t, strings.Count(want, ";")+1, count)
	}
}
