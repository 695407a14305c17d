package jsdai

import (
	"flag"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var doubles = flag.String("doubles", "internal/sema/jsdai/testdata/doubles.txt", "a file of reals as Java writes them")

func TestRealsAreSpeltAsInJava(t *testing.T) {
	content, err := os.ReadFile(*doubles)
	require.NoError(t, err)
	longer := 0
	for line := range strings.Lines(string(content)) {
		if java := strings.TrimSpace(line); java[0] != '#' {
			x, err := strconv.ParseFloat(java, 64)
			require.NoError(t, err)
			texts := doubleTexts(x)
			if assert.Contains(t, texts, java); texts[0] != java {
				longer++
			}
		}
	}
	assert.Greater(t, longer, 20)
	assert.Equal(t, []string{"2.54"}, doubleTexts(2.54))
}
