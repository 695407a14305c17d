package server

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xeipuuv/gojsonschema"

	"github.com/qtrans/qtrans/internal/cli/request"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/server/wire"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestMain(m *testing.M) { qtest.Main(m) }

const (
	secret     = "s3cret-token"
	ringSchema = `SCHEMA ring; ENTITY node; name : STRING; next : node; END_ENTITY;
FUNCTION spin(n : INTEGER) : INTEGER; REPEAT i := 1 TO n; n := n; END_REPEAT; RETURN (n); END_FUNCTION;
FUNCTION fails_at(name, last : STRING) : INTEGER;
  IF name = last THEN RETURN (SIZEOF([0 : 2000000000])); END_IF; RETURN (0); END_FUNCTION; END_SCHEMA;`
	ringSize = 20_000
	// runaway would take an hour on the ring.
	runaway = "QUERY(n <* node | spin(LENGTH(n.name) * 100000) < 0)"
)

func ring(count int, letter string) string {
	var data strings.Builder
	for i := range count {
		fmt.Fprintf(&data, "#%d=NODE('%s%07d',#%d);\n", i+1, letter, i, (i+1)%count+1)
	}
	return qtest.Part21("RING", data.String())
}

func saved(t testing.TB, folder, name, content string) string {
	path := filepath.Join(folder, name)
	require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

// withRing has the ring's schema loaded and, if there is no other source, serves a large ring.
func withRing(t *testing.T, o Options) Options {
	if o.Setting.Schema, o.Bundle = []string{"ring.exp"}, (textfile.Bundle{"ring.exp": ringSchema}); o.Models == nil && o.Database == nil {
		o.Models = []string{saved(t, t.TempDir(), "ring.stp", ring(ringSize, "a"))}
	}
	return o
}

// A testServer holds each answer that it gets to the server's own description of its API.
type testServer struct {
	*testing.T
	*Server
	url string
	log *lockedBuffer
	api *description
}

type lockedBuffer struct {
	sync.Mutex
	text strings.Builder
}

func (b *lockedBuffer) Write(line []byte) (int, error) {
	b.Lock()
	defer b.Unlock()
	return b.text.Write(line)
}

func (b *lockedBuffer) String() string {
	b.Lock()
	defer b.Unlock()
	return b.text.String()
}

func start(t *testing.T, o Options) testServer {
	log := &lockedBuffer{}
	o.Token, o.Version, o.Log = secret, "test", slog.New(slog.NewTextHandler(log, nil))
	s, _, err := New(t.Context(), o)
	require.NoError(t, err)
	listening := httptest.NewServer(s)
	t.Cleanup(listening.Close)
	ts := testServer{t, s, listening.URL, log, &description{compiled: map[string]*gojsonschema.Schema{}}}
	require.NoError(t, json.Unmarshal([]byte(ts.call("GET", "/openapi.json", "").body), ts.api))
	return ts
}

type answer struct {
	*http.Response
	body string
	// cut is set if the connection was broken off.
	cut bool
}

func (a answer) problem() (p wire.Problem) {
	_ = json.Unmarshal([]byte(a.body), &p)
	return p
}

// request takes headers as "Name: value". A body that starts with a brace is JSON.
func (s testServer) request(ctx context.Context, method, path, body string, headers ...string) *http.Request {
	r := qtest.Must(http.NewRequestWithContext(ctx, method, s.url+path, strings.NewReader(body)))
	if r.Header.Set("Authorization", "Bearer "+secret); strings.HasPrefix(body, "{") {
		r.Header.Set("Content-Type", "application/json")
	}
	for _, header := range headers {
		name, value, _ := strings.Cut(header, ": ")
		if r.Header.Set(name, value); name == "Host" {
			r.Host = value
		}
	}
	return r
}

func (s testServer) call(method, path, body string, headers ...string) answer {
	return s.send(s.request(s.Context(), method, path, body, headers...))
}

func (s testServer) send(r *http.Request) answer {
	response, err := http.DefaultClient.Do(r)
	if err != nil {
		return answer{&http.Response{}, "", true}
	}
	content, err := io.ReadAll(response.Body)
	require.NoError(s, response.Body.Close())
	a := answer{response, string(content), err != nil}
	if strings.HasPrefix(r.URL.Path, "/v1/") && !a.cut {
		assert.NoError(s, s.conforms(r, a), "%s %s", r.Method, r.URL.Path)
	}
	return a
}

// ok returns the body of an answer that must be whole.
func (s testServer) ok(method, path, body string, headers ...string) string {
	a := s.call(method, path, body, headers...)
	require.Contains(s, []int{200, 201, 204}, a.StatusCode, a.body)
	require.False(s, a.cut)
	require.Empty(s, a.Trailer.Get(errorTrailer))
	return a.body
}

func (s testServer) refuses(status int, detail string, a answer) {
	s.Helper()
	assert.Equal(s, status, a.StatusCode, a.body)
	assert.Equal(s, status, a.problem().Status)
	assert.Contains(s, a.problem().Detail, detail)
}

func jsonOf[T wire.Run | Lint | Translate | request.Query](body T) string {
	return string(qtest.Must(json.Marshal(body)))
}

// eventually is for what another goroutine is about to do.
func eventually(t *testing.T, holds func() bool) {
	t.Helper()
	require.Eventually(t, holds, time.Minute, time.Millisecond)
}

type description struct {
	OpenAPI    string
	Components json.RawMessage
	Paths      map[string]map[string]struct {
		Responses map[string]struct {
			Content map[string]struct{ Schema json.RawMessage }
		}
	}
	mu       sync.Mutex
	compiled map[string]*gojsonschema.Schema
}

// conforms uses a validator that owes nothing to the library which wrote the description.
func (s testServer) conforms(r *http.Request, a answer) error {
	routed := r.Clone(r.Context())
	escapeModelName(routed.URL)
	_, pattern := s.routes.Handler(routed)
	method, path, _ := strings.Cut(cmp.Or(pattern, "POST /v1/run"), " ")
	responses := s.api.Paths[path][strings.ToLower(method)].Responses
	response, isListed := responses[strconv.Itoa(a.StatusCode)]
	if a.StatusCode >= 400 {
		response, isListed = responses["default"]
	}
	mediaType := withoutParameters(a.Header.Get("Content-Type"))
	content, isOffered := response.Content[mediaType]
	switch {
	case !isListed || !isOffered && a.body != "":
		return fmt.Errorf("the description has no %d of %q", a.StatusCode, mediaType)
	case !strings.Contains(mediaType, "json"):
		return nil
	}
	s.api.mu.Lock()
	defer s.api.mu.Unlock()
	schema := s.api.compiled[string(content.Schema)]
	if schema == nil {
		whole := fmt.Sprintf(`{"allOf":[%s],"components":%s}`, content.Schema, s.api.Components)
		schema = qtest.Must(gojsonschema.NewSchema(gojsonschema.NewStringLoader(whole)))
		s.api.compiled[string(content.Schema)] = schema
	}
	values := []string{a.body}
	if !strings.HasSuffix(mediaType, "/json") && mediaType != wire.ProblemType {
		// The ends of a long answer have all its kinds of line.
		lines := slices.Collect(strings.Lines(a.body))
		values = slices.Concat(lines[:min(len(lines), 20)], lines[max(len(lines)-3, 0):])
	}
	for _, value := range values {
		if result, err := schema.Validate(gojsonschema.NewStringLoader(value)); err != nil || !result.Valid() {
			return fmt.Errorf("%s: %v", value, cmp.Or[any](err, result))
		}
	}
	return nil
}

func TestTheDescriptionHoldsTheAnswers(t *testing.T) {
	s := start(t, Options{Models: []string{"examples/house.ifc"}})
	assert.Equal(t, "3.1.0", s.api.OpenAPI)
	r := s.request(t.Context(), "POST", "/v1/run", "IfcWall")
	good := s.send(r)
	require.NoError(t, s.conforms(r, good))
	for _, wrong := range []string{`{"result":"","items":[{"id":"x","type":null}]}`, `{"items":[]}`, `{"result":"","items":[],"more":1}`} {
		assert.Error(t, s.conforms(r, answer{good.Response, wrong, false}), wrong)
	}
	assert.Contains(t, s.ok("GET", "/v1/server", ""), `"syntaxes":["express",`)
}
