// Package jsdai_test holds translations and lint to the answers that JSDAI 4.5.0 gave. docs/development.md says how those are recorded.
package jsdai_test

import (
	"testing"

	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestMain(m *testing.M) { qtest.Main(m) }
