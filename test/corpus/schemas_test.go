package corpus_test

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/catalog"
	"github.com/qtrans/qtrans/internal/exec/eval"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/sema/lower"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

func linked(t testing.TB, path string, names ...ir.Name) *schema.Schema {
	var schemas catalog.Catalog
	require.NoError(t, schemas.AddPath(textfile.Files{}, path))
	dictionary, err := schemas.Find(names)
	require.NoError(t, err)
	return dictionary
}

// bindAll compiles every declaration. It counts the QUERY expressions, and those
// whose test lowers wholly, alone or as part of an enclosing one.
func bindAll(t *testing.T, dictionary *schema.Schema) (queries, lowered int) {
	require.NoError(t, dictionary.LoadAll())
	lowers := map[*ir.Select]bool{}
	var mark func(ir.Expr)
	mark = func(expr ir.Expr) {
		if query, ok := expr.(*ir.Select); ok {
			lowers[query] = true
		}
		for _, operand := range ir.Operands(expr) {
			mark(operand)
		}
	}
	compiler := eval.NewCompiler(dictionary)
	compiler.OnQuery = func(query *ir.Select, variable typeinfo.Static, others []string) {
		if lowers[query] = lowers[query] || lower.IsCore(dictionary, query.Var, variable, query.Test, others); lowers[query] {
			mark(query.Test)
		}
	}
	for _, object := range dictionary.Objects {
		assert.NoError(t, compiler.Bind(object).Err())
	}
	for _, isCore := range lowers {
		if isCore {
			lowered++
		}
	}
	return len(lowers), lowered
}

func TestCorpusSchemasBindAndLowerAsDocumented(t *testing.T) {
	t.Parallel()
	queries, lowered := 0, 0
	for _, path := range corpus.Glob(t, "schemas/*.exp") {
		all, core := bindAll(t, linked(t, path))
		queries, lowered = queries+all, lowered+core
	}
	assert.Contains(t, corpus.Read(t, "docs/express.md"),
		fmt.Sprintf("%d of the %d QUERY expressions (%.0f%%)", lowered, queries, 100*float64(lowered)/float64(queries)))
}

func TestCorpusShortFormsResolve(t *testing.T) {
	t.Parallel()
	for _, path := range corpus.Glob(t, "schemas/short-form/*.exp") {
		name := strings.TrimSuffix(filepath.Base(path), ".exp")
		dictionary := linked(t, filepath.Dir(path), ir.Name{Text: name})
		assert.True(t, dictionary.AnswersTo(name), dictionary.Name)
		bindAll(t, dictionary)
	}
	queries, _ := bindAll(t, linked(t, corpus.Path(t, "schemas", "short-form-ap203e2")))
	assert.Positive(t, queries)
}

func entitiesIn(text string) (names []string) {
	for _, match := range regexp.MustCompile(`(?m)^\s*ENTITY\s+(\w+)`).FindAllStringSubmatch(text, -1) {
		names = append(names, strings.ToLower(match[1]))
	}
	return names
}

func TestCorpusAP203ShortFormAnswersAsItsLongFormsDo(t *testing.T) {
	t.Parallel()
	short := qtest.Session(t, qtrans.File(corpus.Path(t, "schemas", "short-form-ap203e2")))
	exported, err := short.LongForm()
	require.NoError(t, err)
	published := corpus.Read(t, corpus.Path(t, "schemas", "short-form-ap203e2", "published_long_form.exp.txt"))
	ours := entitiesIn(string(exported))
	require.Greater(t, len(entitiesIn(published)), 1000)
	assert.Empty(t, slices.DeleteFunc(entitiesIn(published), func(name string) bool { return slices.Contains(ours, name) }))

	const query = `QUERY(d <* product_definition | (d.formation.of_product.name LIKE '*') AND NOT EXISTS(d.name) AND
		(SIZEOF(QUERY(u <* next_assembly_usage_occurrence | u.related_product_definition :=: d)) > 0))`
	var rows []string
	for _, session := range []*qtrans.Session{
		qtest.Session(t, qtrans.Text("published.exp", published)),
		short,
		qtest.Session(t, qtrans.Text("exported.exp", string(exported))),
	} {
		m := qtest.Open(t, session, qtrans.File(corpus.Path(t, "models", "step", "as1-proe-ap203e2.stp")))
		got := qtest.Rows(t, qtest.Run(t, session, qtrans.Text("query", query), m, qtrans.Show("formation.of_product.name"))[0])
		if rows == nil {
			rows = got
		}
		assert.Len(t, got, 8)
		assert.Equal(t, rows, got)
	}
}
