// Package cores_test holds all that runs on several cores to what one core gives.
package cores_test

import (
	"testing"

	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestMain(m *testing.M) { qtest.Main(m) }
