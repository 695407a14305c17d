// Package database_test follows models and libraries through each kind of database.
package database_test

import (
	"testing"

	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestMain(m *testing.M) { qtest.Main(m) }
