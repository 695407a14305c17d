package tables_test

import (
	"database/sql"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

const stockSchema = `SCHEMA stock;
ENTITY item; a, b : OPTIONAL INTEGER; x : OPTIONAL REAL; s : OPTIONAL STRING; bin : OPTIONAL bin; lots : LIST OF bin; END_ENTITY;
ENTITY bin; n : OPTIONAL INTEGER; END_ENTITY; END_SCHEMA;`

func randomStock(t *rapid.T) string {
	some := func(values ...string) string { return rapid.SampledFrom(append(values, "$")).Draw(t, "value") }
	bin := rapid.SampledFrom([]string{"#1", "#2", "#3"})
	data := fmt.Sprintf("#1=BIN(%s);#2=BIN(%s);#3=BIN(%s);", some("1", "2"), some("1", "2"), some("3"))
	for i := range rapid.IntRange(0, 12).Draw(t, "items") {
		data += fmt.Sprintf("#%d=ITEM(%s,%s,%s,%s,%s,(%s));", 10+i, some("-1", "0", "2", "10"), some("1", "2"), some("-0.5", "2.", "10.25"),
			some("''", "'a'", "'B'", "'10'", `'\X\E9'`), some("#1", "#2", "#3"), strings.Join(rapid.SliceOfN(bin, 0, 3).Draw(t, "lots"), ","))
	}
	return qtest.Part21("STOCK", data)
}

// plainColumns are what SQLite is given, as c0 and so on. The last needs --each lots.
var plainColumns = []string{"a", "b", "x", "s", "bin.n", "a * x", "lots.n"}

// A question is one table, as qtrans and SQLite are asked for it.
type question struct {
	shape     qtrans.TranslateOptions
	statement string
}

func randomQuestion(t *rapid.T) (q question) {
	last := len(plainColumns) - 1
	if rapid.Bool().Draw(t, "each") {
		q.shape.Each = []string{"lots"}
	} else {
		last--
	}
	pick := func(least, most int) []int {
		return rapid.SliceOfN(rapid.IntRange(0, last), least, most).Draw(t, "columns")
	}
	var selected, keys, order []string
	var sortable [][2]string
	isGrouped := rapid.Bool().Draw(t, "grouped")
	if !isGrouped {
		selected = []string{"instance"}
		for _, c := range pick(0, 3) {
			q.shape.Show, selected = append(q.shape.Show, plainColumns[c]), append(selected, fmt.Sprint("c", c))
		}
		for c, text := range plainColumns[:last+1] {
			sortable = append(sortable, [2]string{text, fmt.Sprint("c", c)})
		}
	} else {
		for _, c := range pick(0, 2) {
			q.shape.GroupBy, keys = append(q.shape.GroupBy, plainColumns[c]), append(keys, fmt.Sprint("c", c))
			sortable = append(sortable, [2]string{plainColumns[c], fmt.Sprint("c", c)})
		}
		selected, q.shape.Show = append(slices.Clone(keys), "count(*)"), []string{"COUNT()"}
		for i, c := range pick(0, 3) {
			totals := []string{"COUNT", "MIN", "MAX"}
			if plainColumns[c] != "s" {
				totals = append(totals, "SUM", "AVG")
			}
			total := rapid.SampledFrom(totals).Draw(t, "total")
			// What is read from the item counts once in a group, however many of its rows are there.
			inSQL := fmt.Sprintf("%s(c%d) FILTER (WHERE nth = 1 OR %t)", total, c, c == len(plainColumns)-1)
			q.shape.Show, selected = append(q.shape.Show, fmt.Sprintf("%s(%s) AS t%d", total, plainColumns[c], i)), append(selected, inSQL)
			sortable = append(sortable, [2]string{fmt.Sprint("t", i), inSQL})
		}
		sortable = append(sortable, [2]string{"COUNT()", "count(*)"})
	}
	for _, key := range rapid.SliceOfN(rapid.SampledFrom(sortable), 0, 3).Draw(t, "sort") {
		direction := rapid.SampledFrom([]string{"asc", "desc"}).Draw(t, "direction")
		q.shape.SortBy, order = append(q.shape.SortBy, key[0]+":"+direction), append(order, key[1]+" "+direction+" NULLS LAST")
	}
	q.statement = fmt.Sprintf("SELECT %s FROM (SELECT *, row_number() OVER (PARTITION BY %s) AS nth FROM plain)",
		strings.Join(selected, ", "), strings.Join(append(slices.Clone(keys), "model", "instance"), ", "))
	for _, key := range keys {
		order = append(order, key+" NULLS LAST")
	}
	if keys != nil {
		q.statement += " GROUP BY " + strings.Join(keys, ", ")
	}
	if !isGrouped {
		order = append(order, "position")
	}
	if order != nil {
		q.statement += " ORDER BY " + strings.Join(order, ", ")
	}
	if rapid.Bool().Draw(t, "limited") {
		q.shape.Limit = new(rapid.IntRange(0, 6).Draw(t, "limit"))
		q.statement += fmt.Sprint(" LIMIT ", *q.shape.Limit)
	}
	return q
}

// cells returns each row's items as database/sql has values.
func cells(t *rapid.T, result *qtrans.Result, visit func(qtrans.Row, []any)) {
	for row, err := range result.Rows() {
		require.NoError(t, err)
		values := make([]any, len(row.Items))
		for i, item := range row.Items {
			if n, ok := item.Int(); ok {
				values[i] = n
			} else if x, ok := item.Float(); ok {
				values[i] = x
			} else if item.Kind() != qtrans.KindUnset {
				values[i] = item.String()
			}
		}
		visit(row, values)
	}
}

func spelt(values []any) (line string) {
	for _, v := range values {
		if x, isReal := v.(float64); isReal {
			v = strconv.FormatFloat(x+0, 'e', 12, 64)
		}
		line += fmt.Sprintf("%#v ", v)
	}
	return line
}

func TestGroupsOrdersAndLimitsAreSQLites(t *testing.T) {
	t.Parallel()
	session, peer := qtest.Session(t, qtrans.Text("stock.exp", stockSchema)), qtest.Must(sql.Open("sqlite", ":memory:"))
	defer func() { require.NoError(t, peer.Close()) }()
	peer.SetMaxOpenConns(1)
	in := qtrans.Text("query", "item")
	rapid.Check(t, func(t *rapid.T) {
		var models qtrans.Models
		for i := range rapid.IntRange(1, 3).Draw(t, "models") {
			models = append(models, qtest.Must(session.Open(qtrans.Text(fmt.Sprint(i), randomStock(t)))))
		}
		for range 5 {
			q, position := randomQuestion(t), 0
			qtest.Must(peer.Exec("DROP TABLE IF EXISTS plain; CREATE TABLE plain (position, model, instance, c0, c1, c2, c3, c4, c5, c6)"))
			plain := qtest.Run(t, session, in, models, qtrans.Each(q.shape.Each...), qtrans.Show(plainColumns...))
			cells(t, plain[0], func(row qtrans.Row, values []any) {
				position++
				qtest.Must(peer.Exec("INSERT INTO plain VALUES (?,?,?,?,?,?,?,?,?,?)", append([]any{position, row.Origin()}, values...)...))
			})
			want := selected(t, peer, q.statement)
			translated := qtrans.Text("translated.xml", qtest.Translate(t, session, in, q.shape))
			for _, results := range []qtrans.Results{
				qtest.Run(t, session, in, models, dbtest.Options(q.shape)...), qtest.Run(t, session, translated, models, qtrans.AsWritten()),
			} {
				var got []string
				cells(t, results[0], func(_ qtrans.Row, values []any) { got = append(got, spelt(values)) })
				require.Equal(t, want, got, "%+v\n%s", q.shape, q.statement)
			}
		}
	})
}

func selected(t *rapid.T, peer *sql.DB, statement string) (lines []string) {
	rows, err := peer.Query(statement)
	require.NoError(t, err, statement)
	defer func() { require.NoError(t, rows.Close()) }()
	values := make([]any, len(qtest.Must(rows.Columns())))
	pointers := make([]any, len(values))
	for i := range values {
		pointers[i] = &values[i]
	}
	for rows.Next() {
		require.NoError(t, rows.Scan(pointers...))
		lines = append(lines, spelt(values))
	}
	require.NoError(t, rows.Err())
	return lines
}
