// Package fuzz_test has a fuzz target for each parser. Their seeds run as tests.
package fuzz_test

import (
	"testing"

	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestMain(m *testing.M) { qtest.Main(m) }
