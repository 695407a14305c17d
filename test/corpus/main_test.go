// Package corpus_test compares the product with the real schemas, models and recorded answers that QTRANS_CORPUS names.
package corpus_test

import (
	"testing"

	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestMain(m *testing.M) { qtest.Main(m) }
