package main

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/catalog/builtin"
	"github.com/qtrans/qtrans/internal/lang/expressq"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
	"github.com/qtrans/qtrans/schema"
)

func TestCorpusTheFactsAreUpToDate(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	require.NoError(t, generate(corpus.Path(t, "schemas"), folder))
	files, err := os.ReadDir(folder)
	require.NoError(t, err)
	require.Len(t, files, 2)
	for _, file := range files {
		written, kept := corpus.Read(t, filepath.Join(folder, file.Name())), corpus.Read(t, filepath.Join("..", file.Name()))
		assert.True(t, written == kept, "%s differs; run generate again", file.Name())
	}
}

// This goes through the reader of facts, and through the EXPRESS that a database keeps. It shares nothing with the writer.
func TestCorpusEachDictionaryAgreesWithItsFullSchema(t *testing.T) {
	t.Parallel()
	for _, d := range builtin.Dictionaries {
		full, err := fullSchema(corpus.Path(t, "schemas"), d)
		require.NoError(t, err)
		module, err := d.Module()
		require.NoError(t, err)
		text, err := d.Express()
		require.NoError(t, err)
		want := describe(t, full)
		for _, dictionary := range []*schema.Schema{link(t, module), link(t, parse(t, text))} {
			assert.True(t, full.AnswersTo(dictionary.Name))
			got := describe(t, dictionary)
			if d.Short == "AP203" {
				lent := describe(t, qtest.Must(fullSchema(corpus.Path(t, "schemas"), *builtin.Find("AP203e2"))))
				require.Contains(t, got, "styled_item")
				maps.DeleteFunc(got, func(key, described string) bool { return want[key] == "" && lent[key] == described })
			}
			require.Len(t, got, len(want), d.Short)
			for key := range want {
				assert.Equal(t, want[key], got[key], "%s of %s", key, d.Short)
			}
		}
		for _, object := range full.Objects {
			kind, key := object.Declaration().Source.Kind, object.Declaration().Key
			if kind == schema.FunctionDeclaration || kind == schema.ConstantDeclaration {
				assert.True(t, module.Partial.Lacks(key), "%s of %s", key, d.Short)
			}
		}
		t.Log(d.Short, len(full.Entities), "entities and", len(want)-len(full.Entities), "types")
	}
}

func TestOnlyNamesSupertypesAndAttributesAreWritten(t *testing.T) {
	lines, err := facts(link(t, parse(t, `SCHEMA s;
		CONSTANT most : INTEGER := 77; END_CONSTANT;
		TYPE code = STRING(2) FIXED; WHERE short : SELF <> 'xx'; END_TYPE;
		ENTITY a ABSTRACT SUPERTYPE; (* a remark *) id : OPTIONAL code; INVERSE users : SET OF b FOR parts; UNIQUE id; END_ENTITY;
		ENTITY b SUBTYPE OF (a); parts : LIST [1:?] OF UNIQUE a; DERIVE SELF\a.id : code := 'ab'; WHERE twice(1) = 2; END_ENTITY;
		FUNCTION twice(n : INTEGER) : INTEGER; RETURN (2 * n); END_FUNCTION;
		RULE few FOR (a); WHERE SIZEOF(a) < most; END_RULE;
		END_SCHEMA;`)))
	require.NoError(t, err)
	assert.Equal(t, []string{
		"most -", "code =!STRING(2", "a <|?id code|users<parts SET/b", "b <a|parts !LIST(1,?/a|=a.id code", "twice -",
	}, lines)
}

func TestATypeThatTheFormatLacksIsRefused(t *testing.T) {
	_, err := facts(link(t, parse(t, "SCHEMA s; TYPE pair = ARRAY [1:1 + 1] OF REAL; END_TYPE; END_SCHEMA;")))
	assert.ErrorContains(t, err, "no bound like 1 + 1")
}

func parse(t *testing.T, text string) *schema.Module {
	modules, err := expressq.ParseSchemas(diag.NewSource("schema", text), func(warning diag.Diagnostic) { t.Error(warning) })
	require.NoError(t, err)
	return modules[0]
}

func link(t *testing.T, module *schema.Module) *schema.Schema {
	s, err := schema.Link(module, nil)
	require.NoError(t, err)
	require.NoError(t, s.LoadAll())
	return s
}

// describe has a text for each entity and type, by its key.
func describe(t *testing.T, s *schema.Schema) map[string]string {
	computed := strings.NewReplacer("ypr_index(yaw)", "1", "ypr_index(roll)", "3")
	texts := map[string]string{}
	for _, object := range s.Objects {
		switch o := object.(type) {
		case *schema.DefinedType:
			_, err := o.Type()
			require.NoError(t, err)
			texts[o.Key] = computed.Replace(fmt.Sprintln(o.Name, o.Source.Enumeration, o.Underlying()))
		case *schema.Entity:
			body, err := o.Body()
			require.NoError(t, err)
			text := o.Name
			for _, super := range o.Supertypes {
				text += " < " + super.Name
			}
			for _, a := range body.Attributes {
				text += fmt.Sprintln(" |", a, a.Original, a.Kind, a.Optional, a.Type, a.Inverts.Entity.Key(), a.Inverts.Name.Key())
			}
			texts[o.Key] = computed.Replace(text)
		}
	}
	return texts
}
