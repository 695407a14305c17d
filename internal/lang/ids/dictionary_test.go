package ids

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/schematest"
)

func TestCorpusTheListedClassesAreAbstract(t *testing.T) {
	for _, path := range corpus.Glob(t, "schemas/IFC*.exp") {
		s := schematest.Link(t, corpus.Read(t, path))
		for _, name := range abstractClasses {
			if e := s.Entity(name); e != nil {
				body, err := e.Body()
				require.NoError(t, err)
				assert.True(t, body.Abstract && isAbstract(e), "%s of %s", name, s.Name)
			}
		}
	}
}

func TestCorpusOccurrencesAreMappedAsInTheStandard(t *testing.T) {
	table := corpus.Read(t, corpus.Path(t, "reference/ids/ifc2x3-occurrence-type-mapping-table.md"))
	var want, got []string
	for _, row := range regexp.MustCompile(`(?m)^(Ifc\w+) *\| *(\w+) *\| *(\w+)`).FindAllStringSubmatch(table, -1) {
		want = append(want, strings.ToUpper(row[1])+" "+row[2]+" "+row[3])
	}
	for c := range newDictionary(schematest.Link(t, corpus.Read(t, corpus.Path(t, "schemas/IFC2X3_TC1.exp")))).classes {
		if c.typedBy != nil {
			got = append(got, c.name+" "+c.entity.Name+" "+c.typedBy.Name)
		}
	}
	require.NotEmpty(t, want)
	assert.ElementsMatch(t, want, got)
}
