// Package property_test draws random models and queries, and requires every way of answering them to agree.
package property_test

import (
	"flag"
	"testing"

	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// TestMain fixes the seed of the property tests. The -rapid flags still override it.
func TestMain(m *testing.M) {
	settings := map[string]string{"rapid.seed": "1", "rapid.checks": "1000", "rapid.nofailfile": "true", "rapid.shrinktime": "5s"}
	for name, value := range settings {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	qtest.Main(m)
}
