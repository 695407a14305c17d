package expressq_test

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/lang/expressq"
	"github.com/qtrans/qtrans/internal/testutil/chunktest"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// load links the last schema of a text, and loads all of it.
func load(name, text string) (*schema.Schema, diag.List) {
	var faults diag.List
	modules, err := expressq.ParseSchemas(diag.NewSource(name, text), func(d diag.Diagnostic) { faults.Add(d) })
	if err != nil {
		return nil, diag.From(err)
	}
	s, err := schema.Link(modules[len(modules)-1], modules)
	if err != nil {
		return nil, diag.From(err)
	}
	err = s.LoadAll()
	faults.Add(append(diag.From(err), s.Warnings()...)...)
	return s, faults
}

func TestSchemaFaults(t *testing.T) {
	files, err := filepath.Glob("testdata/*.exp")
	require.NoError(t, err)
	for _, file := range files {
		chunktest.Run(t, file, func(_ *testing.T, chunk chunktest.Chunk) diag.List {
			_, faults := load(chunk.Name, chunk.Text)
			return faults
		})
	}
}

const inheritance = `SCHEMA s;
	TYPE Side = ENUMERATION OF (Left, RIGHT); END_TYPE;
	TYPE either = SELECT (Side, root); END_TYPE;
	TYPE grid = LIST [1:?] OF ARRAY [0:2] OF OPTIONAL UNIQUE either; END_TYPE;
	ENTITY root; id : STRING; item : OPTIONAL root; END_ENTITY;
	ENTITY a SUBTYPE OF (root); name : grid; SELF\root.item RENAMED owner : b; END_ENTITY;
	ENTITY b SUBTYPE OF (root); name : STRING(8) FIXED; DERIVE SELF\root.id : STRING := name;
		INVERSE owned : SET OF a FOR owner; END_ENTITY;
	ENTITY both SUBTYPE OF (b, a); own : BINARY; END_ENTITY;
END_SCHEMA;`

func TestDictionary(t *testing.T) {
	s, faults := load("s.exp", inheritance)
	require.Empty(t, faults)
	both := s.Entity("BOTH")
	table, err := s.Combine(both).Attributes()
	require.NoError(t, err)
	assert.Equal(t, "[root.id root.item b.name a.name both.own]", fmt.Sprint(table.Stored))
	assert.Same(t, s.Combine(both), s.Combine(s.Entity("a"), both, s.Entity("root")))
	assert.Equal(t, "a+b", s.Combine(s.Entity("b"), s.Entity("a")).Name)
	assert.Len(t, s.Entity("root").Descendants(), 3)

	attribute := func(name string) *schema.Attribute {
		a, err := both.Attribute(ir.Name{Text: name})
		require.NoError(t, err)
		return a
	}
	assert.Equal(t, schema.Derived, attribute("id").Kind)
	assert.Same(t, attribute("item"), attribute("Owner"))
	assert.Equal(t, "root.item b", fmt.Sprint(attribute("owner").Original, attribute("owner").Type))
	user, through, err := attribute("owned").Inverted()
	require.NoError(t, err)
	assert.Equal(t, "a a.owner", fmt.Sprint(user.Name, " ", through))
	_, err = both.Attribute(ir.Name{Text: "name"})
	assert.ErrorContains(t, err, `both has more than one attribute "name" (say which: b.name or a.name)`)

	grid := table.Stored[3].Type.Base()
	assert.Equal(t, "LIST [1:?] OF ARRAY [0:2] OF OPTIONAL UNIQUE either", grid.String())
	assert.Equal(t, []string{"left", "right"}, grid.Element.Element.Base().Choices[0].Base().Items)
	assert.Equal(t, "STRING(8) FIXED", table.Stored[2].Type.String())
}

func TestADeclarationIsParsedOnlyWhenUsed(t *testing.T) {
	modules, err := expressq.ParseSchemas(diag.NewSource("s.exp",
		"SCHEMA s; ENTITY a; x : REAL; WHERE + ; END_ENTITY; ENTITY b; : END_ENTITY; END_SCHEMA;"), nil)
	require.NoError(t, err)
	s, err := schema.Link(modules[0], nil)
	require.NoError(t, err)
	_, err = s.Entity("a").Body()
	assert.NoError(t, err)
	_, err = s.Entity("a").Rules()
	assert.ErrorContains(t, err, "s.exp:1:39: error[syntax]")
	_, err = s.Entity("b").Body()
	assert.ErrorContains(t, err, "s.exp:1:63: error[syntax]")
}

func TestCorpusLongFormsLoadWhole(t *testing.T) {
	remarks, endings := regexp.MustCompile(`(?s)\(\*.*?\*\)|--[^\n]*`), regexp.MustCompile(`(?i)\bEND_ENTITY\b`)
	for _, path := range corpus.Glob(t, "schemas/*.exp") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			text := corpus.Read(t, path)
			s, faults := load(path, text)
			// Three have a comma for a colon in list_to_array and make_array_of_array.
			mended := 0
			if slices.Contains([]string{"ap203.exp", "10303-219-AIM-long.exp", "AP240_aim_lf.exp"}, filepath.Base(path)) {
				mended = 2
			}
			require.Len(t, faults, mended)
			assert.Equal(t, mended, strings.Count(faults.Error(), "the comma is read as a colon"))
			assert.Len(t, s.Entities, len(endings.FindAllString(remarks.ReplaceAllString(text, ""), -1)))
		})
	}
}

func TestDeepNestingIsRefused(t *testing.T) {
	for _, declaration := range []string{
		"CONSTANT c : REAL := " + strings.Repeat("(", 1e5) + "1; END_CONSTANT;",
		"CONSTANT c : REAL := 1" + strings.Repeat("+1", 2e4) + "; END_CONSTANT;",
		"TYPE t = " + strings.Repeat("LIST OF ", 1e3) + "REAL; END_TYPE;",
		"PROCEDURE p; " + strings.Repeat("BEGIN ", 1e5) + "END_PROCEDURE;",
	} {
		_, faults := load("s.exp", "SCHEMA s;"+declaration+"END_SCHEMA;")
		require.NotEmpty(t, faults)
		assert.Equal(t, diag.Limit, faults[0].Code)
	}
}

func FuzzParseSchemas(f *testing.F) {
	f.Add(inheritance)
	f.Add(corpus.Read(f, "../../../examples/workshop.exp"))
	f.Fuzz(func(t *testing.T, text string) {
		_, faults := load("s.exp", text)
		for _, fault := range faults {
			assert.Positive(t, fault.Line, fault.Render())
		}
	})
}
