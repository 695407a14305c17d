// Package property_test draws random models and queries, and requires every way of answering them to agree.
package property_test

import (
	"flag"
	"strconv"
	"testing"

	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// TestMain fixes the seed and the length of the property tests. The -rapid flags still override them.
func TestMain(m *testing.M) {
	checks := strconv.Itoa(corpus.Rounds(1000, 300))
	settings := map[string]string{"rapid.seed": "1", "rapid.checks": checks, "rapid.nofailfile": "true", "rapid.shrinktime": "5s"}
	for name, value := range settings {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	qtest.Main(m)
}
