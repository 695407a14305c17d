package workbench

import (
	"io/fs"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func get(path, etag string) *httptest.ResponseRecorder {
	request, response := httptest.NewRequest(http.MethodGet, path, nil), httptest.NewRecorder()
	request.Header.Set("If-None-Match", etag)
	Handler().ServeHTTP(response, request)
	return response
}

func TestThePageHasAStrictPolicy(t *testing.T) {
	page := get("/", "")
	require.Equal(t, http.StatusOK, page.Code)
	given := page.Header().Get("Content-Security-Policy")
	assert.Subset(t, strings.Split(given, "; "), []string{"default-src 'none'", "frame-ancestors 'none'", "trusted-types 'none'"})
	assert.NotRegexp(t, `unsafe|\*|:`, given, "nothing inline, and no other source")
	assert.Equal(t, http.StatusNotModified, get("/", page.Header().Get("ETag")).Code)
}

func TestOnlyThePagesOwnFilesAreServed(t *testing.T) {
	for _, path := range []string{"/assets", "/assets/", "/assets/none.js", "/workbench.go", "/assets/../workbench.go"} {
		assert.Equal(t, http.StatusNotFound, get(path, "").Code, path)
	}
}

// No linter reads these files, so this holds them to the project's rules.
func TestEachFileIsServedAndIsShortAndMakesNoMarkupOfText(t *testing.T) {
	names, err := fs.Glob(files, "assets/*")
	require.NoError(t, err)
	require.NotEmpty(t, names)
	for _, name := range append(names, "index.html") {
		response := get("/"+name, "")
		text := strings.ReplaceAll(response.Body.String(), "http://www.w3.org/2000/svg", "")
		assert.NotEmpty(t, response.Header().Get("Content-Type"), name)
		assert.NotRegexp(t, `(inner|outer|Adjacent)HTML|DOMParser|document\.write|https?://`, text, name)
		assert.LessOrEqual(t, strings.Count(text, "\n"), 400, name)
	}
}
