package workbench_test

import (
	"bytes"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/internal/server"
)

const token = "the-token-of-the-tests"

// A site is a server on loopback.
type site struct {
	*httptest.Server
	server http.Handler
	detour atomic.Pointer[detour]
}

// A detour takes the requests to a path whose body holds a text, so that a test can delay or break their answers.
type detour struct {
	path, text string
	http.HandlerFunc
}

func serve(t *testing.T, options server.Options) *site {
	options.Token, options.Log = token, slog.New(slog.DiscardHandler)
	handler, _, err := server.New(t.Context(), options)
	require.NoError(t, err)
	s := &site{server: handler}
	s.Server = httptest.NewServer(s)
	t.Cleanup(s.Close)
	return s
}

func (s *site) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if d := s.detour.Load(); d != nil && r.URL.Path == d.path {
		body, _ := io.ReadAll(r.Body)
		if r.Body = io.NopCloser(bytes.NewReader(body)); strings.Contains(string(body), d.text) {
			d.ServeHTTP(w, r)
			return
		}
	}
	s.server.ServeHTTP(w, r)
}

// open loads the page by the server's link, with more fields in the address: a name, its value, and so on.
func (p *page) open(fields ...string) {
	p.Helper()
	address := url.Values{"token": {token}}
	for i := 0; i < len(fields); i += 2 {
		address.Add(fields[i], fields[i+1])
	}
	p.do(chromedp.Navigate(p.site.URL + "/#" + address.Encode()))
	p.await(visible(".view")+".length", "1")
}

func writeFile(t *testing.T, name, content string) string {
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}
