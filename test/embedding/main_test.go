// Package embedding_test tries the library as a program that stays running uses it.
package embedding_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestMain(m *testing.M) { qtest.Main(m) }

func text(query string) qtrans.Input { return qtrans.Text("query", query) }

func saved(t testing.TB, name, content string) string {
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

// nodes is a ring, in which each has a name that starts with a letter.
func nodes(count int, letter string) string {
	var data strings.Builder
	for i := range count {
		fmt.Fprintf(&data, "#%d=NODE('%s%07d',#%d);\n", i+1, letter, i, (i+1)%count+1)
	}
	return qtest.Part21("RING", data.String())
}

const ringSchema = `SCHEMA ring; ENTITY node; name : STRING; next : node; END_ENTITY;
FUNCTION spin(n : INTEGER) : INTEGER; REPEAT i := 1 TO n; n := n; END_REPEAT; RETURN (n); END_FUNCTION; END_SCHEMA;`

func ringSession(t require.TestingT) *qtrans.Session {
	return qtest.Session(t, qtrans.Text("ring.exp", ringSchema))
}

// count reads every result of a run, and closes it.
func count(ctx context.Context, q *qtrans.Query, source qtrans.Source) (rows int, err error) {
	results, err := q.Run(ctx, source, nil)
	if err != nil {
		return 0, err
	}
	defer func() { _ = results.Close() }()
	for _, result := range results {
		n, err := result.Count()
		if rows += n; err != nil {
			return 0, err
		}
	}
	return rows, nil
}

// countdown is a context that ends when it has been asked so many times, which needs no clock.
type countdown struct {
	context.Context
	end  context.CancelFunc
	left atomic.Int64
}

func endingAfter(t *testing.T, looks int64) *countdown {
	c := &countdown{}
	c.Context, c.end = context.WithCancel(t.Context())
	c.left.Store(looks)
	return c
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		c.end()
	}
	return c.Context.Err()
}
