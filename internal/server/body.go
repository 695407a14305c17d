package server

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"mime"
	"net/http"
	"net/url"
	"os"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humago"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/cli/request"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/support/ident"
)

// readBody returns all of a body or none.
func readBody(ctx context.Context, w http.ResponseWriter, r *http.Request, limit request.Size, flag string) (string, error) {
	tooLarge := refusal(http.StatusRequestEntityTooLarge, fmt.Sprintf("the body is larger than %v", limit), "this is the server's own "+flag)
	if r.ContentLength > int64(limit) {
		return "", tooLarge
	}
	if coding := r.Header.Get("Content-Encoding"); coding != "" && coding != "identity" && coding != "gzip" {
		return "", refusal(http.StatusUnsupportedMediaType, "the body's Content-Encoding is not known", "send it as it is")
	}
	var content strings.Builder
	content.Grow(int(max(r.ContentLength, 0)))
	control := http.NewResponseController(w)
	_, err := io.Copy(&content, patientReader{ctx, control, http.MaxBytesReader(w, r.Body, int64(limit))})
	switch _, isTooLarge := errors.AsType[*http.MaxBytesError](err); {
	case isTooLarge:
		return "", tooLarge
	case errors.Is(err, os.ErrDeadlineExceeded):
		return "", refusal(http.StatusRequestTimeout, "the body took too long to arrive", "")
	case err != nil:
		return "", refusal(http.StatusBadRequest, "the body was cut short", "")
	}
	_ = control.SetReadDeadline(time.Time{})
	text, err := textfile.Unpacked(ctx, "", content.String(), int(limit))
	if err != nil && diag.From(err)[0].Code == diag.Limit {
		return "", statusError{http.StatusRequestEntityTooLarge, err}
	}
	return text, err
}

// A patientReader gives up on a client that has stalled, or whose time is over.
type patientReader struct {
	ctx     context.Context
	control *http.ResponseController
	io.Reader
}

func (r patientReader) Read(buffer []byte) (int, error) {
	deadline := time.Now().Add(patience)
	if end, ok := r.ctx.Deadline(); ok && end.Before(deadline) {
		deadline = end
	}
	_ = r.control.SetReadDeadline(deadline)
	return r.Reader.Read(buffer)
}

// readingBody gives huma one form of request: JSON, just as the route's schema has it.
func (s *Server) readingBody(c huma.Context, next func(huma.Context)) {
	r, w := humago.Unwrap(c)
	content, err := readBody(c.Context(), w, r, s.options.Limits.Body, "--max-body")
	var normal []byte
	if err == nil {
		schema := c.Operation().RequestBody.Content["application/json"].Schema
		normal, err = normalised(r, content, s.api.OpenAPI().Components.Schemas.SchemaFromRef(schema.Ref).Properties)
	}
	if err != nil {
		writeProblem(w, problemOf(err, nil, false))
		return
	}
	r.Body = io.NopCloser(bytes.NewReader(normal))
	r.Header.Set("Content-Type", "application/json")
	next(c)
}

// normalised takes the flags from a JSON body and from the address. Any other body is the query.
func normalised(r *http.Request, content string, known map[string]*huma.Schema) ([]byte, error) {
	flags, err := flagsInBody(r.Header.Get("Content-Type"), content)
	if err != nil {
		return nil, err
	}
	inAddress, err := url.ParseQuery(r.URL.RawQuery)
	if err != nil {
		return nil, refusal(http.StatusBadRequest, "the address is malformed: "+err.Error(), "")
	}
	for name, values := range inAddress {
		if _, isTwice := flags[name]; isTwice || len(values) > 1 && !takesSeveral(name, known[name]) {
			return nil, refusal(http.StatusBadRequest, fmt.Sprintf("%q is given twice", name), "")
		}
		flags[name] = fromAddress(values, known[name])
	}
	for _, name := range slices.Sorted(maps.Keys(flags)) {
		if known[name] == nil {
			hint := cmp.Or(ident.Suggest(name, slices.Sorted(maps.Keys(known))), seeAPI)
			return nil, refusal(http.StatusBadRequest, fmt.Sprintf("the route takes no %q", name), hint)
		}
		if flags[name], err = inOneForm(name, flags[name], known[name]); err != nil {
			return nil, err
		}
	}
	maps.DeleteFunc(flags, func(_ string, value json.RawMessage) bool { return string(value) == "null" })
	return json.Marshal(flags)
}

func flagsInBody(contentType, content string) (flags map[string]json.RawMessage, err error) {
	mediaType, parameters, _ := mime.ParseMediaType(contentType)
	if mediaType == "application/json" || strings.HasSuffix(mediaType, "+json") {
		content = strings.TrimPrefix(content, "\uFEFF")
		if !utf8.ValidString(content) {
			return nil, refusal(http.StatusBadRequest, "a JSON body must be UTF-8", "")
		}
		if err := json.Unmarshal([]byte(content), &flags); err != nil || flags == nil {
			return nil, malformed(content, err)
		}
		return flags, nil
	}
	if charset := parameters["charset"]; charset != "" && !strings.HasPrefix(strings.ToLower(charset), "utf") {
		encoding, err := textfile.Encoding(charset)
		if err == nil {
			content, err = encoding.NewDecoder().String(content)
		}
		if err != nil {
			return nil, statusError{http.StatusUnsupportedMediaType, err}
		}
		content = textfile.AsUTF8(content)
	}
	source, err := textfile.Decode("query", content)
	if err != nil {
		return nil, err
	}
	return map[string]json.RawMessage{"query": quoted(source.Text())}, nil
}

func malformed(content string, err error) error {
	const hint = "to send the query itself, give any other Content-Type"
	if fault, ok := errors.AsType[*json.SyntaxError](err); ok {
		at := diag.NewSource("body", content).Span(max(int(fault.Offset)-1, 0), int(fault.Offset))
		return statusError{http.StatusBadRequest, diag.Errorf(at, diag.Syntax, "this is not JSON: %v", fault).WithHint(hint)}
	}
	return refusal(http.StatusBadRequest, "a JSON body must be an object", hint)
}

func quoted[T string | []string | qtrans.Params](value T) json.RawMessage {
	text, _ := json.Marshal(value)
	return text
}

func takesSeveral(name string, schema *huma.Schema) bool {
	return name == "param" || schema != nil && schema.Type == huma.TypeArray
}

// fromAddress takes a flag with no value as true, as a command line does.
func fromAddress(values []string, schema *huma.Schema) json.RawMessage {
	switch {
	case len(values) > 1:
		return quoted(values)
	case schema != nil && schema.Type == huma.TypeBoolean && values[0] == "":
		return json.RawMessage("true")
	case schema != nil && (schema.Type == huma.TypeBoolean || schema.Type == huma.TypeInteger) && json.Valid([]byte(values[0])):
		return json.RawMessage(values[0])
	}
	return quoted(values[0])
}

// inOneForm takes a value as a command line would: one for a list, a number for a text, and NAME=VALUE for a parameter.
func inOneForm(name string, value json.RawMessage, schema *huma.Schema) (json.RawMessage, error) {
	if value[0] == '"' && takesSeveral(name, schema) {
		value = slices.Concat([]byte("["), value, []byte("]"))
	}
	var settings []string
	var params map[string]json.RawMessage
	switch {
	case schema.Type == huma.TypeString:
		return asText(value), nil
	case name == "param" && value[0] == '[' && json.Unmarshal(value, &settings) == nil:
		parsed, err := request.Params(settings)
		return quoted(parsed), err
	case name == "param" && json.Unmarshal(value, &params) == nil:
		for key := range params {
			params[key] = asText(params[key])
		}
		return json.Marshal(params)
	}
	return value, nil
}

func asText(value json.RawMessage) json.RawMessage {
	if strings.ContainsRune("-0123456789tf", rune(value[0])) {
		return quoted(string(value))
	}
	return value
}
