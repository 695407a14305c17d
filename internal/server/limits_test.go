package server

import (
	"context"
	"fmt"
	"io"
	"net"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/internal/cli/request"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestBodiesHaveLimits(t *testing.T) {
	s := start(t, withRing(t, Options{Writable: true, Limits: Limits{Body: 1000, Upload: 5000}}))
	long := "node" + strings.Repeat(" ", 6000)
	for _, route := range []string{"POST /v1/run", "POST /v1/lint", "POST /v1/translate", "POST /v1/explain", "PUT /v1/models/a"} {
		method, path, _ := strings.Cut(route, " ")
		s.refuses(413, "larger than", s.call(method, path, long))
		s.refuses(413, "unpacks to more", s.call(method, path, qtest.Gzipped(long)))
		s.refuses(422, "another archive", s.call(method, path, qtest.Gzipped(qtest.Gzipped(long))))
		unmeasured := s.request(t.Context(), method, path, long)
		unmeasured.ContentLength = -1
		s.refuses(413, "larger than", s.send(unmeasured))
	}
	assert.Equal(t, "20000\n", s.ok("POST", "/v1/run?count", long[:1000]))
	s.ok("PUT", "/v1/models/a", ring(120, "a"))
	s.ok("PUT", "/v1/models/a", ring(120, "b"))
	s.refuses(413, "together", s.call("PUT", "/v1/models/b", ring(120, "a")))
	s.ok("DELETE", "/v1/models/a", "")
	s.ok("PUT", "/v1/models/b", ring(120, "a"))
}

func TestTimeAndMemoryHaveLimits(t *testing.T) {
	hasty := start(t, withRing(t, Options{Limits: Limits{Timeout: request.Duration(300 * time.Millisecond)}}))
	for _, path := range []string{"/v1/run", "/v1/run?timeout=1h", "/v1/explain"} {
		hasty.refuses(503, "more than 300ms (this is the server's own", hasty.call("POST", path, runaway))
	}
	s := start(t, withRing(t, Options{Limits: Limits{Memory: 50 << 20}}))
	s.refuses(503, "more than 20ms", s.call("POST", "/v1/run?timeout=20ms", runaway))
	s.refuses(503, "more than 50 MiB", s.call("POST", "/v1/run", "SIZEOF([0 : 5000000])"))
	s.refuses(503, "more than 50 MiB", s.call("POST", "/v1/run?max-memory=9GiB", "SIZEOF([0 : 5000000])"))
	s.refuses(503, "more than 10 MiB", s.call("POST", "/v1/run?max-memory=10MiB", "SIZEOF([0 : 500000])"))
	assert.Equal(t, "500000\n", s.ok("POST", "/v1/run?format=tsv", "SIZEOF([0 : 500000])"))
}

// hold starts a query that does not end, and returns what makes its client go away.
func (s testServer) hold(admitted int) (leave func()) {
	ctx, cancel := context.WithCancel(s.Context())
	var client sync.WaitGroup
	client.Go(func() { s.send(s.request(ctx, "POST", "/v1/run", runaway)) })
	eventually(s.T, func() bool { return len(s.pools[querying].admitted) == admitted && len(s.pools[querying].working) > 0 })
	return func() {
		cancel()
		client.Wait()
	}
}

func TestQueriesWaitTheirTurnAndAClientThatLeavesCancelsItsOwn(t *testing.T) {
	s := start(t, withRing(t, Options{Limits: Limits{Queries: 1, Waiting: 1, Timeout: request.Duration(time.Hour)}}))
	leave, waited := s.hold(1), make(chan string)
	go func() { waited <- s.call("POST", "/v1/run?count", "node").body }()
	eventually(t, func() bool { return len(s.pools[querying].admitted) == 2 })
	busy := s.call("POST", "/v1/run", "node")
	s.refuses(429, "busy", busy)
	assert.Equal(t, "1", busy.Header.Get("Retry-After"))
	assert.Equal(t, "[]\n", s.ok("POST", "/v1/lint", "node"), "an editor is not held up")
	leave()
	assert.Equal(t, "20000\n", <-waited)
	eventually(t, func() bool {
		return len(s.pools[querying].admitted) == 0 && strings.Contains(s.log.String(), "status=499")
	})
}

func TestAWaitHasALimit(t *testing.T) {
	s := start(t, withRing(t, Options{Limits: Limits{Queries: 1, Timeout: request.Duration(time.Hour)}}))
	s.pools[querying].wait = 50 * time.Millisecond
	s.pools[querying].working <- struct{}{}
	s.refuses(503, "busy for 50ms", s.call("POST", "/v1/run", "node"))
	assert.Empty(t, s.pools[querying].admitted)
}

func TestABodyThatStallsGivesUpItsPlace(t *testing.T) {
	s := start(t, withRing(t, Options{Limits: Limits{Timeout: request.Duration(100 * time.Millisecond)}}))
	assert.Contains(t, s.raw("POST /v1/run HTTP/1.1", "Content-Length: 9\r\n\r\nnode", false), "408 Request Timeout")
}

// raw sends a request as it is, and returns all that comes back. It may end its own half of the connection first.
func (s testServer) raw(line, rest string, hangsUp bool) string {
	conn := qtest.Must(net.Dial("tcp", strings.TrimPrefix(s.url, "http://"))).(*net.TCPConn)
	defer func() { require.NoError(s, conn.Close()) }()
	qtest.Must(fmt.Fprintf(conn, "%s\r\nHost: localhost\r\nConnection: close\r\nAuthorization: Bearer %s\r\n%s", line, secret, rest))
	if hangsUp {
		require.NoError(s, conn.CloseWrite())
	}
	text, _ := io.ReadAll(conn)
	return string(text)
}
