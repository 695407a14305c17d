package corpus_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// recordedProperties returns IfcOpenShell's values by the column that asks for them, and then by instance.
func recordedProperties(t *testing.T, path string) map[string]map[string]json.RawMessage {
	recorded, escape := map[string]map[string]json.RawMessage{}, strings.NewReplacer("'", "''", "*", `\*`)
	for line := range strings.Lines(corpus.Read(t, path)) {
		var fields [4]json.RawMessage
		var set, name string
		require.NoError(t, json.Unmarshal([]byte(line), &fields))
		require.NoError(t, json.Unmarshal(fields[1], &set))
		require.NoError(t, json.Unmarshal(fields[2], &name))
		column := fmt.Sprintf("property('%s', '%s')", escape.Replace(set), escape.Replace(name))
		if recorded[column] == nil {
			recorded[column] = map[string]json.RawMessage{}
		}
		recorded[column]["#"+string(fields[0])] = fields[3]
	}
	return recorded
}

func sameValue(recorded json.RawMessage, got qtrans.Value) bool {
	var text string
	if recorded[0] == '"' && json.Unmarshal(recorded, &text) == nil {
		return text == got.String()
	}
	want, err := strconv.ParseFloat(string(recorded), 64)
	if err != nil {
		return strings.Replace(string(recorded), "null", "$", 1) == got.String()
	}
	number, err := strconv.ParseFloat(got.String(), 64)
	return err == nil && number == want
}

func TestCorpusEveryPropertyIsIfcOpenShells(t *testing.T) {
	t.Parallel()
	for _, path := range corpus.Glob(t, "cases/properties/*.jsonl") {
		name := strings.TrimSuffix(filepath.Base(path), ".jsonl")
		t.Run(name, func(t *testing.T) {
			recorded, session := recordedProperties(t, path), qtrans.NewSession()
			columns := slices.Sorted(maps.Keys(recorded))
			c := dbtest.Copied(t, session, qtrans.File(corpus.Path(t, "models", "ifc", name+".ifc")))
			c.Stored["file"] = c.File
			for kind, m := range c.Stored {
				t.Run(kind, func(t *testing.T) {
					seen := 0
					for row, err := range qtest.Run(t, session, qtrans.Text("query", "Object"), m, qtrans.Show(columns...))[0].Rows() {
						require.NoError(t, err)
						for i, column := range columns {
							if want, ok := recorded[column][row.Items[0].String()]; ok {
								seen++
								assert.True(t, sameValue(want, row.Items[i+1]), "%s %s is %s, not %s", row.Items[0], column, row.Items[i+1], want)
							}
						}
					}
					assert.Equal(t, strings.Count(corpus.Read(t, path), "\n"), seen)
				})
			}
		})
	}
}
